import { InputError } from "../../../model/input-error.js";
import { listed, quoted } from "../../../model/wording.js";
import { OpenChoice } from "../../table-options.js";
import { areNumeric } from "../grid/cell.js";
import { type Columns, type Field, GOOD_FIELDS, PORT_FIELDS, PRICE_FIELDS, TABLES } from "../headers.js";
import { phraseOf } from "../words.js";
import { type Candidate, candidatesFor, sidedPairs } from "./loose-headers.js";
import { columnCalled } from "./roles.js";
import type { Table } from "./table.js";

/** In a narrow table, a column of numbers may be the price under any header. */
const MOST_COLUMNS_OF_PLAIN_LIST = 8;

function lackingIn(table: Table): Field[] {
  if (table.name !== "market") return TABLES[table.name].keys.filter((key) => !table.has(key));
  const hasPrices = PRICE_FIELDS.some((price) => table.has(price));
  return (["price", "good", "port"] as const).filter((field) => (field === "price" ? !hasPrices : !table.has(field)));
}

export function checkKeys(table: Table): void {
  const [field] = lackingIn(table);
  if (field) throw missingColumn(table, field);
}

/** The refusal for a field that no column has, with the columns that might. */
export function missingColumn(table: Table, field: Field): InputError {
  const found = table.frame.headers.filter((header) => header !== "");
  const lead = table.name === "market" && lackingIn(table).length > 1 ? "has no market table: " : "";
  if (found.length === 0) {
    const example = TABLES[table.name].keys.join(",");
    return new InputError(table.source, `${lead}it is empty. Begin with a header such as "${example}".`);
  }
  const refusal = (problem: string) => table.fault(undefined, undefined, lead + problem);
  if (table.columnOf.size <= table.guessed.size && lead && found.length > 1 && areNumeric(found))
    return refusal('this row has figures, and no row above it names them. Add a header such as "port,good,ask,bid".');
  if (lead && table.rows.length === 0) return refusal("there are no rows below the header. Add the prices.");

  const others = field === "ask" || field === "bid" ? "price" : field;
  const choices =
    field === "price"
      ? priceChoices(table)
      : likeliest(candidatesFor(table, others)).map(({ header }) => ({ [field]: header }));
  // Without that column, all rows are of one good, or of one port.
  const isName = table.name === "market" && (field === "good" || field === "port") && table.guessed.size === 0;
  const without = isName && choices.length === 1 ? [{ ignoreColumns: choices.flatMap(Object.values) }] : [];
  return new OpenChoice(refusal(whyMissing(table, field, found)), [
    ...choices.map((columns) => ({ columns })),
    ...without,
  ]);
}

/** Beside a header that hints at the field, one that does not is no advice. */
function likeliest(candidates: readonly Candidate[]): readonly Candidate[] {
  return candidates[0]?.doubt < 2 ? candidates.filter(({ doubt }) => doubt < 2) : candidates;
}

/** One side is never offered as both, if the other is there. */
function priceChoices(table: Table): Columns[] {
  const all = candidatesFor(table, "price");
  // The figures of a list of ports, or of goods, are as a rule no prices.
  const isList = lackingIn(table).length > 1 && [...PORT_FIELDS, ...GOOD_FIELDS].some((field) => table.has(field));
  const isPlain = !isList && all.length <= 2 && table.frame.headers.length <= MOST_COLUMNS_OF_PLAIN_LIST;
  const headers = all.filter(({ doubt }) => doubt < 2 || isPlain).map(({ header }) => header);
  const pairs = sidedPairs(table);
  const singles = headers.filter((header) => !pairs.some(({ ask, bid }) => header === ask || header === bid));
  const choices = [...pairs, ...singles.map((price) => ({ price }))];
  const isMiddle = ({ price = "" }: Columns) => Number(/\b(average|avg|mean|median|modal)\b/.test(phraseOf(price)));
  return choices.sort((a, b) => isMiddle(b) - isMiddle(a));
}

/** The cause, and the first way to mend it. */
function whyMissing({ reading }: Table, field: Field, headers: readonly string[]): string {
  const column = columnCalled(field, headers);
  if (column < 0)
    return `no column is called "${field}" among ${listed(headers.map(quoted), 12)}. Rename one, or add it.`;
  const lack = `the ${field} is needed, but the column ${quoted(headers[column])} is`;
  return reading.options.ignoreColumns?.some((header) => columnCalled(header, headers) === column)
    ? `${lack} ignored. Do not ignore it.`
    : `${lack} not read as that. Add another.`;
}
