// All that the user has given and changed. Views change it only through this module, and all else is derived from it.
import { batch, computed, type ReadonlySignal, signal } from "@preact/signals";
import type { SourceFile } from "../../src/formats/draft.js";
import type { OldPrices } from "../../src/formats/old-prices.js";
import type { TableOptions } from "../../src/formats/table-options.js";
import type { Instance, Units } from "../../src/model/instance.js";
import type { LoggedStop } from "../../src/model/plan.js";
import type { Setting } from "../../src/model/settings.js";
import type { Policy } from "../../src/scenarios/policies.js";
import type { AnySubject } from "../../src/scenarios/why-not.js";
import type { Cell, Sheets } from "../sheets/columns.js";
import type { Form } from "../sheets/travel-form.js";

const MOST_STEPS_BACK = 200;

/** An input as it was read. */
export interface Source {
  readonly name: string;
  readonly instance: Instance;
  readonly warnings: readonly string[];
  readonly oldPrices?: OldPrices;
  /** What it was read from, so that it can be read in another way. */
  readonly reading?: Reading;
}

export interface Reading {
  readonly name: string;
  readonly files: readonly SourceFile[];
  readonly options: TableOptions;
}

/** A voyage under way. */
export interface Trip {
  /** The plan as it stood at the last tick. */
  readonly stops: readonly LoggedStop[];
  /** How many stops are ticked off. */
  readonly done: number;
  /** They outlast their ticks, so that a tick taken back by mistake costs nothing. */
  readonly arrivals: readonly Arrival[];
}

/** The cash and time found on arrival at a stop. */
export interface Arrival {
  readonly stop: number;
  readonly port: string;
  readonly cash?: Cell;
  readonly clock?: Cell;
}

/** The figures of the risk form, as shares. */
export type Risk = Readonly<Record<"volatility" | "stormChance" | "closureChance" | "shortageChance", Cell>> & {
  readonly policy: Policy;
};

export interface Edits {
  /** `null` lifts the input's setting. An entry that could not be read is kept as text, and marked. */
  readonly settings: { readonly [Name in Setting]?: unknown };
  readonly units?: Units;
  readonly form?: Form;
  readonly goal: "voyage" | "loop";
  readonly solver: string;
  readonly seconds: Cell;
  /** The user's own route. */
  readonly route?: readonly string[];
  readonly trip?: Trip;
  readonly whyNot?: AnySubject;
  readonly risk: Risk;
  /** The reader's notes that the user has put away. */
  readonly dismissed?: readonly string[];
  /** The prices, old in the input, that the user has entered anew. */
  readonly retyped?: readonly { readonly port: Cell; readonly good: Cell }[];
}

/** A workspace. */
export interface Work {
  /** What it is stored under. */
  readonly key: string;
  readonly name: string;
  /** Whether it is stored and listed. An example or an empty sheet is not until it is changed, nor is a deleted one. */
  readonly isKept: boolean;
  readonly source: Source;
  /** Only the sheets that were changed. */
  readonly sheets: Partial<Sheets>;
  readonly edits: Edits;
}

export const NO_EDITS: Edits = {
  settings: {},
  goal: "voyage",
  solver: "auto",
  seconds: 2,
  risk: { volatility: 0.2, stormChance: 0, closureChance: 0, shortageChance: 0, policy: "plan" },
};

export const EMPTY_SOURCE: Source = {
  name: "Your own sheet",
  instance: { version: 1, voyage: { capital: 10_000, capacity: 100 }, travel: {}, goods: [], ports: [] },
  warnings: [],
};

/** The workspaces that this page has opened or changed, and the one on show. */
interface Desk {
  readonly works: ReadonlyMap<string, Work>;
  readonly open: string;
}

interface History {
  readonly past: readonly Desk[];
  readonly present: Desk;
  readonly future: readonly Desk[];
  /** Changes with one label in a row, such as the keys typed into a field, are one step. */
  readonly label?: string;
  /** Counts the steps made, undone and redone. */
  readonly step: number;
}

const NO_WORK: Work = { key: "", name: "", isKept: false, source: EMPTY_SOURCE, sheets: {}, edits: NO_EDITS };

const history = signal<History>({ past: [], present: { works: new Map(), open: "" }, future: [], step: 0 });

export const works = computed(() => history.value.present.works);
export const work = computed(() => works.value.get(history.value.present.open) ?? NO_WORK);
export const source = computed(() => work.value.source);
export const step = computed(() => history.value.step);
export const canUndo = computed(() => history.value.past.length > 0);
export const canRedo = computed(() => history.value.future.length > 0);

/** One of the edits, so that what depends on it is left alone when another changes. */
export function watched<Name extends keyof Edits>(name: Name): ReadonlySignal<Edits[Name]> {
  return computed(() => work.value.edits[name]);
}

export const goal = watched("goal");

const withWork = (desk: Desk, added: Work): Desk => ({ ...desk, works: new Map(desk.works).set(added.key, added) });

function advance(desk: Desk, label?: string): void {
  const { past, present, label: last, step } = history.peek();
  const isStep = present.open !== "" && (label === undefined || label !== last);
  history.value = {
    past: isStep ? [...past.slice(-MOST_STEPS_BACK), present] : past,
    present: desk,
    future: [],
    label,
    step: step + Number(isStep),
  };
}

/** Takes up a workspace as it stands, which is no change, but gives Undo a state to return it to. */
export function takeUp(taken: Work): void {
  history.value = { ...history.peek(), present: withWork(history.peek().present, taken) };
}

/** Changes any workspace that has been taken up. */
export function replace(changed: Work, label?: string): void {
  advance(withWork(history.peek().present, changed), label);
}

/** Puts a workspace on show. One that is new to the page is not kept if this is undone. */
export function show(shown: Work, label?: string): void {
  batch(() => {
    if (!works.peek().has(shown.key)) takeUp({ ...shown, isKept: false });
    advance({ ...withWork(history.peek().present, shown), open: shown.key }, label);
  });
}

export function change(changes: Partial<Work>, label?: string): void {
  replace({ ...work.peek(), isKept: true, ...changes }, label);
}

export function edit(changes: Partial<Edits>, label?: string): void {
  change({ edits: { ...work.peek().edits, ...changes } }, label);
}

/** The next change is a step of its own, whatever its label. */
export function endStep(): void {
  history.value = { ...history.peek(), label: undefined };
}

/** Makes a workspace another one, in all steps, so that undoing them leaves the original alone. */
export function detach(key: string, identity: Pick<Work, "key" | "name">): void {
  const moved = ({ works, open }: Desk): Desk => ({
    works: new Map([...works].map(([at, old]) => (at === key ? [identity.key, { ...old, ...identity }] : [at, old]))),
    open: open === key ? identity.key : open,
  });
  const { past, present, future, ...rest } = history.peek();
  history.value = { ...rest, past: past.map(moved), present: moved(present), future: future.map(moved) };
}

export function undo(): void {
  const { past, present, future, step } = history.peek();
  const desk = past.at(-1);
  if (desk) history.value = { past: past.slice(0, -1), present: desk, future: [present, ...future], step: step + 1 };
}

export function redo(): void {
  const { past, present, future, step } = history.peek();
  const [desk, ...later] = future;
  if (desk) history.value = { past: [...past, present], present: desk, future: later, step: step + 1 };
}
