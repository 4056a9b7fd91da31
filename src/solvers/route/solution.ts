// Kernel file: it keeps to the dialect in docs/architecture.md.
import type { Int } from "../../math/primitives.js";
import { type Problem, routeCost } from "../problem/problem.js";
import type { Message } from "../runtime/message.js";

/** The `from` of a haul of starting cargo. */
export const ABOARD: Int = -1;

/** Units bought under an ask at one stop, and sold under a bid at a later one. In a loop, that may be on the next lap. */
export interface Haul {
  readonly ask: Int;
  readonly bid: Int;
  readonly from: Int;
  readonly to: Int;
  readonly units: number;
}

/** A contract's step, and the stop at which it is done. */
export interface Handling {
  readonly stop: Int;
  readonly step: Int;
}

export const NO_HANDLINGS: readonly Handling[] = [];

/** A plan in a problem's terms. */
export interface Solution {
  readonly route: readonly Int[];
  /** In the order in which they are done. */
  readonly handlings: readonly Handling[];
  readonly hauls: readonly Haul[];
  /** Of trades and contracts together, less the legs. */
  readonly profit: number;
}

export function withoutTrades(route: readonly Int[], handlings: readonly Handling[] = NO_HANDLINGS): Solution {
  return { route, handlings, hauls: [], profit: -Infinity };
}

export function crossSolution(wire: Message, solution: Solution): Solution {
  return {
    route: wire.intList(solution.route),
    handlings: wire.list<Handling>(solution.handlings, crossHandling),
    hauls: wire.list<Haul>(solution.hauls, crossHaul),
    profit: wire.float(solution.profit),
  };
}

export function crossSolutions(wire: Message, solutions: readonly Solution[]): Solution[] {
  return wire.list<Solution>(solutions, crossSolution);
}

function crossHandling(wire: Message, handling: Handling): Handling {
  return { stop: wire.int(handling.stop), step: wire.int(handling.step) };
}

function crossHaul(wire: Message, haul: Haul): Haul {
  const { ask, bid, from, to, units } = haul;
  return { ask: wire.int(ask), bid: wire.int(bid), from: wire.int(from), to: wire.int(to), units: wire.float(units) };
}

/** The money that changes hands on an average leg: the scale of a move's gain or loss. */
export function legTurnoverOf(problem: Problem, solution: Solution): number {
  const cost = routeCost(problem, solution.route);
  return Math.max(solution.profit + cost, cost) / (solution.route.length - 1);
}
