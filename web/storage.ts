// Edits are small, and are written at once, so that a reload straight after one loses nothing. Inputs can be large.
// A browser that refuses storage still gets a working page.
import { get, set } from "idb-keyval";
import { type Edits, noEdits, type Source } from "./edits.js";

const PREFIX = "dutch-trader/1/";

function recall<Value>(key: string): Value | undefined {
  try {
    return JSON.parse(localStorage.getItem(PREFIX + key) ?? "null") ?? undefined;
  } catch {
    return undefined;
  }
}

function remember(key: string, value: unknown): void {
  try {
    localStorage.setItem(PREFIX + key, JSON.stringify(value));
  } catch {}
}

/** Tells inputs apart by content, so that edits never land on a changed file. */
export function fingerprint({ instance }: Source): string {
  const text = JSON.stringify(instance);
  let hash = 0;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return `${text.length}-${hash >>> 0}`;
}

export const loadEdits = (input: string): Edits => ({ ...noEdits(), ...recall<Edits>(`edits/${input}`) });
export const saveEdits = (input: string, edits: Edits): void => remember(`edits/${input}`, edits);

/** Which input was open last, for each input that the page has been served with. */
export const loadChoice = (served: string): string | undefined => recall(`choice/${served}`);
export const saveChoice = (served: string, choice: string): void => remember(`choice/${served}`, choice);

export const loadOwnSource = (): Promise<Source | undefined> =>
  (async () => get<Source>(`${PREFIX}own`))().catch(() => undefined);
export const saveOwnSource = (source: Source): Promise<void> =>
  (async () => set(`${PREFIX}own`, source))().catch(() => {});

export const loadRisk = (): Record<string, string> => recall("risk") ?? {};
export const saveRisk = (settings: Record<string, string>): void => remember("risk", settings);
