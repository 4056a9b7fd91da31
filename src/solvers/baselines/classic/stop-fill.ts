import { GreedyFill } from "../../trading/greedy-fill.js";
import type { LoadPlan } from "../../trading/load-plan.js";

/** The greedy rule as the paper has it: one stop's purchases at a time, the best margin for its room first. */
export class StopFill {
  private readonly greedy: GreedyFill;

  constructor(private readonly plan: LoadPlan) {
    this.greedy = new GreedyFill(plan, 0);
    this.greedy.roomWeight.set(plan.problem.market.capacity.map((limit) => 1 / limit));
  }

  /** Fills the hold at a stop, for the buyers up to the stop `horizon`. */
  buy(stop: number, horizon: number): void {
    const { greedy } = this;
    greedy.begin(stop, 0);
    greedy.listAsks(stop, stop, 0);
    for (let leg = stop; leg < horizon; leg++) {
      greedy.sail(leg);
      greedy.matchBids(leg + 1, 0);
    }
    greedy.takeBest(0, this.plan.hauls.count);
  }
}
