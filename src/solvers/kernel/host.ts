import type { Int } from "../../math/primitives.js";

/** What the kernel asks of the thread that runs it. */
export interface Host {
  legTime(from: Int, to: Int): number;
  legCost(from: Int, to: Int): number;
  /** Takes note of the iterations done since the last call, and says how much of the job's slice is gone, from 0 to 1. */
  progress(iterations: number): number;
}
