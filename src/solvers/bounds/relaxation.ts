// Kernel file: it keeps to the dialect in docs/architecture.md.
import type { Int } from "../../math/primitives.js";
import type { Message } from "../runtime/message.js";
import { TimeGrid } from "./time-grid.js";

/** What the kernel needs to know of a problem's relaxation. `relaxationOf` works it out. */
export interface Relaxation {
  readonly grid: TimeGrid;
  /** By node: no route leaves it sooner, or later. */
  readonly earliest: Float64Array;
  readonly latest: Float64Array;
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

export function crossRelaxation(wire: Message, relaxation: Relaxation): Relaxation {
  const { maxTime, maxCalls, unit, slack } = relaxation.grid;
  return {
    grid: new TimeGrid(wire.float(maxTime), wire.int(maxCalls), wire.float(unit), wire.float(slack)),
    earliest: wire.floats(relaxation.earliest),
    latest: wire.floats(relaxation.latest),
    quickestLeg: wire.float(relaxation.quickestLeg),
    mostWealth: wire.float(relaxation.mostWealth),
    bookOrders: wire.int(relaxation.bookOrders),
    hasPrizes: wire.flag(relaxation.hasPrizes),
    barsTwoCycles: wire.flag(relaxation.barsTwoCycles),
    pricesPrecedence: wire.flag(relaxation.pricesPrecedence),
    knowsPaths: wire.flag(relaxation.knowsPaths),
  };
}
