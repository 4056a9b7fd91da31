import { execFile } from "node:child_process";
import { appendFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { isDeepStrictEqual, promisify } from "node:util";
import { loadInstance } from "../src/node/index.js";
import type { Section } from "../src/report/table.js";
import { DEFAULT_SECONDS } from "../src/solvers/runtime/budget.js";
import { NO_ANSWER, type Order, type Outcome, reaches, shortfall } from "./outcome.js";
import { bare, replayedScore, type StoredPlans } from "./plans.js";
import type { Entry, InstanceSet } from "./sets.js";

export const SOLVERS = ["auto", "milp", "greedy", "aco", "ga-beam"];

const TRIAL = fileURLToPath(new URL("./trial.js", import.meta.url));

async function node(...args: string[]): Promise<string> {
  return (await promisify(execFile)(process.execPath, args, { maxBuffer: Infinity })).stdout;
}

export interface Trial extends Outcome {
  readonly entry: Entry;
  /** Its limit is the one before scaling. */
  readonly order: Order;
  /** Of the whole process. */
  readonly wallSeconds: number;
}

/** Worked out on demand, since any later run can raise a reference. Tables with one title are shown as one. */
export type Table = () => Section;

export interface LabSettings {
  /** Replaces the number of seeds wherever a row takes several. */
  readonly seeds?: number;
  /** Every time limit is multiplied by this. */
  readonly scale: number;
  /** The file that gets a line for each run. */
  readonly log: string;
}

/** Runs trials, each in a fresh process, and remembers them all. */
export class Lab {
  readonly trials: Trial[] = [];

  constructor(
    private readonly settings: LabSettings,
    private readonly stored: StoredPlans,
  ) {}

  seeds(usualCount: number): number[] {
    const length = usualCount > 1 ? (this.settings.seeds ?? usualCount) : 1;
    return Array.from({ length }, (_, index) => index + 1);
  }

  limit(seconds = DEFAULT_SECONDS): number {
    return seconds * this.settings.scale;
  }

  run(entry: Entry, order: Order): Promise<Trial> {
    return this.recorded(entry, order, async (scaled) =>
      JSON.parse(await node(TRIAL, JSON.stringify([entry, scaled]))),
    );
  }

  /** The better of two seeds side by side, so that it too has two cores. Its plans are replayed. */
  runBaseline(entry: Entry, seconds?: number): Promise<Trial> {
    return this.recorded(entry, { solver: "baseline", seed: 1, seconds }, async () => {
      const instance = await loadInstance(entry.path);
      const runs = ["1", "2"].map((seed) =>
        node(entry.baseline as string, entry.path, String(this.limit(seconds)), seed),
      );
      const scores = (await Promise.all(runs)).map((text) => replayedScore(instance, bare(JSON.parse(text)), false));
      if (scores.includes(undefined)) throw new Error("The plan does not replay.");
      return { ...NO_ANSWER, status: "feasible", score: Math.max(...(scores as number[])) };
    });
  }

  private async recorded(entry: Entry, order: Order, attempt: (scaled: Order) => Promise<Outcome>): Promise<Trial> {
    await this.stored.load(entry);
    const scaled = this.settings.scale === 1 ? order : { ...order, seconds: this.limit(order.seconds) };
    const began = performance.now();
    const outcome = await attempt(scaled).catch(({ message }): Outcome => ({ ...NO_ANSWER, error: message }));
    const trial = { entry, order, ...outcome, wallSeconds: (performance.now() - began) / 1000 };
    appendFileSync(this.settings.log, `${JSON.stringify({ ...trial, entry: entry.name, order: scaled })}\n`);
    this.trials.push(trial);
    return trial;
  }

  /** Seed by seed, so that a slow spell of the machine does not fall on one instance. Runs already made are used again. */
  async runSet({ entries }: InstanceSet, wishes: Partial<Order>, seedCount = 1): Promise<Trial[]> {
    const trials: Trial[] = [];
    for (const seed of this.seeds(seedCount)) {
      const order = { solver: "auto", seed, seconds: undefined, ...wishes };
      for (const entry of entries) {
        const made = this.trialsOn(entry).find((trial) => isDeepStrictEqual(trial.order, order));
        trials.push(made ?? (await this.run(entry, order)));
      }
    }
    return trials;
  }

  /** The best score before this benchmark: of `best-known.json` and the stored plans. */
  record(entry: Entry): number {
    return Math.max(entry.known?.rate ?? entry.known?.profit ?? -Infinity, this.stored.scoreOf(entry));
  }

  /** What runs are held against: the record, or the best of any run so far. */
  reference(entry: Entry): number {
    return Math.max(this.record(entry), ...this.trialsOn(entry).map(({ score }) => score ?? -Infinity));
  }

  shortfallOf({ entry, score }: Pick<Trial, "entry" | "score">): number {
    return shortfall(score, this.reference(entry), entry.known?.cost);
  }

  /** The longest limit that `auto` has had in full on the instance. */
  longestLimit(entry: Entry): number {
    const full = this.trialsOn(entry).filter(({ order }) => order.solver === "auto" && order.stopAt === undefined);
    return Math.max(0, ...full.map(({ order }) => this.limit(order.seconds)));
  }

  /** Runs that failed, and claims that another run or a record refutes. */
  faults(): string[] {
    return this.trials.flatMap(({ entry, order, score, upperBound, error }) => {
      const { name, known } = entry;
      const best = this.reference(entry);
      if (error) return `${order.solver} on ${name}: ${error}`;
      if (upperBound !== null && !reaches(upperBound, best))
        return `${order.solver} on ${name}: its bound of ${upperBound} is below a plan that earns ${best}.`;
      if (known?.proved && score !== null && !reaches(known.rate ?? known.profit ?? Infinity, score))
        return `${order.solver} on ${name}: its score of ${score} is above the proved optimum.`;
      return [];
    });
  }

  private trialsOn(entry: Entry): Trial[] {
    return this.trials.filter((trial) => trial.entry === entry);
  }
}
