import { readDraft, settle } from "../formats/parse.js";
import { InputError } from "../model/input-error.js";
import type { Instance } from "../model/instance.js";
import { inFile, locate, readBytes } from "../node/files.js";
import { warn } from "./output.js";
import { blameFlag, type Flags, overridesFrom, withFlagHint } from "./settings.js";

export const STANDARD_INPUT = "-";
export const INPUT_HELP = "an instance in JSON, or - for standard input";

export function nameOf(argument: string): string {
  return argument === STANDARD_INPUT ? "standard input" : argument;
}

export async function readArgument(argument: string): Promise<Uint8Array> {
  return argument === STANDARD_INPUT ? Buffer.concat(await process.stdin.toArray()) : readBytes(argument);
}

/** The instance that an argument names, with the flags' settings in place. */
export async function readInstance(argument: string, flags: Flags): Promise<Instance> {
  const bytes = await readArgument(argument);
  const draft = inFile(nameOf(argument), () => readDraft(bytes, warn));
  try {
    return settle(draft, { overrides: overridesFrom(flags, draft), onWarning: warn });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw blameFlag(error, flags) ?? locate(nameOf(argument), withFlagHint(error));
  }
}
