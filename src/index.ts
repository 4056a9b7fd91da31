// The library wherever JavaScript runs. In Node, `node/index.ts` adds files and threads.
import { apiOn } from "./api.js";
import { singleThread } from "./solvers/threads/single-thread.js";

export type { SourceFile } from "./formats/draft.js";
export { type LoadOptions, parseInstance } from "./formats/parse.js";
export { type ReadOptions, readInstance } from "./formats/read.js";
export { type Family, type GenerateOptions, generate } from "./generate/generate.js";
export { check } from "./model/check.js";
export { InputError } from "./model/input-error.js";
export type {
  Contract,
  FleetShip,
  Good,
  Instance,
  Lane,
  LoopInstance,
  Order,
  Port,
  Quote,
  Travel,
  Units,
  Voyage,
  Waypoint,
  Window,
} from "./model/instance.js";
export type { ContractStep, FleetPlan, LoggedStop, Loop, Plan, Stop } from "./model/plan.js";
export type { Verdict } from "./model/replay.js";
export type { FleetVerdict } from "./model/replay-fleet.js";
export type { LoopVerdict } from "./model/replay-loop.js";
export type { Overrides } from "./model/settings.js";
export type { Rule, Violation } from "./model/violation.js";
export type { AverseOptions, AverseResult } from "./scenarios/averse.js";
export type { CompeteOptions, Competition } from "./scenarios/compete.js";
export type { Policy } from "./scenarios/policies.js";
export type { Replanning, ReplanOptions } from "./scenarios/replan.js";
export type { Merchant, NewsEvent, Scenario, Uncertainty } from "./scenarios/scenario.js";
export type { FleetExplanation } from "./scenarios/ship-worth.js";
export type { SimulateOptions, Simulation } from "./scenarios/simulate.js";
export type { Explanation } from "./scenarios/what-if.js";
export type { Subject, WhyNot } from "./scenarios/why-not.js";
export type { AcoParameters, GaBeamParameters, GreedyParameters } from "./solvers/interface/classic-parameters.js";
export type { FleetOptions, FleetProgress, Progress, SolveOptions } from "./solvers/interface/options.js";
export type { FleetResult, LoopResult, Result } from "./solvers/interface/result.js";
export type { Solver, SolverContext } from "./solvers/interface/solver.js";

export const { solve, bestLoop, solveFleet, explain, whyNot, simulate, solveAverse, replan, compete } =
  apiOn(singleThread);
