import { optional } from "../model/expect.js";
import { type Instance, own } from "../model/instance.js";
import type { LoggedStop, Stop } from "../model/plan.js";
import { BOTH_SIDES, mapQuotes, withPricesScaled, withUnitsScaled } from "../model/quotes.js";
import { replay, type Verdict } from "../model/replay.js";
import { solveOn } from "../solvers/entry/solve.js";
import type { SolveOptions } from "../solvers/interface/options.js";
import type { Result, Solved } from "../solvers/interface/result.js";
import type { Platform } from "../solvers/threads/platform.js";
import { haulsOf } from "./hauls.js";
import { atTheStart, indexedStops } from "./position.js";
import { SampledWorld } from "./sampled-world.js";
import { type Uncertainty, validateScenario } from "./scenario.js";
import { defaultRuns, horizonOf, MS_BETWEEN_PAUSES, runCount } from "./simulate.js";
import {
  type Difference,
  differenceOf,
  type Outcomes,
  type Statistics,
  statisticsOf,
  worstTenthOf,
} from "./statistics.js";
import { Trader } from "./trader.js";
import { NominalWorld } from "./world.js";

const DEFAULT_RUNS = 1000;
const DEFAULT_ITERATIONS = 40_000;
/** How many standard deviations each pessimistic forecast moves the prices against the trader. */
const PESSIMISM = [0.1, 0.25, 0.5, 0.9, 1.4];
const ALTERNATIVES = 3;
const MOST_TRIMS = 60;
/** The shares of the time by which the ordinary plan has been sailed, and a plan has been chosen. */
const SHARE_AT = { firstPlan: 0.45, choice: 0.8 };

export interface AverseOptions extends SolveOptions {
  uncertainty?: Uncertainty;
  /** The worlds to choose on; four times as many fresh ones then give the figures. Default: 1,000, as far as there is time. */
  runs?: number;
}

export interface RiskComparison {
  /** The number of fresh worlds behind the figures. */
  runs: number;
  averse: Statistics;
  ordinary: Statistics & { profit: number; stops: LoggedStop[] };
  /** The averse plan less the ordinary one. */
  gain: Difference;
}

/** Its status is never `optimal`: nothing proves that no plan has a better worst tenth. */
export type AverseResult = Result & { risk?: RiskComparison };

/**
 * Tries the ordinary plan, its runners-up and the plans for several pessimistic forecasts on sampled worlds, keeping to the plan,
 * and then trims the winner's hauls while that lifts the worst tenth.
 */
export async function solveAverseOn(
  platform: Platform,
  instance: Instance,
  given: AverseOptions,
): Promise<AverseResult> {
  const began = performance.now();
  const { uncertainty: wanted, runs: wantedRuns, top: _, ...options } = given;
  const { uncertainty = {} } = validateScenario({ uncertainty: wanted }, instance);
  const givenRuns = optional(runCount)(wantedRuns, "runs");
  const solveFor = (variant: Instance, share: number, initial = options.initial): Promise<Result> => {
    const iterations = options.iterations ?? (options.seconds ? undefined : DEFAULT_ITERATIONS);
    const limits = {
      seconds: options.seconds && share * options.seconds,
      iterations: iterations && Math.ceil(3 * share * iterations),
    };
    return solveOn(platform, variant, { ...options, ...limits, initial, top: share > 0.1 ? undefined : ALTERNATIVES });
  };
  const ordinary = await solveFor(instance, 1 / 3);
  if (ordinary.profit === null) return ordinary;

  let runs = givenRuns ?? defaultRuns(DEFAULT_RUNS, ordinary);
  const firstToChooseOn = 4 * runs;
  const isPast = (share: number): boolean =>
    Boolean(options.signal?.aborted) || performance.now() - began > 1000 * share * (options.seconds ?? Infinity);
  const nominal = new NominalWorld(instance);
  /** Sails the plans through the same worlds, at least one, until this share of the time has gone. */
  const sail = async (plans: readonly (readonly Stop[])[], first: number, count: number, share: number) => {
    const indexed = plans.map((stops) => indexedStops(nominal, stops));
    const outcomes = plans.map((): Outcomes => ({ profits: [], fates: [] }));
    for (let run = first, lastPause = -Infinity; run < first + count && (run === first || !isPast(share)); run++) {
      const world = new SampledWorld(nominal, uncertainty, horizonOf(instance, ordinary), options.seed ?? 1, run);
      for (const [index, stops] of plans.entries()) {
        const trader = new Trader(nominal, world, atTheStart(nominal, stops[0].port));
        const { profit, fate } = trader.adopt(indexed[index]).sailToEnd();
        outcomes[index].profits.push(profit);
        outcomes[index].fates.push(fate);
      }
      if (performance.now() - lastPause < MS_BETWEEN_PAUSES) continue;
      await platform.pause();
      lastPause = performance.now();
    }
    return outcomes;
  };
  let best = { verdict: replay(instance, ordinary), worstTenth: -Infinity };
  const tried = new Set<string>();
  const isOver = (): boolean => isPast(SHARE_AT.choice);
  const consider = async (stops: readonly Stop[]): Promise<boolean> => {
    const verdict = replay(instance, { stops });
    const key = JSON.stringify(verdict.stops);
    if (!verdict.valid || tried.has(key) || (tried.size > 0 && isOver())) return false;
    tried.add(key);
    // The worlds to choose on come after those that give the figures. The first plan settles how many there is time for.
    const isFirst = tried.size === 1;
    const [{ profits }] = await sail([stops], firstToChooseOn, runs, isFirst ? SHARE_AT.firstPlan : SHARE_AT.choice);
    if (isFirst) runs = profits.length;
    const worstTenth = profits.length < runs ? -Infinity : worstTenthOf(profits);
    if (worstTenth <= best.worstTenth) return false;
    best = { verdict, worstTenth };
    return true;
  };

  await consider(ordinary.stops);
  const home = ordinary.stops[0].port;
  if (!options.route) await consider((await solveOn(platform, instance, { route: [home, home], threads: 1 })).stops);
  for (const pessimism of [0, ...PESSIMISM]) {
    const found = isOver()
      ? undefined
      : await solveFor(pessimistic(instance, uncertainty, pessimism), 0.05, { stops: best.verdict.stops });
    if (found && found.profit !== null)
      for (const { stops } of [found, ...(found.alternatives ?? [])]) await consider(stops);
  }
  for (let trims = 0, improved = true; improved && !isOver(); ) {
    improved = false;
    for (const stops of trimmed(instance, best.verdict)) {
      if (improved || trims++ >= MOST_TRIMS || isOver()) break;
      improved = await consider(stops);
    }
  }
  const [chosen, plain] = await sail([best.verdict.stops, ordinary.stops], 0, firstToChooseOn, 1);
  const risk = {
    runs: chosen.profits.length,
    averse: statisticsOf(chosen),
    ordinary: { profit: ordinary.profit, ...statisticsOf(plain), stops: ordinary.stops },
    gain: differenceOf(chosen.profits, plain.profits),
  };
  return { ...resultOf(instance, ordinary, best.verdict), seconds: (performance.now() - began) / 1000, risk };
}

function resultOf(
  { voyage }: Instance,
  { solver, upperBound, target }: Solved,
  { profit, finalCapital, stops }: Verdict,
): Omit<Solved, "seconds"> {
  const reached = target && {
    target: target === "met" && profit < (voyage.profitTarget ?? 0) ? ("missed" as const) : target,
  };
  return { version: 1, status: "feasible", solver, profit, finalCapital, upperBound, ...reached, stops };
}

/** The instance as it would be if prices, limits and storms all went somewhat against the trader. */
function pessimistic(instance: Instance, uncertainty: Uncertainty, pessimism: number): Instance {
  const { volatility = 0, goods, shortageChance = 0, shortage = 0.5, stormChance = 0, stormDelay = 0.5 } = uncertainty;
  const left = 1 - shortage * Math.min(1, 2 * pessimism * Math.sqrt(shortageChance));
  const { ports } = mapQuotes(instance, (listed, _, good) => {
    const factor = Math.exp((pessimism * (own(goods, good) ?? volatility)) / 2);
    const against = { buy: factor, sell: 1 / factor };
    return BOTH_SIDES.reduce(
      (quote, side) => withUnitsScaled(withPricesScaled(quote, side, against[side]), side, left),
      listed,
    );
  });
  const { maxTime } = instance.voyage;
  return {
    ...instance,
    ports,
    voyage: { ...instance.voyage, maxTime: maxTime && maxTime / (1 + pessimism * stormDelay * Math.sqrt(stormChance)) },
  };
}

/** The plan with one haul dropped or halved, the least profitable hauls first. */
function* trimmed(instance: Instance, { stops }: Verdict): Generator<Stop[]> {
  for (const { good, units, fromStop, toStop } of haulsOf(instance, stops).sort((a, b) => a.profit - b.profit)) {
    for (const cut of fromStop === null ? [] : new Set([units, Math.ceil(units / 2)])) {
      const less = (trades: Record<string, number>) =>
        Object.fromEntries(Object.entries({ ...trades, [good]: trades[good] - cut }).filter(([, left]) => left > 0));
      yield stops.map(({ port, sell, buy, contracts }, stop) => ({
        port,
        contracts,
        sell: stop === toStop ? less(sell) : sell,
        buy: stop === fromStop ? less(buy) : buy,
      }));
    }
  }
}
