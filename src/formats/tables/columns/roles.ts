import { foldName } from "../../../model/names.js";
import type { TableOptions } from "../../table-options.js";
import { bareHeader, type Field, fallbackAmong, fieldsOfTable, type TableName, usualField } from "../headers.js";
import { exportWith, type KnownExport } from "./exports.js";

export interface Roles {
  /** By column. Two may have the same field, which only the user can settle. */
  readonly fields: (Field | undefined)[];
  readonly known?: KnownExport;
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
  for (const field of allowed) {
    if (fields.includes(field) || (SIDED.includes(field) && hasUsualPrices(fields, bares))) continue;
    const isFree = (column: number): boolean => !fields[column] || (field === "port" && AREAS.includes(fields[column]));
    const column = fallbackAmong(
      bares.map((bare, index) => (isFree(index) ? bare : "")),
      field,
    );
    if (column >= 0) fields[column] = field;
  }
  return { fields, known };
}

const AREAS: readonly (Field | undefined)[] = ["system", "region"];
const SIDED: readonly Field[] = ["ask", "bid"];

/** Beside a table's own prices, a column such as "best bid" is only a remark. */
function hasUsualPrices(fields: Roles["fields"], bares: readonly string[]): boolean {
  const usual = fields.filter((field, column) => field && field === usualField(bares[column], "market"));
  return usual.includes("price") || (usual.includes("buy") && usual.includes("sell"));
}
