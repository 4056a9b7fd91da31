import { InputError } from "../../../model/input-error.js";
import type { Good, Port, Travel, Waypoint } from "../../../model/instance.js";
import { MOST_GOODS, MOST_PORTS, MOST_WAYPOINTS } from "../../../model/limits.js";
import { sectionOf } from "../../../model/settings.js";
import { listed, quoted } from "../../../model/wording.js";
import type { Draft } from "../../draft.js";
import { travelWithoutMap } from "../../no-map.js";
import { NumberReader } from "../columns/numbers.js";
import type { Table } from "../columns/table.js";
import { COORDINATES, GOOD_FIELDS, type TableName } from "../headers.js";
import type { Reading } from "../reading.js";
import { OneCurrency } from "../rows/currency.js";
import { type Origin, placeOf } from "../shape/frame.js";
import { readLanes } from "./lanes-table.js";
import { readLegs } from "./legs-table.js";
import { type Registers, readMarket } from "./market-table.js";
import { declarePorts, keepAsWaypoints } from "./ports.js";
import { atRates, RATES } from "./rates.js";
import { Register } from "./register.js";
import { readVoyage, zeroPriceIn } from "./voyage-table.js";

export type Tables = Partial<Record<TableName, Table>> & { market: Table };

/** Batches know an input by a digest of this data, so the order of its fields must not change. */
export function assemble(tables: Tables, reading: Reading): Draft {
  const registers: Registers = {
    ports: new Register<Port>("port", MOST_PORTS),
    goods: new Register<Good>("good", MOST_GOODS),
    currency: new OneCurrency(),
  };
  const { ports, goods, currency } = registers;
  const waypoints = new Register<Waypoint>("waypoint", MOST_WAYPOINTS);
  const { market, legs, lanes } = tables;
  if (legs && lanes) throw new InputError(lanes.source, `and ${legs.source} both give the map. Remove one.`);

  if (tables.ports) declarePorts(tables.ports, market, ports);
  if (tables.goods) goods.declare(tables.goods, new NumberReader(tables.goods), GOOD_FIELDS);
  if (tables.goods) goods.takeIds(tables.goods, market);
  if (tables.waypoints) waypoints.declare(tables.waypoints, new NumberReader(tables.waypoints), COORDINATES);
  if (tables.ports && !legs) keepAsWaypoints(tables.ports, ports, waypoints);
  const oldPrices = readMarket(
    market,
    registers,
    reading.options.zeroPrice ?? (tables.voyage && zeroPriceIn(tables.voyage)),
  );
  for (const table of [tables.ports, market]) if (table?.has("fee")) table.rows.forEach(currency.watch(table, "fee"));
  const links = legs ? readLegs(legs, registers) : lanes && { lanes: readLanes(lanes, registers, waypoints) };
  const voyage = tables.voyage && readVoyage(tables.voyage, registers, waypoints);
  if (ports.items.length === 0)
    throw new InputError(market.source, "has no rows below its header. Add a row for each port and good.");
  for (const table of Object.values(tables)) warnOfUnused(table);

  const hasNoMap = !links && !ports.items.some(isPlaced);
  const placed = links || hasNoMap ? [...ports.items.keys()] : placedPorts(ports.items, reading);
  const data = {
    version: 1,
    voyage: {},
    travel: { ...links } as Travel,
    goods: goods.items,
    ports: placed.map((index) => ports.items[index]),
    ...((tables.waypoints || waypoints.items.length > 0) && { waypoints: waypoints.items }),
  };
  if (hasNoMap) {
    Object.assign(data, travelWithoutMap(ports.items.map(({ name }) => name)));
    if (ports.items.length > 1)
      reading.warn(
        "there are no positions and no legs, so every leg takes 1. For a map, add x and y, or a legs table.",
      );
  }
  for (const [entry, value] of voyage?.values ?? []) {
    const isLabel = entry === "name" || entry === "description" || entry === "units";
    Object.assign(isLabel ? data : data[sectionOf(entry)], { [entry]: value });
  }

  const hasDistances = hasNoMap || (legs ?? lanes)?.has("distance");
  const takenIn = hasDistances ? RATES.filter((rate) => reading.options.overrides?.[rate] !== undefined) : [];
  const settingPlaces = [...(voyage?.rows ?? [])].map(([entry, row]): [string, string] => [
    entry,
    tables.voyage?.fault(row, "value", "").place ?? "",
  ]);
  const locate = locator(new Map(settingPlaces.filter(([entry]) => !takenIn.some((rate) => rate === entry))), {
    ports: { items: data.ports, origins: placed.map((index) => ports.origins[index]) },
    goods,
    waypoints,
  });
  try {
    const given = Object.fromEntries(takenIn.map((rate) => [rate, reading.options.overrides?.[rate]]));
    if (hasDistances) data.travel = atRates({ ...data.travel, ...given });
  } catch (error) {
    throw (error instanceof InputError && locate(error)) || error;
  }
  return { data, locate, oldPrices, hasNoMap, takenIn, marketsChecked: true };
}

function isPlaced(port: Port): boolean {
  return COORDINATES.some((axis) => port[axis] !== undefined);
}

/** A few ports without a position are averages or totals. Where most have none, something else is wrong. */
function placedPorts(ports: readonly Port[], reading: Reading): number[] {
  const unplaced = ports.filter((port) => !isPlaced(port)).map(({ name }) => quoted(name));
  if (unplaced.length === 0 || 2 * unplaced.length >= ports.length) return [...ports.keys()];
  const why = unplaced.length === 1 ? "it has no position" : "they have no position";
  reading.omitAndWarn(`the ${unplaced.length === 1 ? "port" : "ports"} ${listed(unplaced)}`, why);
  return [...ports.keys()].filter((index) => isPlaced(ports[index]));
}

type Listed = { readonly items: readonly { name: string }[]; readonly origins: readonly Origin[] };

/** Words a fault of the finished instance in terms of the row that it came from. */
function locator(settingPlaces: ReadonlyMap<string, string>, lists: Record<string, Listed>) {
  return ({ place, problem }: InputError): InputError | undefined => {
    const [, list, index] = /^(ports|goods|waypoints)\[(\d+)\]/.exec(place) ?? [];
    const origin = lists[list]?.origins[Number(index)];
    if (origin) {
      const field = /\]\.(salesTax|purchaseTax)/.exec(place)?.[1];
      const subject = `${quoted(lists[list].items[Number(index)].name)}${field ? `, ${field}:` : ""}`;
      return new InputError(placeOf(origin), `${subject} ${problem.replace("the matrix travel.time", "a legs table")}`);
    }
    const settingPlace = settingPlaces.get(/^(?:voyage|travel)\.(\w+)/.exec(place)?.[1] ?? "");
    return settingPlace === undefined || problem.startsWith("is missing")
      ? undefined
      : new InputError(settingPlace, problem);
  };
}

/** An unknown header may be a misspelt one, whose limits or prices would go missing in silence. */
function warnOfUnused(table: Table): void {
  const unused = table.overlooked().map((column) => quoted(table.frame.headers[column]));
  if (unused.length > 0) table.warn(`columns not used: ${listed(unused)}. If one matters, pass --column FIELD=HEADER.`);
}
