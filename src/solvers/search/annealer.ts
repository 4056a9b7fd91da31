import { type Problem, routeCost } from "../../model/problem.js";
import { Random } from "../../model/random.js";
import type { Haul } from "../../model/solution.js";
import type { Meter } from "../crew/meter.js";
import { type Find, Finds, routeKey } from "./finds.js";
import { guidesFor } from "./guides.js";
import { LpValuer } from "./lp-valuer.js";
import { Moves } from "./moves.js";
import { PrizeValuer } from "./prize-valuer.js";
import { Tour } from "./tour.js";
import { UnitValuer } from "./unit-valuer.js";
import type { Valuer } from "./valuer.js";

/** A move is valued if it would be accepted with this many misjudgements in its favour. */
const BENEFIT_OF_DOUBT = 2;
/** After a rejected move, the chance of trying other trades on the current route. */
const RETRADE_CHANCE = 0.2;
const PRICE_STEP = 0.06;
/** The share of the time that a walker should be within the time limit. */
const ON_TIME_SHARE = 0.3;
/** A drafted move is this much of an iteration. */
const DRAFT_WORK = 1 / 80;
const ITERATIONS_PER_ROUND = 8;
const FINDS_PER_JOB = 3;

/** Where one line of the search stands. Its route has all its legs, but may be late or in debt. */
export interface Walker {
  readonly route: readonly number[];
  readonly hauls: readonly Haul[];
  /** The prices of overtime and of debt. They adapt, so that the walker keeps near the limits. */
  readonly timePrice: number;
  readonly debtPrice: number;
  /** How far the legs' gains tend to misjudge a move. */
  readonly misjudgement: number;
}

export interface AnnealJob {
  readonly walker: Walker;
  readonly seed: number;
  readonly valuer: "units" | "lp";
  readonly firstTemperature: number;
  readonly lastTemperature: number;
}

export interface AnnealReply {
  readonly walker: Walker;
  /** The best value on the way, with overtime and debt priced dearly. */
  readonly score: number;
  /** The money that changes hands on an average leg: the scale of a move's gain or loss. */
  readonly stake: number;
  readonly finds: readonly Find[];
  readonly routesValued: number;
}

/** Simulated annealing over routes. A job depends on nothing but its input, so any thread can do it. */
export class Annealer {
  private readonly random = new Random(0);
  private readonly tour: Tour;
  private readonly moves: Moves;
  private readonly units: UnitValuer;
  private readonly prizes: PrizeValuer | undefined;
  private lp: LpValuer | undefined;

  private valuer: Valuer;
  private finds = new Finds(FINDS_PER_JOB);
  private value = 0.5;
  private debt = 0.5;
  private temperature = 0.5;
  private timePrice = 0.5;
  private debtPrice = 0.5;
  private misjudgement = 0.5;
  private score = 0.5;
  private routesValued = 0;

  constructor(private readonly problem: Problem) {
    this.tour = new Tour(problem, guidesFor(problem).gains);
    this.moves = new Moves(problem, this.tour, this.random);
    this.units = new UnitValuer(problem, this.random);
    const { prizes } = guidesFor(problem);
    this.prizes = prizes && new PrizeValuer(problem, this.tour, prizes);
    this.valuer = this.units;
  }

  work(job: AnnealJob, meter: Meter): AnnealReply {
    const { tour } = this;
    const { firstTemperature, lastTemperature } = job;
    this.takeOver(job);
    meter.iterations += (this.valuer.iterationsPerTrial * tour.route.last) / 4;
    for (let progress = 0; progress < 1; progress = meter.progress()) {
      this.temperature = firstTemperature * (lastTemperature / firstTemperature) ** progress;
      meter.iterations += this.round();
      this.adaptPrices();
    }
    const route = tour.route.toArray();
    const cost = routeCost(this.problem, route);
    const { timePrice, debtPrice, misjudgement } = this;
    return {
      walker: { route, hauls: this.valuer.trades(tour.route).hauls, timePrice, debtPrice, misjudgement },
      score: this.score,
      stake: Math.max(this.value + cost, cost) / tour.route.last,
      finds: this.finds.list,
      routesValued: this.routesValued,
    };
  }

  private takeOver({ walker, seed, valuer }: AnnealJob): void {
    this.random.reseed(seed);
    this.tour.assign(walker.route);
    if (valuer === "lp") this.lp ??= new LpValuer(this.problem, this.random);
    this.valuer = this.prizes ?? (valuer === "lp" && this.lp ? this.lp : this.units);
    this.value = this.valuer.start(this.tour.route, walker.hauls);
    this.debt = this.valuer.debt;
    this.timePrice = walker.timePrice;
    this.debtPrice = walker.debtPrice;
    this.misjudgement = this.prizes ? 0 : walker.misjudgement;
    this.finds = new Finds(FINDS_PER_JOB);
    this.score = -Infinity;
    this.routesValued = 0;
    this.record();
  }

  /** Tries moves for a few iterations, and returns how many it took. */
  private round(): number {
    const { tour, moves, random, temperature } = this;
    const { maxTime } = this.problem;
    let work = 0;
    while (work < ITERATIONS_PER_ROUND) {
      work += DRAFT_WORK;
      if (!moves.draft() || tour.draftGaps > 0) continue;
      const timeCharge = this.timePrice * (Math.max(0, tour.draftTime - maxTime) - Math.max(0, tour.time - maxTime));
      // The most that the move is likely to gain; only one that might be accepted is worth valuing.
      const hope =
        tour.draftGain - tour.gain + BENEFIT_OF_DOUBT * this.misjudgement + this.debtPrice * this.debt - timeCharge;
      if (hope < -10 * temperature) continue;
      const tolerated = -temperature * Math.log(random.next() + 1e-12);
      if (hope < -tolerated) continue;
      work += this.valuer.iterationsPerTrial;
      if (this.tryDraft(timeCharge - tolerated) || this.valuer !== this.units || random.next() > RETRADE_CHANCE)
        continue;
      work += 1;
      this.tryOtherTrades(-0.3 * tolerated);
    }
    return work;
  }

  private tryDraft(leastGain: number): boolean {
    const { tour, valuer } = this;
    const draft = tour.writeDraft();
    const cutoff = this.value - this.debtPrice * this.debt + leastGain;
    const value = valuer.trial(tour.route, draft, cutoff);
    this.routesValued++;
    if (!(value - this.debtPrice * valuer.debt > cutoff)) {
      valuer.reject();
      return false;
    }
    const error = Math.abs(value - this.value - (tour.draftGain - tour.gain));
    if (error < Infinity) this.misjudgement += 0.02 * (error - this.misjudgement);
    valuer.accept(draft);
    tour.adoptDraft();
    this.moveTo(value);
    return true;
  }

  private tryOtherTrades(leastGain: number): void {
    const { units } = this;
    const value = units.trial(this.tour.route, this.tour.route);
    if (value - this.debtPrice * units.debt <= this.value - this.debtPrice * this.debt + leastGain) return;
    units.accept();
    this.moveTo(value);
  }

  private moveTo(value: number): void {
    this.value = value;
    this.debt = this.valuer.debt;
    this.record();
  }

  private record(): void {
    const { value, finds } = this;
    const { route, time } = this.tour;
    const overtime = Math.max(0, time - this.problem.maxTime);
    const charge =
      (overtime > 0 ? (0.5 * Math.abs(value) * overtime) / time + this.timePrice * overtime : 0) +
      2 * this.debtPrice * this.debt;
    this.score = Math.max(this.score, value - charge);
    if (overtime > 0 || this.debt > 0 || value <= finds.threshold) return;
    const key = routeKey(route.nodes, route.last);
    if (!finds.wants(key, value)) return;
    const trades = this.valuer.trades(route);
    if (trades.profit > -Infinity) finds.add({ key, value, solution: { route: route.toArray(), ...trades } });
  }

  /** Raises a price while its limit is broken and lowers it while not, so that it is broken most of the time. */
  private adaptPrices(): void {
    const { maxTime } = this.problem;
    const leastTimePrice = this.temperature / maxTime;
    const timeFactor = this.tour.time > maxTime ? 1 + PRICE_STEP * ON_TIME_SHARE : 1 - PRICE_STEP * (1 - ON_TIME_SHARE);
    this.timePrice = Math.min(1e100, Math.max(leastTimePrice, this.timePrice * timeFactor));
    this.debtPrice = Math.min(1e12, Math.max(2, this.debtPrice * (this.debt > 0 ? 1.02 : 0.99)));
  }
}
