import { foldName } from "../../../model/names.js";
import type { TableOptions } from "../../table-options.js";
import type { KnownExport } from "../games/game.js";
import { exportWith } from "../games/games.js";
import {
  bareHeader,
  type Field,
  fallbackRank,
  fieldsOfTable,
  PRICE_FIELDS,
  TABLES,
  type TableName,
  tableNamed,
  usualField,
} from "../headers.js";
import { wordsOf } from "../words.js";

export interface Roles {
  /** By column. Two may have the same field, which only the user can settle. */
  readonly fields: (Field | undefined)[];
  readonly known?: KnownExport;
  /** The columns whose header is no usual one for their field. */
  readonly guessed: ReadonlySet<number>;
}

/** The column that a typed header means, or -1. */
export function columnCalled(wanted: string, headers: readonly string[]): number {
  const exact = headers.findIndex((header) => foldName(header) === foldName(wanted));
  const bare = bareHeader(wanted);
  return exact >= 0 || bare === "" ? exact : headers.findIndex((header) => bareHeader(header) === bare);
}

/** What headers say their columns are. The user's word counts most, then a known export's, then usage. */
export function rolesIn(headers: readonly string[], table: TableName, options: TableOptions): Roles {
  const bares = headers.map(bareHeader);
  const known = exportWith(bares, table);
  for (const header of [...(options.ignoreColumns ?? []), ...(known?.unused ?? [])]) {
    const column = columnCalled(header, headers);
    if (column >= 0) bares[column] = "";
  }
  const fields = bares.map((bare) => usualField(bare, table));
  const allowed = fieldsOfTable(table);
  const assign = (columns: Partial<Record<Field, string>> = {}, mayTake: (column: number) => boolean): void => {
    for (const field of allowed) {
      const wanted = columns[field];
      const column = wanted === undefined ? -1 : columnCalled(wanted, headers);
      if (column < 0 || !mayTake(column)) continue;
      for (const [other, taken] of fields.entries()) if (taken === field) fields[other] = undefined;
      fields[column] = field;
    }
  };
  const present = (choice: string) => choice.split(" or ").find((header) => columnCalled(header, headers) >= 0);
  const ofExport = Object.entries(known?.columns ?? {}).map(([field, choice]) => [field, present(choice)]);
  assign(Object.fromEntries(ofExport), (column) => bares[column] !== "");
  assign(options.columns, () => true);

  const guessed = new Set<number>();
  const guess = (column: number, field: Field): void => {
    fields[column] = field;
    guessed.add(column);
  };
  const spellings = headers.map((header, column) =>
    bares[column] === "" ? [] : [bares[column], ...rewordings(header)],
  );
  const taken = new Set(
    fields.some((field) => field && PRICE_FIELDS.includes(field)) ? [...fields, ...PRICE_FIELDS] : fields,
  );
  spellings.forEach(([, ...others], column) => {
    const field = fields[column] ? undefined : others.map((bare) => usualField(bare, table)).find(Boolean);
    // Only what a table cannot do without is worth a question.
    const mayHaveRivals = field && [...TABLES[table].keys, ...PRICE_FIELDS].includes(field);
    if (field && !taken.has(field) && (mayHaveRivals || !fields.includes(field))) guess(column, field);
  });
  for (const field of allowed) {
    if (fields.includes(field) || (SIDED.includes(field) && hasUsualPrices(fields, bares))) continue;
    const ranks = spellings.map((all, column) => {
      const isFree = !fields[column] || (field === "port" && PLACES.includes(fields[column]));
      return isFree ? Math.min(...all.map((bare) => fallbackRank(bare, field))) : Infinity;
    });
    if (Math.min(...ranks) < Infinity) guess(ranks.indexOf(Math.min(...ranks)), field);
  }
  // In nested records, the outermost name is that of what holds the others.
  const [outer, isInner] = [bares.indexOf("name"), (field: Field) => /\.name$/.test(headers[fields.indexOf(field)])];
  if (table === "market" && outer >= 0 && !fields[outer] && isInner("good")) {
    if (!fields.includes("port")) guess(outer, "port");
    else if (isInner("port") && !fields.includes("system")) guess(outer, "system");
  }
  return { fields, known, guessed };
}

const PLACES: readonly (Field | undefined)[] = ["system", "region", "marketId"];
const SIDED: readonly Field[] = ["ask", "bid"];
const LINKING_WORDS = /^(de|del|da|do|di|du|des|la|le|el)$/;

/** A header's other bare forms: in English, with its words in either order, and without the path of a nested record. */
function rewordings(header: string): string[] {
  const path = /^[\w$]+(\.\w+)+$/.test(header) ? header.split(".") : [header];
  const isLabel = /^(name|id)$/i.test(path.at(-1) ?? "");
  const list = isLabel && path.length > 1 ? tableNamed(path.at(-2) ?? "") : undefined;
  if (list && /name$/i.test(header)) return [list === "market" ? "port" : TABLES[list].keys[0]];
  const last = path.slice(isLabel ? -2 : -1).join(" ");
  const words = wordsOf(last.replace(/(?<=\S)\s*[([].*/, "")).filter((word) => !LINKING_WORDS.test(word));
  // A number is part of a name, as in "Market 2".
  return words.length === 0 || /\d/.test(last) ? [] : [[...words].reverse().join(""), words.join("")];
}

/** Beside a table's own prices, a column such as "best bid" is only a remark. */
function hasUsualPrices(fields: Roles["fields"], bares: readonly string[]): boolean {
  const usual = fields.filter((field, column) => field && field === usualField(bares[column], "market"));
  return usual.includes("price") || (usual.includes("buy") && usual.includes("sell"));
}
