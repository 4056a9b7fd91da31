import { START } from "../problem/problem.js";
import { Random } from "../../math/random.js";
import { prizesOf } from "../problem/prizes.js";
import type { Problem } from "../problem/compile.js";
import type { Clock } from "./time-grid.js";
import { Descent } from "./adaptive-step.js";
import type { LegMarket } from "./leg-relaxation.js";
import type { Tolls, WalkTable } from "./walk-dp.js";

/** First step sizes, each as a share of its toll's natural scale. They halve after `HALVING_ROUNDS`, and go on shrinking. */
const TRANSFER_STEP = 0.1;
const LEVEL_STEP = 0.1;
const VISIT_STEP = 0.1;
const CASH_STEP = 0.03;
const LIMIT_STEP = 0.02;
const HALVING_ROUNDS = 50;
const SAMPLED_WALKS = 16;
/** How far below the best a sampled walk's choices may be, in stakes. */
const SAMPLING_HEAT = 0.2;
const FAINT_FLOW = 0.2;
const HIGHEST_CASH_WORTH = 1e6;
const TIME = 0;
const CALLS = 1;

/** Rough sizes of a good voyage. They steer the tolls, and only `mostWealth` has to be true. */
export interface Scale {
  readonly legs: number;
  /** The money that changes hands on an average leg. */
  readonly stake: number;
  /** No voyage ever has more cash than this. */
  readonly mostWealth: number;
}

/**
 * Lowers the bound by raising the toll on each rule that the best walks break, and lowering it where they leave slack.
 * Several nearly best walks give a steadier direction than the best one alone.
 */
export class TollKeeper {
  private rounds = 0;
  private readonly random: Random;
  private readonly visit: Float64Array;
  /** By steps left: how much more cash is worth than one step later. */
  private readonly growth: Float64Array;
  private readonly perLimit = new Float64Array(2);
  /** By good: half the range of its prices. */
  private readonly spread: Float64Array;

  private readonly transfers: Descent;
  /** Moves all transfer prices of a good together. */
  private readonly levels: Descent;
  private readonly visits: Descent;
  private readonly growths: Descent;
  private readonly limits = new Descent(2);
  private readonly wealthAt: Float64Array;
  private readonly odds: Float64Array;
  private readonly kept: Float64Array;

  constructor(
    private readonly problem: Problem,
    private readonly market: LegMarket,
    private readonly clock: Clock,
    private readonly scale: Scale,
    seed: number,
  ) {
    const { nodeCount, goodCount } = problem;
    this.random = new Random(seed);
    this.visit = new Float64Array(nodeCount);
    this.growth = new Float64Array(clock.total + 1);
    this.wealthAt = new Float64Array(clock.total + 1);
    this.odds = new Float64Array(nodeCount);
    this.kept = new Float64Array(goodCount);
    this.transfers = new Descent(nodeCount * goodCount);
    this.levels = new Descent(goodCount);
    this.visits = new Descent(nodeCount);
    this.growths = new Descent(clock.total + 1);

    const { good, price } = problem.market;
    const low = new Float64Array(goodCount).fill(Infinity);
    const high = new Float64Array(goodCount);
    good.forEach((index, offer) => {
      low[index] = Math.min(low[index], price[offer]);
      high[index] = Math.max(high[index], price[offer]);
    });
    this.spread = high.map((highest, index) => Math.max(0, highest - low[index]) / 2);
    // With fixed prizes every good is worth its bid at the end all the way, and no other transfer price does better.
    if (prizesOf(problem)) this.spread.fill(0);
    const middle = high.map((highest, index) => highest - this.spread[index]);
    for (let node = 0; node < nodeCount; node++) market.transfer.set(middle, node * goodCount);
  }

  tolls(): Tolls {
    const cashWorth = new Float64Array(this.growth.length).fill(1);
    for (let left = 1; left < cashWorth.length; left++) {
      cashWorth[left] = Math.min(HIGHEST_CASH_WORTH, cashWorth[left - 1] * (1 + this.growth[left]));
    }
    return { visit: this.visit.slice(), cashWorth, perTime: this.perLimit[TIME], perCall: this.perLimit[CALLS] };
  }

  /** Takes one step, from a table that is filled for the present tolls. */
  adjust(table: WalkTable): void {
    if (table.bound() === -Infinity) return;
    const pace = 1 / (1 + this.rounds++ / HALVING_ROUNDS);
    this.wealthAt.fill(0);
    for (let walk = 0; walk < SAMPLED_WALKS; walk++) this.sampleWalk(table, SAMPLING_HEAT * this.scale.stake * pace);
    this.adjustTransfers(pace);
    this.adjustVisits(pace);
    this.adjustCash(pace);
    this.adjustLimits(pace);
  }

  private adjustTransfers(pace: number): void {
    const { transfers, levels, spread } = this;
    const { transfer, goods, most } = this.market;
    const { goodCount } = this.problem;
    for (let at = 0; at < transfer.length; at++) levels.gradient[at % goodCount] += transfers.gradient[at];
    for (const good of goods) {
      const faint = FAINT_FLOW * most[good];
      const level = LEVEL_STEP * levels.step(good, faint);
      for (let at = good; at < transfer.length; at += goodCount) {
        transfer[at] = Math.max(
          0,
          transfer[at] + pace * spread[good] * (level + TRANSFER_STEP * transfers.step(at, faint)),
        );
      }
    }
  }

  private adjustVisits(pace: number): void {
    const { visit, visits, problem } = this;
    for (let node = START + 1; node < problem.end; node++) {
      visits.gradient[node] += 1;
      const toll = visit[node] + pace * VISIT_STEP * this.scale.stake * visits.step(node, 0.3);
      visit[node] = problem.required[node] ? toll : Math.max(0, toll);
    }
  }

  private adjustCash(pace: number): void {
    const { growth, growths, clock } = this;
    const size = (pace * CASH_STEP * this.scale.legs) / clock.total;
    for (let left = 1; left <= clock.total; left++) {
      growths.gradient[left] = Math.max(-2, growths.gradient[left] / (this.wealthAt[left] + 1e-9));
      growth[left] = Math.max(0, growth[left] + size * growths.step(left, 0.05));
    }
  }

  /** The clock counts only one of time and calls, and time only roughly; these tolls make up for that. */
  private adjustLimits(pace: number): void {
    const { perLimit, limits, scale } = this;
    const { maxTime, maxCalls } = this.problem;
    const size = pace * LIMIT_STEP * scale.stake;
    limits.gradient[CALLS] += maxCalls + 1;
    perLimit[CALLS] = Math.max(0, perLimit[CALLS] + size * limits.step(CALLS, 0.01 * (maxCalls + 1)));
    if (maxTime === Infinity) return;
    limits.gradient[TIME] += maxTime;
    perLimit[TIME] = Math.max(0, perLimit[TIME] + ((size * scale.legs) / maxTime) * limits.step(TIME, 0.01 * maxTime));
  }

  /** Follows a nearly best walk, and adds what it uses of each rule to the gradients. */
  private sampleWalk(table: WalkTable, heat: number): void {
    const { market, problem, transfers, growths, limits } = this;
    const { to, steps, time, cost } = table.arcs;
    const { cashWorth } = table.tolls;
    const share = 1 / SAMPLED_WALKS;
    let left = this.clock.total;
    let wealth = market.startingWealth(this.kept);
    for (const good of market.goods) transfers.gradient[good] += share * cashWorth[left] * this.kept[good];

    for (let node = START, previous = START; node !== problem.end; ) {
      const arc = this.sampleArc(table, node, previous, left, heat);
      const after = to[arc] === problem.end ? 0 : left - steps[arc];
      const [worthNow, worthThen] = [cashWorth[left], cashWorth[after]];
      market.trace(node, to[arc], worthNow / worthThen, transfers.gradient, share * worthNow, share * worthThen);
      const cash = wealth - market.outlay - cost[arc];
      for (; left > after; left--) {
        growths.gradient[left] += share * cash;
        this.wealthAt[left] += share * Math.max(Math.abs(wealth), cost[arc]);
      }
      wealth = cash + market.income;
      this.visits.gradient[to[arc]] -= share;
      limits.gradient[TIME] -= share * time[arc];
      limits.gradient[CALLS] -= share;
      previous = node;
      node = to[arc];
    }
  }

  private sampleArc(table: WalkTable, node: number, previous: number, left: number, heat: number): number {
    const { odds } = this;
    const { first, to, steps } = table.arcs;
    const best = table.onward(node, left, previous);
    let total = 0;
    let count = 0;
    for (let arc = first[node]; arc < first[node + 1] && steps[arc] <= left; arc++) {
      const regret = to[arc] === previous ? Infinity : (best - table.through(node, arc, left)) / heat;
      if (regret < 10) total += Math.exp(-Math.max(0, regret));
      odds[count++] = total;
    }
    const draw = this.random.next() * total;
    let pick = 0;
    while (pick < count - 1 && odds[pick] <= draw) pick++;
    return first[node] + pick;
  }
}
