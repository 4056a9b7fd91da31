import { type Command, Option } from "commander";
import { InputError } from "../model/input-error.js";
import type { Overrides } from "../model/validate.js";
import { quoted } from "../model/wording.js";
import { gather, kebabCase, splitList, toNumber } from "./values.js";

type Kind = "number" | "port" | "ports" | "cargo" | "switch";

/** The flags that override an input, one for each setting: its kind, its argument and its help. */
const SETTINGS: Record<keyof Overrides, [Kind, string, string]> = {
  capital: ["number", "<cash>", "cash at the start"],
  capacity: ["number", "<weight>", "the most weight that the hold takes"],
  start: ["port", "<port>", "where the voyage starts (default: the first port)"],
  end: ["port", "<port>", 'where it ends, or "*" for anywhere (default: the start)'],
  maxTime: ["number", "<time>", "limit on leg times plus stays"],
  maxStops: ["number", "<n>", "limit on ports of call"],
  minCapital: ["number", "<cash>", "the least final capital"],
  reserve: ["number", "<cash>", "the least cash on arrival at any stop"],
  profitTarget: ["number", "<profit>", "report whether this profit is met, missed or unreachable"],
  cargo: ["cargo", "<good=units,...>", "cargo on board at the start"],
  via: ["ports", "<ports>", "ports that must be visited, with commas between"],
  avoid: ["ports", "<ports>", "ports that must not be visited"],
  visitAll: ["switch", "", "visit every port that is not avoided"],
  speed: ["number", "<distance>", "distance per unit of time"],
  costPerDistance: ["number", "<cash>", "cost of a unit of distance"],
  maxLeg: ["number", "<distance>", "the longest leg"],
};

export type Flags = Record<string, unknown>;

export function addSettingFlags(command: Command): Command {
  const add = (option: Option): Command => command.addOption(option.helpGroup("Voyage (each overrides the input):"));
  for (const [setting, [kind, argument, help]] of Object.entries(SETTINGS)) {
    const option = new Option(`--${kebabCase(setting)} ${argument}`.trim(), help);
    if (kind === "number") option.argParser(toNumber);
    if (kind === "ports" || kind === "cargo") option.argParser(gather);
    add(option);
    if (kind === "switch") add(new Option(`--no-${kebabCase(setting)}`, `undo the input's ${setting}`));
  }
  return command;
}

/** The settings that the flags give. The draft's names tell where a list's commas belong to a name. */
export function overridesFrom(flags: Flags, draft: unknown): Overrides {
  const [ports, goods] = [namesIn(draft, "ports"), namesIn(draft, "goods")];
  const overrides = Object.entries(SETTINGS).map(([setting, [kind]]) => {
    const value = flags[setting];
    if (!Array.isArray(value)) return [setting, value];
    if (kind === "cargo") return [setting, cargoFrom(value, goods)];
    return [setting, value.flatMap((list) => splitList(list, (name) => ports.has(name)))];
  });
  return Object.fromEntries(overrides);
}

/** The same fault in the command line's terms, if a flag caused it or could mend it. */
export function blameFlag(error: InputError, flags: Flags): InputError | undefined {
  const [, setting = "", rest] = /^(?:voyage\.|travel\.)?(\w+)(.*)$/.exec(error.place) ?? [];
  return flags[setting] === undefined
    ? undefined
    : new InputError(`--${kebabCase(setting)}${rest.replace(/^\./, " ")}`, error.problem);
}

export function withFlagHint(error: InputError): InputError {
  const setting = /^voyage\.(\w+)$/.exec(error.place)?.[1];
  if (setting === undefined || !error.problem.startsWith("is missing")) return error;
  return new InputError(error.place, `is missing. Add it to the input, or pass --${kebabCase(setting)}.`);
}

function namesIn(draft: unknown, list: "ports" | "goods"): Set<unknown> {
  const items = (draft as Record<string, unknown> | null)?.[list];
  return new Set(Array.isArray(items) ? items.map((item) => item?.name) : []);
}

function cargoFrom(lists: readonly string[], goods: ReadonlySet<unknown>): Record<string, number> {
  const parse = (item: string): string[] => /^(.*)=\s*([^=,]*)$/s.exec(item)?.slice(1) ?? [];
  const cargo = new Map<string, number>();
  for (const item of lists.flatMap((list) => splitList(list, (part) => goods.has(parse(part)[0])))) {
    const [name, units] = parse(item);
    if (!/^\d+$/.test(units ?? ""))
      throw new InputError("cargo", `cannot read ${quoted(item)}. Write GOOD=UNITS, such as pepper=10.`);
    const good = goods.has(name) ? name : name.trim();
    if (cargo.has(good)) throw new InputError("cargo", `${quoted(good)} is given twice. Give its total once.`);
    cargo.set(good, Number(units));
  }
  return Object.fromEntries(cargo);
}
