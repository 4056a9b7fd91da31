import { InputError } from "../model/input-error.js";
import { foldName, splitList } from "../model/names.js";
import { type Overrides, SETTING_KINDS, SETTINGS, type Setting, settingNamed } from "../model/settings.js";
import { quoted, unknownName } from "../model/wording.js";
import { type Flags, overridesFrom } from "./settings.js";
import { kebabCase, toNumber } from "./values.js";

/** Each swept setting's values as typed. Names are looked up in each input. */
export type Sweep = ReadonlyMap<Setting, string>;

const EVERY = "*";
const NONE = "none";

export function sweepFrom(flags: Flags): Sweep {
  const sweep = new Map<Setting, string>();
  for (const argument of (flags.sweep ?? []) as string[]) {
    const [, name, values] = /^(.+?)=(.*\S.*)$/s.exec(argument) ?? [];
    if (!name) throw fault(`cannot read ${quoted(argument)}. Write SETTING=VALUES, such as capacity=50,100,200.`);
    const setting = settingNamed(name);
    if (!setting) throw fault(unknownName("setting", name, SETTINGS.map(kebabCase)));
    if (sweep.has(setting) || flags[setting] !== undefined)
      throw fault(`${kebabCase(setting)} is given twice. List all its values in one --sweep.`);
    // Numbers and switches need no input, so their faults show before any work.
    if (["number", "switch"].includes(SETTING_KINDS[setting])) valuesOf(setting, values, undefined);
    sweep.set(setting, values);
  }
  return sweep;
}

/** Every combination of values, for one input's unchecked data. */
export function sweepPoints(sweep: Sweep, data: unknown): Overrides[] {
  let points: Overrides[] = [{}];
  for (const [setting, typed] of sweep) {
    const values = new Map(valuesOf(setting, typed, data).map((value) => [JSON.stringify(value), value]));
    points = points.flatMap((point) => [...values.values()].map((value) => ({ ...point, [setting]: value })));
  }
  return points;
}

function fault(problem: string): InputError {
  return new InputError("--sweep", problem);
}

function valuesOf(setting: Setting, typed: string, data: unknown): unknown[] {
  const kind = SETTING_KINDS[setting];
  if (kind === "number" || kind === "switch") return typed.split(",").map((text) => plainValue(setting, text.trim()));
  const items = (data as Record<string, unknown> | null)?.[kind.startsWith("port") ? "ports" : "goods"];
  const names: string[] = (Array.isArray(items) ? items : []).map((item) => String(item?.name));
  const known = new Set(names.map(foldName));
  const isName = (text: string): boolean => known.has(foldName(text));
  const named = (value: string | string[]): unknown => overridesFrom({ [setting]: value }, data)[setting];

  if (typed.trim() === EVERY && kind !== "cargo" && names.length > 0)
    return names.map((name) => (kind === "port" ? name : [name]));
  return splitList(typed, isName).map((text) => {
    if (kind === "port") return named(text);
    return named(text === NONE && !isName(text) ? [] : isName(text) ? [text] : text.split("+"));
  });
}

function plainValue(setting: Setting, text: string): number | boolean {
  const isSwitch = SETTING_KINDS[setting] === "switch";
  try {
    if (!isSwitch) return toNumber(text);
    if (text === "true" || text === "false") return text === "true";
  } catch {
    // The same message serves both kinds.
  }
  const expected = isSwitch ? "true or false" : "plain numbers";
  throw fault(`${kebabCase(setting)} cannot be ${quoted(text)}. Give ${expected}, with commas between.`);
}
