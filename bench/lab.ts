import { execFile } from "node:child_process";
import { appendFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { type Order, type Outcome, reaches } from "./outcome.js";
import type { Entry, InstanceSet } from "./sets.js";

export const SOLVERS = ["auto", "milp", "greedy", "aco", "ga-beam"];

const TRIAL = fileURLToPath(new URL("./trial.js", import.meta.url));
/** From these limits on, a solver runs with the first seed only. */
const LONG_SECONDS = { auto: 60, others: 10 };
/** Where no best profit is known, a run this much longer than the one measured stands in. */
const REFERENCE_FACTOR = 10;

export interface Trial extends Outcome {
  readonly entry: Entry;
  readonly order: Order;
  /** Of the whole process. */
  readonly wallSeconds: number;
}

export interface LabSettings {
  readonly seeds: number;
  /** Every time limit is multiplied by this. */
  readonly scale: number;
  /** The file that gets a line for each run. */
  readonly log: string;
}

/** Runs trials, each in a fresh process, and remembers them all. */
export class Lab {
  readonly trials: Trial[] = [];
  readonly seeds: readonly number[];

  constructor(private readonly settings: LabSettings) {
    this.seeds = Array.from({ length: settings.seeds }, (_, index) => index + 1);
  }

  limit(seconds: number): number {
    return seconds * this.settings.scale;
  }

  async run(entry: Entry, order: Order): Promise<Trial> {
    const began = performance.now();
    const { stdout } = await promisify(execFile)(process.execPath, [TRIAL, entry.path, JSON.stringify(order)]);
    const outcome = { ...(JSON.parse(stdout) as Outcome), wallSeconds: (performance.now() - began) / 1000 };
    appendFileSync(this.settings.log, `${JSON.stringify({ instance: entry.name, order, ...outcome })}\n`);
    this.trials.push({ entry, order, ...outcome });
    return this.trials[this.trials.length - 1];
  }

  /** Seed by seed, so that a slow spell of the machine does not fall on one instance. Runs already made are used again. */
  async runSet({ entries }: InstanceSet, solver: string, fullSeconds: number): Promise<Trial[]> {
    const isLong = fullSeconds >= (solver === "auto" ? LONG_SECONDS.auto : LONG_SECONDS.others);
    const trials: Trial[] = [];
    for (const seed of isLong ? this.seeds.slice(0, 1) : this.seeds) {
      for (const entry of entries)
        trials.push(await this.runOnce(entry, { solver, seed, seconds: this.limit(fullSeconds) }));
    }
    return trials;
  }

  /** Sees to it that each instance has a best profit against which runs of this length can be held. */
  async prepare({ entries }: InstanceSet, fullSeconds: number): Promise<void> {
    const order = { solver: "auto", seed: 1, seconds: this.limit(REFERENCE_FACTOR * fullSeconds) };
    const isLongEnough = ({ solver, seconds = 0, stopAt }: Order): boolean =>
      solver === "auto" && seconds >= order.seconds && stopAt === undefined;
    for (const entry of entries) {
      const isReady = entry.known || this.trials.some((trial) => trial.entry === entry && isLongEnough(trial.order));
      if (!isReady) await this.run(entry, order);
    }
  }

  /** The best profit known, or else the best of any run so far. */
  reference(entry: Entry): number {
    return entry.known?.profit ?? this.bestFound(entry);
  }

  bestFound(entry: Entry): number {
    return Math.max(...this.trials.flatMap((trial) => (trial.entry === entry ? (trial.profit ?? []) : [])));
  }

  /** Claims that another run or a recorded figure refutes. */
  faults(): string[] {
    return this.trials.flatMap(({ entry, order, profit, upperBound }) => {
      const { name, known } = entry;
      const best = Math.max(this.reference(entry), this.bestFound(entry));
      if (upperBound !== null && !reaches(upperBound, best))
        return `${order.solver} on ${name}: its bound of ${upperBound} is below a plan that earns ${best}.`;
      if (known?.proved && profit !== null && !reaches(known.profit, profit))
        return `${order.solver} on ${name}: its profit of ${profit} is above the proved optimum.`;
      return [];
    });
  }

  private async runOnce(entry: Entry, order: Order): Promise<Trial> {
    const isSame = (trial: Trial): boolean =>
      trial.entry === entry && JSON.stringify(trial.order) === JSON.stringify(order);
    return this.trials.find(isSame) ?? this.run(entry, order);
  }
}
