import { type Overrides, SETTINGS } from "../model/settings.js";
import type { Solved, SolvedFleet, SolvedLoop } from "../solvers/interface/result.js";
import type { JobLine } from "./job-line.js";
import { instanceOf, settingsText } from "./summary.js";
import { figuresOf, scoreOf, type Trial } from "./trial.js";

/** An input's best plan, over all its solvers, seeds and swept settings. */
export interface Best {
  readonly input: string;
  readonly sweep: Overrides;
  readonly solver: string;
  readonly seed: number;
  /** Its bound is the tightest that any run found for these settings. */
  readonly plan: Solved | SolvedLoop | SolvedFleet;
}

type Settings = Record<string, unknown>;

/** The runs of one variant of a solver on one variant of an input. */
interface Group {
  readonly input: Variant;
  readonly solver: Variant;
  /** Without their plans, which would fill the memory. */
  readonly trials: Trial[];
  best?: Best;
}

/** Sums up a batch line by line. */
export class Tally {
  private readonly groups = new Map<string, Group>();

  constructor(private readonly keepsTraces: boolean) {}

  add(line: JobLine): void {
    const { input, solver, seed, sweep } = partsOf(line);
    const identity = JSON.stringify([input, solver]);
    const group: Group = this.groups.get(identity) ?? { input, solver, trials: [] };
    this.groups.set(identity, group);

    const { result, error, trace, settings } = line;
    const run = { input: input.name, sweep, solver: solver.name, seed };
    const figures = { error, result: result && figuresOf(result), trace: this.keepsTraces ? trace : undefined };
    group.trials.push({ ...run, loop: settings.loop, ...figures });
    if (typeof result?.profit === "number") group.best = better(group.best, { ...run, plan: result });
  }

  /** Only now can variants be labelled, by what sets them apart from all the others. */
  totals(): { trials: Trial[]; best: Best[] } {
    const groups = [...this.groups.values()];
    const inputLabel = labeller(groups.map(({ input }) => input));
    const solverLabel = labeller(groups.map(({ solver }) => solver));
    const best = new Map<string, Best>();
    const trials = groups.flatMap((group) => {
      const labels = { input: inputLabel(group.input), solver: solverLabel(group.solver) };
      if (group.best) best.set(labels.input, better(best.get(labels.input), { ...group.best, ...labels }));
      return group.trials.map((trial) => ({ ...trial, ...labels }));
    });
    trials.sort(inStudyOrder);
    return { trials, best: [...best.values()].sort(inStudyOrder).map((entry) => withTightestBound(entry, trials)) };
  }
}

/** One of the things under a name, such as a solver at one of two time limits. They must not share a row. */
interface Variant {
  readonly name: string;
  readonly settings: Settings;
}

function partsOf({ input, content, settings: { solver, seed, ...settings }, swept }: JobLine) {
  const values: Settings = settings;
  const pick = (names: readonly string[]): Settings => Object.fromEntries(names.map((name) => [name, values[name]]));
  const fixed = Object.keys(settings)
    .filter((name) => !swept.includes(name) && values[name] !== undefined)
    .sort();
  const isOfProblem = (name: string): boolean => ["loop", "ships", ...SETTINGS].includes(name);
  return {
    input: { name: input, settings: { content: content.slice(0, 8), ...pick(fixed.filter(isOfProblem)) } },
    solver: { name: solver, settings: pick(fixed.filter((name) => !isOfProblem(name))) },
    seed,
    sweep: pick(swept),
  };
}

/** A label is the name, with each setting that its variants do not all share. */
function labeller(variants: readonly Variant[]): (variant: Variant) => string {
  const byName = new Map<string, Map<string, Settings>>();
  for (const { name, settings } of variants)
    byName.set(name, (byName.get(name) ?? new Map()).set(JSON.stringify(settings), settings));
  return ({ name, settings }) => {
    const others = [...(byName.get(name)?.values() ?? [])];
    const differs = ([field, value]: [string, unknown]): boolean =>
      others.some((other) => JSON.stringify(other[field]) !== JSON.stringify(value));
    return settingsText(name, Object.fromEntries(Object.entries(settings).filter(differs)));
  };
}

function better(leader: Best | undefined, other: Best): Best {
  if (!leader) return other;
  return (scoreOf(leader.plan) - scoreOf(other.plan) || inStudyOrder(other, leader)) < 0 ? other : leader;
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
    // A bound under what a plan earns is refuted by that plan.
    const bound = result?.upperBound ?? -Infinity;
    if (bound < scoreOf(plan)) continue;
    plan.upperBound = Math.min(bound, plan.upperBound ?? bound);
    if (result?.status === "optimal") plan.status = "optimal";
  }
  return { ...best, plan };
}
