import { ANY_NUMBER, ANYWHERE } from "../../../model/instance.js";
import { foldName, splitCargo, splitList, tidyName } from "../../../model/names.js";
import { SETTING_KINDS, SETTINGS, type Setting, settingNamed } from "../../../model/settings.js";
import { parseUnits } from "../../../model/units.js";
import { quoted, unknownName } from "../../../model/wording.js";
import { NumberReader } from "../columns/numbers.js";
import type { Table } from "../columns/table.js";
import { rowsWhere } from "../grid/grid.js";
import { truthIn } from "../grid/truths.js";
import { bareHeader } from "../headers.js";
import type { Registers } from "./market-table.js";
import { LEFT_OUT, type Register } from "./register.js";

/** What the table holds beside settings. */
const OTHER_KINDS = { name: "text", description: "text", units: "labels", zeroPrice: "zeroPrice" } as const;
const KINDS = { ...SETTING_KINDS, ...OTHER_KINDS };

type Entry = Setting | keyof typeof OTHER_KINDS;

function entryAt(table: Table, row: number): Entry {
  const name = table.textAt(row, "setting");
  const other = Object.keys(OTHER_KINDS).find((known) => known.toLowerCase() === bareHeader(name));
  const entry = settingNamed(name) ?? (other as Entry | undefined);
  if (!entry) throw table.fault(row, "setting", unknownName("setting", name, SETTINGS));
  return entry;
}

/** Needed before the market is read, and so before the other rows can be. */
export function zeroPriceIn(table: Table): "free" | "none" | undefined {
  const row = table.rows.find((row) => entryAt(table, row) === "zeroPrice");
  if (row === undefined) return undefined;
  const word = table.textAt(row, "value").toLowerCase();
  if (word === "free" || word === "none") return word;
  throw table.fault(row, "value", `expected free or none, found ${quoted(word)}.`);
}

/** The settings and labels, and the row that each came from. A list may take a row for each item. */
export function readVoyage(table: Table, { ports, goods }: Registers, waypoints: Register<{ name: string }>) {
  const isNumber = (row: number): boolean => {
    const kind = KINDS[entryAt(table, row)];
    return kind === "number" || (kind === "numberOrAny" && table.textAt(row, "value") !== ANY_NUMBER);
  };
  const figureAt = new NumberReader(table).read(["value"], rowsWhere(table.rows, isNumber)).value;
  const values = new Map<Entry, unknown>();
  const rows = new Map<string, number>();

  for (const row of table.rows) {
    const [entry, text] = [entryAt(table, row), table.textAt(row, "value")];
    const kind = KINDS[entry];
    const registerOf = (name: string): Register<{ name: string }> => {
      if (kind === "goods" || kind === "cargo") return goods;
      return entry === "avoid" && (waypoints.hasExactly(name) || (waypoints.has(name) && !ports.has(name)))
        ? waypoints
        : ports;
    };
    /** No name for what is left out, and is to be avoided anyway. */
    const namesOf = (typed: string): string[] => {
      const register = registerOf(tidyName(typed));
      const index = register.find(tidyName(typed), table, row, "value", false);
      if (index !== LEFT_OUT) return [register.items[index].name];
      if (entry === "avoid" || entry === "avoidGoods") return [];
      throw table.fault(row, "value", `${quoted(typed)} is left out by --where. Change one of the two.`);
    };
    const set = (value: unknown): void => {
      if ((values.get(entry) ?? value) !== value)
        throw table.fault(row, "value", `disagrees with row ${(rows.get(entry) ?? 0) + 1} about ${entry}. Remove one.`);
      values.set(entry, value);
    };
    const append = (items: string[]) => values.set(entry, [...((values.get(entry) as string[]) ?? []), ...items]);
    if (kind === "ports" || kind === "goods") {
      append(splitList(text, (name) => registerOf(name).has(name)).flatMap(namesOf));
    } else if (kind === "words") {
      append(splitList(text, () => false).map(foldName));
    } else if (kind === "cargo") {
      const cargo = new Map(Object.entries(values.get(entry) ?? {}));
      for (const { good, units } of splitCargo(text, (name) => goods.has(name))) {
        if (units === undefined || cargo.has(namesOf(good)[0]))
          throw table.fault(row, "value", `cannot use ${quoted(good)}. Give each good once, as in pepper=10.`);
        cargo.set(namesOf(good)[0], units);
      }
      values.set(entry, Object.fromEntries(cargo));
    } else if (kind === "labels") {
      const labels = text === "" ? {} : parseUnits(text, table.fault(row, "value", "").place);
      values.set(entry, { ...(values.get(entry) as object), ...labels });
    } else if (isNumber(row)) {
      if (!Number.isNaN(figureAt(row))) set(figureAt(row));
    } else if (kind === "switch" && text !== "") {
      if (truthIn(text) === undefined)
        throw table.fault(row, "value", `expected true or false, found ${quoted(text)}.`);
      set(truthIn(text));
    } else if (kind !== "zeroPrice" && (text !== "" || kind === "text")) {
      set(kind === "port" && text !== ANYWHERE ? namesOf(text)[0] : text);
    }
    rows.set(entry, row);
  }
  return { values, rows };
}
