import type { Legs } from "./legs.js";
import type { Problem } from "./problem.js";

/**
 * An instance as solvers read it. Fees, taxes, the reserve, avoided ports and the tolerances are all folded in. Staying
 * home is no route here: `solve` weighs it apart.
 */
export interface CompiledProblem extends Problem {
  /** A node's index in the instance's ports. Outside a fleet, a fixed start is the first node, and another fixed end the last. */
  readonly portOf: Int32Array;
  readonly legs: Legs;
  /** Whether each stop finds the markets whole. */
  readonly restocks: boolean;
}
