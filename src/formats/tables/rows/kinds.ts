// What makes two rows under one good's name different things to trade, or nothing that can be traded.
import { foldName } from "../../../model/names.js";
import { listed, quoted } from "../../../model/wording.js";
import { OpenChoice } from "../../table-options.js";
import { wordsAbove } from "../columns/loose-headers.js";
import { FEW_VALUES, type Table } from "../columns/table.js";
import { textOf } from "../grid/cell.js";
import { memoizedBy } from "../grid/column.js";
import { PRICE_FIELDS } from "../headers.js";
import { phraseOf } from "../words.js";

const KIND = /^(sub |item )?(variety|grade|quality|condition|hq|enchantment|size|colou?r)( level| name)?$/;
const PRICE_TYPE = /^(price ?type|type price|pt)( name)?$/;
const STAGE = /^(retail|wholesale|producer|farm ?gate)\b/;
const NO_GOOD = /\b(wages?|salary|salaries|exchange rates?|milling cost|jornal|salario|salaire)\b/;
const NO_UNIT_OF_GOODS = /^(1 |per )?(hour|day|week|month|year|course|trip)$|^[a-z]{3}\/lcu$|^lcu\/[a-z]{3}$/;

function unignored(table: Table): number[] {
  return table.unused().filter((column) => !table.isIgnored(column));
}

/** The columns of varieties, grades and the like. */
export function kindColumns(table: Table): number[] {
  const columns = [
    table.columnOf.get("variety") ?? [],
    unignored(table).filter((column) => KIND.test(wordsAbove(table, column))),
  ].flat();
  for (const column of columns) table.accountedFor.add(column);
  return columns.filter((column) => table.frame.columns[column].firstRows(table.rows, 1).length > 0);
}

/** Buying wholesale and selling retail is a profit only on paper. */
export function checkOnePriceType(table: Table): void {
  const { headers, columns } = table.frame;
  for (const index of unignored(table)) {
    const values = columns[index].distinct(table.rows, FEW_VALUES).map(textOf);
    const isType = PRICE_TYPE.test(wordsAbove(table, index)) || values.every((value) => STAGE.test(phraseOf(value)));
    if (!isType || values.length < 2) continue;
    const typeAt = columns[index].memoized((cell) => foldName(textOf(cell)));
    const firstType = table.column("good").memoized((_, row) => typeAt(row));
    const other = table.rows.find((row) => firstType(row) !== typeAt(row));
    if (other === undefined) continue;
    const problem =
      `the prices of ${quoted(table.textAt(other, "good"))} are of several kinds: ${quoted(headers[index])} has ` +
      `${listed(values.map(quoted))}. Keep one kind, keep them apart as varieties, or let them mix by ignoring the column.`;
    throw new OpenChoice(table.fault(other, undefined, problem), [
      ...table.conditionsOn(index).map((condition) => ({ where: [condition] })),
      { columns: { variety: headers[index] } },
      { ignoreColumns: [headers[index]] },
    ]);
  }
}

/** Beside a unit, a quantity may be what the price is for, or what there is to be had. */
export function checkQuantity(table: Table): void {
  const index = table.columnOf.get("units");
  if (index === undefined || table.has("side") || !table.has("unit") || table.has("pack")) return;
  const [quantities, header] = [table.column("units"), table.headerOf("units")];
  const firstOf = memoizedBy([table.column("good"), table.column("unit")], (row) => row);
  const row = table.rows.find((row) => quantities.codeAt(row) !== quantities.codeAt(firstOf(row)));
  if (row === undefined) return;
  const prices = table.column(PRICE_FIELDS.find((field) => table.has(field)) ?? "price");
  const [more, dearer] = [quantities, prices].map((column) =>
    Math.log(Number(column.at(row)) / Number(column.at(firstOf(row)))),
  );
  const remedies = [{ columns: { pack: header } }, { columns: { supply: header } }];
  // The price of a pack grows with its size.
  if (!(Math.abs(dearer - more) < Math.abs(dearer))) remedies.reverse();
  const problem = `${quoted(header)} could be the size of the pack that the price is for, or the supply, or neither. Say which.`;
  throw new OpenChoice(table.fault(undefined, undefined, problem), [...remedies, { ignoreColumns: [header] }]);
}

/** No rule of ours says that a trade must have a least size. */
export function dropMinimums(table: Table): void {
  const isLeast = (column: number) => /^low (order )?(volume|quantity|qty|units)$/.test(wordsAbove(table, column));
  const index = table.has("side") ? unignored(table).find(isLeast) : undefined;
  if (index === undefined) return;
  const hasMinimum = table.frame.columns[index].memoized((cell) => Number(textOf(cell)) > 1);
  table.accountedFor.add(index);
  table.keepRows((row) => !hasMinimum(row), "they are orders with a minimum volume", "omitAndWarn");
}

/** Surveys of prices also list wages and exchange rates. */
export function dropServices(table: Table): void {
  const [goods, units] = [table.column("good"), table.column("unit")];
  const names = new Set<string>();
  const isGood = memoizedBy([goods, units], (row) => {
    const [name, unit] = [textOf(goods.at(row)), foldName(textOf(units.at(row)))];
    return !((NO_GOOD.test(phraseOf(name)) || NO_UNIT_OF_GOODS.test(unit)) && names.add(quoted(name)));
  });
  if (table.rows.every(isGood)) return;
  table.rows = table.rows.filter(isGood);
  table.reading.omitAndWarn(
    listed([...names]),
    "wages, rates and services are no cargo. To trade one, list it in a goods table",
  );
}
