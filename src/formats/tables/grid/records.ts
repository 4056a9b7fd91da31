import { isRecordList } from "../../json-records.js";
import type { Cell } from "./cell.js";
import { Grid } from "./grid.js";

type Fields = Map<string, Cell>;

const DEEPEST = 8;

/**
 * JSON records as a header and rows. A nested object gives columns such as `sell.min`. A nested list of records gives
 * a row for each, with the outer fields on every one.
 */
export function recordsGrid(source: string, data: unknown): Grid {
  const columnOf = new Map<string, number>();
  eachRow(data, new Map(), "", 0, (fields) => {
    for (const key of fields.keys()) if (!columnOf.has(key)) columnOf.set(key, columnOf.size);
  });
  const headers = [...columnOf.keys()];
  const grid = new Grid(source, undefined, "record");
  // The header is no record, so that the first record is number 1.
  let row = -1;
  grid.add(row++, headers);
  eachRow(data, new Map(), "", 0, (fields) =>
    grid.add(
      row++,
      headers.map((header) => fields.get(header)),
    ),
  );
  return grid;
}

function eachRow(value: unknown, outer: Fields, listName: string, depth: number, take: (fields: Fields) => void): void {
  if (Array.isArray(value)) {
    for (const record of depth < DEEPEST ? value : []) eachRow(record, outer, listName, depth + 1, take);
    return;
  }
  const fields = new Map(outer);
  const outerKeys = new Set([...outer.keys()].map((header) => header.replace(/^.*\./, "")));
  const lists: [string, unknown[]][] = [];
  const gather = (record: unknown, path: string, level: number): void => {
    for (const [key, child] of Object.entries(record ?? {})) {
      const header = outerKeys.has(path + key) ? `${listName}.${path}${key}` : path + key;
      if (typeof child !== "object" || child === null) fields.set(header, child as Cell);
      else if (Array.isArray(child)) lists.push([key, child]);
      else if (level < DEEPEST) gather(child, `${path}${key}.`, level + 1);
    }
  };
  if (typeof value === "object") gather(value, "", 0);
  // Beside a list with figures, one without is only a list of names.
  const ofRecords = lists.filter(([, list]) => isRecordList(list));
  const withFigures = ofRecords.filter(([, [first]]) =>
    Object.values(first as object).some((field) => typeof field === "number"),
  );
  const nested = withFigures.length > 0 ? withFigures : ofRecords;
  if (nested.length === 0 && !lists.some(([, list]) => list.length === 0 && !hasNumber(fields, outer))) take(fields);
  for (const [name, list] of nested)
    eachRow(list, nested.length > 1 ? new Map(fields).set("list", name) : fields, name, depth + 1, take);
}

/** A record with an empty list and no figure of its own is a market without prices, and no row. */
function hasNumber(fields: Fields, outer: Fields): boolean {
  return [...fields].some(([header, cell]) => typeof cell === "number" && !outer.has(header) && !/id$/i.test(header));
}
