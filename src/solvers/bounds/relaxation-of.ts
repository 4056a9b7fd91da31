import type { BoundParameters } from "../interface/parameters.js";
import { applies } from "../problem/assumptions.js";
import type { CompiledProblem } from "../problem/compiled.js";
import { MOST_SCANNED_NODES } from "../problem/legs.js";
import { emptyMessage } from "../runtime/message.js";
import { prizesOf } from "../trading/prizes.js";
import { callLimits } from "./call-limits.js";
import { earliestDepartures, latestDepartures } from "./departures.js";
import { isCycleRatio } from "./multipliers.js";
import { crossRelaxation, type Relaxation } from "./relaxation.js";
import { TimeGrid } from "./time-grid.js";

/** The tables hold every good at every node, and every node at every step. */
const MOST_TABLE_ENTRIES = 2_000_000;
const MOST_NODES_WITH_PATHS = 300;
/** On a large map the grid is coarser, so that a pass over all legs and steps stays near this size. */
const MOST_CELLS = 2_000_000;
const LEAST_STEPS_PER_LEG = 3;
const MOST_STEPS = 300;
/** The share of the steps that may go to rounding short legs up. */
const MOST_SLACK = 0.1;

/** Gives nothing where the tables would be too large, or a load could be endless. `typicalLegs` affects only how tight the bound is. */
export function relaxationOf(
  problem: CompiledProblem,
  typicalLegs: number,
  mostWealth: number,
  { stepsPerLeg, bookOrders }: BoundParameters,
): Relaxation | undefined {
  const { nodeCount, market, legs, stay, contracts } = problem;
  const hasFiniteLoads = mostWealth < 1e30 || !market.mostAboard.includes(Infinity);
  if (!applies("lagrangianBound", problem) || nodeCount > MOST_SCANNED_NODES || !hasFiniteLoads) return undefined;
  const quickest = legs.inbound.leastTime.map((time, node) => time + stay[node]);
  const grid = gridOf(problem, quickest, typicalLegs, stepsPerLeg);
  if (nodeCount * Math.max(market.goodCount + contracts.count, grid.total) > MOST_TABLE_ENTRIES) return undefined;
  return {
    grid,
    earliest: earliestDepartures(problem),
    latest: latestDepartures(problem),
    quickestLeg: Math.min(...quickest),
    mostWealth,
    bookOrders,
    hasPrizes: prizesOf(problem) !== undefined,
    pricesPrecedence: applies("precedence", problem),
    barsTwoCycles: applies("twoCycleElimination", problem) && !isCycleRatio(problem),
    knowsPaths: legs.isMetric || nodeCount <= MOST_NODES_WITH_PATHS,
  };
}

/** The form in which a relaxation crosses to other threads, and into the kernel. */
export function relaxationNumbers(relaxation: Relaxation): Float64Array {
  const message = emptyMessage();
  crossRelaxation(message, relaxation);
  return message.numbers.slice(0, message.length);
}

/** `quickest` is by node: the least time of a call there. */
function gridOf(problem: CompiledProblem, quickest: Float64Array, typicalLegs: number, stepsPerLeg: number): TimeGrid {
  const { nodeCount, maxTime, maxCalls } = problem;
  const limits = callLimits(problem);
  const slackAt = (unit: number): number =>
    Math.min(
      maxCalls,
      quickest.reduce((sum, time, node) => sum + limits[node] * Math.max(0, 1 - time / unit), 0),
    );
  const byCalls = new TimeGrid(maxTime, maxCalls, Infinity, 0);
  if (maxTime === Infinity || typicalLegs > maxCalls) return byCalls;
  const perLeg = Math.min(stepsPerLeg, Math.max(LEAST_STEPS_PER_LEG, MOST_CELLS / nodeCount ** 2 / typicalLegs));
  let steps = Math.min(MOST_STEPS, perLeg * typicalLegs);
  while (steps < MOST_STEPS && slackAt(maxTime / steps) > MOST_SLACK * steps) steps *= 1.1;
  const areWhole = quickest.every((time) => time === Math.floor(time));
  const unit = areWhole && maxTime >= steps ? Math.round(maxTime / steps) : maxTime / steps;
  return slackAt(unit) < maxTime / unit ? new TimeGrid(maxTime, maxCalls, unit, slackAt(unit)) : byCalls;
}
