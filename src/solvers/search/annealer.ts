import type { Problem } from "../../model/problem.js";
import { Random } from "../../model/random.js";
import type { Meter } from "../crew/meter.js";
import { Finds, routeKey } from "./finds.js";
import { guidesFor } from "./guides.js";
import { LpValuer } from "./lp-valuer.js";
import { Moves } from "./moves.js";
import { Tour } from "./tour.js";
import { UnitValuer } from "./unit-valuer.js";
import type { Valuer } from "./valuer.js";
import { type AnnealJob, type AnnealReply, adaptedTimePrice, stakeOf, temperatureAt } from "./walker.js";

/** A move is valued if it would be accepted with this many misjudgements in its favour. */
const BENEFIT_OF_DOUBT = 2;
/** After a rejected move, the chance of trying other trades on the current route. */
const RETRADE_CHANCE = 0.2;
const PRICE_STEP = 0.06;
/** A drafted move is this much of an iteration. */
const DRAFT_WORK = 1 / 80;
const ITERATIONS_PER_ROUND = 8;
const FINDS_PER_JOB = 3;

/** Simulated annealing over routes. A job depends on nothing but its input, so any thread can do it. */
export class Annealer {
  private readonly random = new Random(0);
  private readonly tour: Tour;
  private readonly moves: Moves;
  private readonly units: UnitValuer;
  private lp: LpValuer | undefined;

  private valuer: Valuer;
  private finds = new Finds(FINDS_PER_JOB);
  private value = 0.5;
  private debt = 0.5;
  private temperature = 0.5;
  private timePrice = 0.5;
  private debtPrice = 0.5;
  private misjudgement = 0.5;
  private timeLimit = 0.5;
  private score = 0.5;
  private routesValued = 0;

  constructor(private readonly problem: Problem) {
    this.tour = new Tour(problem, guidesFor(problem).gains);
    this.moves = new Moves(problem, this.tour, this.random);
    this.units = new UnitValuer(problem, this.random);
    this.valuer = this.units;
  }

  work(job: AnnealJob, meter: Meter): AnnealReply {
    const { tour } = this;
    this.takeOver(job);
    meter.iterations += (this.valuer.iterationsPerTrial * tour.route.last) / 4;
    for (let progress = 0; progress < 1; progress = meter.progress()) {
      this.temperature = temperatureAt(job, progress);
      meter.iterations += this.round();
      this.adaptPrices();
    }
    const route = tour.route.toArray();
    const { timePrice, debtPrice, misjudgement } = this;
    return {
      walker: { route, hauls: this.valuer.stow(tour.route).hauls.toArray(), timePrice, debtPrice, misjudgement },
      score: this.score,
      stake: stakeOf(this.problem, route, this.value),
      finds: this.finds.list,
      routesValued: this.routesValued,
    };
  }

  private takeOver({ walker, seed, valuer, grace }: AnnealJob): void {
    this.random.reseed(seed);
    this.tour.assign(walker.route);
    if (valuer === "lp") this.lp ??= new LpValuer(this.problem, this.random);
    this.valuer = valuer === "lp" && this.lp ? this.lp : this.units;
    this.value = this.valuer.start(this.tour.route, walker.hauls);
    this.debt = this.valuer.debt;
    this.timeLimit = this.problem.maxTime * (1 + grace);
    this.timePrice = walker.timePrice;
    this.debtPrice = walker.debtPrice;
    this.misjudgement = walker.misjudgement;
    this.finds = new Finds(FINDS_PER_JOB);
    this.score = -Infinity;
    this.routesValued = 0;
    this.record();
  }

  /** Tries moves for a few iterations, and returns how many it took. */
  private round(): number {
    const { tour, moves, random, temperature } = this;
    const maxTime = this.timeLimit;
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
    const overtime = Math.max(0, time - this.timeLimit);
    const charge =
      (overtime > 0 ? (0.5 * Math.abs(value) * overtime) / time + this.timePrice * overtime : 0) +
      2 * this.debtPrice * this.debt;
    this.score = Math.max(this.score, value - charge);
    if (time > this.problem.maxTime || this.debt > 0 || value <= finds.threshold) return;
    const key = routeKey(route.nodes, route.last);
    if (!finds.wants(key, value)) return;
    const stowage = this.valuer.stow(route);
    if (!stowage.isFeasible()) return;
    finds.add({
      key,
      value,
      solution: { route: route.toArray(), hauls: stowage.hauls.toArray(), profit: stowage.profit },
    });
  }

  private adaptPrices(): void {
    this.timePrice = adaptedTimePrice(this.timePrice, this.tour.time, this.timeLimit, this.temperature, PRICE_STEP);
    this.debtPrice = Math.min(1e12, Math.max(2, this.debtPrice * (this.debt > 0 ? 1.02 : 0.99)));
  }
}
