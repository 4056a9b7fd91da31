// Kernel file: it keeps to the dialect in docs/architecture.md.

const LIMIT_TOLERANCE = 1e-9;
const PROFIT_TOLERANCE = 1e-6;

/** Whether a limit holds: it may be exceeded by a billionth of its scale. */
export function within(value: number, limit: number, scale: number): boolean {
  return value <= limit + LIMIT_TOLERANCE * Math.max(1, scale);
}

/** What a solver may add to a limit: a little under what `within` allows, so that rounding cannot tip it over. */
export function slackFor(scale: number): number {
  return 0.99 * LIMIT_TOLERANCE * Math.max(1, scale);
}

/** Profits this close count as equal, and a bound this close proves a plan optimal. */
export function profitTolerance(profit: number): number {
  return PROFIT_TOLERANCE * Math.max(1, Math.abs(profit));
}

/** A proof does not chase gains this small: the limits' own tolerance and rounding can produce them. */
export function roundingNoise(profit: number): number {
  return 0.02 * profitTolerance(profit);
}

/** More than rounding can take from a short sum, as a share of the size of its terms. Every bound adds it. */
export const ROUNDING_ERROR = 4e-15;
