import { scoreDivisor } from "../problem/objective.js";
import { routeTime, scoreOfSolution } from "../route/clock.js";
import type { ScoredRoute } from "../route/elite-routes.js";
import type { Run } from "../run/run.js";

const SHORTEST_CYCLE_MS = 40;
/** Added to the nodes, since a small map too has many orders to try. */
const EXTRA_NODES = 60;
/** Each full cycle may be this much longer than the last, in case the estimate is too low. */
const GROWTH = 1.1;
/** Of this many full cycles, the first works on the best route, and the others diversify. */
const PERIOD = 4;
/** The penalties bring a region's score this share below the best. */
const MARGIN = 0.01;

export interface Restart {
  /** Construction builds much the same routes each time, and they tend to win. */
  readonly constructs: boolean;
  /** By node: the diversification penalty on a call there. With these, a cycle leaves the best route out. */
  readonly penalties?: Float64Array;
}

export const INTENSIFY: Restart = { constructs: true };

/**
 * The restart schedule. It alternates intensification with diversification. A region whose linear programs
 * promise most would otherwise draw every cycle, however little of that whole units can earn.
 */
export class Restarts {
  private readonly penalties: Float64Array;
  private fullCycles = 0;

  constructor(private readonly run: Run) {
    this.penalties = new Float64Array(run.problem.nodeCount);
  }

  /** Into how many cycles to cut this time; 0 if it is too short for even one full one. Each needs a `share` of the usual time. */
  fullCyclesIn(ms: number, share: number): number {
    const { problem, solution, budget, parameters } = this.run;
    const size = (solution?.route.length ?? Infinity) * (problem.nodeCount + EXTRA_NODES);
    const cycleMs = parameters.search.cycleMs * share * size * GROWTH ** this.fullCycles;
    return Math.round((ms * budget.threads) / Math.max(SHORTEST_CYCLE_MS, cycleMs));
  }

  /** For the next full cycle. */
  get next(): Restart {
    const turn = this.fullCycles % PERIOD;
    return turn === 0 ? INTENSIFY : { constructs: turn % 2 === 0, penalties: this.penalties };
  }

  /** Takes note of a full cycle, and of the route to which it gave the highest score. */
  note(winner: ScoredRoute | undefined): void {
    const { penalties } = this;
    const { problem, solution } = this.run;
    this.fullCycles++;
    if (!winner || !solution) return;
    const best = scoreOfSolution(problem, solution);
    const { route } = winner.solution;
    const calls = route.slice(1, problem.isCyclic ? undefined : -1);
    const surplus =
      (winner.value - best + MARGIN * Math.abs(best)) * scoreDivisor(problem.objective, routeTime(problem, route));
    const lead = calls.reduce((left, node) => left - penalties[node], surplus);
    for (const node of calls) penalties[node] += Math.max(0, lead) / calls.length;
  }
}
