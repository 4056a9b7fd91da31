import { InputError } from "../../model/input-error.js";
import { unknownName } from "../../model/wording.js";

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
} as const;

export type Field = keyof typeof HEADERS;

/** The user's own header for a field. */
export type Columns = Partial<Record<Exclude<Field, "buy" | "sell">, string>>;

export const PORT_FIELDS = ["x", "y", "z", "lat", "lon", "fee", "stay"] as const;

/** Each table's other names, the fields that it must have, and those that it may have. */
export const TABLES = {
  market: {
    names: ["markets", "prices", "quotes"],
    keys: ["port", "good"],
    others: ["ask", "bid", "buy", "sell", "price", "supply", "demand", "date", "weight", ...PORT_FIELDS],
  },
  ports: { names: ["port", "stations", "locations"], keys: ["port"], others: PORT_FIELDS },
  goods: { names: ["good", "commodities", "items", "products"], keys: ["good"], others: ["weight"] },
  legs: { names: ["leg", "routes"], keys: ["from", "to", "time"], others: ["cost"] },
  voyage: { names: ["settings"], keys: ["setting", "value"], others: [] },
} as const satisfies Record<string, { names: readonly string[]; keys: readonly Field[]; others: readonly Field[] }>;

export type TableName = keyof typeof TABLES;

const FIELD_BY_HEADER = new Map(
  Object.entries(HEADERS).flatMap(([field, headers]) =>
    headers.split(", ").map((header) => [header.replaceAll(" ", ""), field as Field]),
  ),
);

/** A header without its case, accents, spacing, punctuation, or a unit in brackets. */
export function bareHeader(header: string): string {
  const withoutUnit = header.replace(/(?<=\S)\s*[([][^)\]]*[)\]]?\s*$/, "");
  return withoutUnit
    .toLowerCase()
    .normalize("NFKD")
    .replace(/[^\p{L}\p{N}]/gu, "");
}

export function fieldOf(header: string, table: TableName): Field | undefined {
  const bare = bareHeader(header);
  const { keys, others } = TABLES[table];
  const field =
    bare === "name" && table !== "market" && table !== "legs"
      ? keys[0]
      : FIELD_BY_HEADER.get(bare.replace(/(?<=.)name$|(?<=...)(usd|eur|gbp|kg|km)$/, ""));
  return [...keys, ...others].find((known) => known === field);
}

export function tableNamed(name: string): TableName | undefined {
  const bare = bareHeader(name.replace(/^.*[\\/]/, "").replace(/\.(csv|tsv|txt|tab)$/i, ""));
  return (Object.keys(TABLES) as TableName[]).find(
    (table) => table === bare || TABLES[table].names.some((other) => other === bare),
  );
}

export function checkColumns(columns: Columns): void {
  const fields = Object.keys(HEADERS).filter((field) => field !== "buy" && field !== "sell");
  const stranger = Object.keys(columns).find((field) => !fields.includes(field));
  if (stranger !== undefined) throw new InputError("--column", unknownName("field", stranger, fields));
}
