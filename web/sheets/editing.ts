import { foldName, tidyName } from "../../src/model/names.js";
import {
  type Cell,
  COLUMNS,
  type Column,
  isEmpty,
  type Row,
  SHEET_NAMES,
  type SheetName,
  type Sheets,
} from "./columns.js";
import { numberOrText } from "./entry.js";

export interface Entry {
  /** A row past the sheet's end is added. */
  readonly row: number;
  readonly column: Column;
  readonly text: string;
}

/** By old name: the new one, or nothing for what is gone. */
export type Renames = Map<string, string | undefined>;

export interface Change {
  readonly sheets: Partial<Sheets>;
  readonly places: Renames;
  readonly goods: Renames;
}

const LISTS = { port: "ports", good: "goods" } as const;

export function withEntries(sheets: Sheets, sheet: SheetName, entries: readonly Entry[]): Change {
  const [before, rows] = [sheets[sheet], [...sheets[sheet]]];
  const cellOf = cellReader(sheets);
  for (const { row, column, text } of entries) {
    while (rows.length <= row) rows.push({});
    rows[row] = { ...rows[row], [column.field]: cellOf(column, text) };
  }
  const isFigure = ({ column }: Entry): boolean => column.kind === "number" || column.kind === "share";
  if (entries.every(isFigure)) return { sheets: { [sheet]: rows }, places: new Map(), goods: new Map() };
  // A name that is emptied or doubled is a fault to be marked, and takes no prices with it.
  const names = new Set(rows.map(({ name }) => name));
  const taken = new Set(before.map(({ name }) => name));
  const renames: Renames = new Map();
  for (const { row } of entries) {
    const [old, name] = [before[row]?.name, rows[row].name];
    if (old !== undefined && name !== undefined && !names.has(old) && !taken.has(name))
      renames.set(String(old), String(name));
  }
  return followed(sheets, sheet, rows, renames);
}

/** A port or a good takes its prices, orders and legs with it. */
export function withoutRow(sheets: Sheets, sheet: SheetName, row: number): Change {
  const { name } = sheets[sheet][row];
  const rows = sheets[sheet].toSpliced(row, 1);
  const isGone = name !== undefined && !rows.some((other) => other.name === name);
  return followed(sheets, sheet, rows, new Map(isGone ? [[String(name), undefined]] : []));
}

/** Names are matched as in a table, so that "lisbon" is the Lisbon that is there already. */
function cellReader(sheets: Sheets): (column: Column, text: string) => Cell {
  const spellings = (rows: readonly Row[]) => new Map(rows.map(({ name }) => [foldName(String(name)), String(name)]));
  const places = spellings([...sheets.ports, ...sheets.waypoints]);
  const known = { port: places, place: places, good: spellings(sheets.goods) };
  return ({ kind, field }, text) => {
    if (kind === "number" || kind === "share") return numberOrText(text, kind === "share");
    const name = tidyName(text);
    if (name === "") return undefined;
    if (kind === "word") return name.toLowerCase();
    if (field === "name") return name;
    const spelling = known[kind].get(foldName(name)) ?? name;
    known[kind].set(foldName(name), spelling);
    return spelling;
  };
}

/** One sheet's new rows, and what follows from them in the others. */
function followed(sheets: Sheets, sheet: SheetName, rows: readonly Row[], renames: Renames): Change {
  const changed: { -readonly [Name in SheetName]?: readonly Row[] } = { [sheet]: rows };
  const kinds = sheet === "goods" ? ["good"] : ["port", "place"];
  for (const other of renames.size > 0 ? SHEET_NAMES : []) {
    const fields = COLUMNS[other].filter(({ field, kind }) => field !== "name" && kinds.includes(kind));
    if (fields.length > 0) changed[other] = renamed(sheets[other], fields, renames);
  }
  if (sheet === "prices" || sheet === "orders") {
    for (const kind of ["port", "good"] as const) {
      const other = sheets[sheet === "prices" ? "orders" : "prices"];
      const list = listing(sheets[LISTS[kind]], namesIn(kind, sheets[sheet]), namesIn(kind, rows, other), sheets.legs);
      if (list) changed[LISTS[kind]] = list;
    }
  }
  const [places, goods] = sheet === "goods" ? [new Map(), renames] : [renames, new Map()];
  return { sheets: changed, places, goods };
}

function renamed(rows: readonly Row[], columns: readonly Column[], renames: Renames): Row[] {
  return rows.flatMap((row) => {
    const hits = columns.filter(({ field }) => renames.has(row[field] as string));
    const cells = hits.map(({ field }) => [field, renames.get(row[field] as string)]);
    return cells.some(([, name]) => name === undefined) ? [] : { ...row, ...Object.fromEntries(cells) };
  });
}

function namesIn(field: string, ...sheets: (readonly Row[])[]): Set<Cell> {
  const names = new Set(sheets.flat().map((row) => row[field]));
  names.delete(undefined);
  return names;
}

/**
 * The list of ports or goods, if it must change. It gains each name that the prices now use, and loses a name that they
 * no longer use and of which nothing else is known, so that a mended slip leaves no trace.
 */
function listing(rows: readonly Row[], before: Set<Cell>, now: Set<Cell>, legs: readonly Row[]): Row[] | undefined {
  const isSlip = ({ name, ...details }: Row): boolean =>
    before.has(name) &&
    !now.has(name) &&
    isEmpty(details) &&
    !legs.some(({ from, to }) => from === name || to === name);
  const listed = namesIn("name", rows);
  const kept = rows.filter((row) => !isSlip(row));
  const added = [...now].filter((name) => !listed.has(name)).map((name) => ({ name }));
  return kept.length < rows.length || added.length > 0 ? [...kept, ...added] : undefined;
}
