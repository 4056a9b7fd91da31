// Kernel file: it keeps to the dialect in docs/architecture.md.
import type { Int } from "../../../math/primitives.js";
import { type Objective, scoreDivisor } from "../../problem/objective.js";
import { Elite, keyOfVisits } from "../../route/elite-routes.js";
import { type FleetState, ITERATIONS_PER_VISIT } from "../state/fleet-state.js";
import type { Acceptance } from "./acceptance.js";
import type { Find } from "./anneal-job.js";

/** Long routes are written down as finds for no more than this share of the work. */
const RECORDING_SHARE = 0.1;
/** What a share of spare time adds to the fitness, as a share of it, and the most that it does. */
const SPARE_TIME_WORTH = 0.45;
const MOST_SPARE_WORTH = 0.02;

/** Keeps the best legal routes that chains pass through, and rates each chain. */
export class Scorekeeper {
  finds: Elite<Find> = new Elite<Find>(1, 0);
  private bestMoment: number = 0;
  private meanScore: number = 0;
  private rounds: Int = 0;
  /** The fleet's iterations from which the next find may be written down. */
  private recordsAt: number = 0;

  constructor(
    private readonly fleet: FleetState,
    private readonly acceptance: Acceptance,
    private readonly objective: Objective,
  ) {}

  beginChain(): void {
    this.bestMoment = -Infinity;
    this.meanScore = -Infinity;
    this.rounds = 0;
    this.recordsAt = 0;
  }

  /** Where values are exact, the mean over its rounds tells one chain's region from another's better than its luckiest moment. */
  fitness(isExact: boolean): number {
    return isExact ? this.meanScore : this.bestMoment;
  }

  /** Whether a value is worth bringing the routes up to date for, to `note` them. */
  wants(value: number): boolean {
    const { fleet } = this;
    return (
      value > this.finds.threshold + 1e-9 * Math.abs(value) && fleet.iterations >= this.recordsAt && fleet.isInTime
    );
  }

  /** Takes note of the current routes. Overtime and debt are priced dearly in the rating. */
  note(): void {
    const { finds, fleet, acceptance } = this;
    const { value, time, overtime, debt, penalty, breaches, isLate, visits } = acceptance.current;
    if (breaches > 0) return;
    const divisor = scoreDivisor(this.objective, time);
    const score = (value - penalty) / divisor;
    const lateness = overtime > 0 ? overtime * ((0.5 * Math.abs(value)) / time + acceptance.timePenalty) : 0;
    this.bestMoment = Math.max(this.bestMoment, score - (lateness + 2 * acceptance.debtPenalty * debt) / divisor);
    if (isLate || debt > 0 || score <= finds.threshold || fleet.iterations < this.recordsAt) return;
    const key = keyOfVisits(fleet.ships[0].route);
    if (!finds.wants(key, score)) return;
    const solutions = fleet.toSolutions();
    if (solutions[0].profit > -Infinity) finds.add({ key, value: score, solutions });
    this.recordsAt = fleet.iterations + (ITERATIONS_PER_VISIT * visits) / RECORDING_SHARE - 1;
  }

  noteLast(): void {
    this.recordsAt = 0;
    this.note();
  }

  /** Later rounds count more. `horizon` is the time that all ships have together. */
  noteRound(horizon: number): void {
    const { current, debtPenalty, stretch } = this.acceptance;
    if (current.breaches > 0) return;
    const spare =
      horizon < Infinity ? Math.min(MOST_SPARE_WORTH, SPARE_TIME_WORTH * (1 - current.time / (stretch * horizon))) : 0;
    const value = current.value - current.penalty - debtPenalty * current.debt + spare * Math.abs(current.value);
    const score = value / scoreDivisor(this.objective, current.time);
    this.rounds++;
    this.meanScore = this.rounds === 1 ? score : this.meanScore + ((score - this.meanScore) * 2) / (this.rounds + 1);
  }
}
