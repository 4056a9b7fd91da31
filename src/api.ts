import type { Instance, LoopInstance } from "./model/instance.js";
import type { Plan } from "./model/plan.js";
import { kindOf, PLAN_KINDS } from "./model/plan-kinds.js";
import { validateFleetInstance, validateInstance, validateLoopInstance } from "./model/validate.js";
import { type AverseOptions, type AverseResult, solveAverseOn } from "./scenarios/averse.js";
import { type CompeteOptions, type Competition, competeOn } from "./scenarios/compete.js";
import { type Replanning, type ReplanOptions, replanOn } from "./scenarios/replan.js";
import { explainFleetOn, type FleetExplanation } from "./scenarios/ship-worth.js";
import { type SimulateOptions, type Simulation, simulateOn } from "./scenarios/simulate.js";
import type { AnySolved } from "./scenarios/solved.js";
import { type Explanation, explainOn } from "./scenarios/what-if.js";
import { type AnySubject, type WhyNot, whyNotOn } from "./scenarios/why-not.js";
import { fleetOn } from "./solvers/entry/fleet.js";
import { loopOn, solveOn } from "./solvers/entry/solve.js";
import type { FleetOptions, SolveOptions } from "./solvers/interface/options.js";
import type { FleetResult, LoopResult, Result, SolvedFleet } from "./solvers/interface/result.js";
import type { Platform } from "./solvers/threads/platform.js";

function validateFor(result: AnySolved | SolvedFleet, instance: LoopInstance): Instance {
  return PLAN_KINDS[kindOf(result)].validateInstance(instance);
}

/** The library's functions that solve, on a platform's threads. Each rejects with an `InputError` for bad input. */
export function apiOn(platform: Platform) {
  // Untyped JSON takes the first signature, and `ReturnType` the last: both must be one ship's.
  function explain(instance: LoopInstance, result: AnySolved, options?: SolveOptions): Promise<Explanation>;
  function explain(instance: Instance, result: SolvedFleet, options?: FleetOptions): Promise<FleetExplanation>;
  function explain(instance: LoopInstance, result: AnySolved, options?: SolveOptions): Promise<Explanation>;
  async function explain(given: LoopInstance, result: AnySolved | SolvedFleet, options: object = {}) {
    const instance = validateFor(result, given);
    return "ships" in result
      ? explainFleetOn(platform, instance, result, options)
      : explainOn(platform, instance, result, options);
  }

  return {
    /** Finds the most profitable plan that it can within the limits. Every plan that it returns has passed `check`. */
    solve: async (instance: Instance, options: SolveOptions = {}): Promise<Result> =>
      solveOn(platform, validateInstance(instance), options),

    /** Finds the repeating round with the highest profit per time that it can. The instance needs no `capital`. */
    bestLoop: async (instance: LoopInstance, options: SolveOptions = {}): Promise<LoopResult> =>
      loopOn(platform, validateLoopInstance(instance), options),

    /** Finds the most profitable plans that it can for all ships of a fleet. Without a `fleet`, there is one ship. */
    solveFleet: async (instance: Instance, options: FleetOptions = {}): Promise<FleetResult> =>
      fleetOn(platform, validateFleetInstance(instance), options),

    /** Each haul's profit, what binds on each leg, and what looser limits would earn. For a fleet: what each ship is worth. */
    explain,

    /** The best plan that calls at a port, trades a good or carries a contract, what it loses against the result, and why. */
    whyNot: async (
      instance: LoopInstance,
      result: AnySolved | SolvedFleet,
      subject: AnySubject,
      options: SolveOptions = {},
    ): Promise<WhyNot> => whyNotOn(platform, validateFor(result, instance), result, subject, options),

    /** Sails a valid plan through sampled worlds. */
    simulate: async (instance: Instance, plan: Plan, options: SimulateOptions = {}): Promise<Simulation> =>
      simulateOn(platform, validateInstance(instance), plan, options),

    /** Chooses the plan with the best mean of the worst tenth that it can find, and compares it with the ordinary one. */
    solveAverse: async (instance: Instance, options: AverseOptions = {}): Promise<AverseResult> =>
      solveAverseOn(platform, validateInstance(instance), options),

    /** Finds the best rest of a voyage after news. */
    replan: async (instance: Instance, plan: Plan, options: ReplanOptions): Promise<Replanning> =>
      replanOn(platform, validateInstance(instance), plan, options),

    /** Plays rounds of best response among merchants who share the ports' supply and demand. */
    compete: async (instance: Instance, options: CompeteOptions): Promise<Competition> =>
      competeOn(platform, validateInstance(instance), options),
  };
}
