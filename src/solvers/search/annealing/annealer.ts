// Kernel file: it keeps to the dialect in docs/architecture.md.
import { bit, type Int } from "../../../math/primitives.js";
import { Random } from "../../../math/random.js";
import { Elite } from "../../route/elite-routes.js";
import { MISSING } from "../../route/links.js";
import type { Draft } from "../operators/draft.js";
import { ITERATIONS_PER_DRAW, Moves } from "../operators/moves.js";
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
import { FleetState, ITERATIONS_PER_VISIT } from "../state/fleet-state.js";
import { BY_LEG_GAINS, BY_LP, BY_MARGINAL_PRICES, BY_REWARDS, type ShipState } from "../state/ship-state.js";
import { REJECTION_FACTOR } from "../valuation/move-filter.js";
import { Acceptance } from "./acceptance.js";
import type { AnnealJob, Chain, Find, Method } from "./anneal-job.js";
import { Scorekeeper } from "./scorekeeper.js";

/** After a rejected move: the chance of trying other trades on the route as it was, and at what share of the temperature. */
const RETRADE_CHANCE = 0.2;
const RETRADE_HEAT = 0.3;
/** With windows, an average leg's time costs this share of the temperature, so that routes keep room for more. */
const HASTE = 0.3;
/** Beside trade, ruin and recreate is mostly for the contracts. */
const CONTRACT_REBUILDS = 0.9;
const LOSS_SAMPLES = 64;
const ITERATIONS_PER_ROUND = 8;
const MOVES_PER_BATCH = 50;
/** A move that is only added up counts as the work of so many visits. */
const VISITS_PER_SUM: Int = 10;

/** The one search loop. An operator changes the routes, the valuation says what they earn, and the change stays or is taken back. */
export class Annealer {
  readonly acceptance: Acceptance;
  readonly scorekeeper: Scorekeeper;
  readonly statistics: Float64Array = new Float64Array(COUNTS * OPERATORS.length);
  /** A sample of what ruin and recreate lost, when it did. Places that are not yet filled hold 0. */
  readonly losses: Float64Array = new Float64Array(LOSS_SAMPLES);
  private lossCount: Int = 0;
  private readonly random: Random;
  private readonly fleet: FleetState;
  private readonly moves: Moves;
  private readonly rewrites: Rewrites;
  private readonly rebuild: Rebuild;
  private rebuildIterations: number = 0;
  /** Whether moves were added up since the standing was last measured. */
  private isOutOfDate: boolean = false;

  constructor(
    spaces: SearchSpaces,
    private method: Method,
  ) {
    const { objective } = spaces.ships[0];
    const random = new Random(0);
    const fleet = new FleetState(spaces, random, method.valuation);
    const moves = new Moves(fleet, random);
    const acceptance = new Acceptance(fleet, objective, random, spaces.setting.missRate);
    this.random = random;
    this.fleet = fleet;
    this.moves = moves;
    this.acceptance = acceptance;
    this.scorekeeper = new Scorekeeper(fleet, acceptance, objective);
    this.rewrites = new Rewrites(fleet, random);
    this.rebuild = new Rebuild(spaces, fleet, moves, random);
  }

  /** Whether the job has what it sought. */
  get isDone(): boolean {
    return this.method.seeksLegal && this.acceptance.current.isLegal;
  }

  begin(job: AnnealJob): void {
    const { moves, acceptance } = this;
    const { method } = job;
    this.method = method;
    this.random.reseed(job.seed);
    this.scorekeeper.finds = new Elite<Find>(job.findCount, job.threshold);
    this.statistics.fill(0);
    this.losses.fill(0);
    acceptance.stretch = 1 + job.timeSlack;
    acceptance.penalties = method.penalties;
    acceptance.routesValued = 0;
    moves.prefersQuick = method.valuation === BY_REWARDS && !method.seeksLegal;
    moves.crossover.looksFurther = this.isByLinks;
  }

  /** This and `round` return the iterations that they took. */
  takeOver(chain: Chain): number {
    const { fleet, acceptance, scorekeeper } = this;
    const { ships } = fleet;
    acceptance.timePenalty = chain.timePenalty;
    acceptance.debtPenalty = chain.debtPenalty;
    acceptance.filter.level = chain.filterLevel;
    this.rebuildIterations = 0;
    fleet.follow(chain.solutions, this.method.valuation);
    if (ships.length === 1) this.moves.crossover.donate(ships[0].route);
    acceptance.measure();
    scorekeeper.beginChain();
    for (let index = 0; chain.needsRandomStart && index < ships.length; index++) {
      this.rebuild.scatter(ships[index]);
      acceptance.judge(Infinity, false);
    }
    scorekeeper.note();
    return fleet.iterations;
  }

  round(temperature: number): number {
    const { method, fleet, acceptance } = this;
    const { ships, horizon } = fleet;
    const began = fleet.iterations;
    const haste = method.valuation === BY_REWARDS && fleet.isTimed && fleet.isPlain ? HASTE : 0;
    acceptance.heatTo(temperature);
    acceptance.timeWorth = (haste * temperature * acceptance.current.visits) / horizon;
    this.moves.crossover.timePrice = horizon < Infinity ? acceptance.timePenalty : 0;
    while (fleet.iterations < began + ITERATIONS_PER_ROUND && !this.isDone) {
      if (this.rebuildIterations < method.rebuildShare * fleet.iterations) this.tryRebuild();
      else this.tryMoves(ships[this.random.below(ships.length)]);
    }
    this.bringUpToDate();
    if (!method.seeksLegal) acceptance.adaptPenalties(method.onTimeShare, horizon);
    this.scorekeeper.noteRound(horizon);
    return fleet.iterations - began;
  }

  handBack(): Chain {
    const { timePenalty, debtPenalty, filter, current } = this.acceptance;
    this.scorekeeper.noteLast();
    return {
      solutions: this.fleet.toSolutions(),
      needsRandomStart: false,
      timePenalty,
      debtPenalty,
      filterLevel: filter.level,
      fitness: this.scorekeeper.fitness(this.isByLinks),
      isLegal: current.isLegal,
    };
  }

  private get isByLinks(): boolean {
    return this.method.valuation <= BY_LEG_GAINS;
  }

  /** Most moves end here, on what their links lose. */
  private tryMoves(ship: ShipState): void {
    const { moves, acceptance, statistics, isByLinks, fleet } = this;
    const { filter, current } = acceptance;
    const isBroken = current.breaches > 0;
    const isExact = isByLinks && fleet.isPlain && acceptance.penalties.length === 0;
    const addsUp = isExact && !isBroken && !(fleet.isTimed && current.isLate);
    const hopeless = REJECTION_FACTOR * (acceptance.temperature + (isByLinks ? 0 : filter.level));
    const relief = acceptance.debtPenalty * current.debt;
    const onlyReorders = this.method.valuation === BY_MARGINAL_PRICES;
    fleet.iterations += MOVES_PER_BATCH * ITERATIONS_PER_DRAW;
    moves.aim(ship);
    for (let left = MOVES_PER_BATCH; left > 0; left--) {
      if (!moves.draw(onlyReorders)) {
        if (moves.operator === NEW_FIRST_STOP || moves.operator === SWAP_TAILS) this.tryRewrite(ship);
        continue;
      }
      let loss = acceptance.roughLossOf(moves.draft) - relief;
      if (moves.hasPartner) loss += acceptance.roughLossOf(moves.partner);
      // While rules are broken, any move that leaves no gap may mend one.
      if (isBroken && loss < -0.5 * MISSING) loss = -Infinity;
      const tolerated = loss > hopeless ? 0 : acceptance.drawTolerance();
      const isPromising = isByLinks ? loss <= tolerated : loss <= hopeless && filter.admits(loss - tolerated);
      if (!isPromising) statistics[COUNTS * moves.operator + TRIED]++;
      else if (addsUp && moves.keepSailing) this.addUp(loss);
      else this.tryDraft(tolerated);
    }
  }

  /** Makes a move whose loss is known, without valuing the routes anew. */
  private addUp(loss: number): void {
    const { moves, acceptance } = this;
    const { draft, partner, hasPartner } = moves;
    const isInTime = !this.fleet.isTimed || (draft.isInTime() && (!hasPartner || partner.isInTime()));
    this.tally(moves.operator, isInTime ? -loss : Number.NaN);
    if (!isInTime) return;
    if (hasPartner) this.applyAndAddUp(partner);
    this.applyAndAddUp(draft);
    acceptance.routesValued++;
    if (this.scorekeeper.wants(acceptance.current.value)) this.bringUpToDate();
  }

  private applyAndAddUp(draft: Draft): void {
    const { fleet } = this;
    const { route } = draft;
    draft.apply();
    this.acceptance.current.value += draft.addedGain + draft.addedPrizes;
    this.isOutOfDate = true;
    fleet.iterations += ITERATIONS_PER_VISIT * (fleet.isTimed ? route.last : VISITS_PER_SUM);
    if (fleet.isTimed) route.retime();
    else route.addTime(draft.addedTime);
  }

  private bringUpToDate(): void {
    if (!this.isOutOfDate) return;
    this.isOutOfDate = false;
    this.fleet.retime();
    this.acceptance.measure();
    this.scorekeeper.note();
  }

  private tryDraft(tolerated: number): void {
    const { acceptance } = this;
    const { draft, partner, hasPartner, operator } = this.moves;
    this.bringUpToDate();
    if (hasPartner) this.apply(partner);
    this.apply(draft);
    if (this.conclude(operator, acceptance.judge(tolerated, false))) acceptance.filter.learn();
    else if (this.method.valuation !== BY_LP && !this.isByLinks && this.random.next() < RETRADE_CHANCE)
      this.conclude(RETRADE, acceptance.judgeOtherTrades(draft.ship, RETRADE_HEAT * tolerated));
  }

  private apply(draft: Draft): void {
    this.fleet.touch(draft.ship);
    draft.apply();
    this.fleet.settle(draft.ship);
  }

  private tryRewrite(ship: ShipState): void {
    const { rewrites, acceptance } = this;
    const { operator } = this.moves;
    if (!rewrites.applies(operator, ship)) return;
    this.bringUpToDate();
    if (rewrites.make(operator, ship))
      this.conclude(operator, acceptance.judge(acceptance.drawTolerance(), !this.isByLinks));
  }

  private tryRebuild(): void {
    const { acceptance, fleet } = this;
    const { valuation, seeksLegal } = this.method;
    const began = fleet.iterations;
    this.bringUpToDate();
    const hasCalls = valuation !== BY_REWARDS || fleet.coverage.prizes.length > 0;
    const ofContracts = fleet.hasContracts && (!hasCalls || this.random.next() < CONTRACT_REBUILDS);
    this.rebuild.run(ofContracts, valuation === BY_MARGINAL_PRICES, acceptance.current);
    const filters = !ofContracts && !this.isByLinks && valuation !== BY_MARGINAL_PRICES;
    const gain = acceptance.judge(acceptance.drawTolerance(), filters);
    const loss = this.conclude(ofContracts ? REBUILD_CONTRACTS : REBUILD_CALLS, gain) ? -gain : -acceptance.forgoneGain;
    if (loss > 1e-9 * Math.abs(acceptance.current.value) && !seeksLegal)
      this.losses[this.lossCount++ % LOSS_SAMPLES] = loss;
    this.rebuildIterations += fleet.iterations - began;
  }

  /** Takes note of a verdict, and says whether the change was kept. */
  private conclude(operator: Int, gain: number): boolean {
    this.tally(operator, gain);
    if (!Number.isNaN(gain)) this.scorekeeper.note();
    return !Number.isNaN(gain);
  }

  private tally(operator: Int, gain: number): void {
    const { statistics } = this;
    statistics[COUNTS * operator + TRIED]++;
    statistics[COUNTS * operator + ACCEPTED] += bit(!Number.isNaN(gain));
    statistics[COUNTS * operator + IMPROVED] += bit(gain > 1e-6 * this.acceptance.temperature);
  }
}
