// The names that the sheets declare, and the cells that refer to them.
import { foldName, splitCargo, splitList } from "../../src/model/names.js";
import {
  type Cell,
  COLUMNS,
  type Column,
  isName,
  type NameKind,
  namesIn,
  type Row,
  type SheetName,
  type Sheets,
} from "./columns.js";

const DECLARED_IN: Record<NameKind, SheetName[]> = {
  port: ["ports"],
  place: ["ports", "waypoints"],
  good: ["goods"],
  contract: ["contracts"],
  ship: ["fleet"],
};

/** An empty list is written so, since an empty cell leaves the voyage's list in force. */
const NO_ITEMS = "(none)";

export const listText = (items: readonly string[]): string => items.join(", ") || NO_ITEMS;

export class Names {
  private readonly declared = new Map<NameKind, Set<string>>();
  private readonly spellings = new Map<NameKind, Map<string, string>>();

  constructor(private readonly sheets: Sheets) {}

  of(kind: NameKind): ReadonlySet<string> {
    const names = this.declared.get(kind) ?? new Set(DECLARED_IN[kind].flatMap((list) => namesIn(this.sheets[list])));
    this.declared.set(kind, names);
    return names;
  }

  /** Names are matched as in a table, so that "lisbon" is the Lisbon that is there already, or was met first. */
  spelling(kind: NameKind, name: string): string {
    if (this.of(kind).has(name)) return name;
    const known = this.spellings.get(kind) ?? new Map([...this.of(kind)].map((other) => [foldName(other), other]));
    const folded = foldName(name);
    if (!known.has(folded)) known.set(folded, name);
    this.spellings.set(kind, known);
    return known.get(folded) as string;
  }
}

/** The names in a cell, with their units if it is a cargo. */
export function itemsIn(cell: Cell, { kind, several }: Column, names: Names): { name: string; units?: number }[] {
  if (!several) return [{ name: String(cell) }];
  const text = cell === NO_ITEMS ? "" : String(cell);
  const isKnown = (name: string): boolean => names.of(kind as NameKind).has(name.trim());
  return several === "cargo"
    ? splitCargo(text, isKnown).map(({ good, units }) => ({ name: good.trim(), units }))
    : splitList(text, isKnown).map((name) => ({ name: name.trim() }));
}

/** The new name of a port or waypoint, a good, a contract or a ship; nothing for one that is gone. */
export type Rename = (kind: NameKind, name: string) => string | undefined;

export function renamedCell(cell: Cell, column: Column, rename: Rename, names: Names): Cell {
  const { kind } = column;
  if (cell === undefined || !isName(kind)) return cell;
  if (!column.several) return rename(kind, String(cell)) ?? (column.isNeeded ? undefined : cell);
  // A name that is gone stays in a list, and is marked there: without it the list might allow what it forbade.
  const items = itemsIn(cell, column, names);
  return listText(
    items.map(({ name, units }) => (rename(kind, name) ?? name) + (units === undefined ? "" : `=${units}`)),
  );
}

/** The same rows, where nothing in them changes. A row goes with a name that it cannot do without. */
export function renamedRows(sheet: SheetName, rows: readonly Row[], rename: Rename, names: Names): readonly Row[] {
  const columns = COLUMNS[sheet].filter(({ kind }) => isName(kind));
  const renamed = rows.flatMap((row): Row[] => {
    const changes = columns
      .map((column): [string, Cell] => [column.field, renamedCell(row[column.field], column, rename, names)])
      .filter(([field, cell]) => cell !== row[field]);
    if (changes.length === 0) return [row];
    if (changes.some(([, cell]) => cell === undefined)) return [];
    const more = sheet === "contracts" && row.more !== undefined && { more: renamedTerms(String(row.more), rename) };
    return [{ ...row, ...Object.fromEntries(changes), ...more }];
  });
  return renamed.length === rows.length && renamed.every((row, index) => row === rows[index]) ? rows : renamed;
}

function renamedTerms(terms: string, rename: Rename): string {
  const entries = Object.entries(JSON.parse(terms)).map(([ship, own]) => [rename("ship", ship) ?? ship, own]);
  return JSON.stringify(Object.fromEntries(entries));
}
