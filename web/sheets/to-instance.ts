import type { Good, Instance, Lane, Order, Port, Quote, Travel, Waypoint } from "../../src/model/instance.js";
import { indexByName } from "../../src/model/instance.js";
import { isEmpty, type Row, type Sheets } from "./columns.js";
import type { Form } from "./travel-form.js";

/** The rows with anything in them, as what they stand for. Only sheets without faults may be read so. */
function filled<Meaning>(rows: readonly Row[]): Meaning[] {
  return rows.filter((row) => !isEmpty(row)) as Meaning[];
}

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
  const waypoints = filled<Waypoint>(sheets.waypoints);
  return {
    ports: ports.map((port) => ({ ...port, market: Object.fromEntries(markets.get(port.name) ?? []) })),
    goods: filled<Good>(sheets.goods),
    waypoints: waypoints.length > 0 ? waypoints : undefined,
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
