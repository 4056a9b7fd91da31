import { InputError } from "../../../model/input-error.js";
import type { FleetShip, Good, Port, Travel, Waypoint } from "../../../model/instance.js";
import { MOST_GOODS, MOST_PORTS, MOST_SHIPS, MOST_WAYPOINTS } from "../../../model/limits.js";
import { foldName } from "../../../model/names.js";
import { sectionOf, settingNamed } from "../../../model/settings.js";
import { listed, quoted } from "../../../model/wording.js";
import type { Draft } from "../../draft.js";
import { travelWithoutMap } from "../../no-map.js";
import { OpenChoice } from "../../table-options.js";
import { toHours } from "../columns/measures.js";
import { NumberReader } from "../columns/numbers.js";
import type { Table, Tables } from "../columns/table.js";
import { textOf } from "../grid/cell.js";
import {
  bareHeader,
  CONTRACT_TIMES,
  COORDINATES,
  type Field,
  GOOD_FIELDS,
  type TableName,
  usualField,
} from "../headers.js";
import type { Reading } from "../reading.js";
import { OneCurrency } from "../rows/currency.js";
import { placeOf } from "../shape/frame.js";
import { readContracts } from "./contracts-table.js";
import { readLinks } from "./links.js";
import { locator } from "./locate.js";
import { type Registers, readMarket } from "./market-table.js";
import { declarePorts, keepAsWaypoints } from "./ports.js";
import { RATES, withRatesTakenIn } from "./rates.js";
import { Register } from "./register.js";
import { readFleet, readVoyage, setClock, zeroPriceIn } from "./settings-tables.js";
import { readWindows } from "./windows-table.js";

/** Batches know an input by a digest of this data, so the order of its fields must not change. */
export function assemble(tables: Tables, reading: Reading): Draft {
  const { market, legs, lanes } = tables;
  if (legs && lanes) throw new InputError(lanes.source, `and ${legs.source} both give the map. Remove one.`);
  const { units = {}, startTime } = reading.options.overrides ?? {};
  reading.units = units;
  if (tables.voyage) setClock(tables.voyage);
  if (startTime !== undefined) reading.startHour = toHours(reading, startTime);
  const registers = declared(tables);
  const { ports, goods, waypoints, currency } = registers;
  const ships = new Register<FleetShip>("ship", MOST_SHIPS);
  if (tables.fleet) ships.declare(tables.fleet, new NumberReader(tables.fleet), []);

  const zeroPrice = reading.options.zeroPrice ?? (tables.voyage && zeroPriceIn(tables.voyage));
  const oldPrices = market && readMarket(market, registers, zeroPrice);
  for (const table of [tables.ports, market]) if (table?.has("fee")) table.rows.forEach(currency.watch(table, "fee"));
  // Legs name ports, but what a lane leads to is a port only if another table has said so.
  let links = legs && readLinks(legs, registers, ships);
  const contracts = tables.contracts && readContracts(tables.contracts, registers, ships, mapTest(tables, ports.items));
  links ??= lanes && readLinks(lanes, registers, ships);
  if (tables.windows) readWindows(tables.windows, ports.items, ports.indexIn(tables.windows, "port", false));
  if (tables.fleet) readFleet(tables.fleet, ships, registers);
  const voyage = tables.voyage && readVoyage(tables.voyage, registers);
  if (ports.items.length === 0) {
    const { source, name, frame } = (market ?? tables.contracts) as Table;
    const lack = frame.rows.length === 0 ? "has no rows below its header" : "has no row that can be used";
    throw new InputError(source, `${lack}. Add a row for each ${name === "market" ? "port and good" : "contract"}.`);
  }
  for (const table of Object.values(tables)) warnOfUnused(table);

  const hasNoMap = !links && !ports.items.some(isPlaced);
  const placed = links || hasNoMap ? [...ports.items.keys()] : placedPorts(ports, tables, reading);
  const data = {
    version: 1,
    voyage: {},
    travel: { ...links } as Travel,
    goods: goods.items,
    ports: placed.map((index) => ports.items[index]),
    ...((tables.waypoints || waypoints.items.length > 0) && { waypoints: waypoints.items }),
    ...(contracts && { contracts: contracts.items }),
    ...(tables.fleet && { fleet: ships.items }),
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
  const locate = locator(new Map(settingPlaces.filter(([entry]) => !takenIn.some((rate) => rate === entry))), tables, {
    ports: { items: data.ports, origins: placed.map((index) => ports.origins[index]) },
    goods,
    waypoints,
    fleet: ships,
    ...(contracts && { contracts }),
  });
  try {
    const given = Object.fromEntries(takenIn.map((rate) => [rate, reading.options.overrides?.[rate]]));
    if (hasDistances) data.travel = withRatesTakenIn({ ...data.travel, ...given }, ships.items);
  } catch (error) {
    throw (error instanceof InputError && locate(error)) || error;
  }
  return {
    data,
    locate,
    oldPrices,
    hasNoMap,
    takenIn,
    namesBeforeFilters: reading.namesBeforeFilters,
    marketsChecked: true,
  };
}

/** The ports, goods and waypoints that have tables of their own. */
function declared(tables: Tables): Registers {
  const ports = new Register<Port>("port", MOST_PORTS);
  const goods = new Register<Good>("good", MOST_GOODS);
  const waypoints = new Register<Waypoint>("waypoint", MOST_WAYPOINTS);
  const { market, contracts } = tables;
  if (tables.ports) declarePorts(tables.ports, [market?.headerOf("port"), contracts?.headerOf("from")], ports);
  if (tables.goods) goods.declare(tables.goods, new NumberReader(tables.goods), GOOD_FIELDS);
  if (tables.goods) goods.takeIds(tables.goods, [market?.headerOf("good")]);
  if (tables.waypoints) waypoints.declare(tables.waypoints, new NumberReader(tables.waypoints), COORDINATES);
  if (tables.ports && !tables.legs) keepAsWaypoints(tables.ports, ports, waypoints);
  return { ports, goods, waypoints, currency: new OneCurrency() };
}

/** Whether a ship could get to a place that is no port so far. */
function mapTest({ legs, lanes }: Tables, ports: readonly Port[]): (name: string) => boolean {
  if (!lanes) {
    const hasMap = legs !== undefined || ports.some(isPlaced);
    return () => !hasMap;
  }
  const ends = (["from", "to"] as const).flatMap((field) => lanes.column(field).distinct(lanes.rows));
  const names = new Set(ends.map((cell) => foldName(textOf(cell))));
  return (name) => names.has(foldName(name));
}

function isPlaced(port: Port): boolean {
  return COORDINATES.some((axis) => port[axis] !== undefined);
}

/** A few ports without a position are averages or totals. Where most have none, something else is wrong. */
function placedPorts({ items: ports, origins }: Register<Port>, tables: Tables, reading: Reading): number[] {
  const unplaced = ports.filter((port) => !isPlaced(port)).map(({ name }) => quoted(name));
  if (unplaced.length === 0) return [...ports.keys()];
  if (2 * unplaced.length >= ports.length) {
    const place = placeOf(origins[ports.findIndex((port) => !isPlaced(port))]);
    const problem = `${unplaced[0]} has no coordinates. Give every port x and y, or lat and lon, or give a legs table.`;
    const ignoreColumns = [tables.market, tables.ports].flatMap((table) =>
      COORDINATES.flatMap((axis) => (table?.has(axis) ? table.headerOf(axis) : [])),
    );
    throw new OpenChoice({ place, problem }, [{ ignoreColumns }]);
  }
  const why = unplaced.length === 1 ? "it has no position" : "they have no position";
  reading.omitAndWarn(`the ${unplaced.length === 1 ? "port" : "ports"} ${listed(unplaced)}`, why);
  return [...ports.keys()].filter((index) => isPlaced(ports[index]));
}

/** An unknown header may be a misspelt one, whose limits or prices would go missing in silence. */
function warnOfUnused(table: Table): void {
  if (table.known) return;
  const unused = table.overlooked().flatMap((column) => (table.isEmpty(column) ? [] : table.frame.headers[column]));
  if (unused.length > 0)
    table.warn(`columns not used: ${listed(unused.map(quoted))}. If one matters, give it its role with --column.`);
  for (const header of unused) {
    const home = homeOfRule(header, table.name);
    if (home) table.warn(`${quoted(header)} names a rule that this table cannot give. Give it ${home}.`);
    else if (table.name === "contracts" && /time|latest|earliest/i.test(header))
      table.warn(`${quoted(header)} could be one of ${CONTRACT_TIMES.join(", ")}. Say which with --column.`);
  }
}

/** By table: the fields that are rules wherever they stand. */
const RULES: [TableName, readonly Field[]][] = [
  ["ports", ["opens", "closes", "fee", "stay", "salesTax", "purchaseTax"]],
  ["contracts", ["reward", "collateral", ...CONTRACT_TIMES]],
  ["lanes", ["oneWay"]],
];

/** Where the rule that a header names is read. */
function homeOfRule(header: string, here: TableName): string | undefined {
  const bare = bareHeader(header);
  if (/^(opening|business|open)?hours$|^(time)?windows?$/.test(bare))
    return 'as the columns "opens" and "closes", or in a windows table';
  const [table] =
    RULES.find(([table, fields]) => table !== here && fields.some((field) => field === usualField(bare, table))) ?? [];
  if (table) return `in a ${table} table${table === "contracts" ? ", or for a port as the end of a window" : ""}`;
  const setting = settingNamed(header);
  return setting && !["start", "end"].includes(setting)
    ? `in a voyage table, or as the flag for ${setting}`
    : undefined;
}
