// Bringing a file's rows into the open sheets, and telling what that changes.
import {
  COLUMNS,
  isEmpty,
  namesIn,
  type Row,
  SHEET_NAMES,
  type SheetName,
  type Sheets,
  uses,
  waysOf,
} from "./columns.js";
import { textOf } from "./entry.js";
import { Names, renamedRows } from "./names.js";

/** The cells that tell a sheet's rows apart. */
const KEYS: Record<SheetName, string[]> = {
  prices: ["port", "good"],
  orders: ["port", "good", "side"],
  ports: ["name"],
  goods: ["name"],
  legs: ["from", "to"],
  waypoints: ["name"],
  windows: ["port"],
  contracts: ["name"],
  fleet: ["name"],
};
const AXES = ["x", "y", "z", "lat", "lon"];

type Changed = { -readonly [Name in SheetName]?: readonly Row[] };

const pairOf = ({ port, good }: Row): string => `${port}\n${good}`;

/** Rows with the same key are told apart by their order. */
function keyed(sheet: SheetName, rows: readonly Row[]): Map<string, Row> {
  const [byKey, counts] = [new Map<string, Row>(), new Map<string, number>()];
  for (const row of rows.filter((cells) => !isEmpty(cells))) {
    const key = KEYS[sheet].map((field) => row[field]).join("\n");
    counts.set(key, (counts.get(key) ?? 0) + 1);
    byKey.set(`${key}\n${counts.get(key)}`, row);
  }
  return byKey;
}

const fieldsOf = (...rows: Row[]): string[] => [...new Set(rows.flatMap((row) => Object.keys(row)))];
const isSame = (one: Row, other: Row): boolean => fieldsOf(one, other).every((field) => one[field] === other[field]);
const cellsOf = (row: Row, fields: readonly string[]): Row =>
  Object.fromEntries(fields.map((field) => [field, row[field]]));

/** Each old row keeps its place, and takes the cells that `taken` picks from the fresh row of its key. */
function overlaid(sheet: SheetName, old: readonly Row[], fresh: readonly Row[], taken: (row: Row) => Row): Row[] {
  const rows = keyed(sheet, old);
  for (const [key, row] of keyed(sheet, fresh)) rows.set(key, { ...rows.get(key), ...taken(row) });
  return [...rows.values()];
}

/** An empty cell in a list says nothing. A position is taken whole. */
function filledCells(row: Row): Row {
  const filled = Object.keys(row).filter((field) => row[field] !== undefined);
  return cellsOf(row, uses([row], ...AXES) ? [...filled, ...AXES] : filled);
}

function withLegs(old: readonly Row[], fresh: readonly Row[]): Row[] {
  const given = new Set(fresh.flatMap(waysOf).map((way) => way.join("\n")));
  const kept = old.flatMap((leg): Row[] => {
    const ways = waysOf(leg).filter((way) => !given.has(way.join("\n")));
    return ways.length === waysOf(leg).length ? [leg] : ways.map(([from, to]) => ({ ...leg, from, to, oneWay: "yes" }));
  });
  return [...kept, ...fresh];
}

/**
 * The sheets with a file's rows in them, matched by name in any letter case. What the file does not speak of stays.
 * `unlisted` counts the prices and orders, at the ports whose markets it gives, of goods that it does not list there.
 */
export function withNewer(
  old: Sheets,
  file: Partial<Sheets>,
  dropsUnlisted = false,
): { sheets: Partial<Sheets>; unlisted: number } {
  const names = new Names(old);
  const respelt = (sheet: SheetName) =>
    renamedRows(sheet, file[sheet] ?? [], (kind, name) => names.spelling(kind, name), names);
  const fresh = Object.fromEntries(SHEET_NAMES.map((sheet) => [sheet, respelt(sheet)])) as Sheets;
  const changed: Changed = {};
  for (const sheet of ["ports", "goods", "waypoints", "contracts", "fleet"] as const)
    if (fresh[sheet].length > 0) changed[sheet] = overlaid(sheet, old[sheet], fresh[sheet], filledCells);
  if (fresh.legs.length > 0) changed.legs = withLegs(old.legs, fresh.legs);
  const timed = new Set(namesIn(fresh.windows, "port"));
  if (timed.size > 0)
    changed.windows = [...old.windows.filter(({ port }) => !timed.has(String(port))), ...fresh.windows];

  const quotes = [...fresh.prices, ...fresh.orders];
  if (quotes.length === 0) return { sheets: changed, unlisted: 0 };
  const [markets, listed] = [new Set(namesIn(quotes, "port")), new Set(quotes.map(pairOf))];
  const isUnlisted = (row: Row): boolean => markets.has(String(row.port)) && !listed.has(pairOf(row));
  const kept = (rows: readonly Row[]) => (dropsUnlisted ? rows.filter((row) => !isUnlisted(row)) : rows);
  // An empty price means no trade, but only in a column that the file uses. A book and a single price exclude each other.
  const fields = COLUMNS.prices.map(({ field }) => field).filter((field) => uses(fresh.prices, field));
  const booked = new Set(fresh.orders.map(pairOf));
  const single = kept(old.prices).filter((row) => !booked.has(pairOf(row)));
  changed.prices = overlaid("prices", single, fresh.prices, (row) => cellsOf(row, fields));
  changed.orders = [...kept(old.orders).filter((row) => !listed.has(pairOf(row))), ...fresh.orders];
  return { sheets: changed, unlisted: new Set([...old.prices, ...old.orders].filter(isUnlisted).map(pairOf)).size };
}

/** The user's rows after their file has been read in another way: what the user changed stays, and the rest follows. */
export function reread(sheet: SheetName, mine: readonly Row[], before: readonly Row[], after: readonly Row[]): Row[] {
  const [rows, was, now] = [mine, before, after].map((all) => keyed(sheet, all));
  for (const [key, row] of rows) {
    const [old, fresh] = [was.get(key), now.get(key)];
    const untouched = fieldsOf(row, fresh ?? {}).filter((field) => row[field] === old?.[field]);
    if (fresh) rows.set(key, { ...row, ...cellsOf(fresh, untouched) });
    else if (old && isSame(row, old)) rows.delete(key);
  }
  return [...rows.values(), ...[...now].filter(([key]) => !was.has(key) && !rows.has(key)).map(([, row]) => row)];
}

/** Takes back, from `earlier`, the ports and goods that some row still names. */
export function withNamesKept(sheets: Sheets, earlier: Sheets): Partial<Sheets> {
  const changed: Changed = {};
  for (const [list, kinds] of [
    ["ports", ["port", "place"]],
    ["goods", ["good"]],
  ] as const) {
    const used = new Set(
      SHEET_NAMES.flatMap((sheet) =>
        COLUMNS[sheet].flatMap(({ field, kind }) =>
          kinds.some((of) => of === kind) ? namesIn(sheets[sheet], field) : [],
        ),
      ),
    );
    const listed = new Set(namesIn(sheets[list]));
    const lost = earlier[list].filter(({ name }) => used.has(String(name)) && !listed.has(String(name)));
    if (lost.length > 0) changed[list] = [...sheets[list], ...lost];
  }
  return changed;
}

export interface Difference {
  readonly sheet: SheetName;
  readonly kind: "changed" | "new" | "removed";
  /** Such as "Lisbon, pepper: ask 25 → 20". */
  readonly text: string;
}

export function differences(before: Sheets, after: Sheets): Difference[] {
  return SHEET_NAMES.filter((sheet) => before[sheet] !== after[sheet]).flatMap((sheet) => {
    const [was, now] = [keyed(sheet, before[sheet]), keyed(sheet, after[sheet])];
    return [...new Set([...was.keys(), ...now.keys()])].flatMap((key): Difference[] => {
      const [old, row] = [was.get(key), now.get(key)];
      const subject = KEYS[sheet].map((field) => (row ?? old)?.[field]).join(", ");
      if (!old || !row) return [{ sheet, kind: row ? "new" : "removed", text: subject }];
      const cells = COLUMNS[sheet]
        .filter(({ field }) => old[field] !== row[field])
        .map(({ field, title, kind }) => {
          const [from, to] = [old, row].map((cells) => textOf(cells[field], kind) || "none");
          return `${title.toLowerCase()} ${from} → ${to}`;
        });
      return cells.length > 0 ? [{ sheet, kind: "changed", text: `${subject}: ${cells.join(", ")}` }] : [];
    });
  });
}
