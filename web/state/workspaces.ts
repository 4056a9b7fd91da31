// The list of workspaces: opening, naming and deleting them, and keeping the page and the storage in step.
import { batch, computed, effect, signal, untracked } from "@preact/signals";
import { quoted } from "../../src/model/wording.js";
import { earlierWorks } from "./earlier-storage.js";
import { EXAMPLES, exampleSource } from "./examples.js";
import { message } from "./screen.js";
import { isChangedElsewhere, isSaved, isShelved, load, lookAgain, markSaved, save, shelved } from "./shelf.js";
import { fingerprint, recall, remember, uniqueWord } from "./storage.js";
import {
  detach,
  EMPTY_SOURCE,
  endStep,
  NO_EDITS,
  replace,
  type Source,
  show,
  takeUp,
  type Work,
  work,
  works,
} from "./work.js";

/** The input that `dtp ui` was started with, untouched. Its key follows from its content. */
let served: Work | undefined;

/** What the user must know about the storage, until it is put away. */
export const notice = signal<string>();

/** The user's workspaces by name, with the served input among them. */
export const workspaces = computed(() => {
  const byKey = new Map(served && [[served.key, { name: served.name, isKept: false }]]);
  for (const { key, name } of shelved.value) byKey.set(key, { name, isKept: true });
  for (const { key, name, isKept } of works.value.values()) {
    if (isKept || key === served?.key) byKey.set(key, { name: isKept ? name : (served as Work).name, isKept });
    else byKey.delete(key);
  }
  const all = [...byKey].map(([key, entry]) => ({ key, ...entry }));
  return all.sort((a, b) => a.name.localeCompare(b.name, undefined, { numeric: true }));
});

export function freeName(wanted: string): string {
  const taken = new Set(workspaces.peek().map(({ name }) => name));
  let name = wanted;
  for (let count = 2; taken.has(name); count++) name = `${wanted} (${count})`;
  return name;
}

/** A key begins with where the workspace came from, so that one that is not kept can be made again after a reload. */
export function newWork(origin: string, source: Source, key = `${origin} ${uniqueWord()}`): Work {
  return { key, name: freeName(source.name), isKept: false, source, sheets: {}, edits: NO_EDITS };
}

function untouched(key: string): Work | undefined {
  const [origin] = key.split(" ");
  if (key === served?.key) return served;
  if (origin === "sheet") return newWork(origin, EMPTY_SOURCE, key);
  return Object.hasOwn(EXAMPLES, origin) ? newWork(origin, exampleSource(origin), key) : undefined;
}

export const startEmptySheet = (): void => show(newWork("sheet", EMPTY_SOURCE));
export const openExample = (example: string): void => show(newWork(example, exampleSource(example)));

async function fromStorage(key: string): Promise<Work | undefined> {
  try {
    const { revision, ...loaded } = (await load(key)) ?? {};
    return revision === undefined ? undefined : markSaved(loaded as Work, revision);
  } catch (error) {
    const name = shelved.value.find((entry) => entry.key === key)?.name ?? "";
    notice.value = `${quoted(name)} cannot be opened: ${(error as Error).message}.`;
    return undefined;
  }
}

/** A kept workspace, taken up if this page has not had it yet. */
async function kept(key: string): Promise<Work | undefined> {
  const loaded = works.peek().get(key)?.isKept ? undefined : await fromStorage(key);
  if (loaded) takeUp(loaded);
  return works.peek().get(key)?.isKept ? works.peek().get(key) : undefined;
}

async function find(key: string): Promise<Work | undefined> {
  return (await kept(key)) ?? (isShelved(key) ? undefined : untouched(key));
}

export async function openWorkspace(key: string): Promise<boolean> {
  const found = await find(key);
  if (found && found !== work.peek()) show(found);
  return found !== undefined;
}

export async function renameWorkspace(key: string, typed: string): Promise<void> {
  const [found, name] = [await find(key), typed.trim()];
  if (!found || name === "" || name === found.name) return;
  if (!works.peek().has(key)) takeUp(found);
  replace({ ...found, name: freeName(name), isKept: true });
}

export async function deleteWorkspace(key: string): Promise<void> {
  const found = await kept(key);
  if (!found) {
    // It cannot be read, so there is nothing to bring back.
    await save(newWork("", EMPTY_SOURCE, key));
    notice.value = undefined;
    return;
  }
  const [latest] = shelved.value.filter((other) => other.key !== key).sort((a, b) => b.changedAt - a.changedAt);
  const next =
    key === work.peek().key &&
    ((latest && (await find(latest.key))) ?? served ?? newWork("spice", exampleSource("spice")));
  batch(() => {
    replace({ ...found, isKept: false }, "delete");
    if (next) show(next, "delete");
    endStep();
  });
  message.value = `${quoted(found.name)} is deleted. Undo brings it back.`;
}

/** Takes in what other tabs have stored since this one last looked. */
export async function catchUp(): Promise<void> {
  lookAgain();
  for (const mine of works.peek().values()) {
    if (!isChangedElsewhere(mine.key) || !isSaved(mine)) continue;
    const { revision, ...theirs } = (await load(mine.key).catch(() => undefined)) ?? {};
    // A change made here in the meantime has become a copy.
    if (works.peek().get(mine.key) !== mine || (revision === undefined && isShelved(mine.key))) continue;
    replace(markSaved(revision === undefined ? { ...mine, isKept: false } : (theirs as Work), revision));
    if (mine.key !== work.peek().key) continue;
    if (revision !== undefined) message.value = "The changes from your other tab are taken in.";
    else notice.value = `${quoted(mine.name)} was deleted in another tab. Undo, or any change here, keeps it.`;
  }
}

function saveChanges(all: Iterable<Work>): void {
  for (const changed of [...all].filter((other) => !isSaved(other))) {
    if (!isChangedElsewhere(changed.key) || !isShelved(changed.key)) {
      save(changed);
      continue;
    }
    lookAgain();
    const name = freeName(changed.name);
    detach(changed.key, { key: `copy ${uniqueWord()}`, name });
    if (changed.isKept)
      notice.value = `${quoted(changed.name)} was changed in another tab. Both are kept: this one is now ${quoted(name)}.`;
  }
}

/** Opens what was open last, and from then on stores every change. */
export async function restore(input?: Source): Promise<void> {
  served = input && { ...newWork("", input, fingerprint(input.instance)), name: input.name };
  const place = served?.key ?? "";
  const earlier = await earlierWorks(input).catch(({ message }: Error) => {
    notice.value = `What an earlier version stored cannot be opened, and is left as it is: ${message}.`;
    return new Map<string, Work>();
  });
  for (const moved of earlier.values()) takeUp(moved);
  const slot = recall<string>(`choice/${place}`) ?? "";
  const wishes = [recall<string>(`open/${place}`, true), recall<string>(`open/${place}`), earlier.get(slot)?.key, slot];
  for (const key of [...wishes, place, `spice ${uniqueWord()}`]) if (key && (await openWorkspace(key))) break;
  remember(`choice/${place}`, undefined);

  effect(() => {
    const all = works.value.values();
    untracked(() => saveChanges(all));
  });
  const openKey = computed(() => work.value.key);
  effect(() => {
    for (const ofThisTab of [true, false]) remember(`open/${place}`, openKey.value, ofThisTab);
  });
}
