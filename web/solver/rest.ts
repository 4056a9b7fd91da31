// The rest of a voyage under way, whatever has happened to it and to its settings since it set out.
import { profitTolerance } from "../../src/math/tolerance.js";
import { ANYWHERE, type Instance, portIndexOf, portsNamed } from "../../src/model/instance.js";
import type { LoggedStop, Plan, Stop } from "../../src/model/plan.js";
import { replay, type Verdict } from "../../src/model/replay.js";
import { type Replanning, type ReplanOptions, replanOn } from "../../src/scenarios/replan.js";
import type { Result } from "../../src/solvers/interface/result.js";
import type { Platform } from "../../src/solvers/threads/platform.js";

type Limits = Omit<ReplanOptions, keyof Present>;

/** The trader has arrived at a stop and paid its fee, and has not traded yet. */
export type Present = Required<Pick<ReplanOptions, "at" | "stop" | "cash" | "cargo" | "clock">>;

export interface UnderWay {
  /** The plan at the last tick. */
  readonly stops: readonly LoggedStop[];
  readonly present: Present;
  /** Whether the last stop is ticked off too. */
  readonly isOver: boolean;
  /** The rests that were found so far, each as a whole voyage, the latest first. */
  readonly earlier: readonly Plan[];
}

/** What a result has beside, if it is for a voyage under way. Its `gain` is against the plan at the last tick, if that holds. */
export type Rest = Pick<Replanning, "arrival" | "gain" | "wayHome">;

/** `onStart` hears of the known rest that the search begins with. */
export async function restOn(
  platform: Platform,
  whole: Instance,
  { stops: ticked, present, isOver, earlier }: UnderWay,
  limits: Limits,
  onStart: (stops: LoggedStop[], profit: number) => void,
): Promise<Result & Rest> {
  const { stop, cash, clock } = present;
  const [past, arrival] = [ticked.slice(0, stop), { stop, cash, clock }];
  const planned = isOver ? ticked : [...past, ...onward(whole, ticked, stop)];
  // At its last stop a voyage has only sales left to plan.
  const isLast = isOver || (stop === planned.length - 1 && whole.voyage.end !== ANYWHERE);
  const instance = isLast ? { ...whole, voyage: { ...whole.voyage, end: ANYWHERE, maxStops: stop - 1 } } : whole;

  const sailed = (stops: readonly Stop[]) => replay(instance, { stops: [...past, ...stops.slice(stop)] }, arrival);
  const carryOn = sailed(planned);
  const known = earlier.filter(({ stops }) => stops[stop]?.port === present.at).map(({ stops }) => sailed(stops));
  // Of equally good rests, the one that the user has seen last stands.
  const isBetter = (one: { profit: number }, other?: { profit: number }): boolean =>
    !other || one.profit > other.profit + profitTolerance(other.profit);
  let start: Pick<Verdict, "stops" | "profit" | "finalCapital"> | undefined;
  for (const { valid, stops, profit, finalCapital } of [...known, carryOn])
    if (valid && isBetter({ profit }, start)) start = { stops: [...past, ...stops.slice(stop)], profit, finalCapital };
  if (start) onStart(start.stops, start.profit);

  const plan = { stops: start?.stops ?? planned };
  const { at: _, carryOn: __, ...found } = await replanOn(platform, instance, plan, { ...limits, ...present });
  if (found.profit === null) return found;
  const best = isBetter(found, start) ? found : { ...found, ...start };
  return { ...best, gain: carryOn.valid ? best.profit - carryOn.profit : null };
}

/** The plan from a stop on, without what the instance no longer has, and leading to the end that is set now. */
function onward(instance: Instance, stops: readonly Stop[], from: number): Stop[] {
  const { voyage, ports } = instance;
  const contracts = new Set(instance.contracts?.map(({ name }) => name));
  const rest = stops
    .slice(from)
    .filter(({ port }) => portIndexOf(instance).has(port))
    .map((stop) => ({
      ...stop,
      contracts: stop.contracts?.filter(({ load, unload }) => contracts.has(load ?? unload)),
    }));
  if (voyage.end === ANYWHERE) return rest;
  const ends = portsNamed(instance, voyage.end ?? stops[0].port).map((port) => ports[port].name);
  if (ends.includes(rest[rest.length - 1].port)) return rest;
  const call = rest.findIndex(({ port }) => ends.includes(port));
  if (call >= 0) return [...rest.slice(0, call), { ...rest[call], buy: {} }];
  return [...rest.slice(0, Math.max(1, rest.length - 1)), { port: ends[0] }];
}
