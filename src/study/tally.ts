import type { Overrides } from "../model/settings.js";
import { SETTINGS } from "../model/settings.js";
import type { Result, Solved } from "../solvers/result.js";
import type { JobLine } from "./job-line.js";
import { instanceOf, settingsText } from "./summary.js";
import type { Trial } from "./trial.js";

/** An input's best plan, over all its solvers, seeds and swept settings. */
export interface Best {
  readonly input: string;
  readonly sweep: Overrides;
  readonly solver: string;
  readonly seed: number;
  /** Its bound is the tightest that any run found for these settings. */
  readonly plan: Solved;
}

export interface Tally {
  /** Without their plans, which would fill the memory. */
  readonly trials: Trial[];
  readonly best: Best[];
}

type Settings = Record<string, unknown>;

/** The variants under one name, such as a solver at two time limits. They must not share a row. */
class Variants {
  private readonly byName = new Map<string, Map<string, Settings>>();

  add(name: string, settings: Settings): void {
    this.byName.set(name, (this.byName.get(name) ?? new Map()).set(JSON.stringify(settings), settings));
  }

  /** The name, with whatever sets this variant apart. */
  label(name: string, settings: Settings): string {
    const others = [...(this.byName.get(name)?.values() ?? [])];
    const differs = ([field, value]: [string, unknown]): boolean =>
      others.some((other) => JSON.stringify(other[field]) !== JSON.stringify(value));
    return settingsText(name, Object.fromEntries(Object.entries(settings).filter(differs)));
  }
}

function partsOf({ content, settings: { solver, seed, ...settings }, swept }: JobLine) {
  const values: Settings = settings;
  const pick = (names: readonly string[]): Settings => Object.fromEntries(names.map((name) => [name, values[name]]));
  const fixed = Object.keys(settings)
    .filter((name) => !swept.includes(name))
    .sort();
  const isVoyage = (name: string): boolean => (SETTINGS as string[]).includes(name);
  const data = { content: content.slice(0, 8), ...pick(fixed.filter(isVoyage)) };
  return { solver, seed, sweep: pick(swept), data, options: pick(fixed.filter((name) => !isVoyage(name))) };
}

/** Sums up a batch. `lines` is read twice. */
export async function tally(lines: () => AsyncIterable<JobLine>, keepsTraces: boolean): Promise<Tally> {
  const [inputs, solvers] = [new Variants(), new Variants()];
  for await (const line of lines()) {
    const { solver, data, options } = partsOf(line);
    inputs.add(line.input, data);
    solvers.add(solver, options);
  }

  const trials: Trial[] = [];
  const best = new Map<string, Best>();
  for await (const line of lines()) {
    const { solver, seed, sweep, data, options } = partsOf(line);
    const run = { input: inputs.label(line.input, data), sweep, solver: solvers.label(solver, options), seed };
    const { result, error } = line;
    trials.push({ ...run, error, result: result && figuresOf(result), trace: keepsTraces ? line.trace : undefined });
    if (typeof result?.profit !== "number") continue;
    const leader = best.get(run.input);
    if (!leader || (leader.plan.profit - result.profit || inStudyOrder(run, leader)) < 0)
      best.set(run.input, { ...run, plan: result });
  }
  trials.sort(inStudyOrder);
  return { trials, best: [...best.values()].sort(inStudyOrder).map((entry) => withTightestBound(entry, trials)) };
}

function figuresOf({ status, profit, upperBound, seconds }: Result): Trial["result"] {
  return { status, profit, upperBound, seconds };
}

const { compare } = new Intl.Collator("en", { numeric: true });

/** Lines stand in the order in which jobs happened to end. */
function inStudyOrder(a: Trial, b: Trial): number {
  return compare(instanceOf(a), instanceOf(b)) || compare(a.solver, b.solver) || a.seed - b.seed;
}

function withTightestBound(best: Best, trials: readonly Trial[]): Best {
  const plan = { ...best.plan };
  for (const { result, ...trial } of trials) {
    if (trial.input !== best.input || instanceOf(trial) !== instanceOf(best)) continue;
    // A bound under a plan's profit is refuted by that plan.
    const bound = result?.upperBound ?? -Infinity;
    if (bound < plan.profit) continue;
    plan.upperBound = Math.min(bound, plan.upperBound ?? bound);
    if (result?.status === "optimal") plan.status = "optimal";
  }
  return { ...best, plan };
}
