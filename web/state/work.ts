// All that the user has given and changed. Views change it only through this module, and all else is derived from it.
import { computed, type ReadonlySignal, signal } from "@preact/signals";
import type { SourceFile } from "../../src/formats/draft.js";
import type { OldPrices } from "../../src/formats/old-prices.js";
import type { TableOptions } from "../../src/formats/table-options.js";
import type { Instance, Units } from "../../src/model/instance.js";
import type { LoggedStop } from "../../src/model/plan.js";
import type { Setting } from "../../src/model/settings.js";
import type { Policy } from "../../src/scenarios/policies.js";
import type { Subject } from "../../src/scenarios/why-not.js";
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
  /** The cash and time found on arrival at a stop. Each new one is a reason to replan. */
  readonly arrival?: { readonly stop: number; readonly cash?: Cell; readonly clock?: Cell };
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
  readonly whyNot?: Subject;
  readonly risk: Risk;
}

export interface Work {
  /** Its entry in the menu of inputs. */
  readonly slot: string;
  /** What its changes are stored under. */
  readonly key: string;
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

interface History {
  readonly past: readonly Work[];
  readonly present: Work;
  readonly future: readonly Work[];
  /** Changes with one label in a row, such as the keys typed into a field, are undone together. */
  readonly label?: string;
}

const history = signal<History>({
  past: [],
  present: { slot: "", key: "", source: EMPTY_SOURCE, sheets: {}, edits: NO_EDITS },
  future: [],
});

export const work = computed(() => history.value.present);
export const source = computed(() => work.value.source);
export const canUndo = computed(() => history.value.past.length > 0);
export const canRedo = computed(() => history.value.future.length > 0);

/** One of the edits, so that what depends on it is left alone when another changes. */
export function watched<Name extends keyof Edits>(name: Name): ReadonlySignal<Edits[Name]> {
  return computed(() => work.value.edits[name]);
}

export const goal = watched("goal");

export function change(changes: Partial<Work>, label?: string): void {
  const { past, present, label: last } = history.peek();
  const isStep = present.key !== "" && (label === undefined || label !== last);
  history.value = {
    past: isStep ? [...past.slice(-MOST_STEPS_BACK), present] : past,
    present: { ...present, ...changes },
    future: [],
    label,
  };
}

export function edit(changes: Partial<Edits>, label?: string): void {
  change({ edits: { ...work.peek().edits, ...changes } }, label);
}

export function undo(): void {
  const { past, present, future } = history.peek();
  if (past.length > 0)
    history.value = { past: past.slice(0, -1), present: past[past.length - 1], future: [present, ...future] };
}

export function redo(): void {
  const { past, present, future } = history.peek();
  if (future.length > 0) history.value = { past: [...past, present], present: future[0], future: future.slice(1) };
}
