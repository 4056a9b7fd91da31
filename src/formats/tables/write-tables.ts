import { InputError } from "../../model/input-error.js";
import type { Contract, FleetShip, Instance, Port, Quote, Travel } from "../../model/instance.js";
import { quoted } from "../../model/wording.js";
import { CONTRACT_FIELDS, COORDINATES, PORT_FIELDS, SHIP_FIELDS } from "./headers.js";
import { NEVER } from "./instance/windows-table.js";

export type PlainCell = string | number | boolean | undefined;
type Row = Readonly<Record<string, PlainCell>>;

/** An instance as the tables that read back to it. */
export function tablesOf(instance: Instance): Record<string, PlainCell[][]> {
  const { ports, goods, waypoints, travel, contracts, fleet } = instance;
  const named = (key: string, items: readonly { name: string }[]) =>
    items.map((item) => ({ ...item, [key]: item.name }) as Row);
  return {
    market: marketTable(instance),
    ports: tableOf(named("port", ports), ["port", "system", "region", ...PORT_FIELDS], ["port", "fee", "stay"]),
    goods: tableOf(named("good", goods), ["good", "weight", "volume"], ["good", "weight"]),
    ...(travel.time && { legs: legTable(instance) }),
    ...(travel.lanes && { lanes: laneTable(instance) }),
    ...(waypoints && { waypoints: tableOf(named("waypoint", waypoints), ["waypoint", ...COORDINATES], ["waypoint"]) }),
    ...(ports.some(({ windows }) => windows) && { windows: windowTable(ports) }),
    ...(contracts && { contracts: contractTable(contracts) }),
    ...(fleet && {
      fleet: tableOf(fleet.flatMap(shipRows), ["ship", ...SHIP_FIELDS], ["ship", "capital", "capacity"]),
    }),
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

/** The shared travel, and that of each ship with one of these fields of its own. */
function travelsOf(
  { travel, fleet = [] }: Instance,
  fields: readonly (keyof Travel)[],
): [ship: string | undefined, Travel][] {
  const others = fleet.filter((ship) => fields.some((field) => ship.travel?.[field]));
  return [[undefined, travel], ...others.map((ship): [string, Travel] => [ship.name, { ...travel, ...ship.travel }])];
}

function legTable(instance: Instance): PlainCell[][] {
  const { ports } = instance;
  const travels = travelsOf(instance, ["time", "cost"]);
  const [hasCosts, hasShips] = [travels.some(([, { cost }]) => cost), travels.length > 1];
  const rowOf = (ends: PlainCell[], [time, cost]: PlainCell[], ship: PlainCell) => [
    ...ends,
    time,
    ...(hasCosts ? [cost] : []),
    ...(hasShips ? [ship] : []),
  ];
  const rows = [rowOf(["from", "to"], ["time", "cost"], "ship")];
  for (const [ship, { time = [], cost }] of travels) {
    for (const [from, origin] of ports.entries()) {
      for (const [to, destination] of ports.entries()) {
        const figures = cost ? [time[from][to], cost[from][to]] : [time[from][to]];
        // Without any row, a ship would have the shared legs.
        const goesWithoutSaying =
          figures.every((figure) => figure === (from === to ? 0 : null)) && !(hasShips && from + to === 0);
        if (!goesWithoutSaying)
          rows.push(
            rowOf(
              [origin.name, destination.name],
              figures.map((figure) => figure ?? "none"),
              ship,
            ),
          );
      }
    }
  }
  return rows;
}

function laneTable(instance: Instance): PlainCell[][] {
  const rows = travelsOf(instance, ["lanes"]).flatMap(([ship, { lanes = [] }]) => {
    if (ship !== undefined && lanes.length === 0)
      throw new InputError(
        "",
        `the ship ${quoted(ship)} has an empty list of lanes, which tables cannot say. Write JSON instead.`,
      );
    return lanes.map(({ oneWay, ...lane }) => ({ ...lane, "one way": oneWay, ship }));
  });
  return tableOf(rows, ["from", "to", "time", "cost", "one way", "ship"], ["from", "to", "time"]);
}

function windowTable(ports: readonly Port[]): PlainCell[][] {
  const rows = ports.flatMap(({ name: port, windows }): Row[] =>
    windows?.length === 0
      ? [{ port, from: NEVER }]
      : (windows ?? []).map((window) => ({ port, ...(window.to === undefined && { from: 0 }), ...window })),
  );
  const fields = ["port", "from", "to", "every"];
  return tableOf(rows, fields, fields);
}

/** Each ship that may carry a contract has a row below it, with its own terms. */
function contractTable(contracts: readonly Contract[]): PlainCell[][] {
  const rows = contracts.flatMap(({ name: contract, ships, ...terms }): Row[] => {
    const own = Object.entries(ships ?? {}).map(([ship, terms]) => ({ contract, ships: ship, ...terms }));
    return [{ contract, ...terms, ...(ships && own.length === 0 && { ships: "none" }) }, ...own];
  });
  const always = ["contract", "from", "to", "reward"];
  return tableOf(rows, [...always, ...CONTRACT_FIELDS, "ships"], [...always, "weight"]);
}

/** Lists go on in further rows. */
function shipRows({ name: ship, travel, ...settings }: FleetShip): Row[] {
  const rows: Record<string, PlainCell>[] = [{ ship }];
  for (const [field, value] of Object.entries({ ...settings, ...ratesOf(travel ?? {}) })) {
    cellsOf(value).forEach((cell, index) => {
      rows[index] = { ...rows[index], ship, [field]: cell ?? "none" };
    });
  }
  return rows;
}

function ratesOf({ time: _time, cost: _cost, lanes: _lanes, ...rates }: Travel) {
  return rates;
}

/** A list has a cell for each item, and an empty one if it has none. */
function cellsOf(value: PlainCell | object): PlainCell[] {
  if (typeof value !== "object") return value === undefined ? [] : [value];
  const items = Array.isArray(value) ? value : Object.entries(value).map(([key, figure]) => `${key}=${figure}`);
  return items.length > 0 ? items : [undefined];
}

function settingRows({ name, description, units, voyage, travel, ports }: Instance): PlainCell[][] {
  const hasFreeOrder = ports.some(({ market = {} }) =>
    Object.values(market).some(({ asks = [], bids = [] }) => [...asks, ...bids].some(({ price }) => price === 0)),
  );
  const entries = {
    name,
    description,
    units,
    ...voyage,
    ...ratesOf(travel),
    zeroPrice: hasFreeOrder ? "free" : undefined,
  };
  return Object.entries(entries).flatMap(([setting, value]) => cellsOf(value).map((cell) => [setting, cell]));
}
