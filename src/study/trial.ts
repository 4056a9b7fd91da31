import type { Instance } from "../model/instance.js";
import type { Overrides } from "../model/settings.js";
import type { SolveOptions } from "../solvers/options.js";
import type { Result } from "../solvers/result.js";
import { solveOn } from "../solvers/solve.js";
import type { Platform } from "../solvers/threads/platform.js";

/** Seconds since the start, and the profit reached then. */
export type Trace = [number, number][];

/** One run of one solver on one instance. It has a result or an error. */
export interface Trial {
  readonly input: string;
  /** The settings that vary within the study. */
  readonly sweep?: Overrides;
  readonly solver: string;
  readonly seed: number;
  readonly result?: Pick<Result, "status" | "profit" | "upperBound" | "seconds">;
  readonly trace?: Trace;
  readonly error?: string;
}

const MOST_TRACE_POINTS = 40;

/** Solves, and notes when each better plan came. */
export async function tracedSolve(
  platform: Platform,
  instance: Instance,
  options: SolveOptions,
): Promise<{ result: Result; trace: Trace }> {
  let trace: Trace = [];
  const onProgress: SolveOptions["onProgress"] = (progress) => {
    options.onProgress?.(progress);
    if (progress.profit === null || progress.profit === trace.at(-1)?.[1]) return;
    if (trace.length === MOST_TRACE_POINTS) trace = trace.filter((_, index) => index % 2 === 0);
    trace.push([Math.round(progress.seconds * 1e6) / 1e6, progress.profit]);
  };
  return { result: await solveOn(platform, instance, { ...options, onProgress }), trace };
}
