import { InputError } from "../../../model/input-error.js";
import { foldName } from "../../../model/names.js";
import { listed, quoted, unknownName } from "../../../model/wording.js";
import { numberIn } from "../../numerals.js";
import { NumberReader } from "../columns/numbers.js";
import { columnCalled } from "../columns/roles.js";
import type { Table } from "../columns/table.js";
import { isNumeric, textOf } from "../grid/cell.js";
import { momentOf } from "../grid/dates.js";
import { rowsWhere } from "../grid/grid.js";
import { truthIn } from "../grid/truths.js";
import { bareHeader } from "../headers.js";
import { Calendar } from "./calendar.js";

const COMPARISONS: Record<string, (cell: number, value: number) => boolean> = {
  "<": (cell, value) => cell < value,
  "<=": (cell, value) => cell <= value,
  ">": (cell, value) => cell > value,
  ">=": (cell, value) => cell >= value,
};

interface Condition {
  readonly text: string;
  readonly header: string;
  readonly operator: string;
  readonly value: string;
}

type Test = (row: number) => boolean;

function conditionIn(text: string): Condition {
  const [, header, operator, value] = /^(.+?)(!=|<=|>=|==?|<|>)(.*)$/s.exec(text) ?? [];
  if (header === undefined)
    throw new InputError("--where", `cannot read ${quoted(text)}. Write COLUMN=VALUE, or use !=, < or >.`);
  return { text, header: header.trim(), operator: operator.replace("==", "="), value: value.trim() };
}

export function isOnDates(text: string, table: Table): boolean {
  return columnOf(conditionIn(text), table) === table.columnOf.get("date");
}

/** Narrows each table that has a condition's column to the rows that meet it. */
export function applyWhere(tables: readonly Table[], texts: readonly string[]): void {
  const conditions = texts.map(conditionIn);
  for (const condition of conditions) checkCondition(condition, tables);
  for (const table of tables) {
    const own = conditions.filter((condition) => columnOf(condition, table) >= 0);
    if (own.length === 0) continue;
    // No cell equals two values, so several = on one column offer a choice.
    const choices = new Map<unknown, Test[]>();
    for (const condition of own) {
      const column = columnOf(condition, table);
      const key = condition.operator === "=" ? column : condition;
      choices.set(key, [...(choices.get(key) ?? []), testOf(condition, table)]);
      table.accountedFor.add(column);
    }
    const [all, before] = [[...choices.values()], table.rows.length];
    const wanted = own.map(({ text }) => quoted(text)).join(" and ");
    const { rows } = table;
    table.keepRows((row) => all.every((tests) => tests.some((passes) => passes(row))), `not ${wanted}`);
    for (const field of ["port", "system", "region", "good"] as const)
      for (const cell of table.rows.length < before && table.has(field) ? table.column(field).distinct(rows) : [])
        table.reading.namesBeforeFilters.add(foldName(textOf(cell)));
    if (table.rows.length === 0 && before > 0)
      throw new InputError("--where", `no row of ${table.source} meets ${wanted}. Ask for less.`);
  }
}

/** By its header, or else by its field. */
function columnOf({ header }: Condition, table: Table): number {
  const column = columnCalled(header, table.frame.headers);
  return column >= 0
    ? column
    : ([...table.columnOf].find(([field]) => bareHeader(field) === bareHeader(header))?.[1] ?? -1);
}

/** A misspelt column or value must not pass in silence. */
function checkCondition(condition: Condition, tables: readonly Table[]): void {
  const having = tables.filter((table) => columnOf(condition, table) >= 0);
  const headers = new Set(tables.flatMap(({ frame }) => frame.headers).filter((header) => header !== ""));
  if (having.length === 0) throw new InputError("--where", unknownName("column", condition.header, headers));
  if (condition.operator in COMPARISONS) return;
  if (having.some((table) => table.rows.some(testOf({ ...condition, operator: "=" }, table)))) return;
  const [table] = having;
  const values = table.frame.columns[columnOf(condition, table)]
    .distinct(table.rows, 1000)
    .map((cell) => quoted(textOf(cell)));
  const problem = `no row has ${quoted(condition.value)} as its ${quoted(condition.header)}. There are ${listed(values, 12)}.`;
  if (condition.operator === "=") throw new InputError("--where", problem);
  table.reading.warn(`--where: ${problem}`);
}

function testOf(condition: Condition, table: Table): Test {
  const { operator, value } = condition;
  const index = columnOf(condition, table);
  const column = table.frame.columns[index];
  const number = numberIn(value, "point");
  const compare = COMPARISONS[operator];
  if (compare === undefined) {
    const [folded, truth] = [foldName(value), /^(true|false)$/i.test(value) ? truthIn(value) : undefined];
    const isEqual = column.memoized((cell) => {
      const text = textOf(cell);
      if (cell instanceof Date) return cell.getTime() === momentOf(value, "day first");
      if (truth !== undefined) return truthIn(cell) === truth;
      return (
        foldName(text) === folded || (number !== undefined && numberIn(text, table.reading.options.decimal) === number)
      );
    });
    return (row) => isEqual(row) === (operator === "=");
  }
  if (typeof number === "number" && table.columnOf.get("date") !== index) {
    const numeric = rowsWhere(table.rows, column.memoized(isNumeric));
    if (numeric.length === 0)
      throw new InputError("--where", `${quoted(condition.header)} holds no numbers. Use = or !=.`);
    const numbers = new NumberReader(table.alone("value", index)).read(["value"], numeric).value;
    return (row) => compare(numbers(row), number);
  }
  const moment = /^\d{4}(-|$)/.test(value) ? momentOf(value.replace(/^\d{4}$/, "$&-01"), "day first") : Number.NaN;
  if (Number.isNaN(moment))
    throw new InputError(
      "--where",
      `${operator} needs a number, or a date such as 2024-12-31, and not ${quoted(value)}.`,
    );
  const calendar = new Calendar(table.alone("date", index));
  return (row) => column.at(row) !== undefined && calendar.agreed(row, (momentAt) => compare(momentAt(row), moment));
}
