import { Random } from "../../math/random.js";
import type { BoundParameters } from "../parameters.js";
import type { Problem } from "../problem/compiled.js";
import { prizesOf } from "../problem/prizes.js";
import { ANY } from "../problem/problem.js";
import { AdaptiveStep } from "./adaptive-step.js";
import { callLimits } from "./call-limits.js";
import { type LegRelaxation, plainTerms } from "./leg-relaxation.js";
import type { Multipliers } from "./multipliers.js";
import type { WalkDp } from "./walk-dp.js";

/** The steps of these multipliers, beside those of transfers and visits. */
const CASH_STEP = 0.3;
const LIMIT_STEP = 0.2;
/** How far below the best a sampled walk's choices may be, in stakes. */
const SAMPLING_HEAT = 0.2;
const FAINT_FLOW = 0.2;
const HIGHEST_CASH_WORTH = 1e6;
const TIME = 0;
const CALLS = 1;

/** Rough sizes of a good route. They steer the multipliers, and only `mostWealth` has to be true. */
export interface Scale {
  readonly legs: number;
  /** The money that changes hands on an average leg. */
  readonly stake: number;
  /** No voyage ever has more cash than this. */
  readonly mostWealth: number;
}

/**
 * The subgradient method: it raises the multiplier of each rule that the best walks break, and lowers it where they leave
 * slack. The mean of several nearly best walks gives a steadier direction than the best one alone.
 */
export class Subgradient {
  private rounds = 0;
  private lastTime = Infinity;
  private readonly random: Random;
  private readonly limits: Float64Array;
  private readonly visit: Float64Array;
  /** By steps left: how much more cash is worth than one step later. */
  private readonly growth: Float64Array;
  private readonly perLimit = new Float64Array(2);
  /** By good: half the range of its prices. */
  private readonly spread: Float64Array;
  /** `level` moves all transfer prices of a good together. */
  private readonly steps: Record<"transfer" | "level" | "visit" | "stock" | "growth" | "limit", AdaptiveStep>;
  /** Over the walks of this round: the wealth by steps left, and the units by offer. */
  private readonly wealthAt: Float64Array;
  private readonly used: Float64Array;
  private readonly terms = plainTerms();
  /** The choices at one step of a walk. */
  private readonly arcs: Int32Array;
  private readonly values: Float64Array;
  private readonly odds: Float64Array;

  constructor(
    private readonly problem: Problem,
    private readonly legs: LegRelaxation,
    totalSteps: number,
    private readonly scale: Scale,
    private readonly parameters: BoundParameters,
    seed: number,
  ) {
    const { nodeCount, market } = problem;
    const { good, price, goodCount } = market;
    this.random = new Random(seed);
    this.arcs = new Int32Array(2 * nodeCount);
    this.values = new Float64Array(2 * nodeCount);
    this.odds = new Float64Array(2 * nodeCount);
    this.limits = callLimits(problem);
    this.visit = new Float64Array(nodeCount);
    this.growth = new Float64Array(totalSteps + 1);
    this.wealthAt = new Float64Array(totalSteps + 1);
    this.used = new Float64Array(legs.stockPrice.length);
    this.steps = {
      transfer: new AdaptiveStep(nodeCount * goodCount),
      level: new AdaptiveStep(goodCount),
      visit: new AdaptiveStep(nodeCount),
      stock: new AdaptiveStep(this.used.length),
      growth: new AdaptiveStep(totalSteps + 1),
      limit: new AdaptiveStep(2),
    };
    const [low, high] = [new Float64Array(goodCount).fill(Infinity), new Float64Array(goodCount)];
    good.forEach((index, offer) => {
      low[index] = Math.min(low[index], price[offer]);
      high[index] = Math.max(high[index], price[offer]);
    });
    // With fixed prizes every good is worth its bid at the end all the way, and no other transfer price does better.
    this.spread = high.map((highest, index) => (prizesOf(problem) ? 0 : Math.max(0, highest - low[index]) / 2));
    const middle = high.map((highest, index) => highest - this.spread[index]);
    for (let node = 0; node < nodeCount; node++) legs.transfer.set(middle, node * goodCount);
  }

  /** How far below the best a walk may be and still be sampled now and then. */
  get heat(): number {
    return SAMPLING_HEAT * this.scale.stake * this.pace;
  }

  /** Whether the best walk is a cycle of the highest ratio. That repeats no node, so only transfers and time need prices. */
  get isCycleRatio(): boolean {
    return this.problem.isLoop && this.problem.start === ANY && this.problem.minLapTime === 0;
  }

  /** A generous Newton step towards the price of time at which the best walk is worth 0. */
  raiseRate(value: number): void {
    this.perLimit[TIME] += (1.5 * value) / (this.lastTime + 1e-100);
  }

  private get pace(): number {
    return 1 / (1 + this.rounds / this.parameters.halvingRounds);
  }

  multipliers(): Multipliers {
    const cashWorth = new Float64Array(this.growth.length).fill(1);
    for (let left = 1; left < cashWorth.length; left++)
      cashWorth[left] = Math.min(HIGHEST_CASH_WORTH, cashWorth[left - 1] * (1 + this.growth[left]));
    const pricesStock = this.legs.stockPrice.some((price) => price > 0);
    return {
      visit: this.visit.slice(),
      cashWorth,
      perTime: this.perLimit[TIME],
      perCall: this.perLimit[CALLS],
      pricesStock,
    };
  }

  /** An index below `count`, drawn with odds that fall steeply with its value's distance from the best. */
  draw(values: ArrayLike<number>, count: number): number {
    const { odds, heat } = this;
    let best = 0;
    for (let index = 1; index < count; index++) if (values[index] > values[best]) best = index;
    let total = 0;
    for (let index = 0; index < count; index++) {
      if (values[best] - values[index] < 10 * heat) total += Math.exp((values[index] - values[best]) / heat);
      odds[index] = total;
    }
    const drawn = this.random.next() * total;
    for (let index = 0; index < count; index++) if (odds[index] > drawn) return index;
    return best;
  }

  /** Follows a nearly best walk, and adds what it uses of each rule to the subgradient. Returns its time. */
  sampleWalk(table: WalkDp, origin: number): number {
    const { legs, problem, steps, terms } = this;
    const { to, steps: stepsOf, time, cost, firstFinal } = table.gains.arcs;
    const { cashWorth, pricesStock } = table.multipliers;
    const share = 1 / this.parameters.sampledWalks;
    const kept = new Float64Array(legs.cargo.length);
    let [left, wealth, total] = [table.totalSteps, problem.cash + legs.startingIncome(origin, kept), 0];
    for (const good of legs.goods)
      steps.transfer.gradient[origin * kept.length + good] += share * cashWorth[left] * kept[good];
    if (problem.start === ANY) steps.visit.gradient[origin] -= share;
    for (let node = origin, previous = -1, isLast = false; !isLast; ) {
      const isFirstLeg = previous < 0 && !problem.isLoop;
      const arc = this.sampleArc(table, node, previous, left, isFirstLeg);
      if (arc === undefined) break;
      isLast = arc >= firstFinal[node];
      const after = isLast ? 0 : left - stepsOf[arc];
      terms.interest = cashWorth[left] / cashWorth[after];
      terms.stockWeight = pricesStock ? 1 / cashWorth[after] : 0;
      terms.aboard = isFirstLeg ? legs.startingPrices(node) : undefined;
      terms.endsEmpty = isLast && !problem.isLoop;
      legs.trace(
        node,
        to[arc],
        terms,
        steps.transfer.gradient,
        share * cashWorth[left],
        share * cashWorth[after],
        this.used,
      );
      const cash = wealth - legs.outlay - cost[arc];
      for (; left > after; left--) {
        steps.growth.gradient[left] += share * cash;
        this.wealthAt[left] += share * Math.max(Math.abs(wealth), cost[arc]);
      }
      wealth = cash + legs.income;
      if (!isLast || (problem.end === ANY && to[arc] !== origin)) steps.visit.gradient[to[arc]] -= share;
      steps.limit.gradient[CALLS] -= share;
      total += time[arc];
      [previous, node] = [node, to[arc]];
    }
    return total;
  }

  /** Takes one step, after the walks of a round. They took `time` on average, and the best was worth `value` with its refunds. */
  step(value: number, time: number, leastRate: number): void {
    const size = this.parameters.stepSize * this.pace;
    this.stepTransfers(size);
    if (!this.isCycleRatio) this.stepVisits(size);
    if (!this.isCycleRatio) this.stepStock(size);
    this.lastTime = time;
    if (this.problem.cash < Infinity) this.stepCash(size * CASH_STEP);
    this.stepLimits(size * LIMIT_STEP, value, time, leastRate);
    this.rounds++;
  }

  private sampleArc(
    table: WalkDp,
    node: number,
    previous: number,
    left: number,
    isFirstLeg: boolean,
  ): number | undefined {
    const { first, firstFinal, to, steps } = table.gains.arcs;
    const barred = this.problem.maxVisits === 1 ? previous : -1;
    const { arcs, values } = this;
    let count = 0;
    for (let arc = first[node]; arc < firstFinal[node] && steps[arc] <= left; arc++)
      if (to[arc] !== barred) arcs[count++] = arc;
    for (let arc = table.firstFinal[node]; arc < table.afterFinal[node]; arc++) arcs[count++] = arc;
    for (let index = 0; index < count; index++) values[index] = table.through(node, arcs[index], left, isFirstLeg);
    const drawn = this.draw(values, count);
    return count > 0 && values[drawn] > -Infinity ? arcs[drawn] : undefined;
  }

  private stepTransfers(size: number): void {
    const { transfer: transfers, level: levels } = this.steps;
    const { transfer, goods, most } = this.legs;
    const goodCount = most.length;
    for (let at = 0; at < transfer.length; at++) levels.gradient[at % goodCount] += transfers.gradient[at];
    for (const good of goods) {
      const faint = FAINT_FLOW * most[good];
      const level = levels.step(good, faint);
      for (let at = good; at < transfer.length; at += goodCount)
        transfer[at] = Math.max(0, transfer[at] + size * this.spread[good] * (level + transfers.step(at, faint)) || 0);
    }
  }

  private stepVisits(size: number): void {
    const { visit, limits } = this;
    const { visit: visits } = this.steps;
    const { required } = this.problem;
    for (let node = 0; node < visit.length; node++) {
      const used = -visits.gradient[node];
      const isShort = required[node] && (visit[node] < 0 || (visit[node] === 0 && used < 1));
      visits.gradient[node] += isShort ? 1 : limits[node];
      const multiplier = visit[node] + size * this.scale.stake * visits.step(node, 0.3);
      visit[node] = required[node] && (isShort || limits[node] === 1) ? multiplier : Math.max(0, multiplier);
    }
  }

  private stepStock(size: number): void {
    const { legs, used } = this;
    const { stock: stocks } = this.steps;
    const { good, stock } = this.problem.market;
    for (let offer = 0; offer < used.length; offer++) {
      if ((used[offer] === 0 && legs.stockPrice[offer] === 0) || stock[offer] === Infinity) continue;
      const { units } = legs.stockRefund(offer);
      stocks.gradient[offer] = units - used[offer] / this.parameters.sampledWalks;
      const change = size * this.spread[good[offer]] * stocks.step(offer, FAINT_FLOW * units + 1e-9);
      legs.stockPrice[offer] = Math.max(0, legs.stockPrice[offer] + change || 0);
    }
    used.fill(0);
  }

  private stepCash(size: number): void {
    const { growth, wealthAt } = this;
    const { growth: growths } = this.steps;
    for (let left = 1; left < growth.length; left++) {
      growths.gradient[left] = Math.max(-2, growths.gradient[left] / (wealthAt[left] + 1e-9));
      growth[left] = Math.max(
        0,
        growth[left] + ((size * this.scale.legs) / growth.length) * growths.step(left, 0.05) || 0,
      );
    }
    wealthAt.fill(0);
  }

  /** The grid counts only one of time and calls, and time only roughly; these multipliers make up for that. */
  private stepLimits(size: number, value: number, time: number, leastRate: number): void {
    const { perLimit, scale } = this;
    const { limit: limits } = this.steps;
    const { maxTime, maxCalls, minLapTime, isLoop } = this.problem;
    limits.gradient[CALLS] += maxCalls + 1;
    if (!this.isCycleRatio)
      perLimit[CALLS] = Math.max(0, perLimit[CALLS] + size * scale.stake * limits.step(CALLS, 0.01 * (maxCalls + 1)));
    if (isLoop && (value < 0 || time >= minLapTime)) {
      // Dinkelbach's step: time is priced at the rate of the best walks, and a little more.
      const rate = perLimit[TIME] + (value + 0.1 * this.heat) / (time + 1e-100);
      perLimit[TIME] = Math.max(minLapTime > 0 ? 0 : leastRate, Math.min(rate, 1e100));
    } else if (isLoop || maxTime < Infinity) {
      const limit = isLoop ? minLapTime : maxTime;
      limits.gradient[TIME] = limit - time;
      perLimit[TIME] = Math.max(
        0,
        perLimit[TIME] + ((size * scale.stake * scale.legs) / limit) * limits.step(TIME, 0.01 * limit) || 0,
      );
    }
  }
}
