// The workspaces in storage, which other tabs may write to as well.
import { computed, signal } from "@preact/signals";
import type { Sheets } from "../sheets/columns.js";
import { fetchLarge, keysAfter, recall, remember, storeLarge, uniqueWord } from "./storage.js";
import { type Edits, NO_EDITS, type Source, type Work } from "./work.js";

/** The small part of a workspace. Its source and its sheets are stored apart, and only when they change. */
interface Stored {
  readonly name: string;
  readonly edits: Edits;
  /** New with each write, so that a tab can tell whether another has written since. */
  readonly revision: string;
  readonly changedAt: number;
}

/** By key: what this tab last read or wrote. After a failed write it has no `work`, so that the next writes everything. */
const known = new Map<string, { work?: Work; revision?: string }>();
const failedKeys = signal<ReadonlySet<string>>(new Set());

/** The keys of the workspaces whose latest state the browser has refused to store. */
export const unsaved = computed(() => failedKeys.value);

const storedUnder = (key: string): Stored | undefined => recall<Stored>(`workspace/${key}`);

const looks = signal(0);

/** The stored workspaces, as of this tab's last write or `lookAgain`. */
export const shelved = computed(() => {
  looks.value;
  return keysAfter("workspace/").flatMap((key) => {
    const { name, changedAt = 0 } = storedUnder(key) ?? {};
    return name === undefined ? [] : { key, name, changedAt };
  });
});

export function lookAgain(): void {
  looks.value = looks.peek() + 1;
}

export const isShelved = (key: string): boolean => storedUnder(key) !== undefined;
export const isSaved = (work: Work): boolean => known.get(work.key)?.work === work;
export const isChangedElsewhere = (key: string): boolean => storedUnder(key)?.revision !== known.get(key)?.revision;

/** Notes a workspace as being what the storage has. For one that is not kept, that is nothing. */
export function markSaved(work: Work, revision?: string): Work {
  known.set(work.key, { work, revision });
  return work;
}

/** Nothing if there is no such workspace. It throws if there is one that cannot be read. */
export async function load(key: string): Promise<(Work & { revision: string }) | undefined> {
  const stored = storedUnder(key);
  if (!stored) return undefined;
  const [source, sheets = {}] = await Promise.all([
    fetchLarge<Source>(`source/${key}`),
    fetchLarge<Partial<Sheets>>(`sheets/${key}`),
  ]);
  if (!source) throw new Error("its prices are not in the browser's storage");
  const { name, edits, revision } = stored;
  return { key, name, isKept: true, source, sheets, edits: { ...NO_EDITS, ...edits }, revision };
}

/** Stores a workspace, or removes one that is not kept. All is set going at once, since the page may be closing. */
export async function save(work: Work): Promise<boolean> {
  const { key, name, edits, isKept } = work;
  const before = known.get(key);
  const stored = isKept ? { name, edits, revision: uniqueWord(), changedAt: Date.now() } : undefined;
  const isNoted = remember(`workspace/${key}`, stored);
  markSaved(work, isNoted ? stored?.revision : before?.revision);
  lookAgain();
  if (!isKept) for (const part of ["plan", "rest"]) remember(`${part}/${key}`, undefined);
  const parts = (["source", "sheets"] as const)
    .filter((part) => !isKept || !before?.work?.isKept || before.work[part] !== work[part])
    .map((part) => [`${part}/${key}`, isKept ? work[part] : undefined]);
  const isWritten = (parts.length === 0 || (await storeLarge(Object.fromEntries(parts)))) && isNoted;
  const hasFailed = isKept && !isWritten;
  if (hasFailed) known.set(key, { revision: known.get(key)?.revision });
  if (hasFailed || (isSaved(work) && failedKeys.peek().has(key))) {
    const others = [...failedKeys.peek()].filter((other) => other !== key);
    failedKeys.value = new Set(hasFailed ? [...others, key] : others);
  }
  return !hasFailed;
}
