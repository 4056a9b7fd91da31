import type { Quantity } from "../model/units.js";
import { isLoopResult } from "../solvers/interface/result-kinds.js";
import type { AnyResult } from "./report.js";

/** What was maximised, in the words of a report. */
export interface Objective {
  /** What has the score. */
  readonly noun: string;
  readonly score: string;
  readonly quantity: Quantity;
  readonly impossible: string;
}

export const PROFIT: Objective = {
  noun: "plan",
  score: "Profit",
  quantity: "money",
  impossible: "No plan is possible",
};
export const RATE: Objective = {
  noun: "loop",
  score: "Rate",
  quantity: "rate",
  impossible: "There is no loop to sail",
};

export function objectiveOf(result: AnyResult): Objective {
  return isLoopResult(result) ? RATE : PROFIT;
}
