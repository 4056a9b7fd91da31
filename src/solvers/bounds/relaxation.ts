// Kernel file: it keeps to the dialect in docs/architecture.md.
import type { Int } from "../../math/primitives.js";
import type { Problem } from "../problem/problem.js";
import type { Message } from "../runtime/message.js";
import { TimeGrid } from "./time-grid.js";

/** What the kernel needs to know of a problem's relaxation. `relaxationOf` works it out. */
export interface Relaxation {
  readonly grid: TimeGrid;
  /** By node: no route is there sooner, or takes less time from there to its end. */
  readonly fromStart: Float64Array;
  readonly toEnd: Float64Array;
  /** No leg with its stay takes less time. */
  readonly quickestLeg: number;
  /** No voyage ever has more cash. */
  readonly mostWealth: number;
  readonly bookOrders: Int;
  readonly hasPrizes: boolean;
  readonly barsTwoCycles: boolean;
  readonly pricesPrecedence: boolean;
  /** Whether the quickest ways between all nodes can be found in little time. */
  readonly knowsPaths: boolean;
}

export function putRelaxation(message: Message, relaxation: Relaxation): void {
  const { grid, fromStart, toEnd, quickestLeg, mostWealth, bookOrders } = relaxation;
  const { hasPrizes, barsTwoCycles, pricesPrecedence, knowsPaths } = relaxation;
  message.put(grid.unit).put(grid.slack).putFloats(fromStart).putFloats(toEnd);
  message.put(quickestLeg).put(mostWealth).put(bookOrders);
  message.putFlag(hasPrizes).putFlag(barsTwoCycles).putFlag(pricesPrecedence).putFlag(knowsPaths);
}

export function takeRelaxation(message: Message, problem: Problem): Relaxation {
  const unit = message.take();
  return {
    grid: new TimeGrid(problem, unit, message.take()),
    fromStart: message.takeFloats(),
    toEnd: message.takeFloats(),
    quickestLeg: message.take(),
    mostWealth: message.take(),
    bookOrders: message.takeInt(),
    hasPrizes: message.takeFlag(),
    barsTwoCycles: message.takeFlag(),
    pricesPrecedence: message.takeFlag(),
    knowsPaths: message.takeFlag(),
  };
}
