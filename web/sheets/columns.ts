import {
  amount,
  between,
  type Expectation,
  finite,
  oneOf,
  positive,
  whole,
  wholeFrom,
} from "../../src/model/expect.js";
import { VOYAGE_FIELDS } from "../../src/model/validate.js";

/** A number as it was read, or text: a name, or an entry that could not be read and is marked. */
export type Cell = string | number | undefined;
/** Beside its columns it may have `more`: what an input says of a ship or a contract that fits no cell, as JSON. */
export type Row = Readonly<Record<string, Cell>>;

/** What a name is of. A `place` is a port or a waypoint. */
export type NameKind = "port" | "good" | "place" | "contract" | "ship";
export type FigureKind = "number" | "share" | "time";

export interface Column {
  readonly field: string;
  readonly title: string;
  /** A `word` is one of a few, and a `label` any text. */
  readonly kind: NameKind | FigureKind | "word" | "label";
  /** Several names with commas between. In a `cargo`, each is followed by `=` and its units. */
  readonly several?: "list" | "cargo";
  readonly check?: Expectation<unknown>;
  /** A row with anything in it must have this. */
  readonly isNeeded?: boolean;
  /** Shown only where it is in use, or on request. */
  readonly isRare?: boolean;
}

export const isFigure = (kind: Column["kind"]): kind is FigureKind => ["number", "share", "time"].includes(kind);
export const isName = (kind: Column["kind"]): kind is NameKind =>
  !isFigure(kind) && kind !== "word" && kind !== "label";

const text = (field: string, title: string, kind: Column["kind"], several?: Column["several"]): Column => ({
  field,
  title,
  kind,
  several,
});
const figure =
  (kind: FigureKind) =>
  (field: string, title: string, check: Expectation<unknown> = amount): Column => ({ field, title, kind, check });
const [number, share, time] = [figure("number"), figure("share"), figure("time")];
const word = (field: string, title: string, words: string[]): Column => ({
  field,
  title,
  kind: "word",
  check: oneOf("word", words),
});
const rare = (column: Column): Column => ({ ...column, isRare: true });
const needed = (column: Column): Column => ({ ...column, isNeeded: true });
const name = (field: string, title: string, kind: NameKind): Column => needed(text(field, title, kind));

/** Stands under "Opens" for a port that has no window at all. */
export const NEVER = "never";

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
    rare(text("system", "System", "label")),
    rare(text("region", "Region", "label")),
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
  windows: [
    name("port", "Port", "port"),
    time("from", "Opens", (value, place) => value === NEVER || amount(value, place)),
    time("to", "Closes"),
    time("every", "Every", positive),
  ],
  contracts: [
    name("name", "Contract", "contract"),
    name("from", "From", "port"),
    name("to", "To", "port"),
    needed(number("reward", "Reward")),
    number("weight", "Weight"),
    rare(number("volume", "Volume")),
    rare(number("collateral", "Collateral")),
    rare(time("loadFrom", "Load from")),
    rare(time("loadBy", "Load by")),
    rare(time("loadTime", "Loading time")),
    rare(time("unloadFrom", "Unload from")),
    time("unloadBy", "Unload by"),
    rare(time("unloadTime", "Unloading time")),
    rare(word("required", "Required", ["yes", "no"])),
    rare(text("ships", "Only ships", "ship", "list")),
  ],
  fleet: [
    name("name", "Ship", "ship"),
    text("start", "Start", "port"),
    rare(text("end", "End", "port")),
    number("capital", "Capital"),
    number("capacity", "Hold"),
    rare(number("maxVolume", "Hold volume")),
    rare(time("startTime", "Start time")),
    time("maxTime", "Time limit"),
    rare(number("maxStops", "Most stops", whole)),
    rare(number("reserve", "Cash reserve")),
    rare(number("minCapital", "Least at the end")),
    rare(number("speed", "Speed", positive)),
    rare(number("costPerDistance", "Cost per distance")),
    rare(number("maxLeg", "Longest leg")),
    rare(number("jumpRange", "Jump range", positive)),
    rare(number("jumpTime", "Time per jump")),
    rare(number("costPerJump", "Cost per jump")),
    rare(number("maxJumps", "Jumps per leg", whole)),
    rare(text("cargo", "Cargo", "good", "cargo")),
    rare(text("avoid", "Avoid", "place", "list")),
    rare(text("avoidGoods", "Never buy", "good", "list")),
  ],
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
  windows: "Opening hours",
  contracts: "Contracts",
  fleet: "Fleet",
};

export function isEmpty(row: Row): boolean {
  return Object.values(row).every((cell) => cell === undefined);
}

export function namesIn(rows: readonly Row[], field = "name"): string[] {
  return rows.flatMap((row) => (row[field] === undefined ? [] : String(row[field])));
}

export function uses(rows: readonly Row[], ...fields: string[]): boolean {
  return rows.some((row) => fields.some((field) => row[field] !== undefined));
}

/** The directions in which a leg runs. */
export function waysOf({ from, to, oneWay }: Row): [Cell, Cell][] {
  const there: [Cell, Cell] = [from, to];
  return oneWay === "yes" ? [there] : [there, [to, from]];
}

/** Positions are on a plane or on the globe, so that one kind in use hides the other. */
export function shownColumns(sheet: SheetName, rows: readonly Row[], isWanted = (_field: string) => false): Column[] {
  const [onPlane, onGlobe] = [uses(rows, "x", "y", "z"), uses(rows, "lat", "lon")];
  const hidden = onPlane === onGlobe ? [] : onPlane ? ["lat", "lon"] : ["x", "y", "z"];
  return COLUMNS[sheet].filter(
    ({ field, isRare }) => isWanted(field) || (!hidden.includes(field) && (!isRare || uses(rows, field))),
  );
}
