// Kernel file: it keeps to the dialect in docs/architecture.md.
import { greater } from "../../../math/numbers.js";
import type { Int } from "../../../math/primitives.js";
import { GreedyFill } from "../../trading/greedy-fill.js";
import type { LoadPlan } from "../../trading/load-plan.js";

/** Room is less likely to be used, the further back it lies. */
const FADING = 0.8;
/** How many stops back a sale looks for its purchase. */
const LOOK_BACK = 6;

/**
 * Extends a partial route by one stop, with deferred purchases: on arrival, the trader decides what should have been
 * bought at the last few stops, in the room and cash that were left. A haul must earn an opportunity cost for its share of the ship,
 * so that poor ones leave room for better ones further on.
 */
export class LabelExtension {
  /** The plan's hauls from this one on are those of the last `arrive`. */
  firstNewHaul: Int = 0;
  private readonly greedy: GreedyFill;
  private firstStop: Int = 0;
  private wealth: number = 0;

  /** `opportunityCostTo` is, by stop, a whole ship's opportunity cost up to there. */
  constructor(
    private readonly plan: LoadPlan,
    private readonly opportunityCostTo: Float64Array,
  ) {
    const greedy = new GreedyFill(plan, 0);
    const { capacity } = plan.problem.market;
    for (let resource = 0; resource < capacity.length; resource++) greedy.roomWeight[resource] = 1 / capacity[resource];
    this.greedy = greedy;
  }

  /** Prepares for arrivals from the plan's last stop. A last leg has no opportunity cost. */
  depart(isLastLeg: boolean): void {
    const { plan, greedy, opportunityCostTo } = this;
    const { last } = plan.route;
    this.firstNewHaul = plan.hauls.count;
    this.firstStop = greater(0, last + 1 - LOOK_BACK);
    this.wealth = Math.max(1e-9, plan.freeCash[last]);
    greedy.cashWeight = 0.5 / this.wealth;
    greedy.begin(this.firstStop, 0);
    for (let stop = this.firstStop; stop <= last; stop++) {
      greedy.sail(stop);
      greedy.listAsks(stop, last, isLastLeg ? 0 : opportunityCostTo[last] - opportunityCostTo[stop]);
    }
  }

  /** Adds a stop to the plan, with the hauls that end there. `opportunityCost` is a whole ship's for the new leg. */
  arrive(node: Int, cost: number, opportunityCost: number): void {
    const { plan, greedy } = this;
    plan.route.push(node);
    plan.extend(cost);
    this.opportunityCostTo[plan.route.last] = this.opportunityCostTo[plan.route.last - 1] + opportunityCost;
    greedy.matchBids(plan.route.last, opportunityCost);
    greedy.takeBest(opportunityCost, this.firstNewHaul);
  }

  /** Undoes `arrive`. */
  turnBack(cost: number): void {
    this.plan.retract(cost, this.firstNewHaul);
    this.plan.route.pop();
  }

  /** After `arrive`: what the room and cash left on the last few legs may still earn. */
  lookaheadValue(): number {
    const { opportunityCostTo } = this;
    const { freeRoom, freeCash, stride, route, problem } = this.plan;
    const { capacity } = problem.market;
    let share: number = 1;
    let total: number = 0;
    for (let leg = route.last - 1, weight: number = 1; leg >= this.firstStop; leg--, weight *= FADING) {
      if (freeCash[leg] < Infinity) share = Math.min(share, Math.max(0, freeCash[leg]) / this.wealth);
      for (let resource = 0; resource < capacity.length; resource++)
        share = Math.min(share, freeRoom[resource * stride + leg] / capacity[resource]);
      total += weight * share * (opportunityCostTo[leg + 1] - opportunityCostTo[leg]);
    }
    return total;
  }
}
