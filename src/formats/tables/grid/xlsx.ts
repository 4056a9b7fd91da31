import { unzipSync } from "fflate";
import { InputError } from "../../../model/input-error.js";
import { MOST_UNPACKED_BYTES } from "../../../model/limits.js";
import { printable } from "../../../model/wording.js";
import type { Grid } from "./grid.js";
import { numberFormats } from "./number-formats.js";
import { sharedStrings, sheetGrid } from "./sheet.js";
import { decodeXml, elementsOf } from "./xml.js";

/** Each worksheet's name and cells. Sheets of charts have none. */
export function workbookGrids(source: string, bytes: Uint8Array): { name: string; grid: Grid; isHidden: boolean }[] {
  try {
    const part = unpack(bytes);
    const [main = "xl/workbook.xml"] = linksOf("", part).of("officeDocument");
    const book = part(main);
    if (book === undefined || !/\.xml$/i.test(main)) throw new RangeError("no workbook");
    const links = linksOf(main, part);
    const countsFrom1904 = /^(1|true)$/.test(elementsOf(book, "workbookPr")[0]?.date1904 ?? "");
    const awaitsCalculation = /^(1|true)$/.test(elementsOf(book, "calcPr")[0]?.fullCalcOnLoad ?? "");
    const strings = sharedStrings(part(links.of("sharedStrings")[0] ?? "xl/sharedStrings.xml"));
    const formats = numberFormats(part(links.of("styles")[0] ?? "xl/styles.xml"), countsFrom1904);
    return elementsOf(book, "sheet").flatMap((sheet) => {
      const id = Object.entries(sheet).find(([attribute]) => attribute.endsWith(":id"))?.[1] ?? "";
      const name = decodeXml(sheet.name ?? "");
      return links.of("worksheet", id).map((path) => {
        const xml = part(path);
        if (xml === undefined) throw new RangeError("a sheet is missing");
        const grid = sheetGrid(`${source}, sheet ${name}`, xml, strings, formats, awaitsCalculation);
        return { name, grid, isHidden: /hidden/i.test(sheet.state ?? "") };
      });
    });
  } catch (error) {
    const damaged = "is damaged, or is no .xlsx workbook. Save it again as .xlsx or CSV.";
    throw new InputError(printable(source), error instanceof InputError ? error.problem : damaged);
  }
}

type Parts = (path: string) => Uint8Array | undefined;

/** Goes by the sizes in the archive's own directory, which are also all the room that unpacking gives an entry. */
function unpack(bytes: Uint8Array): Parts {
  const plain = (path: string): string => path.replaceAll("\\", "/").replace(/^\//, "").toLowerCase();
  let total = 0;
  unzipSync(bytes, {
    filter: ({ originalSize }) => {
      total += originalSize;
      return false;
    },
  });
  if (total > MOST_UNPACKED_BYTES) {
    const limit = `the limit of ${MOST_UNPACKED_BYTES / 1e6} MB`;
    throw new InputError("", `unpacks to more than ${limit}. Save its tables as CSV, or leave rows out.`);
  }
  return (path) => Object.values(unzipSync(bytes, { filter: ({ name }) => plain(name) === plain(path) }))[0];
}

/** The paths of the parts that a part refers to, by their type and perhaps their id. */
function linksOf(path: string, part: Parts): { of(type: string, id?: string): string[] } {
  const folder = path.slice(0, path.lastIndexOf("/") + 1);
  const links = elementsOf(part(`${folder}_rels/${path.slice(folder.length)}.rels`), "Relationship");
  return {
    of: (type, id) =>
      links
        .filter(({ Type = "", Id }) => Type.endsWith(`/${type}`) && (id === undefined || id === Id))
        .map(({ Target = "" }) => (Target.startsWith("/") ? Target.slice(1) : folder + Target.replace(/^\.\//, ""))),
  };
}
