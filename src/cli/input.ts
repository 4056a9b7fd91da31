import { type Command, InvalidArgumentError, Option } from "commander";
import { decodeText } from "../formats/decode.js";
import type { ClassicProblem, Draft, SourceFile } from "../formats/draft.js";
import { inFile, placedIn } from "../formats/in-file.js";
import { parseJson } from "../formats/json.js";
import type { OldPrices } from "../formats/old-prices.js";
import { settle } from "../formats/parse.js";
import { checkFileSize, draftOf } from "../formats/read.js";
import type { TableOptions } from "../formats/tables/assemble.js";
import { InputError } from "../model/input-error.js";
import type { Instance } from "../model/instance.js";
import type { Overrides, Setting } from "../model/settings.js";
import { readBytes, readSource } from "../node/files.js";
import { warn } from "./output.js";
import { addSettingFlags, blameFlag, type Flags, overridesFrom, withFlagHint } from "./settings.js";

const STANDARD_INPUT = "-";
export const INPUT_HELP = "JSON, a table, a folder of tables, a workbook, a classic problem, or - for standard input";

export const PLAN_HELP = "a plan as solve --json prints it, or - for standard input";

let hasReadStandardInput = false;

export interface Input {
  readonly instance: Instance;
  readonly reducedFrom: ClassicProblem | undefined;
  readonly oldPrices: OldPrices | undefined;
  /** The time spent on parsing and checking. */
  readonly readingSeconds: number;
}

/** The flags of every command that reads an instance. */
export function addInputFlags(command: Command, settings?: readonly Setting[]): Command {
  const column = new Option("--column <field=header>", "read a field from another header, such as ask=Preis").argParser(
    addColumn,
  );
  const decimal = new Option("--decimal <mark>", "the decimal mark in numbers such as 1,234").choices([
    "point",
    "comma",
  ]);
  return addSettingFlags(command, settings)
    .addOption(column.helpGroup("Tables:"))
    .addOption(decimal.helpGroup("Tables:"));
}

function addColumn(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const [, field, header] = /^\s*(\w+)\s*=(.+)$/s.exec(text) ?? [];
  if (field === undefined) throw new InvalidArgumentError("Write FIELD=HEADER, such as ask=Preis.");
  return { ...earlier, [field.toLowerCase()]: header };
}

export function nameOf(argument: string): string {
  return argument === STANDARD_INPUT ? "standard input" : argument;
}

async function readStandardInput(): Promise<Uint8Array> {
  if (hasReadStandardInput)
    throw new InputError("", "only one of the inputs can come from standard input. Give a file for the other.");
  hasReadStandardInput = true;
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of process.stdin) {
    size += chunk.length;
    checkFileSize(nameOf(STANDARD_INPUT), size);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** A JSON file, such as a plan, checked by `validate`. */
export async function readJson<T>(argument: string, validate: (data: unknown) => T): Promise<T> {
  const bytes = argument === STANDARD_INPUT ? await readStandardInput() : await readBytes(argument);
  return inFile(nameOf(argument), () => validate(parseJson(decodeText(bytes, warn))));
}

export async function readFiles(argument: string): Promise<SourceFile[]> {
  return argument === STANDARD_INPUT
    ? [{ name: nameOf(argument), bytes: await readStandardInput() }]
    : readSource(argument);
}

export function draftFrom(
  argument: string,
  files: readonly SourceFile[],
  flags: Flags,
  onWarning = warn,
): Promise<Draft> {
  return draftOf(nameOf(argument), files, { columns: flags.column, decimal: flags.decimal } as TableOptions, onWarning);
}

/** The instance that an argument names, with the flags' settings in place. */
export async function readInput(argument: string, flags: Flags, { loop = false } = {}): Promise<Input> {
  const files = await readFiles(argument);
  const began = performance.now();
  const draft = await draftFrom(argument, files, flags);
  const instance = settleDraft(draft, nameOf(argument), flags, {}, warn, { loop });
  return {
    instance,
    reducedFrom: draft.reducedFrom,
    oldPrices: draft.oldPrices,
    readingSeconds: (performance.now() - began) / 1000,
  };
}

/** The settings that the flags give, and that the draft has not already taken in. */
export function overridesFor(draft: Draft, flags: Flags): Overrides {
  return overridesFrom(flags, draft.data);
}

export function settleDraft(
  draft: Draft,
  name: string,
  flags: Flags,
  standIns: Overrides = {},
  onWarning = warn,
  { loop = false } = {},
): Instance {
  const overrides = { ...standIns, ...overridesFor(draft, flags) };
  try {
    return settle(draft, { overrides, onWarning, loop });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw blameFlag(error, flags) ?? draft.locate?.(error) ?? placedIn(name, withFlagHint(error));
  }
}
