import { foldName, tidyName } from "../../src/model/names.js";
import { nearest } from "../../src/model/wording.js";
import {
  type Cell,
  COLUMNS,
  type Column,
  isEmpty,
  isFigure,
  isName,
  type NameKind,
  namesIn,
  type Row,
  SHEET_NAMES,
  type SheetName,
  type Sheets,
} from "./columns.js";
import { type Mark, numberOrText } from "./entry.js";
import { Names, type Rename, renamedCell, renamedRows } from "./names.js";

export interface Entry {
  /** A row past the sheet's end is added. */
  readonly row: number;
  readonly column: Column;
  readonly text: string;
}

export interface Change {
  readonly sheets: Partial<Sheets>;
  /** Present if any name has changed or gone. */
  readonly rename?: Rename;
}

/** The kind of name, the old one, and the new one unless it is gone. */
type Renaming = readonly [NameKind, string, string | undefined];
type Changed = { -readonly [Name in SheetName]?: readonly Row[] };

const LISTS = { port: "ports", good: "goods" } as const;

/** `mark` is the decimal mark of pasted cells. */
export function withEntries(sheets: Sheets, sheet: SheetName, entries: readonly Entry[], mark?: Mark): Change {
  const [before, rows] = [sheets[sheet], [...sheets[sheet]]];
  const names = new Names(sheets);
  for (const { row, column, text } of entries) {
    while (rows.length <= row) rows.push({});
    rows[row] = { ...rows[row], [column.field]: cellOf(column, text, names, mark) };
  }
  const changed: Changed = { [sheet]: rows };
  const typedNames = entries.filter(({ column }) => isName(column.kind) && !column.several);
  if (typedNames.length === 0) return { sheets: changed };

  const renamings: Renaming[] = [];
  const [now, taken] = [new Set(namesIn(rows)), new Set(namesIn(before))];
  for (const { row, column, text } of typedNames) {
    const [kind, old, name] = [column.kind as NameKind, before[row]?.[column.field] as string, tidyName(text)];
    if (old === undefined || name === "" || name === old) continue;
    // A name that is emptied or doubled is a fault to be marked, and takes no prices with it.
    const isRenamed = column.field === "name" && !now.has(old) && !taken.has(name);
    const isRespelt = entries.length === 1 && foldName(name) === foldName(old) && !names.of(kind).has(name);
    if (isRenamed || isRespelt) renamings.push([kind, old, name]);
  }
  if (sheet === "prices" || sheet === "orders" || sheet === "contracts") {
    for (const kind of ["port", "good"] as const) {
      const typed = typedNames.filter(({ column }) => column.kind === kind);
      const swaps = typed.map(({ row, column: { field } }) => [before[row]?.[field], rows[row][field]] as const);
      const list = relisted(kind, sheets[LISTS[kind]], swaps, (name) => changed[name] ?? sheets[name], renamings);
      if (list) changed[LISTS[kind]] = list;
    }
  }
  return followed(sheets, changed, renamings);
}

/** A port or a good takes the rows that name it along. */
export function withoutRow(sheets: Sheets, sheet: SheetName, row: number): Change {
  const gone = sheets[sheet][row];
  const rows = sheets[sheet].toSpliced(row, 1);
  const changed: Changed = { [sheet]: rows };
  const renamings: Renaming[] = [];
  if (gone.name !== undefined && !rows.some(({ name }) => name === gone.name))
    renamings.push([COLUMNS[sheet][0].kind as NameKind, String(gone.name), undefined]);
  for (const kind of sheet === "prices" || sheet === "orders" ? (["port", "good"] as const) : []) {
    const list = relisted(
      kind,
      sheets[LISTS[kind]],
      [[gone[kind], undefined]],
      (name) => changed[name] ?? sheets[name],
    );
    if (list) changed[LISTS[kind]] = list;
  }
  return followed(sheets, changed, renamings);
}

function cellOf(column: Column, text: string, names: Names, mark?: Mark): Cell {
  const { kind, field } = column;
  if (isFigure(kind)) return numberOrText(text, kind, mark, field);
  const name = tidyName(text);
  if (name === "") return undefined;
  if (kind === "word") return name.toLowerCase();
  return field === "name" ? name : renamedCell(name, column, (of, item) => names.spelling(of, item), names);
}

/** The changed sheets, and what follows from the new names in all others. */
function followed(sheets: Sheets, changed: Changed, renamings: readonly Renaming[]): Change {
  if (renamings.length === 0) return { sheets: changed };
  const keyOf = (kind: NameKind, name: string): string => `${kind === "port" ? "place" : kind} ${name}`;
  const renames = new Map(renamings.map(([kind, old, name]) => [keyOf(kind, old), name]));
  const rename: Rename = (kind, name) => (renames.has(keyOf(kind, name)) ? renames.get(keyOf(kind, name)) : name);
  const names = new Names(sheets);
  for (const sheet of SHEET_NAMES) {
    const rows = renamedRows(sheet, changed[sheet] ?? sheets[sheet], rename, names);
    if (rows !== sheets[sheet]) changed[sheet] = rows;
  }
  return { sheets: changed, rename };
}

/**
 * The list of ports or goods after some names in the prices were swapped for others, if it must change. It gains each
 * new name. A name that no row uses any more leaves no trace if nothing else is known of it. If it was a misspelling of
 * the new one, that takes its row, and is added to `renamings`. The first port is home, so its place is kept.
 */
function relisted(
  kind: keyof typeof LISTS,
  list: readonly Row[],
  swaps: readonly (readonly [Cell, Cell])[],
  rowsOf: (sheet: SheetName) => readonly Row[],
  renamings: Renaming[] = [],
): Row[] | undefined {
  if (swaps.every(([old, name]) => old === name)) return undefined;
  const used = new Set<Cell>();
  for (const sheet of SHEET_NAMES) {
    const columns = COLUMNS[sheet].filter(
      (column) => column.kind === kind || (column.kind === "place" && kind === "port"),
    );
    for (const { field } of columns) for (const row of field === "name" ? [] : rowsOf(sheet)) used.add(row[field]);
  }
  const rows: (Row | undefined)[] = [...list];
  const rowOf = new Map(list.map(({ name }, index) => [name, index]));
  const isBare = (index: number | undefined): boolean => isEmpty({ ...rows[index ?? -1], name: undefined });
  for (const [old, name] of swaps) {
    const [from, to] = [old, name].map((cell) => (cell === undefined ? undefined : rowOf.get(cell)));
    const isUnused = from !== undefined && rows[from]?.name === old && !used.has(old);
    const isMended = isUnused && name !== undefined && nearest(String(old), [String(name)]) !== undefined;
    if (isUnused && name !== undefined && (isBare(from) ? isMended || to === undefined : isMended && isBare(to))) {
      const [first, merged] = [Math.min(from, to ?? from), { ...rows[from], ...rows[to ?? from], name }];
      [rows[from], rows[to ?? from], rows[first]] = [undefined, undefined, merged];
      rowOf.set(name, first);
      renamings.push([kind, String(old), String(name)]);
      continue;
    }
    if (isUnused && isBare(from)) rows[from] = from === 0 && name === undefined ? {} : undefined;
    if (name === undefined || to !== undefined) continue;
    const free = rows[0] && isEmpty(rows[0]) ? 0 : rows.length;
    rows[free] = { name };
    rowOf.set(name, free);
  }
  const isSame = rows.length === list.length && rows.every((row, index) => row === list[index]);
  return isSame ? undefined : rows.filter((row) => row !== undefined);
}
