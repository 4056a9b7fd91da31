// Kernel file: it keeps to the dialect in docs/architecture.md.
import type { Int } from "../primitives.js";

/** Maximise `objective · x` over `x` from 0 to `most`, with `matrix · x` at most `rightSide`. */
export interface IntegerProgram {
  readonly objective: Float64Array;
  readonly most: Float64Array;
  /** Row after row. */
  readonly matrix: Float64Array;
  readonly rightSide: Float64Array;
  /** So many of the first columns must be whole. */
  readonly wholeColumns: Int;
  /** The rows from this one on sum whole units, so that their totals can be branched on. */
  readonly firstWholeRow: Int;
}

export interface IncumbentCallback {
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

/** Collects a program's columns, and then its rows. */
export class ProgramBuilder {
  private readonly objective: number[] = [];
  private readonly most: number[] = [];
  private readonly rows: Float64Array[] = [];
  private readonly limits: number[] = [];

  get rowCount(): Int {
    return this.rows.length;
  }

  addColumn(objective: number, most: number): void {
    this.objective.push(objective);
    this.most.push(most);
  }

  emptyRow(): Float64Array {
    return new Float64Array(this.most.length);
  }

  /** The most that a row can come to. */
  fullest(row: Float64Array): number {
    let total: number = 0;
    for (let column = 0; column < row.length; column++) if (row[column] > 0) total += row[column] * this.most[column];
    return total;
  }

  addRow(row: Float64Array, limit: number): void {
    this.rows.push(row);
    this.limits.push(limit);
  }

  /** Scales the row to a largest entry near 1. Over whole columns, its limit is rounded down to what they can sum to. */
  addIfBinding(row: Float64Array, limit: number, isOverWholeColumns: boolean): void {
    if (this.fullest(row) <= limit) return;
    let largest: number = 0;
    for (let column = 0; column < row.length; column++) largest = Math.max(largest, Math.abs(row[column]));
    const scale: number = largest > 0 ? 2 ** -Math.round(Math.log2(largest)) : 1;
    const tightened = isOverWholeColumns ? roundedDown(limit, commonStep(row)) : limit;
    for (let column = 0; column < row.length; column++) row[column] *= scale;
    this.addRow(row, tightened * scale);
  }

  build(wholeColumns: Int, firstWholeRow: Int): IntegerProgram {
    const { rows } = this;
    const columns = this.most.length;
    const matrix = new Float64Array(rows.length * columns);
    for (let row = 0; row < rows.length; row++)
      for (let column = 0; column < columns; column++) matrix[row * columns + column] = rows[row][column];
    const objective = floatsOf(this.objective);
    return {
      objective,
      most: floatsOf(this.most),
      matrix,
      rightSide: floatsOf(this.limits),
      wholeColumns,
      firstWholeRow,
    };
  }
}

function floatsOf(list: readonly number[]): Float64Array {
  const floats = new Float64Array(list.length);
  for (let index = 0; index < list.length; index++) floats[index] = list[index];
  return floats;
}

/** The largest number of whole hundredths that divides every value, or 0. Whole units of them sum to a multiple of it. */
export function commonStep(values: Float64Array): number {
  let divisor: number = 0;
  for (let index = 0; index < values.length; index++) {
    const size = Math.abs(values[index]) * 100;
    let hundredths = Math.round(size);
    if (Math.abs(size - hundredths) > 1e-12 * hundredths || hundredths > 1e9) return 0;
    while (hundredths > 0) {
      const rest = divisor % hundredths;
      divisor = hundredths;
      hundredths = rest;
    }
  }
  return divisor / 100;
}

/** A limit lowered to just above a multiple of `step`. */
function roundedDown(limit: number, step: number): number {
  if (step === 0) return limit;
  const multiple = Math.floor(limit / step + 1e-10) * step;
  return Math.min(limit, multiple + 1e-10 * Math.abs(multiple));
}
