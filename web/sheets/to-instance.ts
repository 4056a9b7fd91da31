import type {
  Contract,
  FleetShip,
  Good,
  Instance,
  Lane,
  Order,
  Port,
  Quote,
  Travel,
  Waypoint,
  Window,
} from "../../src/model/instance.js";
import { indexByName, own } from "../../src/model/instance.js";
import { sectionOf } from "../../src/model/settings.js";
import { COLUMNS, type Column, isEmpty, NEVER, type Row, type Sheets } from "./columns.js";
import { itemsIn, Names } from "./names.js";
import type { Form } from "./travel-form.js";

/** The rows with anything in them, as what they stand for. Only sheets without faults may be read so. */
function filled<Meaning>(rows: readonly Row[]): Meaning[] {
  return rows.filter((row) => !isEmpty(row)) as Meaning[];
}

const ifAny = <Item>(items: Item[]): Item[] | undefined => (items.length > 0 ? items : undefined);

type Quoted = { port: string; good: string };

export function marketsOf(sheets: Sheets): Pick<Instance, "ports" | "goods" | "waypoints"> {
  const ports = filled<Port>(sheets.ports);
  const markets = new Map(ports.map(({ name }) => [name, new Map<string, Quote>()]));
  for (const { port, good, ...quote } of filled<Quoted & Quote>(sheets.prices)) {
    if (good !== undefined) markets.get(port)?.set(good, quote);
  }
  for (const { port, good, side, ...order } of filled<Quoted & Order & { side: "ask" | "bid" }>(sheets.orders)) {
    const quote = markets.get(port)?.get(good);
    const book = `${side}s` as const;
    markets.get(port)?.set(good, { ...quote, [book]: [...(quote?.[book] ?? []), order] });
  }
  const windows = new Map<string, Window[]>();
  for (const { port, ...window } of filled<Row & Window & { port: string }>(sheets.windows))
    windows.set(port, [...(windows.get(port) ?? []), ...(String(window.from) === NEVER ? [] : [window])]);
  return {
    ports: ports.map((port) => ({
      ...port,
      windows: windows.get(port.name),
      market: Object.fromEntries(markets.get(port.name) ?? []),
    })),
    goods: filled<Good>(sheets.goods),
    waypoints: ifAny(filled<Waypoint>(sheets.waypoints)),
  };
}

/** A row's cells, with its lists read. */
function valuesOf({ more: _, ...row }: Row, columns: readonly Column[], names: Names): [string, unknown][] {
  return columns.flatMap((column): [string, unknown][] => {
    const cell = row[column.field];
    if (cell === undefined) return [];
    if (!column.several) return [[column.field, cell]];
    const items = itemsIn(cell, column, names);
    const cargo = () => Object.fromEntries(items.map(({ name, units }) => [name, units]));
    return [[column.field, column.several === "cargo" ? cargo() : items.map(({ name }) => name)]];
  });
}

export function contractOf(row: Row, names: Names): Contract {
  const { required, ships, ...fields } = Object.fromEntries(valuesOf(row, COLUMNS.contracts, names));
  const terms = JSON.parse(String(row.more ?? "{}"));
  const allowed = (ships as string[] | undefined)?.map((ship) => [ship, own(terms, ship) ?? {}]);
  return {
    ...fields,
    required: required === "yes" || undefined,
    ships: allowed && Object.fromEntries(allowed),
  } as Contract;
}

function shipOf(row: Row, names: Names): FleetShip {
  const values = valuesOf(row, COLUMNS.fleet, names);
  const section = (which: string) => Object.fromEntries(values.filter(([field]) => sectionOf(field) === which));
  const travel = { ...JSON.parse(String(row.more ?? "{}")), ...section("travel") };
  return { ...section("voyage"), travel: Object.keys(travel).length > 0 ? travel : undefined } as FleetShip;
}

export function contractsAndFleetOf(sheets: Sheets): Pick<Instance, "contracts" | "fleet"> {
  const names = new Names(sheets);
  return {
    contracts: ifAny(filled<Row>(sheets.contracts).map((row) => contractOf(row, names))),
    fleet: ifAny(filled<Row>(sheets.fleet).map((row) => shipOf(row, names))),
  };
}

/** The part of travel that is no setting: the lanes or the matrices. */
export function legsOf(sheets: Sheets, form: Form, ports: readonly Port[]): Travel {
  if (form !== "lanes" && form !== "legs") return {};
  const lanes = filled<Omit<Lane, "oneWay"> & { oneWay?: string }>(sheets.legs).map(({ oneWay, ...lane }) => ({
    ...lane,
    oneWay: oneWay === "yes" || undefined,
  }));
  if (form === "lanes") return { lanes };
  const square = (): (number | null)[][] => ports.map((_, from) => ports.map((_, to) => (from === to ? 0 : null)));
  const [index, time, cost] = [indexByName(ports), square(), square()];
  for (const lane of lanes) {
    const ends = [index.get(lane.from), index.get(lane.to)] as number[];
    for (const [from, to] of lane.oneWay ? [ends] : [ends, ends.toReversed()]) {
      [time[from][to], cost[from][to]] = [lane.time, lane.cost ?? 0];
    }
  }
  return { time, cost };
}
