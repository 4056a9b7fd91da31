// Kernel file: it keeps to the dialect in docs/architecture.md.
import { lesser } from "../../math/numbers.js";
import { copyFloats, type Int } from "../../math/primitives.js";
import { scoreDivisor } from "../problem/objective.js";
import { ANY, HOME, type Problem } from "../problem/problem.js";
import { emptyMessage, type Message } from "../runtime/message.js";

/** The Lagrange multipliers of the rules that a walk ignores. Any of the right sign give a bound. */
export class Multipliers {
  /** By node and good: the price at which cargo that stays on board is sold there and bought back. */
  readonly transfer: Float64Array;
  /** By offer, for stock that is shared or that `Precedence` limits: the slippage of each unit is raised to this. */
  readonly stockPrice: Float64Array;
  /** By node: paid on each visit. It is 0 or more, unless the node is required. */
  readonly visit: Float64Array;
  /** By node: earned on each visit. */
  readonly visitBonus: Float64Array;
  /** By node, for a round trip from a free start: paid on beginning there, and earned on ending there. */
  readonly closure: Float64Array;
  /** By steps left: what cash is worth, 1 with no steps left and never less with more. It stands in for solvency. */
  readonly cashWorth: Float64Array;
  /** Paid per unit of time and per call. */
  perTime: number = 0;
  perCall: number = 0;
  /** Whether any `stockPrice` is charged. */
  pricesStock: boolean = false;
  /** False for a variation that charges neither visits nor stock. */
  hasConstant: boolean = true;

  constructor(problem: Problem, totalSteps: Int) {
    const { nodeCount, market } = problem;
    this.transfer = new Float64Array(nodeCount * market.goodCount);
    this.stockPrice = new Float64Array(market.firstCargo);
    this.visit = new Float64Array(nodeCount);
    this.visitBonus = new Float64Array(nodeCount);
    this.closure = new Float64Array(nodeCount);
    this.cashWorth = new Float64Array(totalSteps + 1).fill(1);
  }

  copyFrom(other: Multipliers): Multipliers {
    const to = this.arrays();
    const from = other.arrays();
    for (let index = 0; index < to.length; index++) copyFloats(from[index], to[index], to[index].length);
    this.perTime = other.perTime;
    this.perCall = other.perCall;
    this.pricesStock = other.pricesStock;
    return this;
  }

  /** The form in which they leave the kernel. */
  toNumbers(): Float64Array {
    const wire = emptyMessage();
    this.cross(wire);
    const numbers = new Float64Array(wire.length);
    copyFloats(wire.numbers, numbers, wire.length);
    return numbers;
  }

  /** Writes them to a message, or reads them from one. */
  cross(wire: Message): void {
    const arrays = this.arrays();
    for (let index = 0; index < arrays.length; index++) {
      const crossed = wire.floats(arrays[index]);
      // A loop's tables may differ in their steps, but not in the worth of cash.
      copyFloats(crossed, arrays[index], lesser(crossed.length, arrays[index].length));
    }
    this.perTime = wire.float(this.perTime);
    this.perCall = wire.float(this.perCall);
    this.pricesStock = wire.flag(this.pricesStock);
  }

  private arrays(): Float64Array[] {
    return [this.transfer, this.stockPrice, this.visit, this.visitBonus, this.closure, this.cashWorth];
  }
}

/** Whether the best walk is a cycle of the highest ratio. That repeats no node, so only transfers and time need prices. */
export function isCycleRatio(problem: Problem): boolean {
  return problem.isCyclic && problem.start === ANY && problem.objective.leastTime === 0;
}

/** Whether a route must end where it began, and that may be anywhere. A walk cannot remember where. */
export function needsClosure(problem: Problem): boolean {
  return problem.start === ANY && problem.end === HOME;
}

/** The constant term for a node that may have so many more visits, and needs one more if it `isMissing`. */
export function visitConstant(multiplier: number, visitsLeft: number, isMissing: boolean): number {
  return multiplier > 0 ? multiplier * visitsLeft : isMissing ? multiplier : 0;
}

/**
 * Bounds the score of routes that take at least `leastTime`, given a bound on their profit less `perTime` for all their
 * time. The rate of a loop is highest at one of the ends of that range of times, or where waiting ends.
 */
export function scoreBound(problem: Problem, value: number, perTime: number, leastTime: number): number {
  const { maxTime, isCyclic } = problem;
  const minLapTime = problem.objective.leastTime;
  if (value === -Infinity) return value;
  if (Number.isNaN(value)) return Infinity;
  if (!isCyclic) return value + (perTime > 0 ? perTime * maxTime : 0);
  const waitingEnds = Math.min(maxTime, Math.max(leastTime, minLapTime));
  const shortest = Math.max(rateAt(problem, value, perTime, leastTime), rateAt(problem, value, perTime, waitingEnds));
  return Math.max(shortest, rateAt(problem, value, perTime, maxTime));
}

function rateAt(problem: Problem, value: number, perTime: number, time: number): number {
  return time === Infinity ? perTime : (value + perTime * time) / scoreDivisor(problem.objective, time);
}
