// Kernel file: it keeps to the dialect in docs/architecture.md.
import { Random } from "../../../math/random.js";
import { scoreDivisor } from "../../problem/objective.js";
import { isInTime } from "../../route/clock.js";
import { keyOfRoute } from "../../route/elite-routes.js";
import type { Route } from "../../route/route.js";
import type { Haul, Solution } from "../../route/solution.js";
import { Moves } from "../moves/moves.js";
import { Schedule } from "../moves/schedule.js";
import type { SearchSpace } from "../moves/search-space.js";
import { Annealing, BY_LEGS, BY_LP } from "./annealing.js";
import type { Chain } from "./chain.js";
import type { Evaluator } from "./evaluator.js";
import { GreedyEvaluator } from "./greedy-evaluator.js";
import { LpEvaluator } from "./lp-evaluator.js";
import { MoveFilter, REJECTION_FACTOR } from "./move-filter.js";

/** Both as shares of the temperature. */
const LEAST_FILTER_LEVEL = 0.5;
const RETRADE_HEAT = 0.3;
/** After a rejected move, the chance of trying other trades on the current route. */
const RETRADE_CHANCE = 0.2;
const PENALTY_STEP = 0.1;
const ON_TIME_SHARE = 0.55;
/** A drafted move is this much of an iteration. */
const DRAFT_WORK = 0.0125;
const ITERATIONS_PER_ROUND = 8;
/** Where only legs count, a round has this many moves, and a route grows to no more than this share of the time limit. */
const LEG_MOVES_PER_ROUND = 300;
const MOST_TIME_SHARE = 1.15;

/** Simulated annealing over routes, each valued with its trades. Overtime and debt are allowed, at adaptive penalties. */
export class Annealer extends Annealing {
  private readonly schedule: Schedule;
  private readonly moves: Moves;
  private readonly greedy: GreedyEvaluator;
  private readonly filter: MoveFilter;
  private lp: LpEvaluator | null = null;
  private evaluator: Evaluator;
  private value: number = 0;
  private penalty: number = 0;
  private debt: number = 0;
  private debtPenalty: number = 0;
  private fitness: number = 0;

  constructor(space: SearchSpace) {
    const random = new Random(0);
    super(space, random);
    const schedule = new Schedule(space);
    const greedy = new GreedyEvaluator(space.problem, schedule.route, random);
    this.schedule = schedule;
    this.moves = new Moves(space, schedule, random);
    this.greedy = greedy;
    this.filter = new MoveFilter(space.setting.missRate, random);
    this.evaluator = greedy;
  }

  /** Tries moves for a few iterations, and returns how many it took. */
  protected round(): number {
    const iterations = this.valuation === BY_LEGS ? this.tryLegMoves() : this.tryMoves();
    this.adaptTimePenalty(this.schedule.time, PENALTY_STEP, ON_TIME_SHARE);
    this.debtPenalty = Math.min(1e12, Math.max(2, this.debtPenalty * (this.debt > 0 ? 1.02 : 0.99)));
    return iterations;
  }

  /** The legs' gains are a poor judge of details, but shape a route in a small part of the time. */
  private tryLegMoves(): number {
    const { schedule, moves, random, temperature } = this;
    for (let move = 0; move < LEG_MOVES_PER_ROUND; move++) {
      if (!moves.draft() || schedule.draftGaps > 0) continue;
      if (schedule.draftTime > schedule.time && schedule.draftTime > MOST_TIME_SHARE * this.timeLimit) continue;
      this.value = schedule.gain;
      const loss = schedule.gain - schedule.draftGain + this.timeCharge();
      if (loss > REJECTION_FACTOR * temperature || loss > -temperature * Math.log(random.next() + 1e-12)) continue;
      if (schedule.writeDraft()) schedule.adoptDraft();
    }
    return LEG_MOVES_PER_ROUND * DRAFT_WORK;
  }

  private tryMoves(): number {
    const { schedule, moves, random, temperature, evaluator, filter } = this;
    filter.level = Math.max(filter.level, LEAST_FILTER_LEVEL * temperature);
    evaluator.iterations = 0;
    while (evaluator.iterations < ITERATIONS_PER_ROUND) {
      evaluator.iterations += DRAFT_WORK;
      if (!moves.draft() || schedule.draftGaps > 0) continue;
      const timeCharge = this.timeCharge();
      const roughLoss = schedule.gain - schedule.draftGain - this.debtPenalty * this.debt + timeCharge;
      if (roughLoss > REJECTION_FACTOR * (temperature + filter.level)) continue;
      // Drawn before the valuation, the loss that luck allows is a cutoff at which that can stop early.
      const tolerated = -temperature * Math.log(random.next() + 1e-12);
      if (!filter.admits(roughLoss - tolerated) || !schedule.writeDraft()) continue;
      if (this.tryDraft(timeCharge - tolerated) || this.valuation === BY_LP || random.next() > RETRADE_CHANCE) continue;
      this.tryOtherTrades(-RETRADE_HEAT * tolerated);
    }
    return evaluator.iterations;
  }

  protected takeOver(chain: Chain, solution: Solution): number {
    const { schedule, problem, greedy } = this;
    schedule.assign(solution.route);
    this.moves.pool.add(schedule.route.toArray());
    if (this.valuation === BY_LP && !this.lp)
      this.lp = new LpEvaluator(
        problem,
        schedule.route,
        greedy,
        new MoveFilter(this.space.setting.missRate, this.random),
      );
    this.evaluator = this.valuation === BY_LP ? (this.lp as Evaluator) : greedy;
    this.evaluator.iterations = 0;
    this.debtPenalty = chain.debtPenalty;
    this.filter.level = chain.filterLevel;
    this.fitness = -Infinity;
    if (this.valuation !== BY_LEGS) this.start(solution.hauls);
    return this.evaluator.iterations;
  }

  private start(hauls: readonly Haul[]): void {
    const { route } = this.schedule;
    this.penalty = this.penaltyOf(route);
    this.moveTo(this.evaluator.start(route, hauls));
  }

  protected handBack(_chain: Chain): Chain {
    if (this.valuation === BY_LEGS) this.start([]);
    const { timePenalty, debtPenalty, fitness } = this;
    const solution = this.evaluator.loadPlan(this.schedule.route).toSolution();
    return { solution, needsRandomStart: false, timePenalty, debtPenalty, filterLevel: this.filter.level, fitness };
  }

  /** What the draft's time costs more than the route's. On a loop, time is priced at the route's own rate, as in Dinkelbach's method. */
  private timeCharge(): number {
    const { problem, timeLimit } = this;
    const { time, draftTime } = this.schedule;
    const overtime = this.timePenalty * (Math.max(0, draftTime - timeLimit) - Math.max(0, time - timeLimit));
    if (!problem.isCyclic) return overtime;
    return (
      overtime +
      Math.max(0, this.value) * (scoreDivisor(problem.objective, draftTime) / scoreDivisor(problem.objective, time) - 1)
    );
  }

  private tryDraft(leastGain: number): boolean {
    const { schedule, evaluator } = this;
    const penalty = this.penaltyOf(schedule.draft);
    const cutoff = this.value - this.debtPenalty * this.debt + leastGain + penalty - this.penalty;
    const value = evaluator.trial(schedule, cutoff);
    this.routesValued++;
    if (!(value - this.debtPenalty * evaluator.debt > cutoff)) {
      evaluator.reject();
      return false;
    }
    this.filter.learn();
    evaluator.accept(schedule.draft);
    schedule.adoptDraft();
    this.penalty = penalty;
    this.moveTo(value);
    return true;
  }

  private tryOtherTrades(leastGain: number): void {
    const { greedy } = this;
    const cutoff = this.value - this.debtPenalty * this.debt + leastGain;
    const value = greedy.retrade(this.schedule.route, cutoff);
    if (value - this.debtPenalty * greedy.debt <= cutoff) return;
    greedy.accept(this.schedule.route);
    this.moveTo(value);
  }

  private penaltyOf(route: Route): number {
    const { penalties } = this;
    let total: number = 0;
    for (let stop = 1; penalties.length > 0 && stop <= route.last; stop++) total += penalties[route.nodes[stop]];
    return total;
  }

  /** Rates the chain by its best moment, and keeps its route if that is legal and among the best. */
  private moveTo(value: number): void {
    const { candidates, problem } = this;
    const { route, time } = this.schedule;
    this.value = value;
    this.debt = this.evaluator.debt;
    const divisor = scoreDivisor(problem.objective, time);
    const score = (value - this.penalty) / divisor;
    const overtime = Math.max(0, time - this.timeLimit);
    const lateness = overtime > 0 ? overtime * ((0.5 * Math.abs(value)) / time + this.timePenalty) : 0;
    this.fitness = Math.max(this.fitness, score - (lateness + 2 * this.debtPenalty * this.debt) / divisor);
    if (time > problem.maxTime || this.debt > 0 || score <= candidates.threshold) return;
    const key = keyOfRoute(route);
    if (!candidates.wants(key, score)) return;
    const plan = this.evaluator.loadPlan(route);
    if (plan.isFeasible() && isInTime(problem, route.toArray()))
      candidates.add({ key, value: score, solution: plan.toSolution() });
  }
}
