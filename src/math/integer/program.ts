import type { Int } from "../primitives.js";

/** Maximise `objective · x` over whole `x` from 0 to `most`, with `matrix · x` at most `rightSide`. */
export interface IntegerProgram {
  readonly objective: Float64Array;
  readonly most: Float64Array;
  /** Row after row. */
  readonly matrix: Float64Array;
  readonly rightSide: Float64Array;
  /** The rows from this one on sum whole units, so that their totals can be branched on. */
  readonly firstWholeRow: Int;
}

export interface Judge {
  /** Only objectives above this are sought. */
  cutoff(): number;
  /** Is given each nearly whole solution, rounded, and must check it. That may raise the cutoff. */
  consider(units: Float64Array): void;
}

export interface IntegerSolver {
  /** Goes on for about as long as it takes to touch this many tableau entries. */
  advance(work: number): void;
  workDone(): number;
  isDone(): boolean;
  /** No solution has an objective above both this and the cutoff. */
  openBound(): number;
}
