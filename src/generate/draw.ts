import { Random } from "../math/random.js";

/** A number between two others, uniformly, rounded to some decimals. */
export type Draw = (least: number, most: number, decimals?: number) => number;

export function drawFrom(seed: number): Draw {
  const random = new Random(seed);
  return (least, most, decimals = 6) => rounded(least + (most - least) * random.next(), decimals);
}

export function rounded(value: number, decimals: number): number {
  return Math.round(value * 10 ** decimals) / 10 ** decimals;
}
