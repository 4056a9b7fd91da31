// Kernel file: it keeps to the dialect in docs/architecture.md.
import type { Int } from "../../../math/primitives.js";
import type { Problem } from "../../problem/problem.js";
import type { LegWorth } from "../../route/links.js";
import { Route } from "../../route/route.js";
import { GreedyFill } from "../../trading/greedy-fill.js";
import { LoadPlan } from "../../trading/load-plan.js";

/** What a leg earns if the hold is filled greedily at one end and emptied at the other, whatever the cash. It steers the search, and never judges a plan. */
export class LegGains implements LegWorth {
  private readonly route: Route;
  private readonly plan: LoadPlan;
  private readonly greedy: GreedyFill;
  private readonly cash: number;

  constructor(private readonly problem: Problem) {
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

  worthOf(from: Int, to: Int): number {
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
