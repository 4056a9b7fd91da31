import { checkBounded } from "../model/boundedness.js";
import { checkConsistency } from "../model/consistency.js";
import { amount, optional, recordOf, shape, text, whole } from "../model/expect.js";
import { InputError } from "../model/input-error.js";
import { contractsOf, type Instance, portIndexOf } from "../model/instance.js";
import type { Arrival, LoggedStop, Plan, Stop } from "../model/plan.js";
import { Ship } from "../model/ship.js";
import { NO_LEG } from "../model/submap.js";
import { Commons, VoyageReplay } from "../model/voyage-replay.js";
import { distinctFigures, listed, quoted } from "../model/wording.js";
import { type SolveOptions, validateOptions } from "../solvers/interface/options.js";
import type { Result } from "../solvers/interface/result.js";
import { DEFAULT_SECONDS } from "../solvers/runtime/budget.js";
import type { Platform } from "../solvers/threads/platform.js";
import { givenPlan } from "./given-plan.js";
import { byGoodMeant, nameMeant } from "./names.js";
import { afterNews, closedPorts, contractsAfterNews, legsAfterNews, newsText } from "./news.js";
import { contractsAboard, contractsHandled, indexedStops, type Position } from "./position.js";
import { RestOfVoyage } from "./rest-of-voyage.js";
import { type NewsEvent, validateScenario } from "./scenario.js";
import { SharedLimit } from "./shared-limit.js";
import { type Fate, Trader } from "./trader.js";
import { findWayHome } from "./way-home.js";
import { NominalWorld } from "./world.js";

/** Where the old plan breaks a rule, the search for a valid rest leaves this share of the limit for a way home. */
const WAY_HOME_SHARE = 0.3;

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
  /** The contracts on board on arrival, if there are any. */
  aboard?: string[];
  /** Where cash or clock was given. `check` then judges the stops from there on. */
  arrival?: Arrival;
  /** Where no rest keeps every rule: the whole voyage, with the quickest way to its end. */
  wayHome?: WayHome;
};

export interface WayHome {
  profit: number;
  finalCapital: number;
  /** `home` if it is in time, and breaks another rule. */
  fate: Fate;
  /** How far it runs past the time limit. */
  lateBy: number;
  stops: LoggedStop[];
}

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
  const [at, position] = positionOn(instance, events, plan, now);
  const [closed, changed] = [closedPorts(events), afterNews(instance, events, position.past)];
  const changes = { isClosed: (port: string) => closed.has(port), legs: legsAfterNews(events) };
  const rest = new RestOfVoyage(changed, position, changes);
  for (const restCase of rest.cases) checkBounded(restCase.instance, false);
  const world = new NominalWorld(changed, (from, to, leg) =>
    closed.has(to) ? NO_LEG : (changes.legs?.(from, to, leg) ?? leg),
  );
  const follow = (onward: readonly Stop[]) =>
    new Trader(world, world, position, true).adopt(indexedStops(world, onward)).sailToEnd();

  const carried = follow(position.ahead);
  const aboard = contractsAboard(changed, position.past).map(({ name }) => name);
  const isOwnWord = now.cash !== undefined || now.clock !== undefined || plan.arrival !== undefined;
  const about = {
    at,
    carryOn: { profit: carried.profit, fate: carried.fate, valid: rest.allows(carried.log) },
    news: events.map(newsText),
    ...(aboard.length > 0 && { aboard }),
  };
  const arrival = isOwnWord && { arrival: { stop: at, cash: position.cash, clock: position.clock } };
  const initial = { stops: carried.fate === "stranded" ? position.ahead : carried.log };
  const limit = new SharedLimit(validateOptions(options, ""), DEFAULT_SECONDS);
  const result = await (about.carryOn.valid
    ? rest.solve(platform, { ...options, initial })
    : limit.spend(1 - WAY_HOME_SHARE, (limits) => rest.solve(platform, { ...limits, initial })));
  if (result.profit !== null) {
    const stops = [...position.past, ...follow(result.stops).stops];
    return { ...result, ...about, ...arrival, gain: result.profit - carried.profit, stops };
  }
  const way = await findWayHome(platform, limit, changed, position, changes);
  if (way.length === 0) return { ...result, ...about, gain: null };
  const { profit, cash: finalCapital, fate, stops, ship } = follow(way);
  const lateBy = Math.max(0, ship.elapsed - (instance.voyage.maxTime ?? Infinity));
  const wayHome = { profit, finalCapital, fate, lateBy, stops: [...position.past, ...stops] };
  return { ...result, ...about, gain: null, wayHome };
}

/** The present stop's index, and the trader's state there: as given, or else as the replay of the plan has it. */
function positionOn(
  instance: Instance,
  events: readonly NewsEvent[],
  plan: Plan,
  now: Present,
): [number, Position & { past: LoggedStop[]; ahead: LoggedStop[] }] {
  // A plan that an earlier replanning made may carry contracts that came as news.
  const known = contractsOf(instance);
  const fresh = contractsAfterNews(instance, events).filter(({ name }) => !known.has(name));
  const contracts = [...known.values(), ...fresh.map((contract) => ({ ...contract, required: false }))];
  const planned = { ...instance, contracts };
  const isKnown = [now.cash, now.cargo, now.clock].every((figure) => figure !== undefined);
  const { stops } = givenPlan(planned, plan, { asRecord: isKnown, underWay: true });
  const at = stopIndex(instance, stops, nameMeant("port", now.at, instance.ports, "at"), now.stop);
  if (!isKnown && at < (plan.arrival?.stop ?? 0))
    throw new InputError("at", "is before the arrival that the plan states. Give cash, cargo and clock.");
  const voyage = new VoyageReplay(planned, { stops }, new Commons(planned), plan.arrival);
  while (voyage.stops.length < at) voyage.makeStop();
  const { profit, pledged, hold, clock } = voyage.ship;
  const position = {
    past: stops.slice(0, at),
    ahead: stops.slice(at),
    port: stops[at].port,
    cash: now.cash ?? instance.voyage.capital - pledged + profit,
    cargo: now.cargo ? byGoodMeant(now.cargo, instance.goods, "cargo") : Object.fromEntries(hold),
    clock: now.clock ?? stops[at].arrival ?? clock,
  };
  checkConsistency({ ...instance, voyage: { ...instance.voyage, cargo: position.cargo } }, false);
  checkPosition({ ...instance, contracts: contractsAfterNews(instance, events) }, position);
  return [at, position];
}

function checkPosition(instance: Instance, { past, port, cargo, clock }: Position): void {
  const { startTime = 0 } = instance.voyage;
  if (clock < startTime) {
    const [reads, began] = distinctFigures(clock, startTime);
    throw new InputError("clock", `is ${reads}, and the voyage began at ${began}. Give the time on that clock.`);
  }
  const unloaded = contractsHandled(past, "unload");
  const lost = [...contractsHandled(past, "load")].find(
    (name) => !unloaded.has(name) && !contractsOf(instance).has(name),
  );
  if (lost !== undefined) {
    const advice = "Give the news that brought it, and none that withdraws it.";
    throw new InputError("events", `${quoted(lost)} is on board, and is not among the contracts. ${advice}`);
  }
  const ship = new Ship(instance, cargo);
  for (const { weight = 0, volume = 0 } of contractsAboard(instance, past)) {
    ship.consigned.weight += weight;
    ship.consigned.volume += volume;
  }
  ship.checkHold();
  const [breach] = ship.violations;
  if (breach)
    throw new InputError("cargo", `with the contracts on board at ${quoted(port)}, ${breach.message}. Carry less.`);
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
  const { end = port } = instance.voyage;
  if (at === last && (staysHome || portIndexOf(instance).has(end)))
    throw new InputError("at", `the voyage ends at ${quoted(port)}. Name an earlier stop.`);
  return at;
}
