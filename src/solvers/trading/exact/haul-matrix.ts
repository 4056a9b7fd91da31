import type { IntegerProgram } from "../../../math/integer/program.js";
import type { Int } from "../../../math/primitives.js";
import { ABOARD } from "../../problem/problem.js";
import type { PricedHaul } from "./priced-hauls.js";
import type { Stowage } from "../load-plan.js";

/** The integer program of adding the given hauls, in whole units, to a stowage on a route of `legCount` legs. */
export function haulMatrix(stowage: Stowage, legCount: Int, hauls: readonly PricedHaul[]): IntegerProgram {
  const builder = new MatrixBuilder(stowage, hauls);
  for (let leg = 0; leg < legCount; leg++) builder.addLeg(leg);
  const firstWholeRow = builder.rows.length;
  builder.addSharedOffers();

  const { objective, most, rows, limits } = builder;
  const matrix = new Float64Array(rows.length * hauls.length);
  const rightSide = new Float64Array(rows.length);
  for (let row = 0; row < rows.length; row++) {
    for (let column = 0; column < hauls.length; column++) matrix[row * hauls.length + column] = rows[row][column];
    rightSide[row] = limits[row];
  }
  return { objective, most, matrix, rightSide, firstWholeRow };
}

class MatrixBuilder {
  readonly objective: Float64Array;
  readonly most: Float64Array;
  readonly rows: Float64Array[] = [];
  readonly limits: number[] = [];

  constructor(
    private readonly stowage: Stowage,
    private readonly hauls: readonly PricedHaul[],
  ) {
    const { price } = stowage.problem.market;
    this.objective = new Float64Array(hauls.length);
    this.most = new Float64Array(hauls.length);
    for (let column = 0; column < hauls.length; column++) {
      const { ask, bid, most } = hauls[column];
      this.objective[column] = price[bid] - price[ask];
      this.most[column] = Math.min(most, Math.min(this.unitsLeft(ask), this.unitsLeft(bid)));
    }
  }

  addLeg(leg: Int): void {
    const { hauls, stowage } = this;
    const { node, price, weight } = stowage.problem.market;
    const room = new Float64Array(hauls.length);
    const cash = new Float64Array(hauls.length);
    for (let column = 0; column < hauls.length; column++) {
      const { ask, from, to } = hauls[column];
      if (to <= leg) {
        cash[column] = -this.objective[column];
        if (node[ask] === ABOARD) room[column] = -weight[ask];
      } else if (from <= leg && node[ask] !== ABOARD) {
        cash[column] = price[ask];
        room[column] = weight[ask];
      }
    }
    this.addIfBinding(room, stowage.freeRoom[leg]);
    this.addIfBinding(cash, stowage.freeCash[leg]);
  }

  /** A shared offer gets a row even if its limit is far off: branching on one haul would only shift units to its twin. */
  addSharedOffers(): void {
    const { hauls } = this;
    const columnsByOffer = new Map<Int, Int[]>();
    const offers: Int[] = [];
    for (let side = 0; side < 2 * hauls.length; side++) {
      const offer = side & 1 ? hauls[side >> 1].bid : hauls[side >> 1].ask;
      if (!columnsByOffer.has(offer)) {
        offers.push(offer);
        columnsByOffer.set(offer, []);
      }
      (columnsByOffer.get(offer) as Int[]).push(side >> 1);
    }
    for (let index = 0; index < offers.length; index++) {
      const columns = columnsByOffer.get(offers[index]) as Int[];
      if (columns.length > 1) this.addTotal(columns, this.unitsLeft(offers[index]));
    }
  }

  private addTotal(columns: readonly Int[], limit: number): void {
    const row = new Float64Array(this.hauls.length);
    let fullest: number = 0;
    for (let index = 0; index < columns.length; index++) {
      row[columns[index]] = 1;
      fullest += this.most[columns[index]];
    }
    this.rows.push(row);
    this.limits.push(Math.min(limit, fullest));
  }

  /** Scales the row to a largest entry of 1. */
  private addIfBinding(row: Float64Array, limit: number): void {
    let fullest: number = 0;
    let largest: number = 0;
    for (let column = 0; column < row.length; column++) {
      fullest += Math.max(0, row[column]) * this.most[column];
      largest = Math.max(largest, Math.abs(row[column]));
    }
    if (fullest <= limit) return;
    const scale: number = largest > 0 ? 1 / largest : 1;
    this.limits.push(roundedDown(limit, commonStep(row)) * scale);
    for (let column = 0; column < row.length; column++) row[column] *= scale;
    this.rows.push(row);
  }

  private unitsLeft(offer: Int): number {
    return this.stowage.problem.market.limit[offer] - this.stowage.taken[offer];
  }
}

/** The largest number of whole hundredths that divides every value, or 0. Whole units of them sum to a multiple of it. */
export function commonStep(values: Float64Array): number {
  let divisor: number = 0;
  for (let index = 0; index < values.length; index++) {
    const size = Math.abs(values[index]) * 100;
    let hundredths = Math.round(size);
    if (Math.abs(size - hundredths) > 1e-12 * hundredths || hundredths > 1e12) return 0;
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
