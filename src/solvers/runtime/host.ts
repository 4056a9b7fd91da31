// Kernel file: it keeps to the dialect in docs/architecture.md.
import type { Int } from "../../math/primitives.js";

/** What the kernel asks of the thread that runs it. */
export interface Host {
  /** The same for ships that travel another way, by its number. The first host is that of way 0. */
  along(way: Int): Host;
  legTime(from: Int, to: Int): number;
  legCost(from: Int, to: Int): number;
  /** Up to `count` nodes with the quickest legs from a node, or to it, quickest first. */
  nearest(node: Int, count: Int, isFrom: boolean): Int32Array;
  /** By node: the least time from leaving it to reaching `target`. */
  timesTo(target: Int): Float64Array;
  /** Takes note of the iterations done since the last call, and says how much of the job's slice is gone, from 0 to 1. */
  progress(iterations: number): number;
  /** The problem's arrays, one after the other. They are too large to go through a message. */
  nextInts(): Int32Array;
  nextFloats(): Float64Array;
}
