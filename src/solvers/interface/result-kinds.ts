import type { FleetResult, LoopResult, Result, SolvedLoop } from "./result.js";

export function isLoopResult(result: Result | LoopResult | FleetResult): result is LoopResult {
  return "rate" in result;
}

/** The result, if it is a loop that was found. */
export function lapOf(result: Result | LoopResult | FleetResult): SolvedLoop | undefined {
  return isLoopResult(result) && result.profit !== null ? result : undefined;
}
