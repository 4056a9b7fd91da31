// Kernel file: it keeps to the dialect in docs/architecture.md.
import { bit, copyFloats, type Int } from "../primitives.js";
import { ROUNDING_ERROR } from "../tolerance.js";
import type { IntegerProgram } from "./program.js";

const FEASIBLE = 1e-9;
const LEAST_PIVOT = 1e-9;
const PIVOTS_PER_REFRESH = 3000;
const NONE = -1;

/**
 * A dense dual simplex for small programs whose bounds keep changing. Its variables are the columns and then the rows'
 * totals, all boxed, so any basis is dual feasible once each other variable sits at the right end of its box.
 * Its bounds are worked out again from the program itself: rounding in the tableau can weaken them, never falsify them.
 */
export class DualSimplex {
  readonly columns: Int;
  readonly rows: Int;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly value: Float64Array;
  /** By variable: the reduced cost behind the last bound. */
  readonly slope: Float64Array;
  /** The variable of each tableau row. */
  readonly basic: Int32Array;
  /** The objective lost by pushing a row's variable down or up by one, at least; set by `measureLosses`. */
  downLoss: number = 0;
  upLoss: number = 0;
  /** Tableau entries touched so far. */
  work: number = 0;
  /** Whether the last solve stopped at its limit of work, with no bound. The next goes on from there. */
  isPaused: boolean = false;

  private readonly nonbasic: Int32Array;
  /** Each basic variable as a sum of the others; one more row does the same for the objective. */
  private readonly tableau: Float64Array;
  private readonly nonzero: Int32Array;
  /** By column: the size of the terms of its slope, and so of their rounding. */
  private readonly magnitude: Float64Array;
  private pivots: Int = 0;
  private pivotsSinceRefresh: Int = 0;

  constructor(private readonly program: IntegerProgram) {
    const columns = program.objective.length;
    const rows = program.rightSide.length;
    this.columns = columns;
    this.rows = rows;
    this.lower = new Float64Array(columns + rows);
    this.upper = new Float64Array(columns + rows);
    this.value = new Float64Array(columns + rows);
    this.slope = new Float64Array(columns + rows);
    this.basic = new Int32Array(rows);
    this.nonbasic = new Int32Array(columns);
    this.magnitude = new Float64Array(columns);
    this.nonzero = new Int32Array(columns);
    this.tableau = new Float64Array((rows + 1) * columns);
    copyFloats(program.most, this.upper, columns);
    for (let row = 0; row < rows; row++) {
      this.upper[columns + row] = program.rightSide[row];
      for (let column = 0; column < columns; column++) {
        const entry = program.matrix[row * columns + column];
        if (entry < 0) this.lower[columns + row] += entry * program.most[column] * (1 + ROUNDING_ERROR);
      }
    }
    this.refresh();
  }

  /** A bound on the objective within the present boxes: -Infinity if they are infeasible. May stop early at `cutoff`. */
  solve(cutoff: number, workLimit: number): number {
    if (!this.isPaused && this.pivotsSinceRefresh > PIVOTS_PER_REFRESH) this.refresh();
    if (!this.isPaused) this.pivots = 0;
    this.isPaused = false;
    this.settleNonbasic();
    for (; this.pivots < 20 * (this.rows + this.columns); this.pivots++) {
      const row = this.mostViolatedRow();
      if (row === NONE) break;
      this.isPaused = this.work > workLimit;
      if (this.isPaused) return Infinity;
      if (this.pivots > 0 && this.objectiveValue() <= cutoff) {
        const bound = this.certify(this.rows, 1);
        if (bound <= cutoff) return bound;
      }
      const variable = this.basic[row];
      const sign: number = this.value[variable] < this.lower[variable] ? 1 : -1;
      const column = this.cheapestMove(row, sign);
      if (column === NONE) {
        if (this.certify(row, sign) < 0) return -Infinity;
        break;
      }
      const target = sign > 0 ? this.lower[variable] : this.upper[variable];
      this.move(column, (target - this.value[variable]) / this.tableau[row * this.columns + column]);
      this.value[variable] = target;
      this.pivot(row, column);
    }
    return this.certify(this.rows, 1);
  }

  measureLosses(row: Int): void {
    const { tableau, columns, nonbasic, lower, upper, value } = this;
    const objective = this.rows * columns;
    let down = Infinity;
    let up = Infinity;
    for (let column = 0; column < columns; column++) {
      const rate = tableau[row * columns + column];
      const variable = nonbasic[column];
      if (Math.abs(rate) <= LEAST_PIVOT || lower[variable] === upper[variable]) continue;
      const loss = Math.abs(tableau[objective + column] / rate);
      if (rate > 0 === (value[variable] === lower[variable])) up = Math.min(up, loss);
      else down = Math.min(down, loss);
    }
    this.downLoss = down;
    this.upLoss = up;
    this.work += columns;
  }

  private refresh(): void {
    const { columns, rows, program } = this;
    copyFloats(program.matrix, this.tableau, rows * columns);
    for (let column = 0; column < columns; column++) {
      this.tableau[rows * columns + column] = program.objective[column];
      this.nonbasic[column] = column;
    }
    for (let row = 0; row < rows; row++) this.basic[row] = columns + row;
    this.value.fill(0);
    this.pivotsSinceRefresh = 0;
  }

  private settleNonbasic(): void {
    const { tableau, nonbasic, value, lower, upper } = this;
    const objective = this.rows * this.columns;
    for (let column = 0; column < this.columns; column++) {
      const variable = nonbasic[column];
      const slope = tableau[objective + column];
      const atTop = Math.abs(slope) > 1e-11 ? slope > 0 : value[variable] >= upper[variable];
      const target = atTop ? upper[variable] : lower[variable];
      if (target === value[variable]) continue;
      this.move(column, target - value[variable]);
      value[variable] = target;
    }
  }

  private move(column: Int, step: number): void {
    const { tableau, basic, value, columns } = this;
    value[this.nonbasic[column]] += step;
    for (let row = 0; row < this.rows; row++) value[basic[row]] += step * tableau[row * columns + column];
  }

  private objectiveValue(): number {
    const { objective } = this.program;
    let total: number = 0;
    for (let column = 0; column < this.columns; column++) total += objective[column] * this.value[column];
    return total;
  }

  private mostViolatedRow(): Int {
    const { basic, value, lower, upper } = this;
    let worstRow = NONE;
    let worst = FEASIBLE;
    for (let row = 0; row < this.rows; row++) {
      const variable = basic[row];
      const violation = Math.max(lower[variable] - value[variable], value[variable] - upper[variable]);
      if (violation <= worst) continue;
      worst = violation;
      worstRow = row;
    }
    return worstRow;
  }

  /** The dual ratio test: the column that moves a row's variable in the direction `sign` at the least loss. */
  private cheapestMove(row: Int, sign: number): Int {
    const { tableau, columns, nonbasic, lower, upper, value } = this;
    const objective = this.rows * columns;
    let best = NONE;
    let leastLoss = Infinity;
    for (let column = 0; column < columns; column++) {
      const variable = nonbasic[column];
      const rate = sign * tableau[row * columns + column] * (value[variable] === lower[variable] ? 1 : -1);
      if (rate <= LEAST_PIVOT || lower[variable] === upper[variable]) continue;
      const loss = (Math.abs(tableau[objective + column]) + 1e-12) / rate;
      if (loss >= leastLoss) continue;
      leastLoss = loss;
      best = column;
    }
    return best;
  }

  private pivot(pivotRow: Int, pivotColumn: Int): void {
    const { tableau, columns, nonzero } = this;
    const pivotBase = pivotRow * columns;
    const reciprocal = 1 / tableau[pivotBase + pivotColumn];
    tableau[pivotBase + pivotColumn] = -1;
    let count = 0;
    for (let column = 0; column < columns; column++) {
      tableau[pivotBase + column] *= -reciprocal;
      nonzero[count] = column;
      count += bit(Math.abs(tableau[pivotBase + column]) > 1e-14);
    }
    for (let row = 0; row <= this.rows; row++) {
      const base = row * columns;
      const factor = tableau[base + pivotColumn];
      if (row === pivotRow || Math.abs(factor) <= 1e-14) continue;
      tableau[base + pivotColumn] = 0;
      for (let index = 0; index < count; index++)
        tableau[base + nonzero[index]] += factor * tableau[pivotBase + nonzero[index]];
      this.work += count;
    }
    const entering = this.nonbasic[pivotColumn];
    this.nonbasic[pivotColumn] = this.basic[pivotRow];
    this.basic[pivotRow] = entering;
    this.pivotsSinceRefresh++;
    this.work += 4 * (columns + this.rows);
  }

  /**
   * Reads row multipliers off a tableau row, and maximises the program's Lagrangian over the boxes. From the objective's
   * row this bounds the objective. From another row it leaves the objective out, and a negative result proves infeasibility.
   */
  private certify(tableauRow: Int, sign: number): number {
    const { columns, rows, slope, magnitude, lower, upper, nonbasic } = this;
    const { matrix, objective } = this.program;
    const isObjective = tableauRow === rows;
    slope.fill(0);
    if (isObjective) copyFloats(objective, slope, columns);
    else if (this.basic[tableauRow] >= columns) slope[this.basic[tableauRow]] = -sign;
    for (let column = 0; column < columns; column++) {
      if (nonbasic[column] >= columns) slope[nonbasic[column]] = sign * this.tableau[tableauRow * columns + column];
    }
    for (let column = 0; column < columns; column++) magnitude[column] = Math.abs(slope[column]);
    for (let row = 0; row < rows; row++) {
      const multiplier = slope[columns + row];
      if (multiplier === 0) continue;
      for (let column = 0; column < columns; column++) {
        const term = multiplier * matrix[row * columns + column];
        slope[column] -= term;
        magnitude[column] += Math.abs(term);
      }
      this.work += columns;
    }
    let total: number = 0;
    for (let variable = 0; variable < columns + rows; variable++) {
      if (variable < columns) slope[variable] += ROUNDING_ERROR * magnitude[variable];
      const term =
        slope[variable] === 0 ? 0 : slope[variable] * (slope[variable] > 0 ? upper[variable] : lower[variable]);
      total += term + ROUNDING_ERROR * Math.abs(term);
    }
    return Number.isNaN(total) ? Infinity : total;
  }
}
