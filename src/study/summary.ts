import { profitTolerance } from "../math/tolerance.js";
import { scoreOf, type Trace, type Trial } from "./trial.js";

/** One solver on one instance, over its seeds. Figures are `null` where no run found a plan. */
export interface SummaryRow {
  readonly instance: string;
  readonly solver: string;
  readonly runs: number;
  /** Runs without a plan, errors included. The profits leave them out. */
  readonly failed: number;
  readonly proved: number;
  readonly bestProfit: number | null;
  readonly meanProfit: number | null;
  /** Only for loops. The profits are then those of a lap, and the gap and the bound speak of the rate. */
  readonly bestRate?: number | null;
  readonly meanRate?: number | null;
  /** How far the mean is below the best of any solver, in percent of that. */
  readonly gap: number | null;
  /** The lowest bound of these runs. */
  readonly upperBound: number | null;
  readonly meanSeconds: number | null;
  /** Runs whose bound, or claim that there is no plan, another run's plan refutes. They give no bound and no proof. */
  readonly refuted?: number;
  /** The first error, if a run had one. */
  readonly error?: string;
}

/** The mean score of one solver's runs against time, from when all of them had a plan. */
export interface Curve {
  readonly instance: string;
  readonly solver: string;
  readonly points: Trace;
}

export function instanceOf({ input, sweep = {} }: Pick<Trial, "input" | "sweep">): string {
  return settingsText(input, sweep);
}

export function settingsText(name: string, settings: object): string {
  const shown = (value: unknown): unknown => (typeof value === "object" ? JSON.stringify(value) : value);
  return [name, ...Object.entries(settings).map(([setting, value]) => `${setting}=${shown(value)}`)].join(" ");
}

export function groupBy<T>(items: Iterable<T>, keyOf: (item: T) => string): Map<string, T[]> {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const group = groups.get(keyOf(item));
    if (group) group.push(item);
    else groups.set(keyOf(item), [item]);
  }
  return groups;
}

export function mean(values: readonly number[]): number | null {
  return values.length === 0 ? null : values.reduce((sum, value) => sum + value) / values.length;
}

function extreme(values: readonly number[], pick: (a: number, b: number) => number): number | null {
  return values.length === 0 ? null : values.reduce((a, b) => pick(a, b));
}

const scoresOf = (trials: readonly Trial[]): number[] =>
  trials.flatMap(({ result }) => (result && scoreOf(result)) ?? []);

export function summarise(trials: readonly Trial[]): SummaryRow[] {
  return [...groupBy(trials, instanceOf).values()].flatMap((all) => {
    const bestOfAll = extreme(scoresOf(all), Math.max);
    return [...groupBy(all, ({ solver }) => solver).values()].map((runs) => rowOf(runs, bestOfAll));
  });
}

function rowOf(runs: readonly Trial[], best: number | null): SummaryRow {
  const bestOfAll = best ?? 0;
  const [{ solver, loop }] = runs;
  const results = runs.flatMap(({ result }) => result ?? []);
  const scores = scoresOf(runs);
  const [bestScore, meanScore] = [extreme(scores, Math.max), mean(scores)];
  const isRefuted = ({ status, upperBound }: (typeof results)[number]): boolean =>
    best !== null && (status === "infeasible" || (upperBound ?? Infinity) < best - profitTolerance(best));
  const trusted = results.filter((result) => !isRefuted(result));
  const bounds = trusted.flatMap(({ upperBound }) => upperBound ?? []);
  // A rate depends on the unit of time, and may well be far below 1.
  const scale = loop ? Math.abs(bestOfAll) || 1 : Math.max(1, Math.abs(bestOfAll));
  return {
    instance: instanceOf(runs[0]),
    solver,
    runs: runs.length,
    failed: runs.length - scores.length,
    proved: trusted.filter(({ status }) => status === "optimal").length,
    bestProfit: results.find((result) => scoreOf(result) === bestScore)?.profit ?? null,
    meanProfit: mean(results.flatMap(({ profit }) => profit ?? [])),
    ...(loop && { bestRate: bestScore, meanRate: meanScore }),
    gap: meanScore === null ? null : Math.max(0, (100 * (bestOfAll - meanScore)) / scale),
    upperBound: extreme(bounds, Math.min),
    meanSeconds: mean(results.map(({ seconds }) => seconds)),
    ...(trusted.length < results.length && { refuted: results.length - trusted.length }),
    error: runs.find(({ error }) => error)?.error,
  };
}

export function curvesOf(trials: readonly Trial[]): Curve[] {
  const traced = trials.filter(({ trace }) => trace?.length);
  return [...groupBy(traced, (trial) => JSON.stringify([instanceOf(trial), trial.solver])).values()].map((runs) => {
    const events = runs.flatMap(({ trace = [] }, run) => trace.map(([seconds, profit]) => ({ seconds, profit, run })));
    const latest = new Map<number, number>();
    const points: Trace = [];
    let total = 0;
    for (const { seconds, profit, run } of events.sort((a, b) => a.seconds - b.seconds)) {
      total += profit - (latest.get(run) ?? 0);
      if (latest.set(run, profit).size === runs.length) points.push([seconds, total / runs.length]);
    }
    points.push([
      extreme(
        runs.map(({ result }) => result?.seconds ?? 0),
        Math.max,
      ) ?? 0,
      total / runs.length,
    ]);
    return { instance: instanceOf(runs[0]), solver: runs[0].solver, points };
  });
}
