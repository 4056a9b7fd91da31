import { quoted } from "../../../model/wording.js";
import { OpenChoice } from "../../table-options.js";
import { areNumeric, isBlank, textOf } from "../grid/cell.js";
import { BLANK, Column } from "../grid/column.js";
import { bareHeader, type Columns, type Field, TABLES, type TableName } from "../headers.js";
import type { Reading } from "../reading.js";
import type { Frame } from "../shape/frame.js";
import { takeLooseHeaders } from "./loose-headers.js";
import { missingColumn } from "./missing-column.js";
import { columnCalled, rolesIn } from "./roles.js";
import { findSideColumn } from "./sides.js";
import { FEW_VALUES, Table } from "./table.js";

/** Headers that also stand over other things: a lot may be a batch's label, and a volume "500 ml". */
const ONLY_IF_NUMERIC: readonly Field[] = [
  "volume",
  "impact",
  "lot",
  "salesTax",
  "purchaseTax",
  "units",
  "year",
  "buyUnits",
  "sellUnits",
];

/** Gives each column its field. `preferred` are headers that settle which of several has a field. */
export function tableOf(frame: Frame, name: TableName, reading: Reading, preferred: Columns = {}): Table {
  const { headers, fixed = new Map<Field, number>() } = frame;
  const chosen = { ...preferred, ...reading.options.columns };
  const { fields, known } = rolesIn(headers, name, { ...reading.options, columns: chosen });
  for (const [field, column] of fixed) {
    if (!TABLES[name].keys.includes(field) && fields[column]) continue;
    for (const [other, taken] of fields.entries()) if (taken === field) fields[other] = undefined;
    fields[column] = field;
  }
  const table = new Table(frame, name, reading);
  table.known = known;
  reading.tables.push(table);
  const rivalries = [...new Set(fields)].flatMap((field) => {
    if (!field) return [];
    const all = [...fields.keys()].filter((column) => fields[column] === field);
    const exact = all.filter((column) => bareHeader(headers[column]) === field.toLowerCase());
    if (all.length > 1 && exact.length !== 1) return [{ field, rivals: all.map((column) => headers[column]) }];
    table.columnOf.set(field, exact[0] ?? all[0]);
    return [];
  });
  for (const { field, rivals } of rivalries) {
    const flag =
      field === "buy" || field === "sell" ? "--column ask=HEADER --column bid=HEADER" : `--column ${field}=HEADER`;
    const problem = `${rivals.map(quoted).join(" and ")} could each be the ${field}. Remove one, or pass ${flag}.`;
    const isSettled = flag.includes("ask=") && table.has("ask") && table.has("bid");
    const remedies = rivals.map((kept) =>
      flag.includes("bid=")
        ? { ignoreColumns: rivals.filter((other) => other !== kept) }
        : { columns: { [field]: kept } },
    );
    if (!isSettled)
      throw new OpenChoice(table.fault(undefined, undefined, problem), new Set(rivals).size > 1 ? remedies : []);
  }
  goByContent(table, (field) => columnCalled(chosen[field as keyof Columns] ?? "\0", headers) >= 0);
  return known?.signsUnits && table.has("units") ? withSidesBySign(table) : table;
}

/** Where a header may mean several things, the cells tell. */
function goByContent(table: Table, isChosen: (field: Field) => boolean): void {
  const valuesOf = (field: Field) => table.column(field).distinct(table.rows, FEW_VALUES);
  for (const field of ONLY_IF_NUMERIC) {
    if (!table.has(field) || isChosen(field) || table.name === "contracts" || areNumeric(valuesOf(field))) continue;
    const namesUnits = field === "units" && !table.has("unit") && bareHeader(table.headerOf(field)) === "units";
    table.reassign(field, ...(namesUnits ? ["unit" as const] : []));
  }
  if (table.name !== "market") return;
  takeLooseHeaders(table);
  findSideColumn(table, isChosen("side"));
  if (table.known?.emptySupplyIsNone && table.has("supply")) {
    const [ask, supply] = [table.column("ask"), table.column("supply")];
    for (const row of table.rows) if (supply.codeAt(row) === BLANK && !isBlank(ask.at(row))) supply.set(row, 0);
  }
}

function withSidesBySign(table: Table): Table {
  const [units, sides] = [table.column("units"), new Column()];
  for (const row of table.rows) {
    const text = textOf(units.at(row));
    sides.set(row, text.startsWith("-") ? "ask" : "bid");
    units.set(row, text.replace(/^-/, ""));
  }
  return table.with("side", "sign", sides);
}

export function checkKeys(table: Table): void {
  for (const key of TABLES[table.name].keys) if (!table.has(key)) throw missingColumn(table, key);
}
