import { resolve } from "node:path";
import { InputError } from "../model/input-error.js";
import type { Overrides } from "../model/settings.js";
import { printable } from "../model/wording.js";
import { digestOf } from "../node/batch/job.js";
import { draftFrom, nameOf, overridesFor, readFiles, settleDraft } from "./input.js";
import { warn } from "./output.js";
import type { StudyFlags } from "./study-flags.js";
import { type Sweep, sweepPoints } from "./sweep.js";

/** An input, held as text: hundreds of parsed instances would not fit in memory. */
export interface BatchInput {
  readonly name: string;
  readonly json: string;
  /** The digest of that text. */
  readonly content: string;
  /** Which copy it is, among inputs with the same data. */
  readonly copy: number;
  readonly loop: boolean | undefined;
  readonly overrides: Overrides;
  readonly points: readonly Overrides[];
  readonly error?: string;
}

export async function batchInputsFrom(paths: readonly string[], sweep: Sweep, flags: StudyFlags) {
  const inputs: BatchInput[] = [];
  const copies = new Map<string, number>();
  for (const path of new Map(paths.map((path) => [resolve(path), path])).values()) {
    const read = await readSweptInput(path, sweep, flags).catch((error) => {
      if (!(error instanceof InputError)) throw error;
      return { json: JSON.stringify(error.message), overrides: {}, points: [{}], error: error.message };
    });
    const content = digestOf(read.json);
    const copy = copies.get(content) ?? 0;
    copies.set(content, copy + 1);
    inputs.push({ name: nameOf(path), content, copy, loop: flags.loop, ...read });
  }
  return inputs;
}

/** An input is bad if no point of the sweep makes an instance of it. A single bad point fails only its own jobs. */
async function readSweptInput(path: string, sweep: Sweep, flags: StudyFlags) {
  const name = nameOf(path);
  const onWarning = (message: string): void =>
    warn(message.startsWith(name) ? message : `${printable(name)}: ${message}`);
  const draft = await draftFrom(path, await readFiles(path), flags, onWarning);
  const points = sweepPoints(sweep, draft.data);
  let firstFault: unknown;
  for (const point of points) {
    try {
      settleDraft(draft, name, flags, point, onWarning, flags);
      const json = JSON.stringify(withoutUnits(draft.data as object));
      return { json, overrides: withoutUnits(overridesFor(draft, flags)), points };
    } catch (error) {
      firstFault ??= error;
    }
  }
  throw firstFault;
}

/** Labels change no result, and so no key. */
function withoutUnits<T extends { units?: unknown }>({ units: _, ...rest }: T): Omit<T, "units"> {
  return rest;
}
