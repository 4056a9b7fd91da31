import writeWorkbook from "write-excel-file/universal";
import { InputError } from "../../model/input-error.js";
import { MOST_SHEET_ROWS } from "./grid/sheet.js";
import type { PlainCell } from "./write-tables.js";

/** Text is stored as text, so no name becomes a formula. */
export async function workbookOf(
  tables: Readonly<Record<string, readonly (readonly PlainCell[])[]>>,
): Promise<Uint8Array> {
  const sheets = Object.entries(tables).map(([sheet, rows]) => {
    if (rows.length > MOST_SHEET_ROWS)
      throw new InputError("", `the ${sheet} table has more rows than a sheet holds. Write CSV instead.`);
    const data = rows.map((row, index) =>
      row.map((cell) =>
        cell === undefined || cell === null
          ? null
          : { value: escaped(cell), ...(index === 0 && { fontWeight: "bold" as const }) },
      ),
    );
    return { sheet, data, stickyRowsCount: 1, columns: rows[0].map((_, column) => ({ width: column < 2 ? 24 : 12 })) };
  });
  return new Uint8Array(await (await writeWorkbook(sheets).toBlob()).arrayBuffer());
}

/** XML cannot hold control characters, so the format spells them as _x001B_. */
function escaped<Value extends PlainCell>(cell: Value): Value | string {
  if (typeof cell !== "string") return cell;
  const spelt = (unit: string): string => `_x${unit.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}_`;
  // The writer keeps its strings as the keys of a plain object.
  if (cell in Object.prototype) return spelt(cell) + cell.slice(1);
  return cell.replace(/_(?=x[\da-f]{4}_)|[^\P{Cc}\n\t]|[\ufffe\uffff]/giu, spelt);
}
