import { foldName } from "../../../model/names.js";
import { listed, quoted } from "../../../model/wording.js";
import { areaCandidates } from "../columns/areas.js";
import { type JoinedPart, lastAtMost } from "../columns/join.js";
import type { Table } from "../columns/table.js";
import { textOf } from "../grid/cell.js";
import { BLANK, type Column, memoizedBy } from "../grid/column.js";
import { MS_PER_DAY, momentOf } from "../grid/dates.js";
import { COORDINATES } from "../headers.js";
import { Calendar } from "./calendar.js";

/** What one file or message says of one port. */
interface Snapshot {
  readonly part: JoinedPart;
  readonly rows: number[];
  /** By reading of the dates. */
  readonly latest: number[];
  earliest: number;
}

/** Keeps each port where it was last seen, and drops what a later list of its whole market has replaced. */
export function keepLatestMarkets(table: Table, parts: readonly JoinedPart[]): void {
  const mayReplace = parts.length > 1 || parts[0].whole === "message";
  const calendar = mayReplace || table.has("marketId") ? Calendar.of(table) : undefined;
  if (!calendar) return;
  const columns = [
    ...(["port", "system", "region"] as const).map((field) => table.column(field)),
    ...areaCandidates(table).map((column) => table.frame.columns[column]),
  ];
  if (table.has("marketId")) followMoves(table, calendar, columns);
  if (!mayReplace) return;

  const replaced = new Uint8Array((table.rows.at(-1) ?? 0) + 1);
  for (const snapshots of snapshotsByPort(table, parts, calendar, columns)) {
    const standing: Snapshot[] = [];
    for (const snapshot of snapshots.sort((a, b) => b.latest[0] - a.latest[0])) {
      if (!standing.some((later) => replaces(table, later, snapshot))) standing.push(snapshot);
      else for (const row of snapshot.rows) replaced[row] = 1;
    }
  }
  table.keepRows((row) => !replaced[row], "a later list has their port's whole market", "omitAndWarn");
}

/** Writes the latest place of each market's id on all its rows. Only in a game may its name change too. */
function followMoves(table: Table, calendar: Calendar, columns: readonly Column[]): void {
  const [ids, [momentAt]] = [table.column("marketId"), calendar.readings];
  const marketAt = memoizedBy(table.known ? [ids] : [ids, table.column("port")], (row) => ({ last: row }));
  const rows = table.rows.filter((row) => ids.codeAt(row) !== BLANK);
  for (const row of rows) if (momentAt(row) > momentAt(marketAt(row).last)) marketAt(row).last = row;
  const [moved, leftBehind] = [new Set<string>(), new Set<number>()];
  for (const column of [...columns, ...COORDINATES.map((axis) => table.column(axis))]) {
    for (const row of rows) {
      const { last } = marketAt(row);
      if (column.codeAt(row) === column.codeAt(last) || !(momentAt(row) < momentAt(last))) continue;
      const [before, after] = [row, last].map((one) => foldName(textOf(column.at(one))));
      if (before !== "" && after !== "" && before !== after && leftBehind.add(row))
        moved.add(quoted(table.textAt(last, "port")));
      if (after !== "") column.set(row, column.at(last));
      else if (leftBehind.has(row)) column.clear(row);
    }
  }
  if (moved.size > 0) table.warn(`these have moved, and are where they were last seen: ${listed([...moved])}.`);
}

function snapshotsByPort(
  table: Table,
  parts: readonly JoinedPart[],
  calendar: Calendar,
  columns: readonly Column[],
): Snapshot[][] {
  const [ids, dates] = [table.column("marketId"), table.column("date")];
  const byPort = new Map<string, Map<string, Snapshot>>();
  const firstIds = new Map<string, number>();
  const snapshotsAt = memoizedBy([ids, ...columns], (row) => {
    // A list of orders that no longer has a port says that none is left there.
    const place = table.has("side") ? "" : foldName(columns.map((column) => textOf(column.at(row))).join("/"));
    const id = table.has("side") ? BLANK : ids.codeAt(row);
    if (id !== BLANK && !firstIds.has(place)) firstIds.set(place, id);
    const key = id === BLANK || id === firstIds.get(place) ? place : `${id}\n${place}`;
    return byPort.get(key) ?? (byPort.set(key, new Map()).get(key) as Map<string, Snapshot>);
  });
  const starts = parts.map(({ firstRow }) => firstRow);
  const named = parts.map(({ dateInName }) => (dateInName ? momentOf(dateInName, "day first") : undefined));
  for (const row of table.rows) {
    const index = lastAtMost(starts, row);
    const [part, snapshots] = [parts[index], snapshotsAt(row)];
    const key = part.whole === "message" ? `${index} ${dates.codeAt(row)}` : String(index);
    const snapshot = snapshots.get(key) ?? { part, rows: [], latest: [], earliest: Infinity };
    if (snapshot.rows.push(row) === 1) snapshots.set(key, snapshot);
    calendar.readings.forEach((momentAt, reading) => {
      const moment = (part.whole === "message" ? undefined : named[index]) ?? momentAt(row);
      snapshot.latest[reading] = Math.max(snapshot.latest[reading] ?? moment, moment);
    });
    snapshot.earliest = Math.min(snapshot.earliest, calendar.readings[0](row));
  }
  const isDated = ({ latest }: Snapshot): boolean => !latest.some(Number.isNaN);
  return [...byPort.values()].map((snapshots) => [...snapshots.values()].filter(isDated));
}

/** Files may also part a market by its goods, or be pages of one history. Those replace nothing. */
function replaces(table: Table, later: Snapshot, earlier: Snapshot): boolean {
  if (!later.latest.every((moment, reading) => moment > earlier.latest[reading])) return false;
  const [one, other] = [later.part, earlier.part];
  if (one.whole || (one.dateInName && other.dateInName && one.stem === other.stem)) return true;
  if (table.has("side") || later.latest[0] - later.earliest >= MS_PER_DAY) return false;
  if (!one.isOfOnePort && one.stem.replace(/\d+/g, "") !== other.stem.replace(/\d+/g, "")) return false;
  const goods = new Set(later.rows.map((row) => table.column("good").codeAt(row)));
  return earlier.rows.some((row) => goods.has(table.column("good").codeAt(row)));
}
