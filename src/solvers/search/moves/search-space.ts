import type { Host } from "../../kernel/host.js";
import type { LegCache } from "../../kernel/leg-cache.js";
import type { CoreProblem } from "../../problem/problem.js";
import { LegGains } from "./leg-gains.js";
import { Neighbours } from "./neighbours.js";

/** The tables that steer a search. They fill as they are used, so one thread's engines share them. */
export class Guides {
  readonly gains: LegGains;
  readonly successors: Neighbours;
  readonly predecessors: Neighbours;

  /** `prizes` are by node, if its worth does not depend on the route, and otherwise empty. */
  constructor(
    readonly host: Host,
    readonly problem: CoreProblem,
    readonly legs: LegCache,
    readonly prizes: Float64Array,
  ) {
    const gains = new LegGains(problem, legs, prizes);
    this.gains = gains;
    this.successors = new Neighbours(host, problem, gains, true);
    this.predecessors = new Neighbours(host, problem, gains, false);
  }
}
