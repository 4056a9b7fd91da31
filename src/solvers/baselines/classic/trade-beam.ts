import { Random } from "../../../math/random.js";
import type { CompiledProblem } from "../../problem/compiled.js";
import { Route } from "../../route/route.js";
import type { Haul, Solution } from "../../route/solution.js";
import { GreedyLoader } from "../../trading/greedy-loader.js";
import { HaulList } from "../../trading/haul-list.js";
import { LoadPlan } from "../../trading/load-plan.js";
import { StopFill } from "./stop-fill.js";

/** How many stops ahead a purchase may look for its buyer. Each horizon gives a state one successor. */
const HORIZONS = [1, 2, 4, Infinity];

interface State {
  readonly hauls: readonly Haul[];
  /** The profit once all that is on board is sold, and how far cash falls short on the way. */
  readonly profit: number;
  readonly debt: number;
}

/** Beam search over a route's trades, stop by stop: each state buys nothing, or fills the hold for some horizon. */
export class TradeBeam {
  private readonly plan: LoadPlan;
  private readonly fill: StopFill;
  private readonly loader: GreedyLoader;
  private readonly scratch = new HaulList();

  constructor(
    problem: CompiledProblem,
    private readonly width: number,
  ) {
    this.plan = new LoadPlan(problem, new Route(problem));
    this.fill = new StopFill(this.plan);
    this.loader = new GreedyLoader(this.plan, new Random(1));
  }

  /** With a debt above 0, the trades do not pay for the legs. */
  trade(nodes: readonly number[]): Solution & { debt: number } {
    const { plan } = this;
    plan.load(plan.route.assign(nodes), this.scratch.assign([]));
    this.loader.sellCargo();
    let beam = [this.stateAfter([])];
    for (let stop = 0; stop < plan.route.last; stop++) {
      const states = [...beam, ...beam.flatMap((state) => this.successors(state, stop))];
      states.sort((a, b) => a.debt - b.debt || b.profit - a.profit);
      beam = states.filter((state, rank) => state.profit !== states[rank - 1]?.profit).slice(0, this.width);
    }
    return { route: nodes, handlings: [], ...beam[0] };
  }

  private successors({ hauls }: State, stop: number): State[] {
    const { plan } = this;
    const successors: State[] = [];
    for (const [rank, horizon] of HORIZONS.entries()) {
      if (rank === 0 || plan.hauls.count > hauls.length) plan.load(plan.route, this.scratch.assign(hauls));
      this.fill.buy(stop, Math.min(stop + horizon, plan.route.last));
      if (plan.hauls.count > hauls.length) successors.push(this.stateAfter(hauls));
      if (stop + horizon >= plan.route.last) break;
    }
    return successors;
  }

  /** The plan's state. Its first hauls are `kept`, and are shared. */
  private stateAfter(kept: readonly Haul[]): State {
    const { plan } = this;
    const { ask, bid, from, to, units, count } = plan.hauls;
    const hauls = [...kept];
    for (let at = kept.length; at < count; at++)
      hauls.push({ ask: ask[at], bid: bid[at], from: from[at], to: to[at], units: units[at] });
    return { hauls, profit: plan.profit, debt: plan.shortfall() };
  }
}
