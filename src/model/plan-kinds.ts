// What differs between the plans of one ship, of a loop and of a fleet, for code that takes any of them.
import type { Instance } from "./instance.js";
import type { FleetPlan, Loop, Plan } from "./plan.js";
import { replay, type Verdict } from "./replay.js";
import { type FleetVerdict, replayFleet } from "./replay-fleet.js";
import { type LoopVerdict, replayLoop } from "./replay-loop.js";
import type { Overrides } from "./settings.js";
import {
  isFleetForm,
  isLoopForm,
  validateFleetInstance,
  validateFleetPlan,
  validateInstance,
  validateLoop,
  validateLoopInstance,
  validatePlan,
} from "./validate.js";

export type PlanKind = "voyage" | "loop" | "fleet";
export type AnyPlan = Plan | Loop | FleetPlan;
export type AnyVerdict = Verdict | LoopVerdict | FleetVerdict;

interface Rules {
  validateInstance(data: unknown, overrides?: Overrides): Instance;
  validatePlan(data: unknown, place?: string): AnyPlan;
  /** Takes a plan of this kind. */
  replay(instance: Instance, plan: AnyPlan): AnyVerdict;
  /** The plan without what it claims to earn, which other prices or settings would make false. */
  unclaimed(plan: AnyPlan): AnyPlan;
}

export const PLAN_KINDS: Record<PlanKind, Rules> = {
  voyage: {
    validateInstance,
    validatePlan,
    replay: (instance, plan: Plan) => replay(instance, plan, plan.arrival),
    unclaimed: ({ stops }: Plan) => ({ stops }),
  },
  loop: {
    validateInstance: validateLoopInstance,
    validatePlan: validateLoop,
    replay: replayLoop,
    unclaimed: ({ stops, cargo }: Loop) => ({ stops, cargo }),
  },
  fleet: {
    validateInstance: validateFleetInstance,
    validatePlan: validateFleetPlan,
    replay: replayFleet,
    unclaimed: ({ ships }: FleetPlan) => ({ ships: ships.map(({ name, stops }) => ({ name, stops })) }),
  },
};

/** A fleet's plans are told by their `ships`, and a loop by its `rate`. */
export function kindOf(plan: unknown): PlanKind {
  return isFleetForm(plan) ? "fleet" : isLoopForm(plan) ? "loop" : "voyage";
}
