import { type Command, Option } from "commander";
import { InputError } from "../model/input-error.js";
import { ANYWHERE } from "../model/instance.js";
import { foldName, namesMeantBy, splitCargo, splitList } from "../model/names.js";
import { SETTING_TABLE } from "../model/setting-table.js";
import { type Overrides, SETTING_KINDS, SETTINGS, type Setting } from "../model/settings.js";
import { parseUnits } from "../model/units.js";
import { listed, quoted, unknownName } from "../model/wording.js";
import { gather, kebabCase, toAmount, toNumber, toNumberOrAny, toShare, toTime } from "./values.js";

export type Flags = Record<string, unknown>;

export function numberParserOf(setting: Setting): (text: string) => number {
  const { unit } = SETTING_TABLE[setting];
  // Of a distance or a speed, "20m" would be metres.
  if (unit === "distance" || setting === "speed") return toNumber;
  return unit === "share" ? toShare : unit === "time" ? toTime : toAmount;
}

export function addSettingFlags(command: Command, settings: readonly Setting[] = SETTINGS): Command {
  const VOYAGE = "Voyage (each overrides the input):";
  const addTo = (heading: string) => (option: Option) => command.addOption(option.helpGroup(heading));
  for (const setting of settings) {
    const { kind, argument, help, form, unit } = SETTING_TABLE[setting];
    const add = addTo(form ? "Travel:" : unit === "share" || setting === "lot" ? "Prices:" : VOYAGE);
    const alias = setting === "avoidGoods" ? "--avoid-good, " : "";
    const option = new Option(`${alias}--${kebabCase(setting)}${argument ? ` <${argument}>` : ""}`, help);
    if (kind === "number") option.argParser(numberParserOf(setting));
    if (kind === "numberOrAny") option.argParser(toNumberOrAny);
    if (kind === "words" || kind === "ports" || kind === "goods" || kind === "cargo") option.argParser(gather);
    add(option);
    if (kind === "switch") add(new Option(`--no-${kebabCase(setting)}`, "undo that, where the input asks for it"));
  }
  const add = addTo(VOYAGE);
  add(new Option("--ships <n>", "a fleet of n like ships, in place of the input's").argParser(toNumber));
  if (settings.includes("avoidGoods")) {
    add(new Option("--only-goods <goods>", "buy no goods but these").argParser(gather));
  }
  return addTo("Output:")(
    new Option("--units <quantity=label,...>", "labels for figures, such as money=cr,weight=t,time=min").argParser(
      gather,
    ),
  );
}

function textsIn(items: unknown, field: string): string[] {
  return (Array.isArray(items) ? items : []).map((item) => item?.[field]).filter((text) => typeof text === "string");
}

/** Finds ports or goods by what a user types: in any letter case, or by a part that only one has. */
export class NameMatcher {
  private readonly names: string[];
  private folded?: Set<string>;

  /** `items` may be an unchecked draft's list. `groups`, such as regions, count only where no one item is meant. */
  constructor(
    private readonly kind: "port" | "good",
    items: unknown,
    private readonly groups: readonly string[] = [],
  ) {
    this.names = textsIn(items, "name");
  }

  private knows(name: string): boolean {
    this.folded ??= new Set([...this.names, ...this.groups].map(foldName));
    return this.folded.has(foldName(name));
  }

  /** The names that none of the typed ones means. */
  allBut(lists: readonly string[], flag: string): string[] {
    const meant = new Set(this.many(lists, flag));
    return this.names.filter((name) => !meant.has(name));
  }

  one(typed: string, flag: string): string {
    const items = namesMeantBy(typed, this.names);
    if (items.length === 1) return items[0];
    const groups = namesMeantBy(typed, this.groups);
    const isGroup = items.length === 0 || (groups.length === 1 && foldName(groups[0]) === foldName(typed));
    const meant = isGroup ? groups : items;
    if (meant.length === 1) return meant[0];
    const several = `${quoted(typed)} could be ${listed(meant.map(quoted))}. Type more of the name.`;
    throw new InputError(
      flag,
      meant.length > 1 ? several : unknownName(this.kind, typed.trim(), [...this.names, ...this.groups]),
    );
  }

  many(lists: readonly string[], flag: string): string[] {
    return lists.flatMap((list) => splitList(list, (name) => this.knows(name))).map((name) => this.one(name, flag));
  }

  cargo(lists: readonly string[], flag: string): Record<string, number> {
    const cargo = new Map<string, number>();
    for (const { good, units } of lists.flatMap((list) => splitCargo(list, (name) => this.knows(name)))) {
      if (units === undefined)
        throw new InputError(flag, `cannot read ${quoted(good)}. Write GOOD=UNITS, such as pepper=10.`);
      const name = this.one(good, flag);
      if (cargo.has(name)) throw new InputError(flag, `${quoted(name)} is given twice. Give its total once.`);
      cargo.set(name, units);
    }
    return Object.fromEntries(cargo);
  }
}

/** The settings that the flags give, with names as the draft spells them. */
export function overridesFrom(flags: Flags, draft: unknown): Overrides {
  const { ports, goods, waypoints } = (draft ?? {}) as Record<string, unknown>;
  const regions = (): string[] => [...new Set([...textsIn(ports, "system"), ...textsIn(ports, "region")])];
  const read = (setting: Setting): unknown => {
    const [value, flag] = [flags[setting], `--${kebabCase(setting)}`];
    const lists = value as string[];
    switch (SETTING_KINDS[setting]) {
      case "port":
        return value === ANYWHERE ? value : new NameMatcher("port", ports, regions()).one(value as string, flag);
      case "ports":
        return new NameMatcher("port", setting === "avoid" ? [ports, waypoints].flat() : ports, regions()).many(
          lists,
          flag,
        );
      case "goods":
        return new NameMatcher("good", goods).many(lists, flag);
      case "cargo":
        return new NameMatcher("good", goods).cargo(lists, flag);
      case "words":
        return lists.flatMap((list) => splitList(list, () => false)).map(foldName);
      default:
        return value;
    }
  };
  const given = SETTINGS.filter((setting) => flags[setting] !== undefined);
  const overrides: Overrides = Object.fromEntries(given.map((setting) => [setting, read(setting)]));
  if (flags.onlyGoods) {
    const others = new NameMatcher("good", goods).allBut(flags.onlyGoods as string[], "--only-goods");
    overrides.avoidGoods = [...new Set([...(overrides.avoidGoods ?? []), ...others])];
  }
  if (flags.ships !== undefined) overrides.ships = flags.ships as number;
  if (flags.units) overrides.units = parseUnits((flags.units as string[]).join(","), "--units");
  return overrides;
}

/** The same fault in the command line's terms, if a flag caused it. */
export function blameFlag(error: InputError, flags: Flags): InputError | undefined {
  const [, setting = "", rest] = /^(?:voyage\.|travel\.)?(\w+)(.*)$/.exec(error.place) ?? [];
  return flags[setting] === undefined
    ? undefined
    : new InputError(`--${kebabCase(setting)}${rest.replace(/^\./, " ")}`, error.problem);
}

/** For `catch`: throws the fault again, in terms of its flag if it has one. */
export function blamingFlags(flags: Flags): (error: unknown) => never {
  return (error) => {
    throw (error instanceof InputError && blameFlag(error, flags)) || error;
  };
}

export function withFlagHint(error: InputError): InputError {
  const setting = /^voyage\.(\w+)$/.exec(error.place)?.[1];
  if (setting === undefined || !error.problem.startsWith("is missing")) return error;
  return new InputError(error.place, `is missing. Add it to the input, or pass --${kebabCase(setting)}.`);
}
