// Kernel file: it keeps to the dialect in docs/architecture.md.
import type { Int } from "../../math/primitives.js";
import { Random } from "../../math/random.js";
import { endFrom, type Problem } from "../problem/problem.js";
import { AdaptiveStep } from "./adaptive-step.js";
import type { Arcs } from "./arcs.js";
import { callLimits } from "./call-limits.js";
import { isStockShared } from "./contracts-as-goods.js";
import type { DualJob } from "./dual-job.js";
import type { LegRelaxation } from "./leg-relaxation.js";
import { isCycleRatio, type Multipliers, needsClosure, scoreBound } from "./multipliers.js";
import { Precedence } from "./precedence.js";
import { ShoppingList } from "./shopping-list.js";
import { TransferPrices } from "./transfer-prices.js";
import type { WalkDp } from "./walk-dp.js";
import { Usage, WalkSampler } from "./walk-sampler.js";

/** The steps of these multipliers, beside those of transfers, visits and stock. */
const CASH_STEP = 0.6;
const LIMIT_STEP = 0.3;
const PRECEDENCE_STEP: number = 3;
/** Below 1, so that value iteration does not swing. */
const CLOSURE_STEP = 0.85;
/** How far below the best a sampled walk's choices may be at first, as a share of a leg's turnover. */
const SAMPLING_HEAT = 0.15;
/**
 * All goods of a shopping list are on board at once, so they share one step. Its scale is the gap that is left, which is
 * far less than the turnover, and these are the steps beside it.
 */
const LIST_VISIT_STEP = 2.5;
const LIST_HEAT = 0.7;
const HIGHEST_CASH_WORTH = 1e6;
const TIME: Int = 0;
const CALLS: Int = 1;

/**
 * The subgradient method: it raises the multiplier of each rule that the best walks break, and lowers it where they leave
 * slack. The mean of several nearly best walks gives a steadier direction than the best one alone.
 */
export class Subgradient {
  readonly list: ShoppingList;
  private rounds: Int = 0;
  private readonly random: Random;
  private readonly usage: Usage;
  private readonly sampler: WalkSampler;
  private readonly transfers: TransferPrices;
  private readonly precedence: Precedence;
  private readonly limits: Float64Array;
  /** By steps left: how much more cash is worth than one step later. */
  private readonly growth: Float64Array;
  private readonly visitSteps: AdaptiveStep;
  private readonly stockSteps: AdaptiveStep;
  private readonly growthSteps: AdaptiveStep;
  private readonly limitSteps: AdaptiveStep = new AdaptiveStep(2);

  constructor(
    private readonly problem: Problem,
    private readonly legs: LegRelaxation,
    private readonly multipliers: Multipliers,
  ) {
    const { transfer, stockPrice, cashWorth } = multipliers;
    const random = new Random(0);
    const usage = new Usage(problem, cashWorth.length - 1);
    this.list = new ShoppingList(problem, legs.offers, legs.relaxation.hasPrizes);
    this.random = random;
    this.usage = usage;
    this.sampler = new WalkSampler(problem, legs, usage, random);
    this.transfers = new TransferPrices(legs.offers, transfer);
    this.precedence = new Precedence(problem, legs.offers);
    this.limits = callLimits(problem);
    this.growth = new Float64Array(cashWorth.length);
    this.visitSteps = new AdaptiveStep(problem.nodeCount);
    this.stockSteps = new AdaptiveStep(stockPrice.length);
    this.growthSteps = new AdaptiveStep(cashWorth.length);
  }

  /** Where time is short, it is first priced at what a good route earns by it. */
  begin(job: DualJob, nearest: Arcs): void {
    const { problem, multipliers, transfers } = this;
    const score = Math.max(0, job.cutoff);
    this.random.reseed(job.seed);
    if (this.legs.relaxation.hasPrizes) transfers.holdAtFinalBids(endFrom(problem, problem.start));
    else transfers.guess(nearest);
    for (let node = 0; this.list.length > 0 && node < problem.nodeCount; node++)
      multipliers.visit[node] = this.list.prizeAt(node);
    if (problem.isCyclic) multipliers.perTime = Math.min(1e100, score);
    else if (job.time > 0.8 * problem.maxTime) multipliers.perTime = Math.min(1e100, score / job.time);
  }

  /** Takes one step from a filled table. `origins` has the value of each node's best walk, `best` is the highest, and `gap` is what the best bound leaves. */
  step(job: DualJob, table: WalkDp, origins: Float64Array, best: number, gap: number): void {
    const { problem, usage } = this;
    const pace = 1 / (1 + this.rounds++ / job.halvingRounds);
    const size = job.stepSize * pace;
    // Walks may borrow, so those of a poor merchant are far longer and richer than any real route.
    const legCount = Math.max(job.legs, usage.legs / 2);
    const walkTurnover = problem.isCyclic ? 0 : Math.min(1e100, scoreBound(problem, best, this.multipliers.perTime, 0));
    const isList = this.list.length > 0;
    const legTurnover = isList
      ? Math.max(0, Math.min(gap / job.legs, job.legTurnover))
      : Math.max(job.legTurnover, walkTurnover / (4 * legCount));
    const heat = (isList ? LIST_HEAT : SAMPLING_HEAT) * legTurnover * pace;
    const value = this.sampler.sample(table, origins, job.sampledWalks, heat, pace);
    this.transfers.step(size, legTurnover, usage.surplus, this.list.length);
    if (needsClosure(problem)) this.stepClosure(origins, best);
    if (!isCycleRatio(problem)) {
      this.stepVisits(size * (isList ? LIST_VISIT_STEP : 1) * legTurnover);
      this.stepCalls(size * LIMIT_STEP * legTurnover);
      if (problem.sharesStock || (problem.contracts.count > 0 && problem.maxVisits > 1)) this.stepStock(size);
      if (this.legs.relaxation.pricesPrecedence) this.precedence.step(size * PRECEDENCE_STEP, usage, this.multipliers);
    }
    if (problem.cash < Infinity) this.stepCash(size * CASH_STEP * legCount);
    this.stepTime(size * LIMIT_STEP * legTurnover * legCount, value, Math.max(0, job.cutoff));
    table.gains.work += 8 * usage.surplus.length;
  }

  /** Value iteration: the best multipliers on closing a walk make all origins worth the same. A dead end is worth ever less. */
  stepClosure(origins: Float64Array, best: number): void {
    const { closure } = this.multipliers;
    if (!Number.isFinite(best)) return;
    let highest = -Infinity;
    for (let node = 0; node < closure.length; node++) {
      closure[node] += CLOSURE_STEP * (origins[node] > -Infinity ? origins[node] - best : -Math.abs(best));
      if (origins[node] > -Infinity) highest = Math.max(highest, closure[node]);
    }
    for (let node = 0; node < closure.length; node++) if (origins[node] > -Infinity) closure[node] -= highest;
  }

  private stepVisits(size: number): void {
    const { limits, visitSteps } = this;
    const { visit } = this.multipliers;
    const { required } = this.problem;
    for (let node = 0; node < visit.length; node++) {
      const used = this.usage.visits[node];
      const isRequired = required[node] === 1;
      const isShort = isRequired && (visit[node] < 0 || (visit[node] === 0 && used < 1));
      visitSteps.gradient[node] = (isShort ? 1 : limits[node]) - used;
      const multiplier = visit[node] + size * visitSteps.step(node, 0.3);
      visit[node] = isRequired && (isShort || limits[node] === 1) ? multiplier : Math.max(0, multiplier);
    }
  }

  private stepStock(size: number): void {
    const { multipliers, stockSteps } = this;
    const { stockPrice } = multipliers;
    const { drawn } = this.usage;
    const { good, stock } = this.problem.market;
    multipliers.pricesStock = false;
    for (let offer = 0; offer < drawn.length; offer++) {
      if ((drawn[offer] === 0 && stockPrice[offer] === 0) || stock[offer] === Infinity) continue;
      if (!isStockShared(this.problem, offer)) continue;
      const units = this.legs.offers.coveredUnits(offer, stockPrice[offer]);
      stockSteps.gradient[offer] = units - drawn[offer];
      const change = size * this.transfers.spread[good[offer]] * stockSteps.step(offer, 0.2 * units);
      stockPrice[offer] = Math.max(0, stockPrice[offer] + change);
      if (stockPrice[offer] > 0) multipliers.pricesStock = true;
    }
  }

  private stepCash(size: number): void {
    const { growth, growthSteps } = this;
    const { cash, wealth } = this.usage;
    const { cashWorth } = this.multipliers;
    for (let left = 1; left < growth.length; left++) {
      growthSteps.gradient[left] = Math.max(-2, cash[left] / (wealth[left] + 1e-9));
      growth[left] = Math.max(0, growth[left] + (size / growth.length) * growthSteps.step(left, 0.05));
      cashWorth[left] = Math.min(HIGHEST_CASH_WORTH, cashWorth[left - 1] * (1 + growth[left]));
    }
  }

  /** The grid counts only one of time and calls, and time only roughly; this multiplier and the next make up for that. */
  private stepCalls(size: number): void {
    const { multipliers, limitSteps } = this;
    const mostLegs = (this.problem.maxCalls + 1) as number;
    limitSteps.gradient[CALLS] = mostLegs - this.usage.legs;
    multipliers.perCall = Math.max(0, multipliers.perCall + size * limitSteps.step(CALLS, 0.01 * mostLegs));
  }

  /** The sampled walks were worth `value` on average. */
  private stepTime(size: number, value: number, leastRate: number): void {
    const { multipliers, limitSteps } = this;
    const { maxTime, isCyclic } = this.problem;
    const minLapTime = this.problem.objective.leastTime;
    const { time } = this.usage;
    let perTime = multipliers.perTime;
    if (isCyclic && (value < 0 || time >= minLapTime)) {
      // Dinkelbach's step: time is priced at the rate of the best walks.
      perTime = Math.max(minLapTime > 0 ? 0 : leastRate, perTime + value / (time + 1e-100));
    } else if (isCyclic || maxTime < Infinity) {
      const limit = isCyclic ? minLapTime : maxTime;
      limitSteps.gradient[TIME] = limit - time;
      perTime += (size / (limit + 1e-100)) * limitSteps.step(TIME, 0.01 * limit);
    }
    multipliers.perTime = perTime > 0 ? Math.min(perTime, 1e100) : 0;
  }
}
