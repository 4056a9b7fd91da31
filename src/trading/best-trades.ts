import { ABOARD } from "../kernel/problem.js";
import { Random } from "../kernel/random.js";
import { Route } from "../kernel/route.js";
import type { Haul, Solution } from "../kernel/solution.js";
import { HaulList } from "../kernel/trading/haul-list.js";
import { RouteLp } from "../kernel/trading/route-lp.js";
import { Stevedore } from "../kernel/trading/stevedore.js";
import { Stowage } from "../kernel/trading/stowage.js";
import type { Problem } from "../model/problem.js";
import { profitTolerance, roundingNoise } from "../model/tolerance.js";
import { commonStep, haulMatrix } from "./haul-matrix.js";
import { BranchAndBound } from "./integer/branch-and-bound.js";
import { isKnapsack, Knapsack } from "./integer/knapsack.js";
import { type PricedHaul, priceHauls } from "./priced-hauls.js";
import { ShadowPrices } from "./shadow-prices.js";

const FIRST_WINDOW_LEGS = 5;
/** The work spent on one tree before turning to windows, and then on each window. */
const FIRST_PATIENCE = 300_000;
const NEW_HAULS_PER_WINDOW = 40;
/** Tableau entries between two pauses: a fraction of a millisecond. */
const WORK_PER_STEP = 100_000;
const ITERATIONS_PER_STEP = 10;
const FIRST_CORE_SIZE = 80;
/** Past this many hauls a dense tableau no longer gets anywhere. */
const LARGEST_CORE_SIZE = 3000;

/** What is known of one route's trades so far. */
export interface TradeSearch {
  /** The best trades found, if any pay for the legs. */
  best: Solution | undefined;
  /** No trades on the route earn more than this, give or take the profit tolerance. */
  bound: number;
}

/** Finds the best whole-unit trades on a route, and proves them best. */
export class BestTrades {
  private readonly lp: RouteLp;
  private readonly shadow: ShadowPrices;
  private readonly route: Route;
  private readonly stowage: Stowage;
  private readonly stevedore: Stevedore;
  private readonly random = new Random(1);
  private readonly scratch = new HaulList();

  constructor(private readonly problem: Problem) {
    this.lp = new RouteLp(problem);
    this.shadow = new ShadowPrices(this.lp.program);
    this.route = new Route(problem);
    this.stowage = new Stowage(problem);
    this.stevedore = new Stevedore(this.stowage, this.random);
  }

  /**
   * Improves `found` step by step, so that the caller can stop at any time; it yields the iterations of each step. Trades that earn no more than `worthwhile`
   * are not sought, so the bound ends no lower than that. One search must end before the next begins.
   */
  *search(nodes: readonly number[], found: TradeSearch, worthwhile = -Infinity): Generator<number> {
    const { lp, route } = this;
    route.assign(nodes);
    this.random.reseed(1);
    if (lp.solveAfresh(route) === -Infinity && lp.settled) {
      found.bound = -Infinity;
      return;
    }
    lp.roundDown(route, this.scratch);
    this.stevedore.stow(route, this.scratch);
    this.record(found);

    const cutoff = (): number => {
      const toBeat = Math.max(worthwhile, found.best?.profit ?? -Infinity);
      return toBeat === -Infinity ? toBeat : toBeat + roundingNoise(toBeat);
    };
    const priced = priceHauls(this.shadow, this.problem, route, cutoff());
    found.bound = Math.min(found.bound, priced.bound);

    // A haul outside the core costs at least its loss, which bounds all that the core's own search leaves out.
    let patience = FIRST_PATIENCE;
    for (let size = FIRST_CORE_SIZE; found.bound > cutoff(); size *= 2) {
      yield priced.hauls.length / 100;
      const useful = priced.hauls.filter((haul) => priced.bound - haul.loss > cutoff());
      const core = useful.slice(0, Math.min(size, LARGEST_CORE_SIZE));
      const outside = core.length < useful.length ? priced.bound - useful[core.length].loss : -Infinity;
      const isLast = core.length === useful.length || size >= LARGEST_CORE_SIZE;
      let windowsAt = patience;
      for (const [openBound, work] of this.extend([], core, found, cutoff)) {
        found.bound = Math.min(found.bound, Math.max(openBound, outside, cutoff()));
        yield ITERATIONS_PER_STEP;
        if (work < windowsAt) continue;
        yield* this.polishWindows(useful, found, patience);
        patience *= 4;
        windowsAt = work + 20 * patience;
        if (!isLast) break;
      }
      if (isLast) return;
    }
  }

  /** On a long route one tree mends only its last few legs. So this frees a few stops' trades at a time. */
  private *polishWindows(hauls: readonly PricedHaul[], found: TradeSearch, patience: number): Generator<number> {
    const { node } = this.problem.market;
    const { last, stopOf } = this.route;
    const width = Math.round(FIRST_WINDOW_LEGS + Math.log2(patience / FIRST_PATIENCE));
    for (let first = 2 - width; found.best && width < last && first < last - 1; first += 2) {
      const inWindow = (from: number, to: number): boolean => from < first + width && to > first;
      const { best } = found;
      const fixed = best.hauls.filter(
        ({ ask, bid }) => !inWindow(node[ask] === ABOARD ? 0 : stopOf[node[ask]], stopOf[node[bid]]),
      );
      const inUse = new Set(best.hauls.map(({ ask, bid }) => ask * node.length + bid));
      let added = 0;
      const free = hauls.filter(
        ({ ask, bid, from, to }) =>
          inWindow(from, to) &&
          (inUse.has(ask * node.length + bid) ||
            (from >= first - 1 && to <= first + width + 1 && added++ < NEW_HAULS_PER_WINDOW)),
      );
      const cutoff = (): number => (found.best ?? best).profit + profitTolerance(best.profit);
      for (const [, work] of this.extend(fixed, free, found, cutoff)) {
        yield ITERATIONS_PER_STEP;
        if (work > patience) break;
      }
    }
  }

  /** Searches the ways to add `free` hauls to `fixed` ones. Yields the bound on what is left, and the work so far. */
  private *extend(
    fixed: readonly Haul[],
    free: readonly PricedHaul[],
    found: TradeSearch,
    cutoff: () => number,
  ): Generator<[number, number]> {
    const { stowage, scratch, route } = this;
    const stow = (units?: Float64Array): void => {
      scratch.assign(fixed);
      units?.forEach((count, column) => {
        if (count > 0) scratch.push(free[column].ask, free[column].bid, count);
      });
      stowage.load(scratch, route);
      stowage.measure(route);
    };
    stow();
    const base = stowage.profit;
    const program = haulMatrix(stowage, route.last, free);
    const step = commonStep(program.objective);
    // The objective moves in steps, so a bound short of the next one above the cutoff is as good as the cutoff.
    const objectiveCutoff = (): number => {
      const plain = cutoff() - base;
      return step === 0
        ? plain
        : Math.max(plain, (Math.floor(plain / step - 1e-6) + 0.99) * step - 1e-9 * Math.abs(plain));
    };
    const tree = new (isKnapsack(program) ? Knapsack : BranchAndBound)(program, objectiveCutoff(), (units) => {
      stow(units);
      this.record(found);
      tree.cutoff = objectiveCutoff();
    });
    while (!tree.done) {
      tree.cutoff = objectiveCutoff();
      tree.advance(WORK_PER_STEP);
      yield [base + tree.openBound, tree.work];
    }
  }

  private record(found: TradeSearch): void {
    const { stowage, route } = this;
    if (stowage.profit <= (found.best?.profit ?? -Infinity) || !stowage.isFeasible()) return;
    found.best = { route: route.toArray(), hauls: stowage.hauls.toArray(), profit: stowage.profit };
  }
}
