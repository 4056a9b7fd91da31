import { quoted } from "../../../model/wording.js";
import { OpenChoice } from "../../table-options.js";
import { areNumeric, isBlank, textOf } from "../grid/cell.js";
import { BLANK, Column } from "../grid/column.js";
import { bareHeader, type Columns, type Field, TABLES, type TableName } from "../headers.js";
import type { Reading } from "../reading.js";
import type { Frame } from "../shape/frame.js";
import { phraseOf, wordsOf } from "../words.js";
import { areaCandidates } from "./areas.js";
import { takeLooseHeaders } from "./loose-headers.js";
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

/** Two columns for one of these are not worth a question. */
const OPTIONAL: readonly Field[] = ["marketId", "placed"];

/** Gives each column its field. `preferred` are headers that settle which of several has a field. */
export function tableOf(frame: Frame, name: TableName, reading: Reading, preferred: Columns = {}): Table {
  const { headers, fixed = new Map<Field, number>() } = frame;
  const table = new Table(frame, name, reading);
  const chosen = { ...preferred, ...reading.options.columns };
  const rolesWithout = (more: string[]) =>
    rolesIn(headers, name, { columns: chosen, ignoreColumns: [...(reading.options.ignoreColumns ?? []), ...more] });
  const first = rolesWithout([]);
  // A column with nothing in it names no port and no good, whatever its header.
  const empty = headers.filter((_, column) => {
    const field = first.fields[column];
    const hasOthers = first.fields.some((other) => other === undefined || other === "variety");
    return (
      (field === "port" || field === "good") && name === "market" && hasOthers && !first.known && table.isEmpty(column)
    );
  });
  const { fields, known, guessed } = empty.length > 0 ? rolesWithout(empty) : first;
  for (const [field, column] of fixed) {
    if (!TABLES[name].keys.includes(field) && fields[column]) continue;
    for (const [other, taken] of fields.entries()) if (taken === field) fields[other] = undefined;
    fields[column] = field;
  }
  table.known = known;
  table.guessed = new Set([...guessed].filter((column) => ![...fixed.values()].includes(column)));
  reading.tables.push(table);
  const rivalries = [...new Set(fields)].flatMap((field) => {
    if (!field) return [];
    const all = [...fields.keys()].filter((column) => fields[column] === field);
    // Beside a price for each unit, the plain one may be that of a pack.
    const exact = all.filter((column) => bareHeader(headers[column]) === field.toLowerCase());
    const isOpen = exact.length !== 1 || (field === "price" && all.some((column) => isPerUnit(headers[column])));
    if (all.length > 1 && isOpen && OPTIONAL.includes(field)) return [];
    if (all.length > 1 && isOpen) return [{ field, rivals: all }];
    table.columnOf.set(field, exact[0] ?? all[0]);
    return [];
  });
  for (const { field, rivals } of rivalries) {
    if ((field === "buy" || field === "sell") && table.has("ask") && table.has("bid")) continue;
    throw rivalry(table, field, rivals);
  }
  goByContent(table, (field) => columnCalled(chosen[field as keyof Columns] ?? "\0", headers) >= 0);
  return known?.signsUnits && table.has("units") ? withSidesBySign(table) : table;
}

const isPerUnit = (header: string): boolean => wordsOf(header).includes("unit");

function rivalry(table: Table, field: Field, columns: readonly number[]): OpenChoice {
  const rivals = columns.map((column) => table.frame.headers[column]);
  const problem = `${rivals.map(quoted).join(" and ")} could each be the ${field}. Remove or rename one.`;
  const remedies = [...new Set(rivals)]
    .sort((a, b) => Number(isPerUnit(b)) - Number(isPerUnit(a)))
    .map((kept) =>
      field === "buy" || field === "sell"
        ? { ignoreColumns: rivals.filter((other) => other !== kept) }
        : { columns: { [field]: kept } },
    );
  return new OpenChoice(table.fault(undefined, undefined, problem), remedies.length > 1 ? remedies : []);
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
  // The day on which a live order was placed says nothing of how old the list is.
  if (!table.has("side") && !table.known?.signsUnits)
    table.reassign("placed", ...(table.has("date") ? [] : ["date" as const]));
  const namesPlaces =
    table.has("lat") || table.has("x") || areaCandidates(table).some((column) => varies(table, column));
  if (namesPlaces && !table.has("port") && !isChosen("good") && phraseOf(table.headerOf("good")) === "name")
    table.reassign("good", "port");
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

function varies(table: Table, column: number): boolean {
  return table.frame.columns[column].firstRows(table.rows, 2).length > 1;
}
