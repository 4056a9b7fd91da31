import type { Instance } from "../model/instance.js";
import type { Overrides } from "../model/settings.js";
import { loopOn, solveOn } from "../solvers/entry/solve.js";
import type { SolveOptions } from "../solvers/interface/options.js";
import type { LoopResult, Result } from "../solvers/interface/result.js";
import type { Platform } from "../solvers/threads/platform.js";

/** Seconds since the start, and the score reached then. */
export type Trace = [number, number][];

/** One run of one solver on one instance. It has a result or an error. */
export interface Trial {
  readonly input: string;
  /** The settings that vary within the study. */
  readonly sweep?: Overrides;
  readonly loop?: boolean;
  readonly solver: string;
  readonly seed: number;
  readonly result?: Figures;
  readonly trace?: Trace;
  readonly error?: string;
}

/** What a study keeps of a result. Only a loop has a rate. */
type Figures = Pick<Result, "status" | "profit" | "upperBound" | "seconds"> & { rate?: number | null };

export function figuresOf({ status, profit, rate, upperBound, seconds }: Figures): Figures {
  return { status, profit, rate, upperBound, seconds };
}

/** What a solver maximises: the rate of a loop, or the profit of a voyage. */
export function scoreOf<Score extends number | null>({ rate, profit }: { rate?: Score; profit: Score }): Score {
  return rate ?? profit;
}

const MOST_TRACE_POINTS = 40;

/** Solves, and notes when each better plan came. */
export async function tracedSolve(
  platform: Platform,
  instance: Instance,
  options: SolveOptions,
  { loop = false } = {},
): Promise<{ result: Result | LoopResult; trace: Trace }> {
  let trace: Trace = [];
  const onProgress: SolveOptions["onProgress"] = (progress) => {
    options.onProgress?.(progress);
    if (progress.profit === null || progress.profit === trace.at(-1)?.[1]) return;
    if (trace.length === MOST_TRACE_POINTS) trace = trace.filter((_, index) => index % 2 === 0);
    trace.push([Math.round(progress.seconds * 1e6) / 1e6, progress.profit]);
  };
  return { result: await (loop ? loopOn : solveOn)(platform, instance, { ...options, onProgress }), trace };
}
