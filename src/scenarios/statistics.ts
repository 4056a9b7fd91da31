import type { Fate } from "./trader.js";

const BINS = 20;
const Z_95 = 1.96;

/** A figure's 95% confidence interval, by the normal approximation. */
export type Interval = [low: number, high: number];

export interface Statistics {
  mean: number;
  meanInterval: Interval;
  standardDeviation: number;
  quantiles: Record<"min" | "p5" | "p10" | "p25" | "p50" | "p75" | "p90" | "p95" | "max", number>;
  /** The mean profit of the worst tenth of the runs. */
  worstTenth: number;
  worstTenthInterval: Interval;
  chanceOfLoss: number;
  /** Stranded or late. */
  chanceNotHome: number;
  chanceStranded: number;
  chanceLate: number;
  histogram: { from: number; to: number; runs: number }[];
}

/** A difference between two policies or plans on the same worlds. */
export interface Difference {
  mean: number;
  meanInterval: Interval;
  worstTenth: number;
  worstTenthInterval: Interval;
}

export interface Outcomes {
  readonly profits: number[];
  readonly fates: Fate[];
}

function estimate(samples: readonly number[]): { mean: number; deviation: number; interval: Interval } {
  // Summing from the first sample keeps the mean of equal samples exact.
  const mean = samples[0] + samples.reduce((sum, sample) => sum + (sample - samples[0]), 0) / samples.length;
  const deviation = Math.sqrt(
    samples.reduce((sum, sample) => sum + (sample - mean) ** 2, 0) / Math.max(1, samples.length - 1),
  );
  const margin = (Z_95 * deviation) / Math.sqrt(samples.length);
  return { mean, deviation, interval: [mean - margin, mean + margin] };
}

/** Terms whose mean is the mean of the worst tenth (Rockafellar and Uryasev), so that it gets an interval as a mean does. */
function tailTerms(profits: readonly number[]): number[] {
  const threshold = Float64Array.from(profits).sort()[Math.ceil(profits.length / 10) - 1];
  return profits.map((profit) => threshold - 10 * Math.max(0, threshold - profit));
}

export function worstTenthOf(profits: readonly number[]): number {
  return estimate(tailTerms(profits)).mean;
}

export function statisticsOf({ profits, fates }: Outcomes): Statistics {
  const sorted = Float64Array.from(profits).sort();
  const [all, tail] = [estimate(profits), estimate(tailTerms(profits))];
  const at = (share: number): number => sorted[Math.max(0, Math.ceil(share * sorted.length) - 1)];
  const chanceOf = (...these: Fate[]): number => fates.filter((fate) => these.includes(fate)).length / fates.length;
  return {
    mean: all.mean,
    meanInterval: all.interval,
    standardDeviation: all.deviation,
    quantiles: {
      min: at(0),
      p5: at(0.05),
      p10: at(0.1),
      p25: at(0.25),
      p50: at(0.5),
      p75: at(0.75),
      p90: at(0.9),
      p95: at(0.95),
      max: at(1),
    },
    worstTenth: tail.mean,
    worstTenthInterval: tail.interval,
    chanceOfLoss: profits.filter((profit) => profit < -1e-9).length / profits.length,
    chanceNotHome: chanceOf("stranded", "late"),
    chanceStranded: chanceOf("stranded"),
    chanceLate: chanceOf("late"),
    histogram: histogramOf(sorted, at(0.995)),
  };
}

/** Bins of one round width. The last one stretches over a long tail, which would else squeeze the rest into a few bins. */
function histogramOf(sorted: Float64Array, top: number): Statistics["histogram"] {
  const [least, most] = [sorted[0], sorted[sorted.length - 1]];
  const rough = ((top > least ? top : most) - least) / BINS;
  if (rough <= 1e-9 * Math.abs(least) || rough === 0) return [{ from: least, to: most, runs: sorted.length }];
  const decade = 10 ** Math.floor(Math.log10(rough));
  const width = decade * ([1, 2, 2.5, 5].find((step) => step * decade >= rough) ?? 10);
  const first = Math.floor(least / width);
  const count = Math.floor((top > least ? top : most) / width) - first + 1;
  const bins = Array.from({ length: count }, (_, bin) => ({
    from: (first + bin) * width,
    to: (first + bin + 1) * width,
    runs: 0,
  }));
  bins[count - 1].to = Math.max(bins[count - 1].to, most);
  for (const profit of sorted) bins[Math.min(count - 1, Math.floor(profit / width) - first)].runs++;
  return bins;
}

/** Pairing the runs world by world takes the luck that both share out of the interval. */
export function differenceOf(profits: readonly number[], baseline: readonly number[]): Difference {
  const paired = (one: readonly number[], other: readonly number[]) =>
    estimate(one.map((value, run) => value - other[run]));
  const [all, tail] = [paired(profits, baseline), paired(tailTerms(profits), tailTerms(baseline))];
  return { mean: all.mean, meanInterval: all.interval, worstTenth: tail.mean, worstTenthInterval: tail.interval };
}
