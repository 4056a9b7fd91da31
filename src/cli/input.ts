import type { ClassicProblem, Draft } from "../formats/draft.js";
import { readDraft, settle } from "../formats/parse.js";
import { InputError } from "../model/input-error.js";
import type { Instance } from "../model/instance.js";
import { inFile, locate, readBytes } from "../node/files.js";
import { warn } from "./output.js";
import { blameFlag, type Flags, overridesFrom, withFlagHint } from "./settings.js";

export const STANDARD_INPUT = "-";
export const INPUT_HELP = "a JSON, TSPLIB, OPLib or knapsack file, or - for standard input";

export function nameOf(argument: string): string {
  return argument === STANDARD_INPUT ? "standard input" : argument;
}

export async function readArgument(argument: string): Promise<Uint8Array> {
  return argument === STANDARD_INPUT ? Buffer.concat(await process.stdin.toArray()) : readBytes(argument);
}

export interface Input {
  readonly instance: Instance;
  readonly reducedFrom: ClassicProblem | undefined;
  /** The time spent on parsing and checking. */
  readonly readingSeconds: number;
}

/** The instance that an argument names, with the flags' settings in place. */
export async function readInput(argument: string, flags: Flags): Promise<Input> {
  const bytes = await readArgument(argument);
  const began = performance.now();
  const draft = inFile(nameOf(argument), () => readDraft(bytes, warn, argument));
  const instance = settleDraft(draft, nameOf(argument), flags);
  return { instance, reducedFrom: draft.reducedFrom, readingSeconds: (performance.now() - began) / 1000 };
}

export function settleDraft(draft: Draft, name: string, flags: Flags): Instance {
  try {
    return settle(draft, { overrides: overridesFrom(flags, draft.data), onWarning: warn });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw blameFlag(error, flags) ?? locate(name, withFlagHint(error));
  }
}
