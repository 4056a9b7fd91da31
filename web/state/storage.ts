// What is small is written at once, so that a reload straight after a change loses nothing. Inputs and sheets can be large.
// A browser that refuses storage still gets a working page.
import { del, get, set } from "idb-keyval";
import type { Instance } from "../../src/model/instance.js";
import type { Sheets } from "../sheets/columns.js";
import { sheetsOf } from "../sheets/from-instance.js";
import { type Edits, NO_EDITS, type Risk, type Source, type Work } from "./work.js";

const PREFIX = "dutch-trader/1/";

/** How the first release kept a changed price. */
interface PriceEdit {
  port: string;
  good: string;
  field: string;
  value: number | null;
}

export function recall<Value>(key: string): Value | undefined {
  try {
    return JSON.parse(localStorage.getItem(PREFIX + key) ?? "null") ?? undefined;
  } catch {
    return undefined;
  }
}

export function remember(key: string, value: unknown): void {
  try {
    if (value === undefined) localStorage.removeItem(PREFIX + key);
    else localStorage.setItem(PREFIX + key, JSON.stringify(value));
  } catch {}
}

const fetchLarge = <Value>(key: string) => (async () => get<Value>(PREFIX + key))().catch(() => undefined);
const storeLarge = (key: string, value: unknown) =>
  void (async () => (value === undefined ? del(PREFIX + key) : set(PREFIX + key, value)))().catch(() => {});

/** Tells values apart by content, so that edits never land on a changed file. */
export function fingerprint(value: unknown): string {
  const text = JSON.stringify(value);
  let hash = 0;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return `${text.length}-${hash >>> 0}`;
}

export type StoredSource = Source & { readonly key?: string };

export const loadOwnSource = (): Promise<StoredSource | undefined> => fetchLarge("own");

/** Only one file of the user's is kept, so all that belongs to the one before it is dropped. */
export function saveOwnSource(source: StoredSource, earlierKey: string | undefined): void {
  storeLarge("own", source);
  if (earlierKey === undefined || earlierKey === source.key) return;
  storeLarge(`sheets/${earlierKey}`, undefined);
  for (const part of ["edits", "plan"]) remember(`${part}/${earlierKey}`, undefined);
}

export async function loadWork(slot: string, source: StoredSource): Promise<Work> {
  const key = source.key ?? fingerprint(source.instance);
  const { prices = [], ...edits } = recall<Edits & { prices?: PriceEdit[] }>(`edits/${key}`) ?? {};
  const sheets = (await fetchLarge<Partial<Sheets>>(`sheets/${key}`)) ?? repriced(source.instance, prices);
  return { slot, key, source, sheets, edits: { ...NO_EDITS, risk: earlierRisk(), ...edits } };
}

export function saveChanges({ key, sheets, edits }: Work, saved: Work | undefined): void {
  remember(`edits/${key}`, edits);
  if (key !== saved?.key || sheets !== saved.sheets) storeLarge(`sheets/${key}`, sheets);
}

function repriced(instance: Instance, edits: readonly PriceEdit[]): Partial<Sheets> {
  if (edits.length === 0) return {};
  const prices = sheetsOf(instance, {}).prices.map((row) => {
    const changes = edits.filter(({ port, good }) => port === row.port && good === row.good);
    return { ...row, ...Object.fromEntries(changes.map(({ field, value }) => [field, value ?? undefined])) };
  });
  return { prices };
}

/** The first release kept one risk form for all inputs, in percent. */
function earlierRisk(): Risk {
  const { policy = "plan", ...percents } = recall<Record<string, string>>("risk") ?? {};
  const shares = Object.entries(percents).map(([name, percent]) => [name, Number(percent) / 100]);
  return { ...NO_EDITS.risk, ...Object.fromEntries(shares), policy: policy.split(",").at(-1) };
}
