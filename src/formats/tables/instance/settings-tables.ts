import { ANY_NUMBER, ANYWHERE, type FleetShip } from "../../../model/instance.js";
import { foldName, splitCargo, splitList, tidyName } from "../../../model/names.js";
import { SETTING_KINDS, SETTINGS, type Setting, sectionOf, settingNamed } from "../../../model/settings.js";
import { parseUnits } from "../../../model/units.js";
import { quoted, unknownName } from "../../../model/wording.js";
import { NO_VALUE } from "../../numerals.js";
import { toHours } from "../columns/measures.js";
import { hoursOf, NumberReader, numberAt } from "../columns/numbers.js";
import type { Table } from "../columns/table.js";
import { rowsWhere } from "../grid/grid.js";
import { truthIn } from "../grid/truths.js";
import { bareHeader, type Field, SHIP_FIELDS } from "../headers.js";
import { momentsIn } from "../rows/clock.js";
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

/** Notes the units and the start time, on which the times in other tables depend. */
export function setClock(table: Table): void {
  const { reading } = table;
  const rowsOf = (entry: Entry) => table.rows.filter((row) => entryAt(table, row) === entry);
  let units = {};
  for (const row of rowsOf("units"))
    units = { ...units, ...parseUnits(table.textAt(row, "value"), table.fault(row, "value", "").place) };
  reading.units = { ...units, ...reading.units };
  for (const row of rowsOf("startTime")) {
    const cell = table.column("value").at(row);
    reading.startHour = hoursOf(cell) ?? toHours(reading, Number(table.textAt(row, "value")) || 0);
  }
}

/** A cell that gives a setting, with its number if the setting takes one. */
interface SettingCell {
  readonly entry: Entry;
  readonly row: number;
  readonly field: Field;
  readonly figure: number | undefined;
}

/** The voyage's settings and labels, and the row that each came from. */
export function readVoyage(table: Table, registers: Registers) {
  const isNumber = (row: number): boolean => {
    const kind = KINDS[entryAt(table, row)];
    return kind === "number" || (kind === "numberOrAny" && table.textAt(row, "value") !== ANY_NUMBER);
  };
  const figureAt = momentsIn(table, "value", rowsWhere(table.rows, isNumber));
  const cells = Array.from(table.rows, (row): SettingCell => {
    return { entry: entryAt(table, row), row, field: "value", figure: isNumber(row) ? figureAt(row) : undefined };
  });
  return { values: settingsIn(table, cells, registers), rows: new Map(cells.map(({ entry, row }) => [entry, row])) };
}

/** Gives the ships their own settings. An empty cell leaves the voyage's, and further rows of a ship go on with its lists. */
export function readFleet(table: Table, ships: Register<FleetShip>, registers: Registers): void {
  const fields = SHIP_FIELDS.filter((field) => table.has(field));
  const numeric = fields.filter((field) => KINDS[field] === "number");
  const numbers = new NumberReader(table).read(numeric.filter((field) => field !== "startTime"));
  const startTimeAt = momentsIn(table, "startTime");
  const figureAt = (row: number, field: (typeof fields)[number]): number | undefined =>
    field === "startTime" ? startTimeAt(row) : numbers[field] && numberAt(table, row, field, numbers[field]);
  const shipOf = ships.indexIn(table, "ship");
  const cellsOf: SettingCell[][] = [];
  for (const row of table.rows) {
    const filled = fields.filter((field) => table.textAt(row, field) !== "");
    const earlier = cellsOf[shipOf(row)];
    if (earlier && (filled.length === 0 || filled.some((field) => numeric.includes(field))))
      throw table.fault(
        row,
        "ship",
        `an earlier ship is also called ${quoted(table.textAt(row, "ship"))}. Rename one.`,
      );
    cellsOf[shipOf(row)] = [
      ...(earlier ?? []),
      ...filled.map((field) => ({ entry: field, row, field, figure: figureAt(row, field) })),
    ];
  }
  table.rows.forEach(registers.currency.watch(table, "capital"));
  ships.items.forEach((ship, index) => {
    for (const [entry, value] of settingsIn(table, cellsOf[index], registers))
      Object.assign(
        ship,
        sectionOf(entry) === "travel" ? { travel: { ...ship.travel, [entry]: value } } : { [entry]: value },
      );
  });
}

/** A list may take a cell for each item, and is empty if its cell is, or says "none". */
function settingsIn(
  table: Table,
  cells: readonly SettingCell[],
  { ports, goods, waypoints }: Registers,
): Map<Entry, unknown> {
  const values = new Map<Entry, unknown>();
  const rows = new Map<Entry, number>();
  const areaCalled = (name: string): string | undefined =>
    ports.items
      .flatMap(({ system, region }) => [system, region])
      .find((area) => area && foldName(area) === foldName(name));

  for (const { entry, row, field, figure } of cells) {
    const text = table.textAt(row, field);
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
      const area = register === ports && !ports.has(typed) ? areaCalled(typed) : undefined;
      if (area) return [area];
      if (register === ports && !ports.has(typed) && waypoints.has(typed))
        throw table.fault(
          row,
          field,
          `${quoted(typed)} is a waypoint, where no ship stops. List it, with all other ports, in a ports table.`,
        );
      const index = register.find(tidyName(typed), table, row, field, false);
      if (index !== LEFT_OUT) return [register.items[index].name];
      if (entry === "avoid" || entry === "avoidGoods") return [];
      throw table.fault(row, field, `${quoted(typed)} is left out by --where. Change one of the two.`);
    };
    const set = (value: unknown): void => {
      if ((values.get(entry) ?? value) !== value)
        throw table.fault(row, field, `disagrees with row ${(rows.get(entry) ?? 0) + 1} about ${entry}. Remove one.`);
      values.set(entry, value);
    };
    const append = (items: string[]) => values.set(entry, [...((values.get(entry) as string[]) ?? []), ...items]);
    const list = NO_VALUE.test(text) && !registerOf(text).has(text) ? "" : text;
    if (kind === "ports" || kind === "goods") {
      const isKnown = (name: string) =>
        registerOf(name).has(name) || (kind === "ports" && areaCalled(name) !== undefined);
      append(splitList(list, isKnown).flatMap(namesOf));
    } else if (kind === "words") {
      append(splitList(list, () => false).map(foldName));
    } else if (kind === "cargo") {
      const cargo = new Map(Object.entries(values.get(entry) ?? {}));
      for (const { good, units } of splitCargo(list, (name) => goods.has(name))) {
        if (units === undefined || cargo.has(namesOf(good)[0]))
          throw table.fault(row, field, `cannot use ${quoted(good)}. Give each good once, as in pepper=10.`);
        cargo.set(namesOf(good)[0], units);
      }
      values.set(entry, Object.fromEntries(cargo));
    } else if (kind === "labels") {
      const labels = text === "" ? {} : parseUnits(text, table.fault(row, field, "").place);
      values.set(entry, { ...(values.get(entry) as object), ...labels });
    } else if (kind === "number" || (kind === "numberOrAny" && text !== ANY_NUMBER)) {
      if (figure !== undefined) set(figure);
    } else if (kind === "switch" && text !== "") {
      if (truthIn(text) === undefined) throw table.fault(row, field, `expected true or false, found ${quoted(text)}.`);
      set(truthIn(text));
    } else if (kind !== "zeroPrice" && (text !== "" || kind === "text")) {
      set(kind === "port" && text !== ANYWHERE ? namesOf(text)[0] : text);
    }
    rows.set(entry, row);
  }
  return values;
}
