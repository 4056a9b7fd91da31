import { unzipSync, zipSync } from "fflate";
import readWorkbook from "read-excel-file/universal";
import writeWorkbook from "write-excel-file/universal";
import { InputError } from "../../model/input-error.js";
import { MOST_UNPACKED_BYTES } from "../../model/limits.js";
import { printable } from "../../model/wording.js";
import type { Cell, Grid } from "./table.js";

const MOST_SHEET_ROWS = 1_048_576;

/** Each sheet's name and cells. */
export async function workbookGrids(source: string, bytes: Uint8Array): Promise<{ name: string; grid: Grid }[]> {
  try {
    checkUnpackedSize(bytes);
    const sheets = await readWorkbook(withFaultsAsText(bytes), { trim: false });
    return sheets.map(({ sheet, data }) => ({
      name: sheet,
      grid: { source: `${source}, sheet ${sheet}`, rows: data as Cell[][] },
    }));
  } catch (error) {
    const problem =
      error instanceof InputError
        ? error.problem
        : "is damaged, or is no .xlsx workbook. Save it again as .xlsx or CSV.";
    throw new InputError(printable(source), problem);
  }
}

/** Goes by the archive's own directory, which is also all the room that unpacking gives an entry. */
function checkUnpackedSize(bytes: Uint8Array): void {
  let total = 0;
  unzipSync(bytes, {
    filter: ({ originalSize }) => {
      total += originalSize;
      if (total <= MOST_UNPACKED_BYTES) return false;
      throw new InputError(
        "",
        `unpacks to more than the limit of ${MOST_UNPACKED_BYTES / 1e6} MB. Save its tables as CSV, or leave rows out.`,
      );
    },
  });
}

/** The reader takes an error value, or a formula that was never calculated, for an empty cell, which would mean "no limit". */
function withFaultsAsText(bytes: Uint8Array): ArrayBuffer {
  const parts = unzipSync(bytes, { filter: ({ name }) => /\.(xml|rels)$/i.test(name) });
  for (const [name, part] of Object.entries(parts)) {
    const xml = /worksheets\/[^/]+$/.test(name) ? new TextDecoder().decode(part) : "";
    if (/<c r="[A-Z]{3}\d+"[^>]*[^/]>/.test(xml)) throw new InputError("", "has a value beyond column ZZ. Clear it.");
    if (!/t="e"|<f[ >]/.test(xml)) continue;
    const mended = xml.replace(/<c( r="\w+")([^>]*[^/>])?>(.*?)<\/c>/gs, (cell, place, attributes = "", content) => {
      const value = /<v>([^<]+)<\/v>/.exec(content)?.[1];
      const isUncalculated = content.startsWith("<f") && value === undefined && !attributes.includes('t="str"');
      const text = attributes.includes('t="e"')
        ? value
        : isUncalculated
          ? "a formula without a saved result"
          : undefined;
      return text === undefined ? cell : `<c${place} t="inlineStr"><is><t>${text}</t></is></c>`;
    });
    parts[name] = new TextEncoder().encode(mended);
  }
  return zipSync(parts, { level: 0 }).buffer as ArrayBuffer;
}

/** Text is stored as text, so no name becomes a formula. */
export async function workbookOf(tables: Readonly<Record<string, readonly (readonly Cell[])[]>>): Promise<Uint8Array> {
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
function escaped<Value extends Cell>(cell: Value): Value | string {
  if (typeof cell !== "string") return cell;
  const spelt = (unit: string): string => `_x${unit.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}_`;
  // The writer keeps its strings as the keys of a plain object.
  if (cell in Object.prototype) return spelt(cell) + cell.slice(1);
  return cell.replace(/_(?=x[\da-f]{4}_)|[^\P{Cc}\n\t]|[\ufffe\uffff]/giu, spelt);
}
