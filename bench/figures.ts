import { mean } from "../src/study/summary.js";

export function average(values: readonly number[]): number {
  return mean(values) ?? Number.NaN;
}

export function geometricMean(values: readonly number[]): number {
  return Math.exp(average(values.map(Math.log)));
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** Only an exact 0 is shown as one. */
export function percent(value: number): string {
  if (value === Infinity) return "none";
  if (value > 0 && value < 0.005) return "<0.01%";
  return value === 0 ? "0" : `${value.toFixed(value < 10 ? 2 : 1)}%`;
}

export function times(ratio: number): string {
  return `${ratio < 10 ? ratio.toFixed(2) : Math.round(ratio)}×`;
}
