import { amount, optional, recordOf, shape, text, whole } from "../model/expect.js";
import { InputError } from "../model/input-error.js";
import { ANYWHERE, endOf, type Instance } from "../model/instance.js";
import type { LoggedStop, Plan } from "../model/plan.js";
import { replay } from "../model/replay.js";
import { validateInstance } from "../model/validate.js";
import { quoted, unknownName } from "../model/wording.js";
import type { SolveOptions } from "../solvers/options.js";
import type { Result } from "../solvers/result.js";
import { solveOn } from "../solvers/solve.js";
import type { Platform } from "../solvers/threads/platform.js";
import { departureOf, type LegChange, restOfVoyage, withPorts } from "./rest-of-voyage.js";
import { type NewsEvent, validateScenario } from "./scenario.js";
import { atTheStart, type Fate, ordersOf, type Position, Ship, sailThrough } from "./ship.js";
import { soundReplay } from "./simulate.js";
import { Chart } from "./world.js";

/** The trader has arrived `at` a port and paid its fee, and has not traded yet. What is left out is as the plan has it. */
interface Present {
  at: string;
  cash?: number;
  cargo?: Record<string, number>;
  /** The time of arrival. */
  clock?: number;
}

export interface ReplanOptions extends Present, Omit<SolveOptions, "route" | "initial" | "top"> {
  events?: NewsEvent[];
}

/** A result for the whole voyage: the stops already made, and the best rest from stop `at`. */
export type Replanning = Result & {
  at: number;
  /** What keeping to the old plan would come to, and whether that keeps every rule. */
  carryOn: { profit: number; fate: Fate; valid: boolean };
  /** The profit less that of carrying on; `null` without a plan. */
  gain: number | null;
};

const present = shape<Present>({
  at: text,
  cash: optional(amount),
  cargo: optional(recordOf(whole)),
  clock: optional(amount),
});

export async function replanOn(
  platform: Platform,
  instance: Instance,
  plan: Plan,
  given: ReplanOptions,
): Promise<Replanning> {
  const { at: port, cash, cargo, clock, events, ...options } = given;
  const now = present({ at: port, cash, cargo, clock }, "");
  const changed = afterNews(instance, validateScenario({ events }, instance).events ?? []);
  const { stops } = soundReplay(instance, plan);
  const at = stops.findIndex((stop) => stop.port === now.at);
  if (at < 0) throw new InputError("at", unknownName("stop", now.at, new Set(stops.map((stop) => stop.port))));
  if (at === stops.length - 1 && endOf(instance) !== ANYWHERE)
    throw new InputError("at", `the voyage ends at ${quoted(now.at)}. Name an earlier stop.`);

  const planned = arrivalAt(instance, stops, at);
  const position = {
    visited: planned.visited,
    cash: now.cash ?? planned.cash,
    cargo: now.cargo ?? planned.cargo,
    clock: now.clock ?? planned.clock,
  };
  const rest = validateInstance(restOfVoyage(changed, position));
  const chart = new Chart(changed);
  const carried = sailThrough(new Ship(chart, chart, position, true), ordersOf(chart, stops.slice(at)));
  const initial = { stops: carried.log.length > 1 ? carried.log : [...carried.log, { port: now.at }] };
  const carryOn = {
    profit: carried.cash - instance.voyage.capital,
    fate: carried.fate,
    valid: replay(rest, initial).valid,
  };

  const result = await solveOn(platform, rest, {
    ...options,
    initial: carried.fate === "stranded" ? { stops: stops.slice(at) } : initial,
  });
  if (result.profit === null) {
    const isOverdue = departureOf(instance, position) > (instance.voyage.maxTime ?? Infinity);
    return { ...result, ...(isOverdue && { reason: "the deadline has passed" }), at, carryOn, gain: null };
  }
  // An open voyage that is best ended here has no second stop to list.
  const endsHere = at > 0 && result.stops[1].port === now.at;
  const leaves = endsHere ? position.clock : departureOf(instance, position);
  const onward = result.stops.slice(0, endsHere ? 1 : undefined).map((stop) => ({ ...stop, time: stop.time + leaves }));
  const earlier = rest.voyage.capital - instance.voyage.capital;
  const [profit, upperBound] = [
    result.profit + earlier,
    result.upperBound === null ? null : result.upperBound + earlier,
  ];
  const note = at === 0 ? result.note : undefined;
  return {
    ...result,
    profit,
    upperBound,
    note,
    at,
    carryOn,
    gain: profit - carryOn.profit,
    stops: [...stops.slice(0, at), ...onward],
  };
}

/** The plan's own position on arriving at a stop. */
function arrivalAt(instance: Instance, stops: readonly LoggedStop[], at: number): Position {
  const chart = new Chart(instance);
  const ship = new Ship(chart, chart, atTheStart(chart, stops[0].port));
  const voyage = ship.sail(ordersOf(chart, stops));
  for (let stop = 0; stop <= at; stop++) voyage.next();
  return ship.position;
}

/** The instance as the news leaves it. Nothing can sail to a closed port, and nothing is traded there. */
export function afterNews(instance: Instance, events: readonly NewsEvent[]): Instance {
  const closed = new Set(events.flatMap(({ port, closed }) => (closed && port !== undefined ? [port] : [])));
  const ports = instance.ports.map((port) => {
    const market = new Map(Object.entries(closed.has(port.name) ? {} : (port.market ?? {})));
    for (const { port: name, good, ...figures } of closed.has(port.name) ? [] : events) {
      if (name === port.name && good !== undefined) market.set(good, { ...market.get(good), ...figures });
    }
    return { ...port, market: Object.fromEntries(market) };
  });
  const legNews = events.filter(({ from }) => from !== undefined);
  const change: LegChange = (from, to, time, cost) => {
    let leg: [number, number] | null = closed.has(to) ? null : [time, cost];
    for (const news of legNews) {
      if (!leg || news.from !== from || news.to !== to) continue;
      leg = news.closed
        ? null
        : [(news.time ?? leg[0]) + (news.delay ?? 0), news.cost ?? (leg[1] < Infinity ? leg[1] : 0)];
    }
    return leg;
  };
  return withPorts({ ...instance, ports }, () => true, closed.size + legNews.length > 0 ? change : undefined);
}
