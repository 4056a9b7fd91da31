import type { Find } from "./candidates.js";
import type { Run } from "../run/run.js";

/** A cycle is ripe, and gains little from more time, after this many milliseconds of one thread per stop and node. */
const RIPE_MS = { trades: 0.7, prizes: 0.011 };
const SHORTEST_RIPE_MS = 40;
/** Added to the nodes, since a small map too has many orders to try. */
const EXTRA_NODES = 60;
/** Each ripe cycle may be this much longer than the last, in case that estimate is too low. */
const RIPE_GROWTH = 1.1;
/** Of this many ripe cycles, the first works on the best route, and the others stray. */
const PERIOD = 4;
/** A handicap brings a region's value this share below the best profit. */
const MARGIN = 0.01;

export interface Course {
  /** The beam builds much the same routes each time, and they tend to win. */
  readonly usesBeam: boolean;
  /** By node: what a call there takes off a route's value. With these a cycle strays, and leaves the best route out. */
  readonly handicaps?: Float64Array;
}

export const HOMING: Course = { usesBeam: true };

/**
 * Sends the search elsewhere once it has had its fill of a region. A region whose linear programs promise most would
 * otherwise draw every cycle, however little of that whole units can earn.
 */
export class Rotation {
  private readonly handicaps: Float64Array;
  private ripeCycles = 0;

  constructor(private readonly run: Run) {
    this.handicaps = new Float64Array(run.problem.nodeCount);
  }

  /** Into how many cycles to cut this time; 0 if it is too short for even one to be ripe. */
  ripeCyclesIn(ms: number, hasPrizes: boolean): number {
    const { problem, solution, budget } = this.run;
    const size = (solution?.route.length ?? Infinity) * (problem.nodeCount + EXTRA_NODES);
    const ripeMs = RIPE_MS[hasPrizes ? "prizes" : "trades"] * size * RIPE_GROWTH ** this.ripeCycles;
    return Math.round((ms * budget.threads) / Math.max(SHORTEST_RIPE_MS, ripeMs));
  }

  /** For the next ripe cycle. */
  get course(): Course {
    const turn = this.ripeCycles % PERIOD;
    return turn === 0 ? HOMING : { usesBeam: turn % 2 === 0, handicaps: this.handicaps };
  }

  /** Takes note of a ripe cycle, and of the route to which it gave the highest value. */
  note(winner: Find | undefined): void {
    const { handicaps, run } = this;
    this.ripeCycles++;
    if (!winner || !run.solution) return;
    const { profit } = run.solution;
    const calls = winner.solution.route.slice(1, -1);
    const value = calls.reduce((left, node) => left - handicaps[node], winner.value);
    const lead = Math.max(0, value - profit + MARGIN * Math.abs(profit));
    for (const node of calls) handicaps[node] += lead / calls.length;
  }
}
