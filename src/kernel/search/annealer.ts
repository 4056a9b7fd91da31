import { Random } from "../random.js";
import { Annealing } from "./annealing.js";
import { keyOfRoute } from "./finds.js";
import type { Guides } from "./guides.js";
import { LpValuer } from "./lp-valuer.js";
import { Moves } from "./moves.js";
import { Tour } from "./tour.js";
import { UnitValuer } from "./unit-valuer.js";
import type { Valuer } from "./valuer.js";
import type { Walker } from "./walker.js";

/** A move is valued if it would be accepted with this many misjudgements in its favour. */
const BENEFIT_OF_DOUBT = 2.0;
const SPARE_WORTH = 0.3;
const RETRADE_HEAT = 0.3;
/** After a rejected move, the chance of trying other trades on the current route. */
const RETRADE_CHANCE = 0.2;
const PRICE_STEP = 0.1;
/** A drafted move is this much of an iteration. */
const DRAFT_WORK = 0.0125;
const ITERATIONS_PER_ROUND = 8;

/** Simulated annealing over routes, each valued with its trades. */
export class Annealer extends Annealing {
  private readonly tour: Tour;
  private readonly moves: Moves;
  private readonly units: UnitValuer;
  private lp: LpValuer | null = null;

  private valuer: Valuer;
  private value: number = 0;
  private debt: number = 0;
  private debtPrice: number = 0;
  private misjudgement: number = 0;
  private score: number = 0;

  constructor(guides: Guides) {
    const random = new Random(0);
    super(guides, random);
    const tour = new Tour(guides);
    const units = new UnitValuer(guides.problem, random);
    this.tour = tour;
    this.moves = new Moves(guides, tour, random);
    this.units = units;
    this.valuer = units;
  }

  protected takeOver(walker: Walker): number {
    const { tour } = this;
    tour.assign(walker.solution.route);
    this.moves.donors.add(tour.route.toArray());
    if (this.splitsUnits && !this.lp) this.lp = new LpValuer(this.problem, this.units);
    this.valuer = this.splitsUnits ? (this.lp as Valuer) : this.units;
    this.valuer.iterations = 0;
    this.debtPrice = walker.debtPrice;
    this.misjudgement = walker.misjudgement;
    this.score = -Infinity;
    this.moveTo(this.valuer.start(tour.route, walker.solution.hauls));
    return this.valuer.iterations;
  }

  protected handBack(_walker: Walker): Walker {
    const { timePrice, debtPrice, misjudgement, score } = this;
    const { route } = this.tour;
    const hauls = this.valuer.stow(route).hauls.toArray();
    return {
      solution: { route: route.toArray(), hauls, profit: this.value },
      timePrice,
      debtPrice,
      misjudgement,
      score,
    };
  }

  /** Tries moves for a few iterations, and returns how many it took. */
  protected round(): number {
    const { tour, moves, random, temperature, valuer } = this;
    const maxTime = this.timeLimit;
    valuer.iterations = 0;
    while (valuer.iterations < ITERATIONS_PER_ROUND) {
      valuer.iterations += DRAFT_WORK;
      if (!moves.draft() || tour.draftGaps > 0) continue;
      const timeCharge = this.timePrice * (chargedTime(tour.draftTime - maxTime) - chargedTime(tour.time - maxTime));
      // The most that the move is likely to gain; only one that might be accepted is worth valuing.
      const hope =
        tour.draftGain - tour.gain + BENEFIT_OF_DOUBT * this.misjudgement + this.debtPrice * this.debt - timeCharge;
      if (hope < -10 * temperature) continue;
      const tolerated = -temperature * Math.log(random.next() + 1e-12);
      if (hope < -tolerated) continue;
      if (this.tryDraft(timeCharge - tolerated) || this.splitsUnits || random.next() > RETRADE_CHANCE) continue;
      this.tryOtherTrades(-RETRADE_HEAT * tolerated);
    }
    this.adaptTimePrice(tour.time, PRICE_STEP);
    this.debtPrice = Math.min(1e12, Math.max(2, this.debtPrice * (this.debt > 0 ? 1.02 : 0.99)));
    return valuer.iterations;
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
    const value = units.trial(this.tour.route, this.tour.route, -Infinity);
    if (value - this.debtPrice * units.debt <= this.value - this.debtPrice * this.debt + leastGain) return;
    units.accept(this.tour.route);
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

function chargedTime(overtime: number): number {
  return overtime > 0 ? overtime : overtime > -Infinity ? SPARE_WORTH * overtime : 0;
}
