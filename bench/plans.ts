// The best plans of earlier runs, in a file with a line for each instance.
import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { InputError } from "../src/model/input-error.js";
import type { Instance } from "../src/model/instance.js";
import type { ContractStep, Stop } from "../src/model/plan.js";
import { type AnyPlan, PLAN_KINDS } from "../src/model/plan-kinds.js";
import { loadInstance } from "../src/node/index.js";
import { kindSought, scoreOf } from "../src/study/trial.js";
import { reaches } from "./outcome.js";
import type { Entry } from "./sets.js";

interface Line {
  readonly name: string;
  /** Of the instance's file, so that a line never speaks for another instance of the same name. */
  readonly digest: string;
  readonly score: number;
  /** Left out for other people's data. */
  readonly plan?: AnyPlan;
}

/** The plan alone, without its log. */
export function bare(plan: AnyPlan): AnyPlan {
  const ifAny = (units?: Record<string, number>) => (units && Object.keys(units).length > 0 ? units : undefined);
  const bareStep = ({ load, unload }: ContractStep) => ({ load, unload }) as ContractStep;
  const bareStops = (stops: readonly Stop[]): Stop[] =>
    stops.map(({ port, sell, buy, contracts }) => ({
      port,
      sell: ifAny(sell),
      buy: ifAny(buy),
      contracts: contracts?.map(bareStep),
    }));
  if ("ships" in plan) return { ships: plan.ships.map(({ name, stops }) => ({ name, stops: bareStops(stops) })) };
  return { cargo: "cargo" in plan ? ifAny(plan.cargo) : undefined, stops: bareStops(plan.stops) };
}

/** `undefined` for a plan that breaks a rule. */
export function replayedScore(instance: Instance, plan: AnyPlan, isLoop: boolean): number | undefined {
  const verdict = PLAN_KINDS[kindSought(instance, isLoop)].replay(instance, plan);
  return verdict.valid ? scoreOf(verdict) : undefined;
}

export class StoredPlans {
  private readonly lines = new Map<string, Line>();
  private readonly scores = new Map<Entry, number>();

  constructor(private readonly file: string) {
    const texts = existsSync(file) ? readFileSync(file, "utf8").split("\n").filter(Boolean) : [];
    for (const line of texts.map((text): Line => JSON.parse(text))) this.lines.set(line.digest, line);
  }

  /** Looks the instance up, and replays its plan. */
  async load(entry: Entry): Promise<void> {
    const line = this.scores.has(entry) ? undefined : this.lines.get(digestOf(entry));
    if (!line) return;
    const { path, isLoop, name } = entry;
    const score = line.plan ? replayedScore(await loadInstance(path, { loop: isLoop }), line.plan, isLoop) : line.score;
    if (score === undefined || !reaches(score, line.score))
      throw new InputError(this.file, `the plan for ${name} does not replay to ${line.score}.`);
    this.scores.set(entry, score);
  }

  scoreOf(entry: Entry): number {
    return this.scores.get(entry) ?? -Infinity;
  }

  /** Writes a plan to the file if it beats the one there. `scoreOf` goes on giving what was loaded. */
  keep(entry: Entry, score: number, plan?: AnyPlan): void {
    const digest = digestOf(entry);
    const old = this.lines.get(digest);
    if (old && reaches(old.score, score)) return;
    this.lines.set(digest, { name: entry.name, digest, score, plan: entry.isOutsideData ? undefined : plan });
    const texts = [...this.lines.values()].map((line) => `${JSON.stringify(line)}\n`);
    writeFileSync(this.file, texts.sort().join(""));
  }
}

function digestOf({ path }: Entry): string {
  return createHash("sha256").update(readFileSync(path)).digest("hex").slice(0, 12);
}
