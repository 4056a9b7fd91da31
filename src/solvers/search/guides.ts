import type { Problem } from "../../model/problem.js";
import { prizesOf } from "../../trading/prizes.js";
import { LegGains } from "./leg-gains.js";
import { Neighbours } from "./neighbours.js";

export interface Guides {
  /** By node, if its worth does not depend on the route. */
  readonly prizes: Float64Array | undefined;
  readonly gains: LegGains;
  readonly successors: Neighbours;
  readonly predecessors: Neighbours;
}

const made = new WeakMap<Problem, Guides>();

/** The tables that steer a search. They fill as they are used, so one thread's engines share them. */
export function guidesFor(problem: Problem): Guides {
  let guides = made.get(problem);
  if (!guides) {
    const prizes = prizesOf(problem);
    const gains = new LegGains(problem, prizes);
    guides = {
      prizes,
      gains,
      successors: new Neighbours(problem, gains, "onward"),
      predecessors: new Neighbours(problem, gains, "back"),
    };
    made.set(problem, guides);
  }
  return guides;
}
