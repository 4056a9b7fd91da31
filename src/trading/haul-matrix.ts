import { ABOARD } from "../kernel/problem.js";
import type { Stowage } from "../kernel/trading/stowage.js";
import type { IntegerProgram } from "./integer/dual-simplex.js";
import type { PricedHaul } from "./priced-hauls.js";

/** The integer program of adding the given hauls, in whole units, to a stowage on a route of `legCount` legs. */
export function haulMatrix(stowage: Stowage, legCount: number, hauls: readonly PricedHaul[]): IntegerProgram {
  const { market } = stowage.problem;
  const left = (offer: number): number => market.limit[offer] - stowage.taken[offer];
  const most = Float64Array.from(hauls, (haul) => Math.min(haul.most, left(haul.ask), left(haul.bid)));
  const objective = Float64Array.from(hauls, ({ ask, bid }) => market.price[bid] - market.price[ask]);

  const rows: Float64Array[] = [];
  const rightSide: number[] = [];
  /** Leaves out a row that cannot bind, and scales the others to a largest entry of 1. */
  const addLegRow = (row: Float64Array, limit: number): void => {
    let fullest = 0;
    let largest = 0;
    for (let column = 0; column < row.length; column++) {
      fullest += Math.max(0, row[column]) * most[column];
      largest = Math.max(largest, Math.abs(row[column]));
    }
    if (fullest <= limit) return;
    const scale = largest > 0 ? 1 / largest : 1;
    const reachable = roundedDown(limit, commonStep(row));
    for (let column = 0; column < row.length; column++) row[column] *= scale;
    rows.push(row);
    rightSide.push(reachable * scale);
  };
  for (let leg = 0; leg < legCount; leg++) {
    const room = new Float64Array(hauls.length);
    const cash = new Float64Array(hauls.length);
    hauls.forEach(({ ask, from, to }, column) => {
      if (to <= leg) {
        cash[column] = -objective[column];
        if (market.node[ask] === ABOARD) room[column] = -market.weight[ask];
      } else if (from <= leg && market.node[ask] !== ABOARD) {
        cash[column] = market.price[ask];
        room[column] = market.weight[ask];
      }
    });
    addLegRow(room, stowage.freeRoom[leg]);
    addLegRow(cash, stowage.freeCash[leg]);
  }

  // A shared offer gets a row even if its limit is far off: branching on one haul would only shift units to its twin.
  const firstWholeRow = rows.length;
  const columnsByOffer = new Map<number, number[]>();
  hauls.forEach(({ ask, bid }, column) => {
    for (const offer of [ask, bid]) columnsByOffer.set(offer, [...(columnsByOffer.get(offer) ?? []), column]);
  });
  for (const [offer, columns] of columnsByOffer) {
    if (columns.length < 2) continue;
    const row = new Float64Array(hauls.length);
    for (const column of columns) row[column] = 1;
    rows.push(row);
    rightSide.push(
      Math.min(
        left(offer),
        columns.reduce((sum, column) => sum + most[column], 0),
      ),
    );
  }

  const matrix = new Float64Array(rows.length * hauls.length);
  for (const [index, row] of rows.entries()) matrix.set(row, index * hauls.length);
  return { objective, most, matrix, rightSide: Float64Array.from(rightSide), firstWholeRow };
}

/** The largest number of whole hundredths that divides every value, or 0. Whole units of them sum to a multiple of it. */
export function commonStep(values: Float64Array): number {
  let divisor = 0;
  for (const value of values) {
    let hundredths = Math.round(Math.abs(value) * 100);
    if (Math.abs(Math.abs(value) * 100 - hundredths) > 1e-12 * hundredths || hundredths > 1e12) return 0;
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
