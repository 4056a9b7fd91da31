import { amount, between, type Expectation, finite, oneOf, whole, wholeFrom } from "../../src/model/expect.js";
import { VOYAGE_FIELDS } from "../../src/model/validate.js";

/** A number as it was read, or text: a name, or an entry that could not be read and is marked. */
export type Cell = string | number | undefined;
export type Row = Readonly<Record<string, Cell>>;

export interface Column {
  readonly field: string;
  readonly title: string;
  /** A `place` is a port or a waypoint. */
  readonly kind: "port" | "good" | "place" | "word" | "number" | "share";
  readonly check?: Expectation<unknown>;
  /** A row with anything in it must have this. */
  readonly isNeeded?: boolean;
  /** Shown only where it is in use, or on request. */
  readonly isRare?: boolean;
}

const name = (field: string, title: string, kind: Column["kind"]): Column => ({ field, title, kind, isNeeded: true });
const number = (field: string, title: string, check: Expectation<number> = amount): Column => ({
  field,
  title,
  kind: "number",
  check,
});
const share = (field: string, title: string, check: Expectation<unknown>): Column => ({
  field,
  title,
  kind: "share",
  check,
});
const word = (field: string, title: string, words: string[]): Column => ({
  field,
  title,
  kind: "word",
  check: oneOf("word", words),
});
const rare = (column: Column): Column => ({ ...column, isRare: true });
const needed = (column: Column): Column => ({ ...column, isNeeded: true });

const POSITION = [
  number("x", "x", finite),
  number("y", "y", finite),
  rare(number("z", "z", finite)),
  number("lat", "Latitude", between(-90, 90)),
  number("lon", "Longitude", between(-360, 360)),
];

/** The planner's sheets. They are the tables that the command line reads, with the orders of books set apart. */
export const COLUMNS = {
  prices: [
    name("port", "Port", "port"),
    name("good", "Good", "good"),
    number("ask", "Ask"),
    number("bid", "Bid"),
    number("supply", "Supply"),
    number("demand", "Demand"),
    rare(share("impact", "Impact", VOYAGE_FIELDS.impact)),
    rare(number("lot", "Lot", wholeFrom(1))),
  ],
  ports: [
    name("name", "Port", "port"),
    ...POSITION,
    number("fee", "Fee"),
    number("stay", "Stay"),
    rare(share("salesTax", "Sales tax", VOYAGE_FIELDS.salesTax)),
    rare(share("purchaseTax", "Purchase tax", VOYAGE_FIELDS.purchaseTax)),
  ],
  goods: [name("name", "Good", "good"), number("weight", "Weight"), number("volume", "Volume")],
  orders: [
    name("port", "Port", "port"),
    name("good", "Good", "good"),
    needed(word("side", "Side", ["ask", "bid"])),
    needed(number("price", "Price")),
    number("units", "Units", whole),
  ],
  legs: [
    name("from", "From", "place"),
    name("to", "To", "place"),
    needed(number("time", "Time")),
    number("cost", "Cost"),
    word("oneWay", "One way", ["yes", "no"]),
  ],
  waypoints: [name("name", "Waypoint", "place"), ...POSITION],
} satisfies Record<string, Column[]>;

export type SheetName = keyof typeof COLUMNS;
export type Sheets = Readonly<Record<SheetName, readonly Row[]>>;

export const SHEET_NAMES = Object.keys(COLUMNS) as SheetName[];

export const SHEET_TITLES: Record<SheetName, string> = {
  prices: "Prices",
  ports: "Ports",
  goods: "Goods",
  orders: "Orders",
  legs: "Legs",
  waypoints: "Waypoints",
};

export function isEmpty(row: Row): boolean {
  return Object.values(row).every((cell) => cell === undefined);
}

export function uses(rows: readonly Row[], ...fields: string[]): boolean {
  return rows.some((row) => fields.some((field) => row[field] !== undefined));
}

/** Positions are on a plane or on the globe, so that one kind in use hides the other. */
export function shownColumns(sheet: SheetName, rows: readonly Row[], isWanted = (_field: string) => false): Column[] {
  const [onPlane, onGlobe] = [uses(rows, "x", "y", "z"), uses(rows, "lat", "lon")];
  const hidden = onPlane === onGlobe ? [] : onPlane ? ["lat", "lon"] : ["x", "y", "z"];
  return COLUMNS[sheet].filter(
    ({ field, isRare }) => isWanted(field) || (!hidden.includes(field) && (!isRare || uses(rows, field))),
  );
}
