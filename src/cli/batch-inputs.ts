import { resolve } from "node:path";
import type { Draft } from "../formats/draft.js";
import { notTakenIn } from "../formats/parse.js";
import { RATES } from "../formats/tables/instance/rates.js";
import { InputError } from "../model/input-error.js";
import type { Overrides } from "../model/settings.js";
import { printable } from "../model/wording.js";
import { digestOf } from "../node/batch/job.js";
import { draftFrom, nameOf, overridesFor, readFiles, settleDraft } from "./input.js";
import { warn } from "./output.js";
import type { StudyFlags } from "./study-flags.js";
import { type Sweep, sweepPoints } from "./sweep.js";

export interface BatchInput {
  readonly name: string;
  /** The digest of its data, before any sweep. */
  readonly content: string;
  /** Which copy it is, among inputs with the same data. */
  readonly copy: number;
  readonly loop: boolean | undefined;
  /** What the flags set. */
  readonly overrides: Overrides;
  readonly points: readonly SweepPoint[];
}

export interface SweepPoint {
  readonly swept: Overrides;
  /** What to solve, or why the input cannot be read. */
  readonly task: (Data & { readonly overrides: Overrides }) | { readonly error: string };
}

/** Held as text: hundreds of parsed instances would not fit in memory. */
interface Data {
  readonly json: string;
  readonly content: string;
}

interface Reading {
  readonly draft: Draft;
  readonly data: Data;
}

export async function batchInputsFrom(paths: readonly string[], sweep: Sweep, flags: StudyFlags) {
  const inputs: BatchInput[] = [];
  const copies = new Map<string, number>();
  for (const path of new Map(paths.map((path) => [resolve(path), path])).values()) {
    const read = await readSweptInput(path, sweep, flags).catch((error) => {
      const task = failedTask(error);
      return { content: digestOf(JSON.stringify(task.error)), overrides: {}, points: [{ swept: {}, task }] };
    });
    const copy = copies.get(read.content) ?? 0;
    copies.set(read.content, copy + 1);
    inputs.push({ name: nameOf(path), copy, loop: flags.loop, ...read });
  }
  return inputs;
}

/** An input is bad if no point of the sweep makes an instance of it. A single bad point fails only its own jobs. */
async function readSweptInput(path: string, sweep: Sweep, flags: StudyFlags) {
  const name = nameOf(path);
  const onWarning = (message: string): void =>
    warn(message.startsWith(name) ? message : `${printable(name)}: ${message}`);
  const files = await readFiles(path);
  const plain = readingOf(await draftFrom(path, files, flags, onWarning));
  const readingAt = rereader(plain, (rates) => draftFrom(path, files, { ...flags, ...rates }, () => {}));
  const overrides = withoutUnits(overridesFor(plain.draft, flags));

  const points: SweepPoint[] = [];
  const faults: unknown[] = [];
  let isSound = false;
  for (const swept of sweepPoints(sweep, plain.draft.data)) {
    let task: SweepPoint["task"] | undefined;
    try {
      const { draft, data } = await readingAt(swept);
      task = { ...data, overrides: notTakenIn(draft, { ...overrides, ...swept }) };
      if (!isSound) settleDraft(draft, name, flags, swept, onWarning, { loop: flags.loop, fleet: true });
      isSound = true;
    } catch (error) {
      faults.push(error);
      task ??= failedTask(error);
    }
    points.push({ swept, task });
  }
  if (!isSound) throw faults[0];
  return { content: plain.data.content, overrides, points };
}

/** Legs given by their distance become times and costs while they are read, and so are read again at each swept rate. */
function rereader(plain: Reading, read: (rates: Overrides) => Promise<Draft>): (swept: Overrides) => Promise<Reading> {
  const byRates = new Map<string, Reading>();
  let takesRates = true;
  return async (swept) => {
    const rates = RATES.filter((rate) => rate in swept).map((rate) => [rate, swept[rate]]);
    const identity = JSON.stringify(rates);
    if (takesRates && rates.length > 0 && !byRates.has(identity)) {
      const draft = await read(Object.fromEntries(rates));
      takesRates = Boolean(draft.takenIn?.length);
      if (takesRates) byRates.set(identity, readingOf(draft));
    }
    return byRates.get(identity) ?? plain;
  };
}

function readingOf(draft: Draft): Reading {
  const { data } = draft;
  const json = JSON.stringify(data && typeof data === "object" ? withoutUnits(data) : data);
  return { draft, data: { json, content: digestOf(json) } };
}

function failedTask(error: unknown): { error: string } {
  if (!(error instanceof InputError)) throw error;
  return { error: error.message };
}

/** Labels change no result, and so no key. */
function withoutUnits<T extends { units?: unknown }>({ units: _, ...rest }: T): Omit<T, "units"> {
  return rest;
}
