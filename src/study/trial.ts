import type { Instance } from "../model/instance.js";
import type { AnyPlan, PlanKind } from "../model/plan-kinds.js";
import type { Overrides } from "../model/settings.js";
import { fleetOn } from "../solvers/entry/fleet.js";
import { loopOn, solveOn } from "../solvers/entry/solve.js";
import type { FleetOptions, FleetProgress, Progress, SolveOptions } from "../solvers/interface/options.js";
import type { FleetResult, LoopResult, Result } from "../solvers/interface/result.js";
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

export type AnyResult = Result | LoopResult | FleetResult;

/** The options for any kind of plan. Each solve checks that they suit it. */
export interface AnyOptions extends Omit<SolveOptions, "initial" | "onProgress"> {
  initial?: AnyPlan;
  onProgress?(progress: Progress | FleetProgress): void;
}

export function solveKindOn(
  platform: Platform,
  instance: Instance,
  kind: PlanKind,
  options: AnyOptions,
): Promise<AnyResult> {
  const solve = { voyage: solveOn, loop: loopOn, fleet: fleetOn }[kind];
  return solve(platform, instance, options as SolveOptions & FleetOptions);
}

/** A study plans a fleet wherever an input has one. */
export function kindSought({ fleet }: Instance, loop = false): PlanKind {
  return loop ? "loop" : fleet ? "fleet" : "voyage";
}

const MOST_TRACE_POINTS = 40;

/** Solves, and notes when each better plan came. */
export async function tracedSolve(
  platform: Platform,
  instance: Instance,
  options: AnyOptions,
  { loop = false } = {},
): Promise<{ result: AnyResult; trace: Trace }> {
  let trace: Trace = [];
  const onProgress: AnyOptions["onProgress"] = (progress) => {
    options.onProgress?.(progress);
    if (progress.profit === null || progress.profit === trace.at(-1)?.[1]) return;
    if (trace.length === MOST_TRACE_POINTS) trace = trace.filter((_, index) => index % 2 === 0);
    trace.push([Math.round(progress.seconds * 1e6) / 1e6, progress.profit]);
  };
  return {
    result: await solveKindOn(platform, instance, kindSought(instance, loop), { ...options, onProgress }),
    trace,
  };
}
