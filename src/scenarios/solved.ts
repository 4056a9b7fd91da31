// What lets explanations treat voyages, loops and fleets alike.
import { shipInstances } from "../model/fleet.js";
import type { Instance } from "../model/instance.js";
import type { LoggedShip, LoggedStop, Stop } from "../model/plan.js";
import { type AnyPlan, kindOf, PLAN_KINDS } from "../model/plan-kinds.js";
import { fleetOn } from "../solvers/entry/fleet.js";
import { loopOn, solveOn } from "../solvers/entry/solve.js";
import type { FleetOptions, SolveOptions } from "../solvers/interface/options.js";
import type { FleetResult, LoopResult, Result, Solved, SolvedLoop } from "../solvers/interface/result.js";
import type { Platform } from "../solvers/threads/platform.js";

export type AnySolved = Solved | SolvedLoop;

/** A voyage, a loop or a fleet's plans that keep every rule, with their figures. Only a loop has a rate and a time. */
export type ValidPlan = { profit: number; rate?: number; time?: number; cargo?: Record<string, number> } & (
  | { stops: LoggedStop[] }
  | { ships: LoggedShip[] }
);

/** Solves another instance for the same kind of plan as `like`. */
export function solveLike(
  platform: Platform,
  like: ValidPlan,
  instance: Instance,
  options: SolveOptions,
  start: AnyPlan = like,
): Promise<Result | LoopResult | FleetResult> {
  const [kind, solvers] = [kindOf(like), { voyage: solveOn, loop: loopOn, fleet: fleetOn }];
  const initial = PLAN_KINDS[kind].unclaimed(start);
  return solvers[kind](platform, instance, { ...options, top: undefined, initial } as SolveOptions & FleetOptions);
}

/** A plan of the same kind as `like` with its figures, unless it breaks a rule. */
export function validLike(like: ValidPlan, instance: Instance, plan: AnyPlan): ValidPlan | undefined {
  const { replay, unclaimed } = PLAN_KINDS[kindOf(like)];
  const verdict = replay(instance, unclaimed(plan));
  return verdict.valid ? verdict : undefined;
}

/** What is maximised: a loop's rate, or else the profit. */
export function objectiveOf({ profit, rate }: { profit: number; rate?: number }): number {
  return rate ?? profit;
}

/** Each ship's own instance. */
export function shipsOf(instance: Instance): Instance[] {
  return instance.fleet ? shipInstances(instance) : [instance];
}

/** By ship. */
export function voyagesOf(plan: AnyPlan): (readonly Stop[])[] {
  return "ships" in plan ? plan.ships.map(({ stops }) => stops) : [plan.stops];
}

/** A voyage or a fleet's plans, with each ship's stops changed. */
export function withVoyages(plan: AnyPlan, change: (stops: readonly Stop[], ship: number) => readonly Stop[]): AnyPlan {
  if ("stops" in plan) return { stops: change(plan.stops, 0) };
  return { ships: plan.ships.map(({ name, stops }, ship) => ({ name, stops: change(stops, ship) })) };
}
