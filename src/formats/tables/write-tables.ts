import type { Instance, Lane, Quote } from "../../model/instance.js";
import { COORDINATES, PORT_FIELDS } from "./headers.js";

export type PlainCell = string | number | boolean | undefined;
type Row = Readonly<Record<string, PlainCell>>;

/** An instance as the tables that read back to it. */
export function tablesOf(instance: Instance): Record<string, PlainCell[][]> {
  const { ports, goods, waypoints, travel } = instance;
  const named = (key: string, items: readonly { name: string }[]) =>
    items.map((item) => ({ ...item, [key]: item.name }) as Row);
  return {
    market: marketTable(instance),
    ports: tableOf(named("port", ports), ["port", ...PORT_FIELDS], ["port", "fee", "stay"]),
    goods: tableOf(named("good", goods), ["good", "weight", "volume"], ["good", "weight"]),
    ...(travel.time && { legs: legRows(instance, travel.time) }),
    ...(travel.lanes && { lanes: laneTable(travel.lanes) }),
    ...(waypoints && { waypoints: tableOf(named("waypoint", waypoints), ["waypoint", ...COORDINATES], ["waypoint"]) }),
    voyage: [["setting", "value"], ...settingRows(instance)],
  };
}

/** The columns that any row fills, and those that a template `always` shows. */
function tableOf(rows: readonly Row[], fields: readonly string[], always: readonly string[]): PlainCell[][] {
  const shown = fields.filter((field) => always.includes(field) || rows.some((row) => row[field] !== undefined));
  return [shown, ...rows.map((row) => shown.map((field) => row[field]))];
}

function marketTable({ ports }: Instance): PlainCell[][] {
  const rows = ports.flatMap(({ name, market = {} }) =>
    Object.entries(market).flatMap(([good, quote]) => quoteRows(name, good, quote)),
  );
  const [orders, prices] = [
    ["side", "price", "units"],
    ["ask", "bid", "supply", "demand"],
  ];
  const always = [
    ...(rows.some(({ side }) => side !== undefined) ? orders : []),
    ...(rows.length === 0 || rows.some(({ side }) => side === undefined) ? prices : []),
  ];
  return tableOf(rows, ["port", "good", ...orders, ...prices, "impact", "lot"], ["port", "good", ...always]);
}

/** A row for each order, and one without a side for single prices. An empty book is an order without a price. */
function quoteRows(port: string, good: string, { asks, bids, ...single }: Quote): Row[] {
  const orders = Object.entries({ ask: asks, bid: bids }).flatMap(([side, book]) =>
    (book?.length === 0 ? [{}] : (book ?? [])).map((order) => ({ port, good, side, ...order })),
  );
  return orders.length > 0 && Object.keys(single).length === 0 ? orders : [{ port, good, ...single }, ...orders];
}

function legRows({ ports, travel: { cost } }: Instance, time: (number | null)[][]): PlainCell[][] {
  const rows: PlainCell[][] = [["from", "to", "time", ...(cost ? ["cost"] : [])]];
  for (const [from, origin] of ports.entries()) {
    for (const [to, destination] of ports.entries()) {
      const figures = cost ? [time[from][to], cost[from][to]] : [time[from][to]];
      const goesWithoutSaying = figures.every((figure) => figure === (from === to ? 0 : null));
      if (!goesWithoutSaying) rows.push([origin.name, destination.name, ...figures.map((figure) => figure ?? "none")]);
    }
  }
  return rows;
}

function laneTable(lanes: readonly Lane[]): PlainCell[][] {
  const rows = lanes.map(({ oneWay, ...lane }) => ({ ...lane, "one way": oneWay }));
  return tableOf(rows, ["from", "to", "time", "cost", "one way"], ["from", "to", "time"]);
}

function settingRows({ name, description, units, voyage, travel, ports }: Instance): PlainCell[][] {
  const { time: _time, cost: _cost, lanes: _lanes, ...rates } = travel;
  const hasFreeOrder = ports.some(({ market = {} }) =>
    Object.values(market).some(({ asks = [], bids = [] }) => [...asks, ...bids].some(({ price }) => price === 0)),
  );
  const entries = { name, description, units, ...voyage, ...rates, zeroPrice: hasFreeOrder ? "free" : undefined };
  return Object.entries(entries).flatMap(([setting, value]): PlainCell[][] => {
    if (typeof value !== "object") return value === undefined ? [] : [[setting, value]];
    const items = Array.isArray(value) ? value : Object.entries(value).map(([key, figure]) => `${key}=${figure}`);
    return (items.length > 0 ? items : [undefined]).map((item) => [setting, item]);
  });
}
