import { InputError } from "../../../model/input-error.js";
import { MOST_MARKET_ROWS } from "../../../model/limits.js";
import { isRecord, isRecordList } from "../../json-records.js";
import { tooManyRecords } from "../../json-stream.js";
import { asListed } from "../games/games.js";
import type { Cell } from "./cell.js";
import { Grid, MOST_COLUMNS } from "./grid.js";

type Fields = Map<string, Cell>;
type NamedList = [name: string, records: unknown[]];

const DEEPEST = 8;
const PRICE_KEY = /price|reward|^(ask|bid|buy|sell)$/i;
const SIDE = /^(ask|bid|buy|sell)(s|ing|_?orders)?$/i;
/** What was once paid is no offer. */
const HISTORY = /transactions|history|^trades$/i;

/**
 * JSON records as a header and rows. A nested object gives columns such as `sell.min`. A nested list that leads to
 * prices gives a row for each record, with the outer fields on every one. `start` is how the text begins.
 */
export function recordsGrid(source: string, records: Iterable<unknown>, start: string): Grid {
  const grid = new Grid(source, undefined, "record");
  const columnOf = new Map<string, number>();
  let row = 0;
  const take = (fields: Fields): void => {
    if (row === MOST_MARKET_ROWS) throw tooManyRecords();
    const cells: Cell[] = [];
    for (const [header, cell] of fields) {
      if (!columnOf.has(header)) columnOf.set(header, grid.addHeader(header));
      if (columnOf.size > MOST_COLUMNS)
        throw new InputError("", `has more than ${MOST_COLUMNS} fields. Is it a table?`);
      cells[columnOf.get(header) as number] = cell;
    }
    grid.add(row++, cells);
  };
  const namesPrices = /"[^"]*price[^"]*"\s*:/i.test(start);

  const visit = (value: unknown, outer: Fields, listName: string, depth: number): void => {
    if (!isRecord(value) || depth > DEEPEST) return;
    const { fields, lists } = gathered(asListed(withoutGeometry(value)), outer, listName);
    const ofRecords = lists.filter(([name, list]) => isRecordList(list) && !HISTORY.test(name));
    const priced = ofRecords.filter(([, list]) => hasPrice(list, depth));
    const withFigures = ofRecords.filter(([, [first]]) => Object.values(first as object).some(Number.isFinite));
    // Where no key is known for a price, a list with figures is likelier to hold them than one without.
    const nested = namesPrices || priced.length > 0 ? priced : withFigures.length > 0 ? withFigures : ofRecords;
    if (nested.length === 0) take(fields);
    const areSides =
      nested.length > 1 && nested.every(([, [first]]) => !Object.values(first as object).some(isRecordList));
    for (const [name, list] of nested) {
      const shared = areSides || SIDE.test(name) ? new Map(fields).set("list", name) : fields;
      for (const record of list) visit(record, shared, name, depth + 1);
    }
  };
  const none: Fields = new Map();
  for (const record of records) visit(record, none, "", 0);
  return grid;
}

/** A GeoJSON feature as its properties, and its position if it is a point. */
function withoutGeometry(record: Record<string, unknown>): Record<string, unknown> {
  const { type, properties, geometry } = record;
  if (type !== "Feature" || !isRecord(properties)) return record;
  const [lon, lat] = isRecord(geometry) && geometry.type === "Point" ? [geometry.coordinates].flat() : [];
  return Object.keys(properties).some((key) => /^lat/i.test(key)) ? properties : { ...properties, lat, lon };
}

/** A record's fields after the outer ones, and its lists. A key that an outer record has too gets its list's name. */
function gathered(record: object, outer: Fields, listName: string): { fields: Fields; lists: NamedList[] } {
  const fields = new Map(outer);
  const lists: NamedList[] = [];
  const gather = (part: object, path: string, level: number): void => {
    for (const [key, child] of Object.entries(part)) {
      if (Array.isArray(child)) lists.push([key, child]);
      else if (!isRecord(child))
        fields.set(isTaken(outer, path + key) ? `${listName}.${path}${key}` : path + key, child);
      else if (level < DEEPEST) gather(child, `${path}${key}.`, level + 1);
    }
  };
  gather(record, "", 0);
  return { fields, lists };
}

const lastKeys = new WeakMap<Fields, Set<string>>();

function isTaken(outer: Fields, key: string): boolean {
  if (!lastKeys.has(outer))
    lastKeys.set(outer, new Set([...outer.keys()].map((header) => header.replace(/^.*\./, ""))));
  return outer.has(key) || lastKeys.get(outer)?.has(key) === true;
}

function hasPrice(value: unknown, depth: number): boolean {
  if (typeof value !== "object" || value === null || depth > 2 * DEEPEST) return false;
  if (Array.isArray(value)) return value.some((item) => hasPrice(item, depth + 1));
  return Object.entries(value).some(([key, child]) => PRICE_KEY.test(key) || hasPrice(child, depth + 1));
}
