// Kernel file: it keeps to the dialect in docs/architecture.md.
import type { Int } from "../../../math/primitives.js";
import { LEG_COST, LEG_GAIN, type LegCache } from "../../problem/leg-cache.js";
import type { Problem } from "../../problem/problem.js";
import { Route } from "../../route/route.js";
import { GreedyFill } from "../../trading/greedy-fill.js";
import { LoadPlan } from "../../trading/load-plan.js";

/**
 * What a leg earns if the hold is filled greedily at one end and emptied at the other, whatever the cash.
 * It steers and filters the search, and never judges a plan. Where nodes have fixed prizes, a leg earns the next one.
 */
export class LegGains {
  private readonly route: Route;
  private readonly plan: LoadPlan;
  private readonly greedy: GreedyFill;
  private readonly cash: number;

  constructor(
    private readonly problem: Problem,
    private readonly legs: LegCache,
    private readonly prizes: Float64Array,
  ) {
    const route = new Route(problem);
    const plan = new LoadPlan(problem, route);
    const greedy = new GreedyFill(plan, 0);
    const { capacity, mostAboard } = problem.market;
    for (let resource = 0; resource < capacity.length; resource++) greedy.roomWeight[resource] = 1 / capacity[resource];
    this.route = route;
    this.plan = plan;
    this.greedy = greedy;
    // Nothing but cash limits an endless good that takes no room.
    this.cash = mostAboard.includes(Infinity) ? problem.cash : Infinity;
  }

  /** A leg's gain less its cost. */
  net(from: Int, to: Int): number {
    return this.netInSlot(this.legs.slotOf(from, to), from, to);
  }

  /** As `net`, for a caller who has looked the leg up. */
  netInSlot(slot: Int, from: Int, to: Int): number {
    const { slots } = this.legs;
    if (slots[slot + LEG_GAIN] < 0)
      slots[slot + LEG_GAIN] = slots[slot + LEG_COST] < Infinity ? this.compute(from, to) : 0;
    return slots[slot + LEG_GAIN] - slots[slot + LEG_COST];
  }

  private compute(from: Int, to: Int): number {
    if (this.prizes.length > 0) return this.prizes[to];
    const { route, plan, greedy } = this;
    const { capacity } = this.problem.market;
    route.clear();
    route.push(from);
    route.push(to);
    plan.clear(route);
    const cost = -plan.profit;
    for (let resource = 0; resource < capacity.length; resource++)
      plan.freeRoom[resource * plan.stride] = capacity[resource];
    plan.sumUp(this.cash + cost);
    greedy.begin(0, 0);
    greedy.sail(0);
    greedy.listAsks(0, 0, 0);
    greedy.matchBids(1, 0);
    greedy.takeBest(0, 0);
    return Math.max(0, plan.profit + cost);
  }
}
