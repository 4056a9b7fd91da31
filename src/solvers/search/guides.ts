import type { Problem } from "../../model/problem.js";
import { LegGains } from "./leg-gains.js";
import { Neighbours } from "./neighbours.js";

export interface Guides {
  readonly gains: LegGains;
  readonly successors: Neighbours;
  readonly predecessors: Neighbours;
}

const made = new WeakMap<Problem, Guides>();

/** The tables that steer a search. They fill as they are used, so one thread's engines share them. */
export function guidesFor(problem: Problem): Guides {
  let guides = made.get(problem);
  if (!guides) {
    const gains = new LegGains(problem);
    guides = {
      gains,
      successors: new Neighbours(problem, gains, "onward"),
      predecessors: new Neighbours(problem, gains, "back"),
    };
    made.set(problem, guides);
  }
  return guides;
}
