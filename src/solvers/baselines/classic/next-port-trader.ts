import { Random } from "../../../math/random.js";
import type { CompiledProblem } from "../../problem/compiled.js";
import { Route } from "../../route/route.js";
import type { Solution } from "../../route/solution.js";
import { GreedyLoader } from "../../trading/greedy-loader.js";
import { LoadPlan } from "../../trading/load-plan.js";
import { StopFill } from "./stop-fill.js";

export interface ValuedRoute {
  readonly route: readonly number[];
  /** -Infinity if cash runs out on the way. */
  readonly profit: number;
}

/** The state of the plan before a leg. Its figures are put back on return, so that rounding errors do not pile up. */
interface Departure {
  readonly cost: number;
  readonly haulCount: number;
  readonly cash: number;
  readonly profit: number;
}

/**
 * The paper's trading (Algorithm 5): keep the next leg's cost in reserve, fill the hold greedily, sell all at the next
 * port. Starting cargo goes to the first ports that take it. What a route shares with the one before is not traded again.
 */
export class NextPortTrader {
  private readonly plan: LoadPlan;
  private readonly fill: StopFill;
  private readonly loader: GreedyLoader;
  private readonly departures: Departure[] = [];

  constructor(private readonly problem: CompiledProblem) {
    const route = new Route(problem).assign([problem.start]);
    this.plan = new LoadPlan(problem, route);
    this.fill = new StopFill(this.plan);
    this.loader = new GreedyLoader(this.plan, new Random(1));
    this.plan.clear(route, problem.market.firstCargo);
    this.plan.sumUp(problem.cash);
    this.loader.sellCargo();
  }

  /** Of a route or the first part of one; -Infinity if cash runs out on the way. */
  profitOf(nodes: readonly number[]): number {
    const { route } = this.plan;
    let shared = 0;
    while (shared < route.last && route.nodes[shared + 1] === nodes[shared + 1]) shared++;
    while (route.last > shared) this.turnBack();
    while (route.last < nodes.length - 1) if (!this.sail(nodes[route.last + 1])) return -Infinity;
    return this.plan.profit;
  }

  /** The best of some routes, unless none can be paid for. */
  bestOf(routes: readonly (readonly number[])[]): ValuedRoute | undefined {
    let best: ValuedRoute | undefined;
    for (const route of routes) {
      const profit = this.profitOf(route);
      if (profit > (best?.profit ?? -Infinity)) best = { route, profit };
    }
    return best;
  }

  solutionOf({ route }: ValuedRoute): Solution {
    this.profitOf(route);
    return this.plan.toSolution();
  }

  private sail(node: number): boolean {
    const { plan } = this;
    const { route, hauls, profit } = plan;
    const cost = this.problem.legs.cost(route.nodes[route.last], node);
    const cash = plan.freeCash[route.last];
    if (!(cash - cost >= 0)) return false;
    this.departures.push({ cost, haulCount: hauls.count, cash, profit });
    route.push(node);
    plan.extend(cost);
    this.fill.buy(route.last - 1, route.last);
    this.loader.sellCargo();
    return true;
  }

  private turnBack(): void {
    const { plan } = this;
    const { cost, haulCount, cash, profit } = this.departures.pop() as Departure;
    plan.retract(cost, haulCount);
    plan.route.pop();
    plan.freeCash[plan.route.last] = cash;
    plan.profit = profit;
  }
}
