import { profitTolerance, within } from "../../math/tolerance.js";
import { type Instance, own, portIndexOf, startOf } from "../../model/instance.js";
import { isIdle, type LoggedStop } from "../../model/plan.js";
import { straightDistance } from "../../model/travel.js";
import { counted, distinctFigures, figure, listed, quoted } from "../../model/wording.js";
import { haulsOf } from "../hauls.js";
import { usablePorts } from "../submap.js";
import { portsTrading } from "./forced-sale.js";
import { limitExceeded, withCall } from "./insertion.js";

/** A valid voyage, or with `rate`, `time` and `cargo` a valid loop. */
export interface Candidate {
  profit: number;
  stops: LoggedStop[];
  rate?: number;
  time?: number;
  cargo?: Record<string, number>;
}

/** The rule that forbids any stop at a port, if there is one. */
export function ruleAgainstPort(instance: Instance, port: string): string | undefined {
  const { avoid = [], within: reach = Infinity } = instance.voyage;
  if (avoid.includes(port)) return `avoid forbids ${quoted(port)}`;
  if (usablePorts(instance).some(({ name }) => name === port)) return undefined;
  const [from, to] = [startOf(instance), port].map((name) => portIndexOf(instance).get(name) as number);
  const [lies, limit] = distinctFigures(straightDistance(instance)(from, to), reach);
  return `${quoted(port)} lies ${lies} from the start, and within is ${limit}`;
}

/** The rule or the fact that forbids any sale of a good, if there is one. */
export function ruleAgainstGood(instance: Instance, good: string): string | undefined {
  const { avoidGoods = [], maxUnits, cargo, capacity, maxVolume = Infinity } = instance.voyage;
  const { weight = 1, volume = 0 } = instance.goods.find(({ name }) => name === good) ?? {};
  const noPort =
    usablePorts(instance).length < instance.ports.length ? "no port that avoid and within allow" : "no port";
  if (portsTrading(instance, good, "sell").length === 0) return `${noPort} buys ${quoted(good)}`;
  if (own(cargo, good)) return undefined;
  if (avoidGoods.includes(good)) return `avoidGoods forbids buying ${quoted(good)}`;
  if (maxUnits === 0) return "maxUnits is 0, so nothing can be bought";
  if (portsTrading(instance, good, "buy").length === 0) return `${noPort} sells ${quoted(good)}`;
  for (const [size, limit, measure, setting] of [
    [weight, capacity, "weight", "capacity"],
    [volume, maxVolume, "volume", "maxVolume"],
  ] as const) {
    const [takes, holds] = distinctFigures(size, limit);
    if (!within(size, limit, limit))
      return `one ${quoted(good)} has a ${measure} of ${takes}, and ${setting} is ${holds}`;
  }
  return undefined;
}

/** How the best plan that calls at a port differs from the best of all. */
export function costOfPort(instance: Instance, best: Candidate, other: Candidate, port: string): string {
  const trades = other.stops.some((stop) => stop.port === port && !isIdle(stop));
  const dropped = new Set(routeOf(best).filter((name) => !routeOf(other).includes(name)));
  const place = `${quoted(port)} takes the place of ${listed([...dropped].map(quoted))}`;
  const limit =
    dropped.size > 0 && limitExceeded(instance, routeWithPort(instance, best, port), best.rate !== undefined);
  return [
    ...(dropped.size > 0 ? [limit ? `${limit} leaves no room for one more call, so ${place}` : place] : []),
    ...(trades ? [] : [`nothing is worth trading at ${quoted(port)}`]),
    ...differences(instance, best, other, "trading earns"),
  ].join("; ");
}

/** How the best plan that sells a good differs from the best of all. */
export function costOfGood(instance: Instance, best: Candidate, other: Candidate, good: string): string {
  const hauls = haulsIn(instance, other).filter((haul) => haul.good === good);
  const [units, cost, revenue] = (["units", "cost", "revenue"] as const).map((field) =>
    hauls.reduce((sum, haul) => sum + haul[field], 0),
  );
  const outcome = `${revenue < cost ? "loses" : "earns"} ${figure(Math.abs(revenue - cost))}`;
  const prices = `bought at ${figure(cost / units)} and sold at ${figure(revenue / units)}`;
  return [
    `${quoted(good)} ${outcome} on ${counted(units, "unit")}, ${prices}`,
    ...differences(instance, best, other, "the other goods earn", revenue - cost),
  ].join("; ");
}

function differences(instance: Instance, best: Candidate, other: Candidate, trading: string, apart = 0): string[] {
  const [before, after] = [best, other].map((plan) =>
    haulsIn(instance, plan).reduce((sum, { profit }) => sum + profit, 0),
  );
  const changes: [string, number][] = [
    [trading, after - apart - before],
    ["legs and fees cost", after - other.profit - (before - best.profit)],
    ["a lap takes", (other.time ?? 0) - (best.time ?? 0)],
  ];
  return changes
    .filter(([, change]) => Math.abs(change) > 1e-3 * profitTolerance(best.profit))
    .map(([subject, change]) => `${subject} ${figure(Math.abs(change))} ${change > 0 ? "more" : "less"}`);
}

function haulsIn(instance: Instance, plan: Candidate) {
  return haulsOf(instance, plan.stops, plan.rate === undefined ? undefined : plan);
}

function routeOf({ stops }: Candidate): string[] {
  return stops.map(({ port }) => port);
}

/** The best plan's route, closed if it is a loop's, with a call at the port where it takes the least time. */
export function routeWithPort(instance: Instance, best: Candidate, port: string): string[] {
  const route = routeOf(best);
  return withCall(instance, best.rate === undefined ? route : [...route, route[0]], port);
}
