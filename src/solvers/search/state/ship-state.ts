// Kernel file: it keeps to the dialect in docs/architecture.md.
import type { Int } from "../../../math/primitives.js";
import type { Random } from "../../../math/random.js";
import type { Coverage } from "../../route/coverage.js";
import { TimedRoute } from "../../route/timed-route.js";
import { Visits } from "../../route/visits.js";
import type { SharedStock } from "../../trading/shared-stock.js";
import type { SearchSpace, SearchSpaces } from "../space/search-space.js";
import { GreedyValuation } from "../valuation/greedy-valuation.js";
import { LpValuation } from "../valuation/lp-valuation.js";
import { MoveFilter } from "../valuation/move-filter.js";
import { Valuation } from "../valuation/valuation.js";

/** How routes are valued. Both of the first add up links: by their costs with what is fixed to earn, or by their gains in trade. */
export const BY_REWARDS: Int = 0;
export const BY_LEG_GAINS: Int = 1;
/** The others choose trades: greedily around each change, by exchanges at the marginal prices, or by the linear program. */
export const BY_GREEDY_TRADES: Int = 2;
export const BY_MARGINAL_PRICES: Int = 3;
export const BY_LP: Int = 4;

export function linksCountTrade(valuation: Int): boolean {
  return valuation !== BY_REWARDS && valuation !== BY_MARGINAL_PRICES;
}

/** One ship in the search: its route, which operators change in place, and what that earns. */
export class ShipState {
  readonly route: TimedRoute;
  /** The visits before the change that is being tried. */
  readonly saved: Visits = new Visits();
  isTouched: boolean = false;
  space: SearchSpace;
  valuation: Valuation;
  private readonly byLinks: Valuation;
  private madeGreedy: GreedyValuation | null = null;
  private lp: LpValuation | null = null;

  constructor(
    private readonly spaces: SearchSpaces,
    readonly index: Int,
    coverage: Coverage,
    private readonly stock: SharedStock | null,
    private readonly random: Random,
    valuation: Int,
  ) {
    const problem = spaces.ships[index];
    const space = spaces.of(index, linksCountTrade(valuation));
    const route = new TimedRoute(problem, space.links, coverage, index, spaces.ships.length > 1, spaces.setting.trades);
    const byLinks = new Valuation(route);
    this.space = space;
    this.route = route;
    this.byLinks = byLinks;
    this.valuation = byLinks;
  }

  get greedy(): GreedyValuation {
    if (!this.madeGreedy) this.madeGreedy = new GreedyValuation(this.route, this.stock, this.random);
    return this.madeGreedy as GreedyValuation;
  }

  valueBy(valuation: Int): void {
    const { spaces, route } = this;
    this.space = spaces.of(this.index, linksCountTrade(valuation));
    route.links = this.space.links;
    this.valuation = this.byLinks;
    if (valuation < BY_GREEDY_TRADES) return;
    this.greedy.usesPrices = valuation === BY_MARGINAL_PRICES;
    if (valuation === BY_LP && !this.lp)
      this.lp = new LpValuation(route, this.greedy, new MoveFilter(spaces.setting.missRate, this.random));
    this.valuation = valuation === BY_LP ? (this.lp as Valuation) : this.greedy;
  }
}
