import { Route } from "../problem/route.js";
import type { Haul, Solution } from "../problem/solution.js";
import { HaulList } from "../trading/haul-list.js";
import { Stevedore } from "../trading/greedy-loader.js";
import { Stowage } from "../trading/load-plan.js";
import { Random } from "../../math/random.js";
import type { Problem } from "../problem/compile.js";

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
  private readonly route: Route;
  private readonly stowage: Stowage;
  private readonly scratch = new HaulList();

  constructor(
    private readonly problem: Problem,
    private readonly width: number,
  ) {
    this.route = new Route(problem);
    this.stowage = new Stowage(problem);
  }

  /** With a debt above 0, the trades do not pay for the legs. */
  trade(nodes: readonly number[]): Solution & { debt: number } {
    const { route, stowage, problem } = this;
    route.assign(nodes);
    this.stow([]);
    if (problem.market.firstCargo < problem.market.count) new Stevedore(stowage, new Random(1)).sellCargo(route);
    let beam = [this.snapshot()];
    for (let stop = 0; stop < route.last; stop++) {
      const successors = [...beam];
      for (const deals of this.dealsByHorizon(stop))
        for (const state of beam) successors.push(this.fill(state, stop, deals));
      successors.sort((a, b) => a.debt - b.debt || b.profit - a.profit);
      beam = successors.filter((state, rank) => state.profit !== successors[rank - 1]?.profit).slice(0, this.width);
    }
    return { route: nodes, ...beam[0] };
  }

  /** For each horizon that adds a buyer: the gainful hauls from a stop, the best per weight first. */
  private dealsByHorizon(from: number): Omit<Haul, "units">[][] {
    const { firstBid, firstAsk, good, price, weight } = this.problem.market;
    const { nodes, last } = this.route;
    const askFor = new Map<number, number>();
    for (let ask = firstAsk[nodes[from]]; ask < firstBid[nodes[from] + 1]; ask++) askFor.set(good[ask], ask);
    const burden = ({ ask, bid }: Omit<Haul, "units">): number => (weight[ask] + 1e-12) / (price[bid] - price[ask]);
    const lists: Omit<Haul, "units">[][] = [];
    const deals: Omit<Haul, "units">[] = [];
    for (let to = from + 1; to <= last && askFor.size > 0; to++) {
      for (let bid = firstBid[nodes[to]]; bid < firstAsk[nodes[to]]; bid++) {
        const ask = askFor.get(good[bid]);
        if (ask !== undefined && price[bid] > price[ask]) deals.push({ ask, bid });
      }
      const isHorizon = to === last || HORIZONS.includes(to - from);
      if (isHorizon && deals.length > (lists.at(-1)?.length ?? 0))
        lists.push(deals.toSorted((a, b) => burden(a) - burden(b)));
    }
    return lists;
  }

  private fill(state: State, from: number, deals: readonly Omit<Haul, "units">[]): State {
    const { stowage, route } = this;
    this.stow(state.hauls);
    for (const { ask, bid } of deals) {
      const units = stowage.unitsThatFit(ask, bid, from, route.stopOf[this.problem.market.node[bid]]);
      if (units > 0) stowage.add(ask, bid, units, route);
    }
    return this.snapshot();
  }

  private stow(hauls: readonly Haul[]): void {
    this.stowage.load(this.scratch.assign(hauls), this.route);
    this.stowage.measure(this.route);
  }

  private snapshot(): State {
    return { hauls: this.stowage.hauls.toArray(), profit: this.stowage.profit, debt: this.stowage.shortfall() };
  }
}
