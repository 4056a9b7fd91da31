import { Random } from "../../../math/random.js";
import type { Route } from "../../problem/route.js";
import { Annealing } from "./annealing.js";
import { Doubt, HOPELESS } from "./move-filter.js";
import { keyOfRoute } from "../candidates.js";
import type { Guides } from "../moves/search-space.js";
import { LpValuer } from "./lp-evaluator.js";
import { Moves } from "../moves/moves.js";
import { Tour } from "../moves/schedule.js";
import { UnitValuer } from "./greedy-evaluator.js";
import type { Valuer } from "./evaluator.js";
import type { Walker } from "./chain.js";

/** The share of good moves that may be lost by judging them first by their legs' gains. */
const MISSED_BY_GAINS = 0.1;
/** Both as shares of the temperature. */
const LEAST_DOUBT = 0.5;
const RETRADE_HEAT = 0.3;
/** After a rejected move, the chance of trying other trades on the current route. */
const RETRADE_CHANCE = 0.2;
const PRICE_STEP = 0.1;
const ON_TIME_SHARE = 0.55;
/** A drafted move is this much of an iteration. */
const DRAFT_WORK = 0.0125;
const ITERATIONS_PER_ROUND = 8;

/** Simulated annealing over routes, each valued with its trades. */
export class Annealer extends Annealing {
  private readonly tour: Tour;
  private readonly moves: Moves;
  private readonly units: UnitValuer;
  private readonly doubt: Doubt;
  private lp: LpValuer | null = null;

  private valuer: Valuer;
  private value: number = 0;
  private handicap: number = 0;
  private debt: number = 0;
  private debtPrice: number = 0;
  private score: number = 0;

  constructor(guides: Guides) {
    const random = new Random(0);
    super(guides, random);
    const tour = new Tour(guides);
    const units = new UnitValuer(guides.problem, random);
    this.tour = tour;
    this.moves = new Moves(guides, tour, random);
    this.units = units;
    this.doubt = new Doubt(MISSED_BY_GAINS, random);
    this.valuer = units;
  }

  protected takeOver(walker: Walker): number {
    const { tour } = this;
    tour.assign(walker.solution.route);
    this.moves.donors.add(tour.route.toArray());
    if (this.splitsUnits && !this.lp) this.lp = new LpValuer(this.problem, this.units, this.random);
    this.valuer = this.splitsUnits ? (this.lp as Valuer) : this.units;
    this.valuer.iterations = 0;
    this.debtPrice = walker.debtPrice;
    this.doubt.level = walker.doubt;
    this.score = -Infinity;
    this.handicap = this.handicapOf(tour.route);
    this.moveTo(this.valuer.start(tour.route, walker.solution.hauls));
    return this.valuer.iterations;
  }

  protected handBack(_walker: Walker): Walker {
    const { timePrice, debtPrice, score } = this;
    const { route } = this.tour;
    const hauls = this.valuer.stow(route).hauls.toArray();
    return {
      solution: { route: route.toArray(), hauls, profit: this.value },
      timePrice,
      debtPrice,
      doubt: this.doubt.level,
      score,
    };
  }

  /** Tries moves for a few iterations, and returns how many it took. */
  protected round(): number {
    const { tour, moves, random, temperature, valuer, doubt } = this;
    doubt.level = Math.max(doubt.level, LEAST_DOUBT * temperature);
    const maxTime = this.timeLimit;
    valuer.iterations = 0;
    while (valuer.iterations < ITERATIONS_PER_ROUND) {
      valuer.iterations += DRAFT_WORK;
      if (!moves.draft() || tour.draftGaps > 0) continue;
      const timeCharge = this.timePrice * (Math.max(0, tour.draftTime - maxTime) - Math.max(0, tour.time - maxTime));
      const roughLoss = tour.gain - tour.draftGain - this.debtPrice * this.debt + timeCharge;
      if (roughLoss > HOPELESS * (temperature + doubt.level)) continue;
      // Drawn before the valuation, the loss that luck allows is a cutoff at which that can stop early.
      const tolerated = -temperature * Math.log(random.next() + 1e-12);
      if (!doubt.admits(roughLoss - tolerated)) continue;
      if (this.tryDraft(timeCharge - tolerated) || this.splitsUnits || random.next() > RETRADE_CHANCE) continue;
      this.tryOtherTrades(-RETRADE_HEAT * tolerated);
    }
    this.adaptTimePrice(tour.time, PRICE_STEP, ON_TIME_SHARE);
    this.debtPrice = Math.min(1e12, Math.max(2, this.debtPrice * (this.debt > 0 ? 1.02 : 0.99)));
    return valuer.iterations;
  }

  private tryDraft(leastGain: number): boolean {
    const { tour, valuer } = this;
    const draft = tour.writeDraft();
    const handicap = this.handicapOf(draft);
    const cutoff = this.value - this.debtPrice * this.debt + leastGain + handicap - this.handicap;
    const value = valuer.trial(tour.route, draft, cutoff);
    this.routesValued++;
    if (!(value - this.debtPrice * valuer.debt > cutoff)) {
      valuer.reject();
      return false;
    }
    this.doubt.learn();
    valuer.accept(draft);
    tour.adoptDraft();
    this.handicap = handicap;
    this.moveTo(value);
    return true;
  }

  private tryOtherTrades(leastGain: number): void {
    const { units } = this;
    const value = units.trial(this.tour.route, this.tour.route, -Infinity);
    if (value - this.debtPrice * units.debt <= this.value - this.debtPrice * this.debt + leastGain) return;
    units.accept(this.tour.route);
    this.moveTo(value);
  }

  private handicapOf(route: Route): number {
    const { handicaps } = this;
    let total: number = 0;
    for (let stop = 1; handicaps.length > 0 && stop < route.last; stop++) total += handicaps[route.nodes[stop]];
    return total;
  }

  private moveTo(value: number): void {
    this.value = value;
    this.debt = this.valuer.debt;
    this.record();
  }

  /** Scores the walker by its best moment, and keeps its route if that is legal and among the best. */
  private record(): void {
    const { finds } = this;
    const value = this.value - this.handicap;
    const { route, time } = this.tour;
    const overtime = Math.max(0, time - this.timeLimit);
    const charge =
      (overtime > 0 ? (0.5 * Math.abs(value) * overtime) / time + this.timePrice * overtime : 0) +
      2 * this.debtPrice * this.debt;
    this.score = Math.max(this.score, value - charge);
    if (time > this.problem.maxTime || this.debt > 0 || value <= finds.threshold) return;
    const key = keyOfRoute(route);
    if (!finds.wants(key, value)) return;
    const stowage = this.valuer.stow(route);
    if (!stowage.isFeasible()) return;
    finds.add({
      key,
      value,
      solution: { route: route.toArray(), hauls: stowage.hauls.toArray(), profit: stowage.profit },
    });
  }
}
