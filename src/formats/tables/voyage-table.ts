import { ANYWHERE, type Good, type Port } from "../../model/instance.js";
import { splitCargo, splitList, tidyName } from "../../model/names.js";
import { SETTING_KINDS, SETTINGS, type Setting, settingNamed } from "../../model/settings.js";
import { quoted, unknownName } from "../../model/wording.js";
import type { NumberReader } from "./numbers.js";
import type { Register } from "./register.js";
import { type Table, textOf } from "./table.js";

type Entry = Setting | "name" | "description";

const TRUTHS = new Map([
  ...["true", "yes", "y", "1", "on", "wahr", "vrai", "verdadero", "waar"].map((word) => [word, true] as const),
  ...["false", "no", "n", "0", "off", "falsch", "faux", "falso", "onwaar"].map((word) => [word, false] as const),
]);

/** The settings, the name and the description, and the row that each came from. A list may take a row for each item. */
export function readVoyage(table: Table, numbers: NumberReader, ports: Register<Port>, goods: Register<Good>) {
  const entryAt = (row: number): Entry => {
    const name = textOf(table.cells("setting")(row));
    const entry = settingNamed(name) ?? (["name", "description"] as const).find((text) => text === name.toLowerCase());
    if (!entry) throw table.fault(row, "setting", unknownName("setting", name, SETTINGS));
    return entry;
  };
  const kindOf = (entry: Entry) => (entry === "name" || entry === "description" ? "text" : SETTING_KINDS[entry]);
  const figures = numbers.read(
    ["value"],
    table.body.filter((row) => kindOf(entryAt(row)) === "number"),
  ).value;
  const values = new Map<Entry, unknown>();
  const rows = new Map<string, number>();

  for (const row of table.body) {
    const [entry, text] = [entryAt(row), textOf(table.cells("value")(row))];
    const kind = kindOf(entry);
    const register = kind === "goods" || kind === "cargo" ? goods : ports;
    const nameOf = (typed: string): string =>
      register.items[register.find(tidyName(typed), table, row, "value", false)].name;
    const set = (value: unknown): void => {
      if ((values.get(entry) ?? value) !== value)
        throw table.fault(row, "value", `disagrees with row ${(rows.get(entry) ?? 0) + 1} about ${entry}. Remove one.`);
      values.set(entry, value);
    };
    if (kind === "ports" || kind === "goods") {
      values.set(entry, [
        ...((values.get(entry) as string[]) ?? []),
        ...splitList(text, (name) => register.has(name)).map(nameOf),
      ]);
    } else if (kind === "cargo") {
      const cargo = new Map(Object.entries(values.get(entry) ?? {}));
      for (const { good, units } of splitCargo(text, (name) => goods.has(name))) {
        if (units === undefined || cargo.has(nameOf(good)))
          throw table.fault(row, "value", `cannot use ${quoted(good)}. Give each good once, as in pepper=10.`);
        cargo.set(nameOf(good), units);
      }
      values.set(entry, Object.fromEntries(cargo));
    } else if (kind === "number") {
      if (!Number.isNaN(figures[row])) set(figures[row]);
    } else if (kind === "switch" && text !== "") {
      if (!TRUTHS.has(text.toLowerCase()))
        throw table.fault(row, "value", `expected true or false, found ${quoted(text)}.`);
      set(TRUTHS.get(text.toLowerCase()));
    } else if (text !== "" || kind === "text") {
      set(kind === "text" || (entry === "end" && text === ANYWHERE) ? text : nameOf(text));
    }
    rows.set(entry, row);
  }
  return { values, rows };
}
