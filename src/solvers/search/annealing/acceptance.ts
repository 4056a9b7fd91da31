// Kernel file: it keeps to the dialect in docs/architecture.md.
import type { Random } from "../../../math/random.js";
import { type Objective, scoreDivisor } from "../../problem/objective.js";
import type { Draft } from "../operators/draft.js";
import type { FleetState } from "../state/fleet-state.js";
import type { ShipState } from "../state/ship-state.js";
import { Standing } from "../state/standing.js";
import { MoveFilter } from "../valuation/move-filter.js";

/** As a share of the temperature. */
const LEAST_FILTER_LEVEL = 0.5;
const PENALTY_STEP = 0.1;
/** The time penalty rises by one more step for each such share of overtime, up to a few. */
const OVERTIME_PER_STEP = 0.2;
const MOST_EXTRA_STEPS: number = 3;
const LUCKY_DRAWS = 1024;

/**
 * Simulated annealing's verdict on a change. Overtime and debt are allowed, at penalties that adapt; other breaches never grow.
 * A verdict is the gain, or NaN if the change was taken back.
 */
export class Acceptance {
  current: Standing = new Standing();
  /** Of the change last judged. Its value is NaN if it was turned down before it was valued. */
  trial: Standing = new Standing();
  readonly filter: MoveFilter;
  temperature: number = 0;
  timePenalty: number = 0;
  debtPenalty: number = 0;
  /** A price on all time that is not spent waiting. */
  timeWorth: number = 0;
  /** Each time limit counts as this many times as long. */
  stretch: number = 1;
  /** By node: the diversification penalty on a call there. It may be empty. */
  penalties: Float64Array = new Float64Array(0);
  routesValued: number = 0;
  /** Evenly spread quantiles of the exponential distribution, to spare each move a logarithm. */
  private readonly luck: Float64Array;

  constructor(
    private readonly fleet: FleetState,
    private readonly objective: Objective,
    private readonly random: Random,
    missRate: number,
  ) {
    const luck = new Float64Array(LUCKY_DRAWS);
    for (let draw = 0; draw < LUCKY_DRAWS; draw++) luck[draw] = -Math.log((0.5 + draw) / LUCKY_DRAWS);
    this.luck = luck;
    this.filter = new MoveFilter(missRate, random);
  }

  heatTo(temperature: number): void {
    this.temperature = temperature;
    this.filter.level = Math.max(this.filter.level, LEAST_FILTER_LEVEL * temperature);
  }

  /** The loss that luck allows. Drawn before the valuation, it is a cutoff at which that can stop early. */
  drawTolerance(): number {
    return this.temperature * this.luck[this.random.bits() & (LUCKY_DRAWS - 1)];
  }

  /** Takes the routes as they are for the current ones. */
  measure(): void {
    this.current.measureRoutes(this.fleet, this.stretch, this.penalties);
    this.current.measureValue(this.fleet);
  }

  /** What a draft loses by its links, at the best: waiting may take up its time. */
  /* inline */ roughLossOf(draft: Draft): number {
    const { route, addedTime } = draft;
    const limit = route.problem.maxTime * this.stretch;
    const overtime = positivePart(route.busyTime + addedTime - limit) - positivePart(route.time - limit);
    const loss = this.timePenalty * overtime + this.timeWorth * addedTime - draft.addedGain - draft.addedPrizes;
    return this.objective.isRate ? loss + this.rateCharge(route.time + addedTime) : loss;
  }

  /** Values the changed routes, and keeps them if they break fewer rules, or lose no more than is tolerated. With `filters`, their links must look good enough first. */
  judge(tolerated: number, filters: boolean): number {
    const { fleet, current, trial } = this;
    trial.measureRoutes(fleet, this.stretch, this.penalties);
    trial.value = Number.NaN;
    const charge = this.chargeOn(trial) - this.chargeOn(current);
    const allowed = trial.breaches < current.breaches ? Infinity : tolerated;
    const leastGain = charge - allowed - this.debtPenalty * current.debt;
    const isFiltered = filters && !this.filter.admits(current.roughValue - trial.roughValue + leastGain);
    if (trial.breaches > current.breaches || isFiltered) return this.takeBack();
    fleet.trial(leastGain);
    return this.conclude(charge, allowed);
  }

  /** Tries other trades on a ship's route as it is. */
  judgeOtherTrades(ship: ShipState, tolerated: number): number {
    this.fleet.touch(ship);
    this.trial.measureRoutes(this.fleet, this.stretch, this.penalties);
    ship.greedy.retrade(ship.greedy.value - this.debtPenalty * this.current.debt - tolerated);
    return this.conclude(0, tolerated);
  }

  /** What a change that was taken back would have gained; NaN if that is not known. */
  get forgoneGain(): number {
    return this.gainOfTrial(this.chargeOn(this.trial) - this.chargeOn(this.current));
  }

  /** Raises each penalty while the chain is beyond its limit and lowers it while not, so that it is on time for a share of its rounds. */
  adaptPenalties(onTimeShare: number, horizon: number): void {
    const { overtime, time, debt } = this.current;
    const extraSteps = Math.min(MOST_EXTRA_STEPS, overtime / (OVERTIME_PER_STEP * time));
    const factor = 1 + PENALTY_STEP * (overtime > 0 ? onTimeShare + extraSteps : onTimeShare - 1);
    this.timePenalty = Math.min(1e90, Math.max(this.temperature / horizon, this.timePenalty * factor));
    this.debtPenalty = Math.min(1e12, Math.max(2, this.debtPenalty * (debt > 0 ? 1.02 : 0.99)));
  }

  private conclude(charge: number, tolerated: number): number {
    const { fleet, current, trial } = this;
    trial.measureValue(fleet);
    this.routesValued++;
    const gain = this.gainOfTrial(charge);
    if (!(gain > -tolerated)) return this.takeBack();
    fleet.accept();
    this.current = trial;
    this.trial = current;
    return gain;
  }

  private takeBack(): number {
    this.fleet.reject();
    return Number.NaN;
  }

  private gainOfTrial(charge: number): number {
    const { current, trial } = this;
    return trial.value - current.value - this.debtPenalty * (trial.debt - current.debt) - charge;
  }

  /** What routes pay for their time and their stops. */
  private chargeOn(standing: Standing): number {
    const { overtime, busyTime, time, penalty } = standing;
    return this.timePenalty * overtime + this.timeWorth * busyTime + this.rateCharge(time) + penalty;
  }

  /** For a rate, time is priced at the present one, as in Dinkelbach's method. */
  private rateCharge(time: number): number {
    const { objective, current } = this;
    return Math.max(0, current.value) * (scoreDivisor(objective, time) / scoreDivisor(objective, current.time) - 1);
  }
}

/* inline */ function positivePart(value: number): number {
  // biome-ignore lint/complexity/useMathMinMax: an endless leg less an endless limit is NaN, and must give 0.
  return value > 0 ? value : 0;
}
