import type { Instance } from "../../src/model/instance.js";
import type { Row, SheetName, Sheets } from "./columns.js";
import { formOf } from "./travel-form.js";

const SIDES = { asks: "ask", bids: "bid" } as const;

function quotesOf({ ports }: Instance) {
  return ports.flatMap(({ name: port, market = {} }) =>
    Object.entries(market).map(([good, quote]) => ({ port, good, quote })),
  );
}

function legRows(instance: Instance): Row[] {
  const { ports, travel } = instance;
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
  ports: ({ ports }) => ports.map(({ market: _, ...port }) => port as unknown as Row),
  goods: ({ goods }) => goods.map((good) => ({ ...good })),
  legs: legRows,
  waypoints: ({ waypoints = [] }) => waypoints.map((waypoint) => ({ ...waypoint })),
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
