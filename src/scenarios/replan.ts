import { checkBounded } from "../model/boundedness.js";
import { checkConsistency } from "../model/consistency.js";
import { amount, optional, recordOf, shape, text, whole } from "../model/expect.js";
import { InputError } from "../model/input-error.js";
import { ANYWHERE, type Instance } from "../model/instance.js";
import type { LoggedStop, Plan } from "../model/plan.js";
import { listed, quoted } from "../model/wording.js";
import type { SolveOptions } from "../solvers/interface/options.js";
import type { Result } from "../solvers/interface/result.js";
import type { Platform } from "../solvers/threads/platform.js";
import { givenPlan } from "./given-plan.js";
import { byGoodMeant, nameMeant } from "./names.js";
import { afterNews, closedPorts, legsAfterNews, newsText } from "./news.js";
import { atTheStart, indexedStops, type Position } from "./position.js";
import { RestOfVoyage } from "./rest-of-voyage.js";
import { type NewsEvent, validateScenario } from "./scenario.js";
import { NO_LEG } from "./submap.js";
import { type Fate, Trader } from "./trader.js";
import { NominalWorld } from "./world.js";

/** The trader has arrived `at` a port and paid its fee, and has not traded yet. What is left out is as the plan has it. */
interface Present {
  at: string;
  /** The index of that stop. It is needed if the plan calls at the port more than once. */
  stop?: number;
  cash?: number;
  cargo?: Record<string, number>;
  /** The time of arrival. */
  clock?: number;
}

/** With `cash`, `cargo` and `clock` all given, the earlier stops are facts, and need not be valid on the instance. */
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
  /** The events taken in, a line for each. */
  news?: string[];
};

const present = shape<Present>({
  at: text,
  stop: optional(whole),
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
  const { at: _, stop, cash, cargo, clock, events: wanted, ...options } = given;
  const now = present({ at: given.at, stop, cash, cargo, clock }, "");
  const { events = [] } = validateScenario({ events: wanted }, instance);
  const isKnown = [now.cash, now.cargo, now.clock].every((figure) => figure !== undefined);
  const { stops } = givenPlan(instance, plan, { asRecord: isKnown });
  const at = stopIndex(instance, stops, nameMeant("port", now.at, instance.ports, "at"), now.stop);
  const planned = isKnown ? undefined : arrivalAt(instance, stops, at);
  const position = {
    past: stops.slice(0, at),
    port: stops[at].port,
    cash: now.cash ?? planned?.cash ?? 0,
    cargo: now.cargo ? byGoodMeant(now.cargo, instance.goods, "cargo") : (planned?.cargo ?? {}),
    clock: now.clock ?? planned?.clock ?? 0,
  };
  checkConsistency({ ...instance, voyage: { ...instance.voyage, cargo: position.cargo } }, false);

  const [changed, closed, legs] = [
    afterNews(instance, events, position.past),
    closedPorts(events),
    legsAfterNews(events),
  ];
  const rest = new RestOfVoyage(changed, position, { isClosed: (port) => closed.has(port), legs });
  for (const restCase of rest.cases) checkBounded(restCase.instance, false);
  const world = new NominalWorld(changed, (from, to, leg) =>
    closed.has(to) ? NO_LEG : (legs?.(from, to, leg) ?? leg),
  );
  const follow = (onward: readonly LoggedStop[]): Trader =>
    new Trader(world, world, position, true).followToEnd(indexedStops(world, onward));

  const carried = follow(stops.slice(at));
  const carryOn = {
    profit: carried.profit,
    fate: carried.fate,
    valid: rest.allows(carried.log),
  };
  const initial = { stops: carried.fate === "stranded" ? stops.slice(at) : carried.log };
  const result = await rest.solve(platform, { ...options, initial });
  const news = events.map(newsText);
  if (result.profit === null) return { ...result, at, carryOn, gain: null, news };
  const joined = [...position.past, ...follow(result.stops).stops];
  return { ...result, at, carryOn, gain: result.profit - carryOn.profit, news, stops: joined };
}

function stopIndex(instance: Instance, stops: readonly LoggedStop[], port: string, stop: number | undefined): number {
  const last = stops.length - 1;
  const atPort = [...stops.keys()].filter((index) => stops[index].port === port);
  if (atPort.length === 0) {
    const ports = [...new Set(stops.map((made) => quoted(made.port)))];
    throw new InputError("at", `${quoted(port)} is no stop of the plan. Use one of ${listed(ports, 20)}.`);
  }
  const calls = atPort.filter((index) => index < last);
  const choice = `${quoted(port)} is stop ${listed(atPort.map(String), 20)} of the plan`;
  if (stop === undefined && calls.length > 1) throw new InputError("at", `${choice}. Say which with stop.`);
  if (stop !== undefined && !atPort.includes(stop)) throw new InputError("stop", `is ${stop}, but ${choice}.`);
  const at = stop ?? atPort[0];
  const staysHome = last === 1 && atPort.length === 2;
  if (at === last && (staysHome || instance.voyage.end !== ANYWHERE))
    throw new InputError("at", `the voyage ends at ${quoted(port)}. Name an earlier stop.`);
  return at;
}

/** The plan's own position on arriving at a stop. */
function arrivalAt(instance: Instance, stops: readonly LoggedStop[], at: number): Position {
  const world = new NominalWorld(instance);
  const trader = new Trader(world, world, atTheStart(world, stops[0].port), true);
  const voyage = trader.follow(indexedStops(world, stops));
  for (let stop = 0; stop <= at; stop++) voyage.next();
  return trader.position;
}
