import type { Int } from "../../math/primitives.js";
import { Random } from "../../math/random.js";
import { ANY, type CoreProblem, HOME } from "../problem/problem.js";
import { AdaptiveStep } from "./adaptive-step.js";
import type { Arcs } from "./arcs.js";
import { callLimits } from "./call-limits.js";
import type { DualSetting } from "./dual-job.js";
import { setMiddlePrices, smoothPrices } from "./first-prices.js";
import type { LegRelaxation } from "./leg-relaxation.js";
import { isCycleRatio, type Multipliers } from "./multipliers.js";
import type { WalkDp } from "./walk-dp.js";
import { Usage, WalkSampler } from "./walk-sampler.js";

/** The steps of these multipliers, beside those of transfers and visits. */
const CASH_STEP = 0.3;
const LIMIT_STEP = 0.2;
const FAINT_FLOW = 0.2;
const HIGHEST_CASH_WORTH = 1e6;
const TIME: Int = 0;
const CALLS: Int = 1;

/**
 * The subgradient method: it raises the multiplier of each rule that the best walks break, and lowers it where they leave
 * slack. The mean of several nearly best walks gives a steadier direction than the best one alone.
 */
export class Subgradient {
  rounds: Int = 0;
  private readonly random: Random;
  private readonly usage: Usage;
  private readonly sampler: WalkSampler;
  private readonly limits: Float64Array;
  /** By steps left: how much more cash is worth than one step later. */
  private readonly growth: Float64Array;
  /** By good: half the range of its prices. */
  private readonly spread: Float64Array;
  private readonly transferSteps: AdaptiveStep;
  /** These move all transfer prices of a good together. */
  private readonly levelSteps: AdaptiveStep;
  private readonly visitSteps: AdaptiveStep;
  private readonly stockSteps: AdaptiveStep;
  private readonly growthSteps: AdaptiveStep;
  private readonly limitSteps: AdaptiveStep = new AdaptiveStep(2);
  private nextOrigin: Int = 0;

  constructor(
    private readonly problem: CoreProblem,
    private readonly legs: LegRelaxation,
    private readonly multipliers: Multipliers,
    public setting: DualSetting,
  ) {
    const { transfer, stockPrice, cashWorth } = multipliers;
    const random = new Random(setting.seed);
    const usage = new Usage(problem, cashWorth.length - 1);
    this.random = random;
    this.usage = usage;
    this.sampler = new WalkSampler(problem, legs, usage, random);
    this.limits = callLimits(problem);
    this.growth = new Float64Array(cashWorth.length);
    this.transferSteps = new AdaptiveStep(transfer.length);
    this.levelSteps = new AdaptiveStep(problem.market.goodCount);
    this.visitSteps = new AdaptiveStep(problem.nodeCount);
    this.stockSteps = new AdaptiveStep(stockPrice.length);
    this.growthSteps = new AdaptiveStep(cashWorth.length);
    this.spread = setMiddlePrices(problem, transfer, setting.hasPrizes);
  }

  begin(nearest: Arcs, score: number): void {
    const { multipliers, problem, setting } = this;
    const { x } = setting;
    if (x[0] > 0) smoothPrices(this.legs.offers, nearest, this.spread, multipliers.transfer, x);
    if (problem.isLoop) multipliers.perTime = Math.max(0, score);
    else if (setting.time > 0.8 * problem.maxTime) multipliers.perTime = x[3] * Math.max(0, score) / problem.maxTime;
  }

  /** A generous Newton step towards the price of time at which the best walk is worth 0. */
  raiseRate(value: number): void {
    this.multipliers.perTime = Math.min(1e100, this.multipliers.perTime + (1.5 * value) / (this.usage.time + 1e-100));
  }

  /** Takes one step from a filled table. `origins` has the value of each node's best walk, with the refunds. */
  step(table: WalkDp, origins: Float64Array, leastRate: number): void {
    const { problem, setting, sampler, usage } = this;
    const { x } = setting;
    const pace = 1 / (1 + this.rounds++ / setting.halvingRounds);
    const size = setting.stepSize * pace;
    const isClosed = problem.start === ANY && problem.end === HOME;
    sampler.heat = x[4] * setting.stake * pace;
    usage.clear();
    let value: number = 0;
    let origin = this.nextOrigin;
    for (let walk = 0; walk < setting.sampledWalks; walk++) {
      if (!isClosed || origins[origin] === -Infinity || (walk === 0 && this.rounds % 4 === 1)) origin = sampler.draw(origins, origins.length);
      value += origins[origin] / setting.sampledWalks;
      origin = sampler.walk(table, origin, 1 / (setting.sampledWalks as number));
    }
    this.nextOrigin = origin;
    for (let probe = 0; probe < x[5] * problem.nodeCount; probe++)
      sampler.probe(table, this.random.below(problem.nodeCount), x[6] as Int, x[7] * pace ** x[8]);
    this.stepTransfers(size);
    if (!isCycleRatio(problem)) {
      this.stepVisits(size * x[10]);
      this.stepStock(size);
      this.stepCalls(size * LIMIT_STEP);
    }
    if (problem.cash < Infinity) this.stepCash(size * x[11]);
    this.stepTime(size * x[12], value, leastRate);
    table.gains.work += 8 * usage.surplus.length;
  }

  private stepTransfers(size: number): void {
    const { transferSteps, levelSteps, spread } = this;
    const { transfer } = this.multipliers;
    const { most } = this.legs.offers;
    const { surplus } = this.usage;
    for (let good = 0; good < most.length; good++) {
      if (most[good] === 0 || spread[good] === 0) continue;
      const faint = this.setting.x[9] * most[good];
      for (let at = good; at < transfer.length; at += most.length) levelSteps.gradient[good] += surplus[at];
      const level = this.setting.x[13] * levelSteps.step(good, faint);
      const { x } = this.setting;
      const fine = x[17] > 0 ? Math.min(spread[good], x[17] * this.setting.stake / most[good]) : spread[good];
      for (let at = good; at < transfer.length; at += most.length) {
        transferSteps.gradient[at] = surplus[at];
        transfer[at] = Math.max(0, transfer[at] + size * (spread[good] * level + fine * transferSteps.step(at, faint)));
      }
    }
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
      const multiplier = visit[node] + size * this.setting.stake * visitSteps.step(node, 0.3);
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
      const units = this.legs.offers.coveredUnits(offer, stockPrice[offer]);
      stockSteps.gradient[offer] = units - drawn[offer];
      const change = size * this.spread[good[offer]] * stockSteps.step(offer, FAINT_FLOW * units);
      stockPrice[offer] = Math.max(0, stockPrice[offer] + change);
      if (stockPrice[offer] > 0) multipliers.pricesStock = true;
    }
  }

  private stepCash(size: number): void {
    const { growth, growthSteps } = this;
    const { cash, wealth } = this.usage;
    const { cashWorth } = this.multipliers;
    const stride = (size * this.setting.legs) / growth.length;
    for (let left = 1; left < growth.length; left++) {
      growthSteps.gradient[left] = Math.max(-2, cash[left] / (wealth[left] + 1e-9));
      growth[left] = Math.max(0, growth[left] + stride * growthSteps.step(left, 0.05));
      cashWorth[left] = Math.min(HIGHEST_CASH_WORTH, cashWorth[left - 1] * (1 + growth[left]));
    }
  }

  /** The grid counts only one of time and calls, and time only roughly; the last two multipliers make up for that. */
  private stepCalls(size: number): void {
    const { multipliers, limitSteps } = this;
    const mostLegs = (this.problem.maxCalls + 1) as number;
    limitSteps.gradient[CALLS] = mostLegs - this.usage.legs;
    multipliers.perCall = Math.max(0, multipliers.perCall + size * this.setting.stake * limitSteps.step(CALLS, 0.01 * mostLegs));
  }

  private stepTime(size: number, value: number, leastRate: number): void {
    const { multipliers, limitSteps, setting } = this;
    const { maxTime, minLapTime, isLoop } = this.problem;
    const { time } = this.usage;
    if (isLoop && (value < 0 || time >= minLapTime)) {
      // Dinkelbach's step: time is priced at the rate of the best walks, and a little more.
      const rate = multipliers.perTime + (value + 0.1 * this.sampler.heat) / (time + 1e-100);
      multipliers.perTime = Math.max(minLapTime > 0 ? 0 : leastRate, Math.min(rate, 1e100));
    } else if (isLoop || maxTime < Infinity) {
      const limit = isLoop ? minLapTime : maxTime;
      limitSteps.gradient[TIME] = limit - time;
      const change = ((size * setting.stake * setting.legs) / (limit + 1e-100)) * limitSteps.step(TIME, 0.01 * limit);
      multipliers.perTime = Math.max(0, multipliers.perTime + change);
    }
  }
}
