import { InputError } from "../../../model/input-error.js";
import { listed, quoted } from "../../../model/wording.js";
import { OpenChoice } from "../../table-options.js";
import { areNumeric } from "../grid/cell.js";
import { type Field, PRICE_FIELDS, TABLES } from "../headers.js";
import { candidatesFor } from "./loose-headers.js";
import { columnCalled } from "./roles.js";
import type { Table } from "./table.js";

/** The refusal for a field that no column has, with the columns that might. */
export function missingColumn(table: Table, field: Field): InputError {
  const { headers } = table.frame;
  const found = headers.filter((header) => header !== "");
  const lead = table.name === "market" && table.columnOf.size < 2 ? "has no market table: " : "";
  if (found.length === 0) {
    const example = TABLES[table.name].keys.join(",");
    return new InputError(table.source, `${lead}it is empty. Begin with a header such as "${example}".`);
  }
  if (table.columnOf.size === 0 && lead && found.length > 1 && areNumeric(found))
    return table.fault(
      undefined,
      undefined,
      `${lead}this row has figures, and no row above it names them. Add a header such as "port,good,ask,bid".`,
    );
  const lacksPrices = table.name === "market" && !PRICE_FIELDS.some((price) => table.has(price));
  const lacking = [
    field,
    ...TABLES[table.name].keys.filter((key) => !table.has(key)),
    ...(lacksPrices ? ["price"] : []),
  ];
  const flags = [...new Set(lacking)].map((other) => `--column ${other}=HEADER`).join(" ");
  const twoPrices = lacksPrices ? " For two prices, map ask and bid instead of price." : "";
  const problem = `${lead}${whyMissing(table, field, found)}, or pass ${flags}.${twoPrices}`;
  if (lead) return table.fault(undefined, undefined, problem);
  const remedies = candidatesFor(table, field).map((column) => ({ columns: { [field]: headers[column] } }));
  return new OpenChoice(table.fault(undefined, undefined, problem), remedies);
}

/** The cause, and the first way to mend it. */
function whyMissing({ reading }: Table, field: Field, headers: readonly string[]): string {
  const column = columnCalled(field, headers);
  if (column < 0) return `no column is called "${field}" among ${listed(headers.map(quoted), 12)}. Rename one`;
  const lack = `the ${field} is needed, but the column ${quoted(headers[column])} is`;
  return reading.options.ignoreColumns?.some((header) => columnCalled(header, headers) === column)
    ? `${lack} ignored. Do not ignore it`
    : `${lack} not read as that. Add another`;
}
