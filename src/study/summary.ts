import type { Trace, Trial } from "./trial.js";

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
  /** How far the mean is below the best profit of any solver, in percent of that. */
  readonly gap: number | null;
  /** The lowest bound of these runs. */
  readonly upperBound: number | null;
  readonly meanSeconds: number | null;
  /** The first error, if a run had one. */
  readonly error?: string;
}

/** The mean profit of one solver's runs against time, from when all of them had a plan. */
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

const profitsOf = (trials: readonly Trial[]): number[] => trials.flatMap(({ result }) => result?.profit ?? []);

export function summarise(trials: readonly Trial[]): SummaryRow[] {
  return [...groupBy(trials, instanceOf)].flatMap(([instance, all]) => {
    const bestOfAll = extreme(profitsOf(all), Math.max) ?? 0;
    return [...groupBy(all, ({ solver }) => solver)].map(([solver, runs]) => {
      const profits = profitsOf(runs);
      const meanProfit = mean(profits);
      return {
        instance,
        solver,
        runs: runs.length,
        failed: runs.length - profits.length,
        proved: runs.filter(({ result }) => result?.status === "optimal").length,
        bestProfit: extreme(profits, Math.max),
        meanProfit,
        gap:
          meanProfit === null ? null : Math.max(0, (100 * (bestOfAll - meanProfit)) / Math.max(1, Math.abs(bestOfAll))),
        upperBound: extreme(
          runs.flatMap(({ result }) => result?.upperBound ?? []),
          Math.min,
        ),
        meanSeconds: mean(runs.flatMap(({ result }) => result?.seconds ?? [])),
        error: runs.find(({ error }) => error)?.error,
      };
    });
  });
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
