import { readFile } from "node:fs/promises";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { digestOf, type JobSpec } from "../node/batch/job.js";
import type { SolveOptions } from "../solvers/interface/options.js";
import { DEFAULT_SECONDS } from "../solvers/runtime/budget.js";
import type { JobLine, JobSettings, Outcome } from "../study/job-line.js";
import type { BatchInput, SweepPoint } from "./batch-inputs.js";
import type { Flags } from "./settings.js";
import { solveOptionsFrom, solverFrom } from "./solver-flags.js";

/** A solver with its options. */
export interface BatchSolver {
  /** As lines name it. */
  readonly name: string;
  readonly solver: JobSpec["solver"];
  /** What decides its behaviour: its name, or a digest of its module. */
  readonly identity: string;
  readonly options: SolveOptions;
}

export interface PlannedJob {
  readonly input: BatchInput;
  readonly point: SweepPoint;
  readonly solver: BatchSolver;
  readonly seed: number;
}

export async function batchSolversFrom(names: readonly string[], flags: Flags): Promise<BatchSolver[]> {
  const solvers = await Promise.all(names.map(solverFrom));
  const { greedy, aco, gaBeam, mipStart, seed: _, ...limits } = solveOptionsFrom(flags, solvers);
  const own: Record<string, SolveOptions> = {
    greedy: { greedy },
    aco: { aco },
    "ga-beam": { gaBeam },
    milp: { mipStart },
  };
  // Defaults are spelled out, so that typing one changes no key.
  const seconds = limits.seconds ?? (limits.iterations === undefined ? DEFAULT_SECONDS : undefined);
  const options = { ...limits, seconds, threads: limits.threads ?? 1 };
  return Promise.all(
    solvers.map(async (solver, index) => {
      if (typeof solver === "string")
        return { name: solver, solver, identity: solver, options: { ...options, ...own[solver] } };
      const path = resolve(names[index]);
      return { name: solver.name, solver: pathToFileURL(path).href, identity: digestOf(await readFile(path)), options };
    }),
  );
}

/** Every combination, by its key. Results files hold these keys, so the way to work one out must never change. */
export function planJobs(
  inputs: readonly BatchInput[],
  solvers: readonly BatchSolver[],
  seeds: readonly number[],
): Map<string, PlannedJob> {
  const jobs = new Map<string, PlannedJob>();
  for (const input of inputs) {
    for (const point of input.points) {
      for (const solver of solvers) {
        for (const seed of seeds) {
          const job = { input, point, solver, seed };
          const identity = [input.content, input.copy, solver.identity, inNameOrder(settingsOf(job))];
          jobs.set(digestOf(JSON.stringify(identity)), job);
        }
      }
    }
  }
  return jobs;
}

/** What a job's line says besides the outcome. */
export function lineOf(key: string, job: PlannedJob): Omit<JobLine, keyof Outcome> {
  const { name, content } = job.input;
  return { key, input: name, content, settings: settingsOf(job), swept: Object.keys(job.point.swept) };
}

function settingsOf({ input, point, solver, seed }: PlannedJob): JobSettings {
  return { seed, ...solver.options, ...input.overrides, ...point.swept, loop: input.loop, solver: solver.name };
}

function inNameOrder(settings: object): [string, unknown][] {
  return Object.entries(settings)
    .filter(([, value]) => value !== undefined)
    .sort(([a], [b]) => (a < b ? -1 : 1));
}
