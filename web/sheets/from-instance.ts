import type { Contract, FleetShip, Instance } from "../../src/model/instance.js";
import { COLUMNS, NEVER, type Row, type SheetName, type Sheets } from "./columns.js";
import { listText } from "./names.js";
import { formOf } from "./travel-form.js";

const SIDES = { asks: "ask", bids: "bid" } as const;

function quotesOf({ ports }: Instance) {
  return ports.flatMap(({ name: port, market = {} }) =>
    Object.entries(market).map(([good, quote]) => ({ port, good, quote })),
  );
}

function legRows(instance: Instance): Row[] {
  const { ports, travel } = instance;
  if (formOf(instance) === "none") return [];
  if (travel.lanes) return travel.lanes.map(({ oneWay, ...lane }) => ({ ...lane, oneWay: oneWay ? "yes" : undefined }));
  if (formOf(instance) !== "legs") return [];
  return (travel.time ?? []).flatMap((times, from) =>
    times.flatMap((time, to) => {
      const cost = travel.cost?.[from][to];
      if (from === to || time === null || cost === null) return [];
      return { from: ports[from].name, to: ports[to].name, time, cost, oneWay: "yes" };
    }),
  );
}

function contractRow({ required, ships, ...cells }: Contract): Row {
  const terms = Object.values(ships ?? {});
  return {
    ...cells,
    required: required ? "yes" : undefined,
    ships: ships && listText(Object.keys(ships)),
    more: terms.some((own) => Object.keys(own).length > 0) ? JSON.stringify(ships) : undefined,
  };
}

function shipRow({ travel = {}, cargo, avoid, avoidGoods, ...cells }: FleetShip): Row {
  const hasColumn = ([field]: [string, unknown]): boolean => COLUMNS.fleet.some((column) => column.field === field);
  const others = Object.entries(travel).filter((entry) => !hasColumn(entry));
  return {
    ...cells,
    ...Object.fromEntries(Object.entries(travel).filter(hasColumn)),
    cargo: cargo && listText(Object.entries(cargo).map(([good, units]) => `${good}=${units}`)),
    avoid: avoid && listText(avoid),
    avoidGoods: avoidGoods && listText(avoidGoods),
    more: others.length > 0 ? JSON.stringify(Object.fromEntries(others)) : undefined,
  };
}

const ROWS: Record<SheetName, (instance: Instance) => Row[]> = {
  prices: (instance) =>
    quotesOf(instance).flatMap(({ port, good, quote: { asks, bids, ...single } }) =>
      (asks || bids) && Object.keys(single).length === 0 ? [] : { port, good, ...single },
    ),
  orders: (instance) =>
    quotesOf(instance).flatMap(({ port, good, quote }) =>
      (["asks", "bids"] as const).flatMap((book) =>
        (quote[book] ?? []).map((order) => ({ port, good, side: SIDES[book], ...order })),
      ),
    ),
  ports: ({ ports }) => ports.map(({ market: _, windows: __, ...port }) => port),
  goods: ({ goods }) => goods.map((good) => ({ ...good })),
  legs: legRows,
  // Without a map, an instance's legs and its one waypoint are made up.
  waypoints: (instance) =>
    formOf(instance) === "none" ? [] : (instance.waypoints ?? []).map((waypoint) => ({ ...waypoint })),
  windows: ({ ports }) =>
    ports.flatMap(({ name: port, windows }): Row[] =>
      windows?.length === 0 ? [{ port, from: NEVER }] : (windows ?? []).map((window) => ({ port, ...window })),
    ),
  contracts: ({ contracts = [] }) => contracts.map(contractRow),
  fleet: ({ fleet = [] }) => fleet.map(shipRow),
};

const written = new WeakMap<Instance, Partial<Record<SheetName, Row[]>>>();

/** An instance's sheets, with the changed ones in their place. Each is written out when first read, as some are large. */
export function sheetsOf(instance: Instance, changed: Partial<Sheets>): Sheets {
  const known = written.get(instance) ?? {};
  written.set(instance, known);
  const sheets = {} as Sheets;
  for (const [name, rowsOf] of Object.entries(ROWS) as [SheetName, (typeof ROWS)[SheetName]][]) {
    const get = (): readonly Row[] => {
      if (!changed[name]) known[name] ??= rowsOf(instance);
      return changed[name] ?? known[name] ?? [];
    };
    Object.defineProperty(sheets, name, { get });
  }
  return sheets;
}
