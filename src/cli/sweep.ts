import { InputError } from "../model/input-error.js";
import { ANY_NUMBER } from "../model/instance.js";
import { foldName, splitList } from "../model/names.js";
import { idleIn, type Overrides, SETTING_KINDS, type Setting, settingNamed } from "../model/settings.js";
import { PASSAGES } from "../model/travel/sea/passages.js";
import { quoted, unknownName } from "../model/wording.js";
import { type Flags, numberParserOf, overridesFrom } from "./settings.js";
import { kebabCase, toNumber } from "./values.js";

/** Each swept setting's values as typed. Names are looked up in each input. */
export type Sweep = ReadonlyMap<Swept, string>;
type Swept = Setting | "ships";

const KINDS = { ...SETTING_KINDS, ships: "number" };

const EVERY = "*";
const NONE = "none";

/** The kinds of setting that name nothing in an input, and what each takes. */
const PLAIN_VALUES: Partial<Record<string, string>> = {
  number: "plain numbers",
  numberOrAny: "plain numbers or *",
  switch: "true or false",
};

export function sweepFrom(flags: Flags): Sweep {
  const sweep = new Map<Swept, string>();
  for (const argument of (flags.sweep ?? []) as string[]) {
    const [, name, values] = /^(.+?)=(.*\S.*)$/s.exec(argument) ?? [];
    if (!name) throw fault(`cannot read ${quoted(argument)}. Write SETTING=VALUES, such as capacity=50,100,200.`);
    const setting = foldName(name) === "ships" ? "ships" : settingNamed(name);
    if (!setting) throw fault(unknownName("setting", name, Object.keys(KINDS).map(kebabCase)));
    if (sweep.has(setting) || flags[setting] !== undefined)
      throw fault(`${kebabCase(setting)} is given twice. List all its values in one --sweep.`);
    const sought = flags.loop ? "loop" : "voyage";
    if (setting !== "ships" && idleIn(sought).includes(setting))
      throw fault(`${kebabCase(setting)} plays no part in a ${sought}. ${flags.loop ? "Leave it out" : "Add --loop"}.`);
    // These need no input, so their faults show before any work.
    if (PLAIN_VALUES[KINDS[setting]]) valuesOf(setting, values, undefined);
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

function valuesOf(setting: Swept, typed: string, data: unknown): unknown[] {
  const kind = KINDS[setting];
  if (PLAIN_VALUES[kind]) return typed.split(",").map((text) => plainValue(setting, text.trim()));
  const names = namesFor(setting, data);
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

/** What `*` stands for, one by one. */
function namesFor(setting: Swept, data: unknown): readonly string[] {
  if (setting === "closedPassages") return Object.keys(PASSAGES);
  const items = (data as Record<string, unknown> | null)?.[KINDS[setting].startsWith("port") ? "ports" : "goods"];
  return (Array.isArray(items) ? items : []).map((item) => String(item?.name));
}

function plainValue(setting: Swept, text: string): number | boolean | typeof ANY_NUMBER {
  const kind = KINDS[setting];
  if (kind === "switch" && (text === "true" || text === "false")) return text === "true";
  if (kind === "numberOrAny" && text === ANY_NUMBER) return text;
  try {
    if (kind !== "switch") return (setting === "ships" ? toNumber : numberParserOf(setting))(text);
  } catch {
    // One message serves all kinds.
  }
  throw fault(`${kebabCase(setting)} cannot be ${quoted(text)}. Give ${PLAIN_VALUES[kind]}, with commas between.`);
}
