import { strToU8, Zip, ZipDeflate } from "fflate";
import { InputError } from "../../model/input-error.js";
import { MOST_SHEET_ROWS } from "./grid/sheet.js";
import type { PlainCell } from "./write-tables.js";

type Rows = readonly (readonly PlainCell[])[];

const SCHEMAS = "http://schemas.openxmlformats.org";
const MAIN = `xmlns="${SCHEMAS}/spreadsheetml/2006/main"`;
const RELATIONS = `${SCHEMAS}/officeDocument/2006/relationships`;
const ROWS_AT_ONCE = 1000;
/** Style 1 is bold. */
const STYLES =
  `<styleSheet ${MAIN}><fonts count="2"><font><sz val="11"/><name val="Calibri"/></font>` +
  '<font><b/><sz val="11"/><name val="Calibri"/></font></fonts><fills count="2"><fill><patternFill patternType="none"/></fill>' +
  '<fill><patternFill patternType="gray125"/></fill></fills><borders count="1"><border/></borders>' +
  '<cellStyleXfs count="1"><xf/></cellStyleXfs><cellXfs count="2"><xf xfId="0"/><xf xfId="0" fontId="1" applyFont="1"/></cellXfs>' +
  '<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>';

/** The sheets are packed as they are written. Text is stored as text, so no name becomes a formula. */
export function workbookOf(tables: Readonly<Record<string, Rows>>): Uint8Array {
  const names = Object.keys(tables);
  const tooLong = names.find((name) => tables[name].length > MOST_SHEET_ROWS);
  if (tooLong) throw new InputError("", `the ${tooLong} table has more rows than a sheet holds. Write CSV instead.`);
  const chunks: Uint8Array[] = [];
  const zip = new Zip((_, chunk) => chunks.push(chunk));
  const add = (path: string, pieces: Iterable<string>): void => {
    const entry = new ZipDeflate(path, { level: 2 });
    zip.add(entry);
    entry.push(strToU8('<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'));
    for (const piece of pieces) entry.push(strToU8(piece));
    entry.push(new Uint8Array(), true);
  };
  const sheets = names.map((_, index) => ["worksheet", `worksheets/sheet${index + 1}.xml`]);
  const parts = [...sheets, ["styles", "styles.xml"]];
  const types = [["sheet.main", "workbook.xml"], ...parts].map(
    ([type, path]) =>
      `<Override PartName="/xl/${path}" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.${type}+xml"/>`,
  );
  add("[Content_Types].xml", [
    `<Types xmlns="${SCHEMAS}/package/2006/content-types">`,
    '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>',
    `<Default Extension="xml" ContentType="application/xml"/>${types.join("")}</Types>`,
  ]);
  add("_rels/.rels", linksXml([["officeDocument", "xl/workbook.xml"]]));
  add("xl/_rels/workbook.xml.rels", linksXml(parts));
  const list = names.map((name, index) => `<sheet name="${name}" sheetId="${index + 1}" r:id="rId${index + 1}"/>`);
  add("xl/workbook.xml", [`<workbook ${MAIN} xmlns:r="${RELATIONS}"><sheets>${list.join("")}</sheets></workbook>`]);
  add("xl/styles.xml", [STYLES]);
  for (const [index, name] of names.entries()) add(`xl/${sheets[index][1]}`, sheetXml(tables[name]));
  zip.end();

  const bytes = new Uint8Array(chunks.reduce((sum, { length }) => sum + length, 0));
  let filled = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, filled);
    filled += chunk.length;
  }
  return bytes;
}

function linksXml(links: readonly string[][]): string[] {
  const each = links.map(
    ([type, path], index) => `<Relationship Id="rId${index + 1}" Type="${RELATIONS}/${type}" Target="${path}"/>`,
  );
  return [`<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${each.join("")}</Relationships>`];
}

/** The header stays in view, and the first two columns have room for names. */
function* sheetXml(rows: Rows): Generator<string> {
  yield `<worksheet ${MAIN}><sheetViews><sheetView workbookViewId="0">` +
    '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews><cols>' +
    '<col min="1" max="2" width="24" customWidth="1"/><col min="3" max="26" width="12" customWidth="1"/></cols><sheetData>';
  for (let first = 0; first < rows.length; first += ROWS_AT_ONCE)
    yield rows
      .slice(first, first + ROWS_AT_ONCE)
      .map((cells, index) => rowXml(cells, first + index + 1))
      .join("");
  yield "</sheetData></worksheet>";
}

/** No table has more columns than there are letters. */
function rowXml(cells: readonly PlainCell[], row: number): string {
  const each = cells.map((cell, column) => {
    const start = `<c r="${String.fromCharCode(65 + column)}${row}"${row === 1 ? ' s="1"' : ""}`;
    if (typeof cell === "string")
      return `${start} t="inlineStr"><is><t xml:space="preserve">${escaped(cell)}</t></is></c>`;
    if (typeof cell === "boolean") return `${start} t="b"><v>${Number(cell)}</v></c>`;
    return typeof cell === "number" ? `${start}><v>${cell}</v></c>` : "";
  });
  return `<row r="${row}">${each.join("")}</row>`;
}

/** XML cannot hold control characters, so the format spells them as _x001B_. */
function escaped(text: string): string {
  return text.replace(/[&<>]|_(?=x[\da-f]{4}_)|[^\P{Cc}\n\t]|[\ufffe\uffff\p{Cs}]/giu, (unit) =>
    "&<>".includes(unit)
      ? `&#${unit.charCodeAt(0)};`
      : `_x${unit.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}_`,
  );
}
