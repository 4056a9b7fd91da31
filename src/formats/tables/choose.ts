import { InputError } from "../../model/input-error.js";
import { foldName } from "../../model/names.js";
import { listed, printable, quoted } from "../../model/wording.js";
import type { TableOptions } from "../table-options.js";
import { exportWith } from "./games/games.js";
import { isNumeric, textOf } from "./grid/cell.js";
import {
  bareHeader,
  COORDINATES,
  type Field,
  GOOD_FIELDS,
  PORT_FIELDS,
  PRICE_FIELDS,
  stemOf,
  TABLE_NAMES,
  type TableName,
  tableHintedBy,
  tableNamed,
} from "./headers.js";
import type { Reading } from "./reading.js";
import { findHeader, type Head } from "./shape/long.js";
import { type KnownNames, type MarketShape, marketShape, matrixLayout } from "./shape/shape.js";
import type { Sheet } from "./sheets.js";
import { wordsOf } from "./words.js";

export interface Choice {
  /** Several are one market together. */
  readonly markets: readonly Sheet[];
  /** Only a game's contracts come in several pages. */
  readonly companions: ReadonlyMap<TableName, readonly Sheet[]>;
  readonly names: KnownNames;
}

const OF_RULES: readonly TableName[] = ["windows", "contracts", "fleet"];

/** Which sheet is which table: by its name if that tells, and else by its first rows. */
export function chooseTables(source: string, all: readonly Sheet[], reading: Reading): Choice {
  const { options } = reading;
  const sheets = all.length === 1 ? all : withoutStrayRecords(all, options);
  const chosen = new Map<TableName, Sheet>();
  const claim = (table: TableName | undefined, sheet: Sheet): void => {
    const rival = table && chosen.get(table);
    const problem = `${quoted(rival?.name ?? "")} and ${quoted(sheet.name)} are both the ${table} table. Remove or rename one.`;
    if (rival) throw new InputError(printable(source), problem);
    if (table) chosen.set(table, sheet);
  };
  const pages = sheets.filter(listsGameContracts);
  if (pages.length > 0) claim("contracts", pages[0]);
  for (const sheet of sheets.filter((sheet) => !pages.includes(sheet))) {
    const table = tableNamed(sheet.name);
    if (sheets.length === 1 && !options.rows && isSquareMatrix(headIfReadable(sheet))) {
      const problem = "has no market table: it is a matrix of distances. Put it in a folder with the prices.";
      throw new InputError(printable(source), problem);
    }
    if (sheets.length === 1) claim(holdsContracts(sheet, options) ? "contracts" : "market", sheet);
    else if (!sheet.isRecords || table === companionIn(sheet, options)) claim(table, sheet);
  }
  const unclaimed = (): Sheet[] =>
    sheets.filter((sheet) => ![...chosen.values(), ...markets, ...pages].includes(sheet));
  const markets = chosen.has("market") ? [chosen.get("market") as Sheet] : [];
  if (!chosen.delete("market")) markets.push(...marketsAmong(unclaimed(), options));

  // Tables with a map of their own are complete, and what lies beside them under another name may be a leftover.
  const hasPositions = (sheet: Sheet | undefined, table: TableName): boolean =>
    sheet !== undefined && hasAny(findHeader(sheet.head(), table, options).fields, COORDINATES);
  const hasMap =
    chosen.has("legs") ||
    chosen.has("lanes") ||
    hasPositions(chosen.get("ports"), "ports") ||
    hasPositions(markets[0], "market");
  const named = new Set(chosen.keys());
  for (const sheet of unclaimed()) {
    const table = companionIn(sheet, options);
    const isAskedFor =
      table && OF_RULES.includes(table) && (tableHintedBy(sheet.name) === table || markets.length === 0);
    if (table && !named.has(table) && (!hasMap || isAskedFor)) claim(table, sheet);
  }
  if (markets.length === 0 && !chosen.has("contracts"))
    throw new InputError(printable(source), 'has no market table. Name the file or sheet with the prices "market".');
  if (unclaimed().length > 0) {
    const why = `only ${TABLE_NAMES.slice(0, -1).join(", ")} and ${TABLE_NAMES.at(-1)} are tables`;
    reading.omitAndWarn(listed(unclaimed().map(({ name }) => quoted(name))), why);
  }
  const namesIn = (...tables: TableName[]) =>
    new Set(tables.flatMap((table) => chosen.get(table)?.head().flat() ?? []).map((cell) => foldName(textOf(cell))));
  const companions = new Map([...chosen].map(([table, sheet]) => [table, sheet === pages[0] ? pages : [sheet]]));
  return { markets, companions, names: { port: namesIn("ports", "legs", "lanes"), good: namesIn("goods") } };
}

/** People keep plans, instances and results beside their tables, and a text table goes before JSON of the same name. */
function withoutStrayRecords(sheets: readonly Sheet[], options: TableOptions): Sheet[] {
  const texts = sheets.filter(({ isRecords }) => !isRecords);
  const taken = new Set(texts.flatMap(({ name }) => tableNamed(name) ?? []));
  return sheets.filter((sheet) => {
    if (!sheet.isRecords || listsGameContracts(sheet)) return true;
    const table = tableNamed(sheet.name);
    if (table ? taken.has(table) : taken.has("market") && tableHintedBy(sheet.name) !== "contracts") return false;
    const { kind } = marketShape(texts.length > 0 ? headIfReadable(sheet) : sheet.head(), options);
    return (
      kind === "long" ||
      kind === "one port" ||
      (texts.length === 0 && namesPrices(sheet, options)) ||
      table === "market" ||
      companionIn(sheet, options) !== undefined
    );
  });
}

function listsGameContracts(sheet: Sheet): boolean {
  const [headers = []] = sheet.isRecords ? headIfReadable(sheet) : [];
  return exportWith(headers.map(textOf).map(bareHeader), "contracts") !== undefined;
}

/** What only lies beside the prices may be anything. */
function headIfReadable(sheet: Sheet): Head {
  try {
    return sheet.head();
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}

function hasAny(fields: readonly (Field | undefined)[], wanted: readonly Field[]): boolean {
  return wanted.some((field) => fields.includes(field));
}

/** The sheets of the plainest shape that any has. */
function marketsAmong(sheets: readonly Sheet[], options: TableOptions): Sheet[] {
  const kinds = sheets.map((sheet) =>
    companionIn(sheet, options) ? undefined : marketShape(sheet.head(), options).kind,
  );
  const ofKind = (kind: MarketShape["kind"]) => sheets.filter((_, index) => kinds[index] === kind);
  const [long, onePort, wide] = [ofKind("long"), ofKind("one port"), ofKind("wide")];
  if (long.length > 0) return long;
  if (onePort.length + wide.length === 0) return ofKind("unknown").filter((sheet) => namesPrices(sheet, options));
  return onePort.length > 1 || wide.length === 0 ? onePort : wide;
}

/** Whether a header has a word for prices, beside one for ports or goods. */
function namesPrices(sheet: Sheet, options: TableOptions): boolean {
  const { index, fields } = findHeader(sheet.head(), "market", options);
  const hasWord = sheet.head()[index]?.some((cell) => wordsOf(textOf(cell)).includes("price"));
  return hasAny(fields, ["port", "good"]) && (hasWord || hasAny(fields, PRICE_FIELDS));
}

/** With the same names down the side as along the top, no grid holds prices. */
function isSquareMatrix(head: Head): boolean {
  const layout = matrixLayout(head);
  const down = layout ? head.slice(layout.header + 1).map((cells) => cells[layout.key]) : [];
  return (
    down.length > 1 &&
    down.every(
      (cell) =>
        !isNumeric(cell) &&
        layout?.named.every(({ name }) => !isNumeric(name)) &&
        layout.headers.includes(textOf(cell)),
    )
  );
}

/** By its headers, or else by its name if it has no prices. */
function holdsContracts(sheet: Sheet, options: TableOptions): boolean {
  const head = headIfReadable(sheet);
  const { isComplete, fields } = findHeader(head, "contracts", options);
  if (isComplete) return true;
  const isHinted = tableHintedBy(sheet.name) === "contracts" && hasAny(fields, ["from", "to", "contract"]);
  return isHinted && !findHeader(head, "market", options).isComplete;
}

/** The table other than the market that a sheet is, going by its first rows and any hint in its name. */
export function companionIn(sheet: Sheet, options: TableOptions): TableName | undefined {
  const [head, hint] = [headIfReadable(sheet), tableHintedBy(sheet.name)];
  const fieldsAs = (table: TableName) => {
    const { isComplete, fields } = findHeader(head, table, options);
    return isComplete ? fields : [];
  };
  if (holdsContracts(sheet, options)) return "contracts";
  const { kind } = marketShape(head, options);
  if (kind === "long") return undefined;
  const isPortList = hasAny(fieldsAs("ports"), PORT_FIELDS) || hint === "ports";
  if (!isPortList && hasAny(fieldsAs("windows"), hint === "windows" ? ["from", "to"] : ["to"])) return "windows";
  const ofShips = findHeader(head, "fleet", options);
  const namesShips =
    hint === "fleet" || bareHeader(textOf(head[ofShips.index]?.[ofShips.fields.indexOf("ship")])) !== "name";
  if (
    ofShips.isComplete &&
    namesShips &&
    (hint === "fleet" || hasAny(ofShips.fields, ["capacity", "capital", "speed", "maxTime"]))
  )
    return "fleet";
  if (hint === "lanes" && fieldsAs("lanes").length > 0) return hint;
  const isMatrix = matrixLayout(head) && !/cost|fare|toll/i.test(stemOf(sheet.name));
  if (isMatrix || hasAny(fieldsAs("legs"), ["time", "distance"])) return hint === "lanes" ? hint : "legs";
  if (hint === "voyage" || hint === "waypoints") return fieldsAs(hint).length > 0 ? hint : undefined;
  if (kind !== "unknown" && hint !== "ports" && hint !== "goods") return undefined;
  if (hint !== "goods" && hasAny(fieldsAs("ports"), COORDINATES)) return "ports";
  return hint !== "ports" && hasAny(fieldsAs("goods"), GOOD_FIELDS) ? "goods" : undefined;
}
