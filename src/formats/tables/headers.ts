import { InputError } from "../../model/input-error.js";
import { SHIP_SETTINGS } from "../../model/instance.js";
import { TRAVEL_FORMS } from "../../model/settings.js";
import { quoted, unknownName } from "../../model/wording.js";
import { TABLE_FILE } from "../draft.js";

/** Each field's usual headers, its own name first. */
const HEADERS = {
  port: "port, station, market, location, place, city, town, harbour, harbor, site, depot, ports, marketplace",
  good: "good, commodity, item, product, goods, ware, article, resource",
  ask: "ask, ask price, asking price, asking, asks",
  bid: "bid, bid price, bids",
  buy: "buy, buy price, buying, buying price, purchase, purchase price, buy at, price buy, buy for",
  sell: "sell, sell price, selling, selling price, sale, sale price, sales price, sell at, price sell, sell for",
  price: "price, unit price, price per unit, market price",
  supply: "supply, stock, in stock, available, availability, inventory, supply units, units available",
  demand: "demand, wanted, demand units",
  date: "date, updated, last updated, updated at, timestamp, time stamp, datetime, date time, modified, as of, observed, collected at, day",
  x: "x, easting, pos x, x coordinate",
  y: "y, northing, pos y, y coordinate",
  z: "z, pos z, z coordinate",
  lat: "lat, latitude",
  lon: "lon, longitude, long, lng",
  fee: "fee, port fee, toll, dues, port dues, docking fee",
  stay: "stay, stay time, port time, layover, dwell time",
  weight: "weight, unit weight, mass, weight per unit",
  from: "from, origin, source, from port, start, departure",
  to: "to, destination, target, to port, end, arrival",
  time: "time, duration, travel time, hours, days, minutes",
  cost: "cost, travel cost, leg cost, fare",
  setting: "setting, key, parameter, option, field, settings",
  value: "value, values",
  system: "system, star system, solar system",
  region: "region",
  marketId: "market id, station id, port id, site id, store id, location id",
  variety: "variety",
  placed: "placed, issued, issue date, date issued, created, created at",
  side: "side, order side, is buy order, is buy, is bid, buy order, is sell order, is sell, sell order",
  units: "units",
  order: "order id",
  unit: "unit, uom, unit of measure, unit of measurement, price unit, unit of sale, unit measure",
  pack: "unit size, pack size, package size, unit quantity, packing size, package, packaging, packing, container",
  currency: "currency, currency code, ccy",
  year: "year",
  month: "month",
  buyUnits: "buy quantity, buy qty, buy units, buy amount, buy volume",
  sellUnits: "sell quantity, sell qty, sell units, sell amount, sell volume",
  volume: "volume, unit volume, volume per unit",
  impact: "impact, price impact",
  lot: "lot, lot size",
  salesTax: "sales tax",
  purchaseTax: "purchase tax",
  distance: "distance",
  oneWay: "one way",
  waypoint: "waypoint, waypoints",
  opens: "opens, opens at, opening time, open from",
  closes: "closes, closes at, closing time, open until",
  every: "every, repeat, repeats, repeats every, repeat every, period",
  contract: "contract, job, mission, shipment",
  reward: "reward, pay, pays, payment, payout, revenue",
  collateral: "collateral, deposit, bond",
  required: "required, mandatory, must carry",
  loadFrom: "load from, ready, ready at, ready time, available from, earliest pickup, pickup from, pickup after",
  loadBy: "load by, pickup by, latest pickup, pickup deadline, pickup until, collect by",
  loadTime: "load time, loading time",
  unloadFrom: "unload from, earliest delivery, deliver from, delivery from, deliver after",
  unloadBy:
    "unload by, deadline, due, due by, due date, due time, deliver by, delivery by, latest delivery, delivery deadline",
  unloadTime: "unload time, unloading time",
  ship: "ship, ships, vessel, vessels, vehicle, vehicles, truck, trucks",
} as const;

/** The columns of a fleet, which go by the settings' own names. */
export const SHIP_FIELDS = [...SHIP_SETTINGS, ...TRAVEL_FORMS.distances, ...TRAVEL_FORMS.jumps] as const;

export type Field = keyof typeof HEADERS | (typeof SHIP_FIELDS)[number];

/** Headers that serve where a field has no usual one, the likeliest first. Those with # are HXL's tags. */
const FALLBACK_HEADERS: Partial<Record<Field, string>> = {
  port: `#loc+market+name, terminal, hub, exchange, shop, store, outpost, settlement, village, mandi, mkt, waypoint,
    station id, location id, market id, port id, store id, site id, island, planet, municipality, address, system, region, region id`,
  good: `#item+name, name, material, cargo, crop, fuel, fuel type, cm, trade good, type name, ticker, symbol, trade symbol, commodity id,
    item id, good id, product id, type id`,
  ask: "best ask, lowest ask, offer, sell min, min sell, lowest sell, sell price min",
  bid: "best bid, highest bid, buy max, max buy, highest buy, buy price max",
  price: "#value, modal price, mp price",
  supply: "ask amt, ask size, ask quantity, ask units, ask volume, quantity available",
  demand: "bid amt, bid size, bid quantity, bid units, bid volume",
  date: "price date, arrival date, last update, date modified, time",
  lat: "#geo+lat",
  lon: "#geo+lon",
  system: "system id, solar system id",
  units: "volume remain, vol remaining, remaining, quantity, qty, amount, size",
  unit: "#item+unit, um, measure, per",
  currency: "cur",
  year: "mp year",
  month: "mp month",
  distance: "dist, length, km, miles, nm, ly",
  waypoint: "name, system, place, junction",
  from: `pickup, pickup location, pickup port, pickup city, load at, load port, loading port, from system,
    from solar system id`,
  to: `delivery, deliver to, dropoff, delivery location, delivery city, dropoff location, unload at, discharge port,
    to system, to solar system id`,
  contract: "name, contract id, job id, load id, order id, order, id, reference, ref, title",
};

/** "Buy" may be the trader's purchase or the port's, so these are only ever read as another field. */
const VAGUE_FIELDS = ["buy", "sell", "buyUnits", "sellUnits"] as const;

/** The user's own header for a field. */
export type Columns = Partial<Record<Exclude<Field, (typeof VAGUE_FIELDS)[number]>, string>>;

export const COORDINATES = ["x", "y", "z", "lat", "lon"] as const;
export const PORT_FIELDS = [...COORDINATES, "fee", "stay", "salesTax", "purchaseTax"] as const;
export const GOOD_FIELDS = ["weight", "volume"] as const;
export const CONTRACT_TIMES = ["loadFrom", "loadBy", "loadTime", "unloadFrom", "unloadBy", "unloadTime"] as const;
export const CONTRACT_FIELDS = ["weight", "volume", "collateral", "required", ...CONTRACT_TIMES] as const;
export const PRICE_FIELDS: readonly Field[] = ["ask", "bid", "buy", "sell", "price"];
export const QUOTE_FIELDS: readonly Field[] = [...PRICE_FIELDS, "supply", "demand", "buyUnits", "sellUnits"];

interface TableKind {
  /** Its other names. */
  readonly names: readonly string[];
  /** Words that hint at it in a longer name, such as sea-distances.csv. */
  readonly hints?: readonly string[];
  /** The fields that it must have, and those that it may have. */
  readonly keys: readonly Field[];
  readonly others: readonly Field[];
  /** Headers that mean a field in this table alone. */
  readonly headers?: Partial<Record<Field, string>>;
  /** What a row is. */
  readonly record: string;
}

export type TableName =
  "market" | "ports" | "goods" | "legs" | "lanes" | "waypoints" | "windows" | "contracts" | "fleet" | "voyage";

export const TABLES: Record<TableName, TableKind> = {
  market: {
    record: "port and good",
    names: ["markets", "prices", "quotes"],
    keys: ["port", "good"],
    others: [
      ...QUOTE_FIELDS,
      ...(["side", "units", "order", "placed", "impact", "lot"] as const),
      ...(["variety", "unit", "pack", "currency", "date", "year", "month"] as const),
      ...(["system", "region", "marketId", "opens", "closes"] as const),
      ...GOOD_FIELDS,
      ...PORT_FIELDS,
    ],
  },
  ports: {
    record: "port",
    names: ["port", "stations", "locations"],
    keys: ["port"],
    others: ["system", "region", ...PORT_FIELDS, "opens", "closes", "every"],
  },
  goods: { record: "good", names: ["good", "commodities", "items", "products"], keys: ["good"], others: GOOD_FIELDS },
  legs: { record: "leg", names: ["leg", "routes"], keys: ["from", "to"], others: ["time", "distance", "cost", "ship"] },
  lanes: {
    record: "lane",
    names: ["lane"],
    hints: ["gates", "jumps", "links", "edges", "roads", "connections"],
    keys: ["from", "to"],
    others: ["time", "distance", "cost", "oneWay", "ship"],
  },
  waypoints: { record: "waypoint", names: ["waypoint"], keys: ["waypoint"], others: COORDINATES },
  windows: {
    record: "window",
    names: ["window", "timewindows", "openinghours"],
    hints: ["hours"],
    keys: ["port"],
    others: ["from", "to", "every"],
    headers: { from: `${HEADERS.opens}, open, earliest`, to: `${HEADERS.closes}, close, until, latest` },
  },
  contracts: {
    record: "contract",
    names: ["contract"],
    hints: ["jobs", "loads", "shipments", "missions", "deliveries", "couriers"],
    keys: ["from", "to", "reward"],
    others: ["contract", ...CONTRACT_FIELDS, "ship"],
    headers: { weight: "tons, tonnes, kg" },
  },
  fleet: {
    record: "ship",
    names: [],
    keys: ["ship"],
    others: SHIP_FIELDS,
    headers: {
      capital: "cash",
      capacity: "hold, payload",
      start: "home, home port, depot, start port",
      end: "end port",
    },
  },
  voyage: { record: "setting", names: ["settings"], keys: ["setting", "value"], others: [] },
};

export const TABLE_NAMES = Object.keys(TABLES) as TableName[];

export function fieldsOfTable(table: TableName): Field[] {
  return [...TABLES[table].keys, ...TABLES[table].others];
}

/** A header without its case, accents, spacing, punctuation, or a unit in brackets. */
export function bareHeader(header: string): string {
  const withoutUnit = header
    .slice(0, 200)
    .replaceAll("_x0020_", " ")
    .replace(/(?<=\S)\s*[([][^)\]]*[)\]]?\s*$/, "");
  return withoutUnit
    .toLowerCase()
    .normalize("NFKD")
    .replace(/[^\p{L}\p{N}]/gu, "");
}

/** The word in a header's final brackets, in lower case. */
export function unitInHeader(header: string): string | undefined {
  return /[([]\s*(?:in )?(\p{L}[^\d()[\]]{0,20})[)\]]\s*$/u.exec(header)?.[1].trim().toLowerCase();
}

const withoutSuffix = (bare: string): string => bare.replace(/(?<=.)name$|(?<=...)(usd|eur|gbp|kg|km)$/, "");
const bareList = (headers: string): string[] => headers.split(",").map(bareHeader);

/** By table and bare header. A field's own name is always one of its headers. */
const USUAL_FIELDS = new Map(
  TABLE_NAMES.map((table) => {
    const entriesOf = (headers: Partial<Record<Field, string>> = {}) =>
      fieldsOfTable(table).flatMap((field) => bareList(headers[field] ?? field).map((bare) => [bare, field] as const));
    return [table, new Map([...entriesOf(HEADERS), ...entriesOf(TABLES[table].headers)])];
  }),
);
/** By field and bare header: its place among the fallbacks. */
const FALLBACKS = new Map(
  Object.entries(FALLBACK_HEADERS).map(([field, headers]) => [
    field,
    new Map(
      bareList(headers).flatMap((bare, rank) => [
        [bare, rank],
        [`${bare}name`, rank - 0.5],
      ]),
    ),
  ]),
);

/** The field that a bare header usually is. */
export function usualField(bare: string, table: TableName): Field | undefined {
  const { keys } = TABLES[table];
  if (bare === "name" && (keys.length === 1 || table === "voyage")) return keys[0];
  return USUAL_FIELDS.get(table)?.get(withoutSuffix(bare));
}

/** A bare header's place among a field's fallbacks, or infinity. */
export function fallbackRank(bare: string, field: Field): number {
  return FALLBACKS.get(field)?.get(bare) ?? Infinity;
}

/** A file's name without its folder and its extension. */
export function stemOf(name: string): string {
  return name.replace(/^.*[\\/]/, "").replace(TABLE_FILE, "");
}

export function tableNamed(name: string): TableName | undefined {
  const bare = bareHeader(stemOf(name));
  return TABLE_NAMES.find((table) => table === bare || TABLES[table].names.includes(bare));
}

/** The table that the last telling word of a longer name stands for. */
export function tableHintedBy(name: string): TableName | undefined {
  const words = stemOf(name)
    .replace(/(?<=\p{Ll})(?=\p{Lu})/gu, " ")
    .toLowerCase()
    .split(/\P{L}+/u);
  const tableOf = (word: string) =>
    tableNamed(word) ?? TABLE_NAMES.find((table) => TABLES[table].hints?.includes(word));
  return words.map(tableOf).filter(Boolean).pop();
}

/** The fields that a user may give a column. */
export function rolesOf(table: TableName): Field[] {
  return fieldsOfTable(table).filter((field) => !VAGUE_FIELDS.some((vague) => vague === field));
}

/** The same columns, under the fields' own spelling: `salestax` is `salesTax`. */
export function checkedColumns(columns: Columns): Columns {
  const fields = [...new Set(TABLE_NAMES.flatMap(rolesOf))];
  const entries = Object.entries(columns).map(([typed, header]) => {
    const field = fields.find((known) => bareHeader(known) === bareHeader(typed));
    if (field !== undefined) return [field, header];
    const usual = TABLE_NAMES.map((table) => usualField(bareHeader(typed), table));
    const meant = usual.find((one) => one && fields.includes(one));
    const problem = meant && `unknown field ${quoted(typed)}. Did you mean ${quoted(meant)}?`;
    throw new InputError("--column", problem ?? unknownName("field", typed, fields));
  });
  return Object.fromEntries(entries.filter(([, header]) => header !== undefined));
}
