import type { Command } from "commander";
import { decodeText } from "../formats/decode.js";
import type { ClassicProblem, Draft, InputFile } from "../formats/draft.js";
import { inFile, placedIn } from "../formats/in-file.js";
import { parseJson } from "../formats/json.js";
import type { OldPrices } from "../formats/old-prices.js";
import { missingSettings, notTakenIn, settle } from "../formats/parse.js";
import { checkFileSize, draftOf, type ReadOptions } from "../formats/read.js";
import { AMPLE, STAND_INS } from "../formats/stand-ins.js";
import { argumentsFor, OpenChoice, type TableOptions } from "../formats/table-options.js";
import { Reading } from "../formats/tables/reading.js";
import { InputError } from "../model/input-error.js";
import type { Instance } from "../model/instance.js";
import { foldName } from "../model/names.js";
import { refuseFleet } from "../model/refusals.js";
import { type Overrides, SETTING_KINDS, SETTINGS, type Setting } from "../model/settings.js";
import { printable, quoted } from "../model/wording.js";
import { readBytes, readSource } from "../node/files.js";
import { meansHours } from "../report/hours.js";
import { warn } from "./output.js";
import { addSettingFlags, blameFlag, blamingFlags, type Flags, overridesFrom, withFlagHint } from "./settings.js";
import { addTableFlags, commandLine, tableOptionsFrom } from "./table-flags.js";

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
  return addTableFlags(addSettingFlags(command, settings));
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

export async function readFiles(argument: string): Promise<InputFile[]> {
  return argument === STANDARD_INPUT
    ? [{ name: nameOf(argument), bytes: await readStandardInput() }]
    : readSource(argument);
}

/** Of the settings only the numbers, since names cannot be matched before the input is read. */
export function readOptionsFrom(flags: Flags): ReadOptions {
  const numbers = [...SETTINGS.filter((setting) => SETTING_KINDS[setting] === "number"), "ships"];
  const given = numbers.filter((setting) => flags[setting] !== undefined);
  return {
    ...tableOptionsFrom(flags),
    overrides: Object.fromEntries(given.map((setting) => [setting, flags[setting]])),
  };
}

export function draftFrom(
  argument: string,
  files: readonly InputFile[],
  flags: Flags,
  onWarning = warn,
): Promise<Draft> {
  return draftOf(nameOf(argument), files, new Reading(readOptionsFrom(flags), onWarning)).catch(blamingFlags(flags));
}

/** The same refusal, followed by this command with all that it lacks. */
function withCommand(
  { place, problem }: Pick<InputError, "place" | "problem">,
  remedy: TableOptions,
  missing: readonly (keyof typeof STAND_INS)[],
): InputError {
  const standIns = Object.fromEntries(missing.map((setting) => [setting, STAND_INS[setting]]));
  const line = commandLine([...process.argv.slice(2), ...argumentsFor({ ...remedy, ...standIns })]);
  return new InputError(place, `${problem}\nFor example, once you have checked the values added:\n  ${line}`);
}

/** What a command makes of its input. */
interface Use {
  readonly loop?: boolean;
  /** It takes a fleet as well as one ship. */
  readonly fleet?: boolean;
}

/** The instance that an argument names, with the flags' settings in place. Without `needsCapital` it may lack one. */
export async function readInput(
  argument: string,
  flags: Flags,
  {
    loop = false,
    fleet = false,
    needsCapital = true,
    onWarning = warn,
  }: Use & { needsCapital?: boolean; onWarning?: typeof warn } = {},
): Promise<Input> {
  const files = await readFiles(argument);
  const began = performance.now();
  const options = { ...readOptionsFrom(flags), loop };
  const draft = await draftFrom(argument, files, flags).catch((error) => {
    if (!(error instanceof OpenChoice && error.remedies.length > 0)) throw error;
    const isNeeded = (setting: keyof typeof STAND_INS) =>
      flags[setting] === undefined && (setting !== "capital" || (needsCapital && !loop));
    throw withCommand(error, error.remedies[0], error.missing.filter(isNeeded));
  });
  const doesWithout = !needsCapital && missingSettings(draft, options).includes("capital");
  let instance: Instance;
  try {
    instance = settleDraft(draft, nameOf(argument), flags, doesWithout ? { capital: AMPLE } : {}, onWarning, {
      loop,
      fleet,
    });
    if (doesWithout) Reflect.deleteProperty(instance.voyage, "capital");
  } catch (error) {
    const missing = missingSettings(draft, options).filter((setting) => needsCapital || setting !== "capital");
    if (!(error instanceof InputError) || !missing.some((setting) => error.place.endsWith(`voyage.${setting}`)))
      throw error;
    const [verb, them] = missing.length > 1 ? ["are", "them"] : ["is", "it"];
    const problem = `${missing.map((setting) => `voyage.${setting}`).join(" and ")} ${verb} missing. Add ${them} to the input, or pass ${missing.map((setting) => `--${setting}`).join(" and ")}.`;
    throw withCommand({ place: printable(nameOf(argument)), problem }, {}, missing);
  }
  const clock = process.argv.find((word) => /^(--[\w-]+=)?\d+:[0-5]\d$/.test(word));
  const unit = instance.units?.time;
  if (clock && unit && !meansHours(unit))
    onWarning(`${quoted(clock)} was read as a number of hours, but time is in ${quoted(unit)}. Give a plain number.`);
  return {
    instance,
    reducedFrom: draft.reducedFrom,
    oldPrices: draft.oldPrices,
    readingSeconds: (performance.now() - began) / 1000,
  };
}

/** The settings that the flags give, and that the draft has not already taken in. */
export function overridesFor(draft: Draft, flags: Flags): Overrides {
  checkNotFilteredOut(draft, flags);
  return notTakenIn(draft, overridesFrom(flags, draft.data));
}

/** A name that --where has left out must not be called unknown, nor pass for part of another. */
function checkNotFilteredOut({ data, namesBeforeFilters: before }: Draft, flags: Flags): void {
  if (!before?.size) return;
  const { ports, goods } = data as Instance;
  const names = [
    ...ports.flatMap(({ name, system, region }) => [name, name.replace(/^.*\//, ""), system, region]),
    ...goods.map(({ name }) => name),
  ];
  const kept = new Set(names.flatMap((name) => (name ? [foldName(name), foldName(name.replace(/ \[.*/, ""))] : [])));
  for (const flag of ["start", "end", "via", "cargo"]) {
    const typed = [flags[flag] ?? []].flat().flatMap((list) => [String(list), ...String(list).split(",")]);
    const gone = typed
      .map((item) => item.replace(/=\s*[\d.]+\w?\s*$/, ""))
      .find((name) => before.has(foldName(name)) && !kept.has(foldName(name)));
    if (gone) throw new InputError(`--${flag}`, `${quoted(gone)} is left out by --where. Change one of the two.`);
  }
}

export function settleDraft(
  draft: Draft,
  name: string,
  flags: Flags,
  standIns: Overrides = {},
  onWarning = warn,
  { loop, fleet }: Use = {},
): Instance {
  const overrides = { ...standIns, ...overridesFor(draft, flags) };
  try {
    const instance = settle(draft, { overrides, onWarning, loop });
    if (!fleet) refuseFleet(instance);
    return instance;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw blameFlag(error, flags) ?? draft.locate?.(error) ?? placedIn(name, withFlagHint(error));
  }
}
