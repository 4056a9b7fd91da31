// Kernel file: it keeps to the dialect in docs/architecture.md.
import { bit, type Int } from "../../../math/primitives.js";
import { Random } from "../../../math/random.js";
import { scoreDivisor } from "../../problem/objective.js";
import { ANY, type Problem } from "../../problem/problem.js";
import { isTimed } from "../../route/clock.js";
import { Elite, keyOfVisits } from "../../route/elite-routes.js";
import { MISSING } from "../../route/links.js";
import type { Solution } from "../../route/solution.js";
import type { Draft } from "../operators/draft.js";
import { Moves } from "../operators/moves.js";
import {
  ACCEPTED,
  COUNTS,
  IMPROVED,
  NEW_FIRST_STOP,
  OPERATORS,
  REBUILD_CALLS,
  REBUILD_CONTRACTS,
  RETRADE,
  SWAP_TAILS,
  TRIED,
} from "../operators/operators.js";
import { Rebuild } from "../operators/rebuild.js";
import { Rewrites } from "../operators/rewrites.js";
import type { SearchSpaces } from "../space/search-space.js";
import { FleetState } from "../state/fleet-state.js";
import { BY_LEG_GAINS, BY_LP, BY_MARGINAL_PRICES, BY_REWARDS, type ShipState } from "../state/ship-state.js";
import { Standing } from "../state/standing.js";
import { MoveFilter, REJECTION_FACTOR } from "../valuation/move-filter.js";
import type { AnnealJob, Chain, Find } from "./anneal-job.js";

/** Both as shares of the temperature. */
const LEAST_FILTER_LEVEL = 0.5;
const RETRADE_HEAT = 0.3;
/** After a rejected move, the chance of trying other trades on the route as it was. */
const RETRADE_CHANCE = 0.2;
const PENALTY_STEP = 0.1;
const LOSS_SAMPLES = 64;
const ITERATIONS_PER_ROUND = 8;
const MOVES_PER_BATCH = 50;
const ITERATIONS_PER_DRAW = 0.005;
/** For each visit of a route that is changed and timed, or written down as a find. */
const ITERATIONS_PER_VISIT = 0.002;
/** A large fleet's finds are written down for no more than this share of the work. */
const RECORDING_SHARE = 0.1;
const LUCKY_DRAWS = 1024;
/** What a share of spare time adds to the fitness, as a share of it, and the most that it does. */
const SPARE_TIME_WORTH = 0.45;
const MOST_SPARE_WORTH = 0.02;

/**
 * The one search loop: simulated annealing of one chain at a time. An operator changes the routes, the valuation says what
 * they earn, and the change stays or is taken back. Overtime and debt are allowed, at adaptive penalties; other breaches never grow.
 */
export class Annealer {
  finds: Elite<Find> = new Elite<Find>(1, 0);
  routesValued: number = 0;
  readonly statistics: Float64Array = new Float64Array(COUNTS * OPERATORS.length);
  private readonly random: Random;
  private readonly fleet: FleetState;
  private readonly moves: Moves;
  private readonly rewrites: Rewrites;
  private readonly rebuild: Rebuild;
  private readonly filter: MoveFilter;
  private readonly problem: Problem;
  /** Evenly spread quantiles of the exponential distribution, to spare each move a logarithm. */
  private readonly luck: Float64Array;
  private current: Standing = new Standing();
  private trial: Standing = new Standing();
  /** Whether a draft's sums are all there is to know of a move, which is then made without timing the route anew. */
  private readonly couldAddUp: boolean;
  private readonly isTimed: boolean;
  private stretch: number = 1;
  private timeWorth: number = 0;
  private isOutOfDate: boolean = false;
  private temperature: number = 0;
  private timePenalty: number = 0;
  private debtPenalty: number = 0;
  /** A sample of what ruin and recreate lost, when it did. Places that are not yet filled hold 0. */
  readonly losses: Float64Array = new Float64Array(LOSS_SAMPLES);
  private lossCount: Int = 0;
  private fitness: number = 0;
  private rounds: Int = 0;
  private iterations: number = 0;
  private rebuildIterations: number = 0;
  private recordsAt: number = 0;
  private readonly tune: Float64Array;

  constructor(
    spaces: SearchSpaces,
    private job: AnnealJob,
  ) {
    const problem = spaces.ships[0];
    const random = new Random(0);
    const fleet = new FleetState(spaces, random, job.method.valuation);
    const moves = new Moves(fleet, random);
    const luck = new Float64Array(LUCKY_DRAWS);
    for (let draw = 0; draw < LUCKY_DRAWS; draw++) luck[draw] = -Math.log((0.5 + draw) / LUCKY_DRAWS);
    this.problem = problem;
    this.random = random;
    this.fleet = fleet;
    this.moves = moves;
    this.luck = luck;
    this.tune = spaces.setting.tune;
    this.rewrites = new Rewrites(fleet, random);
    this.rebuild = new Rebuild(spaces, fleet, moves, random);
    this.filter = new MoveFilter(spaces.setting.missRate, random);
    this.isTimed = isTimed(problem);
    this.couldAddUp = problem.contracts.count === 0 && spaces.ships.every(isPlain);
  }

  get isLegal(): boolean {
    return this.current.breaches === 0 && !this.current.isLate;
  }

  begin(job: AnnealJob): void {
    const { moves } = this;
    this.job = job;
    this.stretch = 1 + job.timeSlack;
    this.random.reseed(job.seed);
    this.finds = new Elite<Find>(job.findCount, job.threshold);
    this.routesValued = 0;
    this.statistics.fill(0);
    this.losses.fill(0);
    moves.prefersQuick = job.method.valuation === BY_REWARDS && !job.method.seeksLegal;
    moves.crossover.persistence = this.isByLinks ? this.tune[20] : this.tune[21];
  }

  /** This and `round` return the iterations that they took. */
  takeOver(chain: Chain): number {
    const { fleet } = this;
    const { ships } = fleet;
    this.timePenalty = chain.timePenalty;
    this.debtPenalty = chain.debtPenalty;
    this.filter.level = chain.filterLevel;
    this.fitness = -Infinity;
    this.rounds = 0;
    this.iterations = 0;
    this.rebuildIterations = 0;
    this.recordsAt = 0;
    fleet.follow(chain.solutions, this.job.method.valuation);
    for (let index = 0; index < ships.length; index++) ships[index].valuation.start(chain.solutions[index].hauls);
    if (ships.length === 1) this.moves.crossover.donate(ships[0].route);
    this.measure();
    for (let index = 0; chain.needsRandomStart && index < ships.length; index++) {
      this.rebuild.scatter(ships[index]);
      this.judge(Infinity, false);
    }
    this.note();
    for (let index = 0; index < ships.length; index++) this.charge(ships[index]);
    return this.iterations;
  }

  round(temperature: number): number {
    const { method } = this.job;
    const began = this.iterations;
    this.temperature = temperature;
    const haste = method.valuation === BY_REWARDS && (this.isTimed || !this.couldAddUp) ? this.tune[23] : 0;
    this.timeWorth = (haste * temperature * this.current.visits) / (this.problem.maxTime * this.fleet.ships.length);
    this.filter.level = Math.max(this.filter.level, LEAST_FILTER_LEVEL * temperature);
    this.moves.crossover.timePrice = this.problem.maxTime < Infinity ? this.timePenalty : 0;
    while (this.iterations < began + ITERATIONS_PER_ROUND && !(method.seeksLegal && this.isLegal)) {
      if (this.rebuildIterations < method.rebuildShare * this.iterations) this.tryRebuild();
      else this.tryMoves(this.fleet.ships[this.random.below(this.fleet.ships.length)]);
    }
    this.bringUpToDate();
    if (!method.seeksLegal) this.adaptPenalties();
    if (this.isByLinks) this.rateRound();
    return this.iterations - began;
  }

  handBack(): Chain {
    this.recordsAt = 0;
    this.note();
    const { timePenalty, debtPenalty, fitness, isLegal } = this;
    const solutions = this.solutions();
    return {
      solutions,
      needsRandomStart: false,
      timePenalty,
      debtPenalty,
      filterLevel: this.filter.level,
      fitness,
      isLegal,
    };
  }

  private get isByLinks(): boolean {
    return this.job.method.valuation <= BY_LEG_GAINS;
  }

  private tryMoves(ship: ShipState): void {
    const { moves, filter, statistics, isByLinks } = this;
    const { draft, partner } = moves;
    const { valuation, penalties } = this.job.method;
    const isBroken = this.current.breaches > 0;
    const addsUp =
      this.couldAddUp && isByLinks && !isBroken && penalties.length === 0 && !(this.isTimed && this.current.isLate);
    const hopeless = REJECTION_FACTOR * (this.temperature + (isByLinks ? 0 : filter.level));
    const onlyReorders = valuation === BY_MARGINAL_PRICES;
    const relief = this.debtPenalty * this.current.debt;
    this.iterations += MOVES_PER_BATCH * ITERATIONS_PER_DRAW;
    moves.aim(ship);
    for (let left = MOVES_PER_BATCH; left > 0; left--) {
      if (!moves.draw(onlyReorders)) {
        if (moves.operator === NEW_FIRST_STOP || moves.operator === SWAP_TAILS) this.tryRewrite(ship);
        continue;
      }
      let loss = this.roughLossOf(draft) + (moves.hasPartner ? this.roughLossOf(partner) : 0) - relief;
      // While rules are broken, any move may mend one.
      if (isBroken && loss < -0.5 * MISSING) loss = -Infinity;
      // Drawn before the valuation, the loss that luck allows is a cutoff at which that can stop early.
      const tolerated = loss > hopeless ? 0 : this.tolerance();
      if (isByLinks ? loss > tolerated : loss > hopeless || !filter.admits(loss - tolerated))
        statistics[COUNTS * moves.operator + TRIED]++;
      else this.tally(moves.operator, addsUp ? this.addUp(loss, tolerated) : this.tryDraft(tolerated));
    }
  }

  /** What a draft loses by its links, at the best: waiting may take up its time. */
  /* inline */ private roughLossOf(draft: Draft): number {
    const { route, addedTime } = draft;
    const limit = route.problem.maxTime * this.stretch;
    const overtime = positivePart(route.busyTime + addedTime - limit) - positivePart(route.time - limit);
    const loss = this.timePenalty * overtime + this.timeWorth * addedTime - draft.addedGain - draft.addedPrizes;
    return this.problem.objective.isRate ? loss + this.rateCharge(route.time + addedTime) : loss;
  }

  /** Makes a move whose loss is known. This and the other trials return the gain, or NaN if the change was taken back. */
  private addUp(loss: number, tolerated: number): number {
    const { draft, partner, hasPartner } = this.moves;
    if (!draft.sails || draft.route.stopCount < 2 || (hasPartner && !partner.sails)) return this.tryDraft(tolerated);
    if (this.isTimed && !(draft.isInTime() && (!hasPartner || partner.isInTime()))) return Number.NaN;
    if (hasPartner) this.applyAndAddUp(partner);
    this.applyAndAddUp(draft);
    this.routesValued++;
    const { route } = draft;
    const isFind =
      this.current.value > this.finds.threshold + 1e-9 * this.temperature && route.time <= route.problem.maxTime;
    if (isFind && this.iterations >= this.recordsAt && this.fleet.isInTime) this.bringUpToDate();
    return -loss;
  }

  private applyAndAddUp(draft: Draft): void {
    const { route } = draft;
    draft.apply();
    this.current.value += draft.addedGain + draft.addedPrizes;
    this.isOutOfDate = true;
    this.iterations += ITERATIONS_PER_VISIT * (this.isTimed ? route.last : 10);
    if (this.isTimed) route.retime();
    else route.addTime(draft.addedTime);
  }

  private bringUpToDate(): void {
    if (!this.isOutOfDate) return;
    this.isOutOfDate = false;
    this.fleet.retime();
    this.measure();
    this.note();
  }

  private tryRewrite(ship: ShipState): void {
    const { moves, rewrites } = this;
    if (!rewrites.applies(moves.operator, ship)) return;
    this.bringUpToDate();
    if (rewrites.make(moves.operator, ship)) this.tally(moves.operator, this.judge(this.tolerance(), true));
  }

  private tryDraft(tolerated: number): number {
    const { draft, partner, hasPartner } = this.moves;
    const { valuation } = this.job.method;
    this.bringUpToDate();
    if (hasPartner) this.apply(partner);
    this.apply(draft);
    const gain = this.judge(tolerated, false);
    if (!Number.isNaN(gain)) this.filter.learn();
    else if (valuation !== BY_LP && !this.isByLinks && this.random.next() < RETRADE_CHANCE)
      this.tally(RETRADE, this.tryOtherTrades(draft.ship, RETRADE_HEAT * tolerated));
    return gain;
  }

  private apply(draft: Draft): void {
    this.fleet.touch(draft.ship);
    draft.apply();
    this.fleet.settle(draft.ship);
  }

  private tryOtherTrades(ship: ShipState, tolerated: number): number {
    const { current, trial, fleet } = this;
    fleet.touch(ship);
    trial.measureRoutes(fleet, this.job.timeSlack, this.job.method.penalties);
    ship.greedy.retrade(ship.greedy.value - this.debtPenalty * current.debt - tolerated);
    return this.conclude(0, tolerated);
  }

  private tryRebuild(): void {
    const { random, current } = this;
    const { valuation, seeksLegal } = this.job.method;
    const began = this.iterations;
    this.bringUpToDate();
    const hasCalls = valuation !== BY_REWARDS || this.fleet.coverage.prizes.length > 0;
    const ofContracts = this.problem.contracts.count > 0 && (!hasCalls || random.next() < this.tune[22]);
    this.iterations += this.rebuild.run(ofContracts, valuation, current);
    const mayFilter = !ofContracts && valuation !== BY_MARGINAL_PRICES && !seeksLegal;
    const before = this.meritOf(current);
    this.trial.value = Number.NaN;
    const gain = this.judge(this.tolerance(), mayFilter);
    const loss = Number.isNaN(gain) ? before - this.meritOf(this.trial) : -gain;
    if (loss > 1e-9 * Math.abs(before) && !seeksLegal) this.losses[this.lossCount++ % LOSS_SAMPLES] = loss;
    this.tally(ofContracts ? REBUILD_CONTRACTS : REBUILD_CALLS, gain);
    this.rebuildIterations += this.iterations - began;
  }

  /** Values the changed routes, and keeps them if they break fewer rules, or lose no more than is tolerated. */
  private judge(tolerated: number, mayFilter: boolean): number {
    const { fleet, current, trial } = this;
    trial.measureRoutes(fleet, this.job.timeSlack, this.job.method.penalties);
    const charge = this.chargeOn(trial) - this.chargeOn(current);
    const allowed = trial.breaches < current.breaches ? Infinity : tolerated;
    const leastGain = charge - allowed - this.debtPenalty * current.debt;
    const isFiltered =
      mayFilter && !this.isByLinks && !this.filter.admits(current.roughValue - trial.roughValue + leastGain);
    if (trial.breaches > current.breaches || isFiltered) return this.takeBack();
    fleet.trial(leastGain);
    return this.conclude(charge, allowed);
  }

  private conclude(charge: number, tolerated: number): number {
    const { fleet, current, trial } = this;
    trial.measureValue(fleet);
    this.routesValued++;
    const gain = trial.value - current.value - this.debtPenalty * (trial.debt - current.debt) - charge;
    if (!(gain > -tolerated)) return this.takeBack();
    for (let index = 0; index < fleet.touched.length; index++) this.charge(fleet.touched[index]);
    fleet.accept();
    this.current = trial;
    this.trial = current;
    this.note();
    return gain;
  }

  private takeBack(): number {
    const { touched } = this.fleet;
    for (let index = 0; index < touched.length; index++) this.charge(touched[index]);
    this.fleet.reject();
    return Number.NaN;
  }

  private charge(ship: ShipState): void {
    this.iterations += ship.valuation.iterations + ITERATIONS_PER_VISIT * ship.route.last;
    ship.valuation.iterations = 0;
  }

  private measure(): void {
    this.current.measureRoutes(this.fleet, this.job.timeSlack, this.job.method.penalties);
    this.current.measureValue(this.fleet);
  }

  private meritOf(standing: Standing): number {
    return standing.value - this.debtPenalty * standing.debt - this.chargeOn(standing);
  }

  /** What routes pay for their time and their stops. */
  private chargeOn(standing: Standing): number {
    return (
      this.timePenalty * standing.overtime +
      standing.penalty +
      this.rateCharge(standing.time) +
      this.timeWorth * standing.busyTime
    );
  }

  /** For a rate, time is priced at the present one, as in Dinkelbach's method. */
  private rateCharge(time: number): number {
    const { objective } = this.problem;
    const { current } = this;
    return Math.max(0, current.value) * (scoreDivisor(objective, time) / scoreDivisor(objective, current.time) - 1);
  }

  private tolerance(): number {
    return this.temperature * this.luck[this.random.bits() & (LUCKY_DRAWS - 1)];
  }

  private tally(operator: Int, gain: number): void {
    const { statistics } = this;
    statistics[COUNTS * operator + TRIED]++;
    statistics[COUNTS * operator + ACCEPTED] += bit(!Number.isNaN(gain));
    statistics[COUNTS * operator + IMPROVED] += bit(gain > 1e-6 * this.temperature);
  }

  private adaptPenalties(): void {
    const { current } = this;
    const { onTimeShare } = this.job.method;
    const factor =
      current.overtime > 0
        ? 1 + PENALTY_STEP * (onTimeShare + Math.min(3, (this.tune[31] * current.overtime) / current.time))
        : 1 - PENALTY_STEP * (1 - onTimeShare);
    this.timePenalty = Math.min(1e90, Math.max(this.temperature / this.problem.maxTime, this.timePenalty * factor));
    this.debtPenalty = Math.min(1e12, Math.max(2, this.debtPenalty * (current.debt > 0 ? 1.02 : 0.99)));
  }

  /** Where values are exact, a mean in which later rounds count more tells one chain's region from another's better than its luckiest moment. */
  private rateRound(): void {
    const { current } = this;
    const limit = this.problem.maxTime * (1 + this.job.timeSlack) * this.fleet.ships.length;
    const spare = limit < Infinity ? Math.min(MOST_SPARE_WORTH, SPARE_TIME_WORTH * (1 - current.time / limit)) : 0;
    const value = current.value - current.penalty - this.debtPenalty * current.debt + spare * Math.abs(current.value);
    const score = value / scoreDivisor(this.problem.objective, current.time);
    if (current.breaches > 0) return;
    this.rounds++;
    this.fitness = this.rounds === 1 ? score : this.fitness + ((score - this.fitness) * 2) / (this.rounds + 1);
  }

  /** Rates a trading chain by its best moment, and keeps the routes if they are legal and among the best. */
  private note(): void {
    const { current, finds, fleet } = this;
    const { value, time, overtime, debt } = current;
    if (current.breaches > 0) return;
    const divisor = scoreDivisor(this.problem.objective, time);
    const score = (value - current.penalty) / divisor;
    const lateness = overtime > 0 ? overtime * ((0.5 * Math.abs(value)) / time + this.timePenalty) : 0;
    if (!this.isByLinks)
      this.fitness = Math.max(this.fitness, score - (lateness + 2 * this.debtPenalty * debt) / divisor);
    if (current.isLate || debt > 0 || score <= finds.threshold || this.iterations < this.recordsAt) return;
    const key = keyOfVisits(fleet.ships[0].route);
    if (!finds.wants(key, score)) return;
    const solutions = this.solutions();
    if (solutions[0].profit > -Infinity) finds.add({ key, value: score, solutions });
    this.recordsAt = this.iterations + (ITERATIONS_PER_VISIT * current.visits) / RECORDING_SHARE - 1;
  }

  /** The first ship's has the prizes in its profit. */
  private solutions(): Solution[] {
    const { coverage } = this.fleet;
    const solutions = this.fleet.toSolutions();
    const { route, handlings, hauls, profit } = solutions[0];
    coverage.recount();
    solutions[0] = { route, handlings, hauls, profit: profit + coverage.prizeTotal };
    return solutions;
  }
}

/* inline */ function positivePart(value: number): number {
  return value > 0 ? value : 0;
}

function isPlain(problem: Problem, _ship: Int, _ships: readonly Problem[]): boolean {
  return problem.start !== ANY && problem.end !== ANY && problem.maxVisits === 1 && !problem.isCyclic;
}
