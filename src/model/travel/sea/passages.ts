import type { LatLon } from "./sphere.js";

/** The canals and straits that can be closed, each with a line across it from shore to shore. */
export const PASSAGES = {
  suez: [
    [30.7, 31.9],
    [30.7, 32.8],
  ],
  panama: [
    [8.95, -80.1],
    [9.3, -79.4],
  ],
  "bab-el-mandeb": [
    [12.3, 42.9],
    [13, 43.8],
  ],
  bering: [
    [66.05, -170.6],
    [65.6, -167.2],
  ],
  bonifacio: [
    [41.7, 9.1],
    [40.95, 9.2],
  ],
  bosporus: [
    [41.17, 28.7],
    [41.05, 29.4],
  ],
  cook: [
    [-41.6, 173.8],
    [-41.15, 175.1],
  ],
  dardanelles: [
    [40.36, 26.36],
    [40.05, 26.75],
  ],
  dover: [
    [51.2, 1.05],
    [50.8, 1.9],
  ],
  gibraltar: [
    [36.25, -5.65],
    [35.7, -5.5],
  ],
  "great-belt": [
    [55.25, 10.55],
    [55.4, 11.45],
  ],
  hormuz: [
    [27.4, 56.7],
    [25.75, 56.15],
  ],
  kanmon: [
    [34.15, 131.05],
    [33.7, 130.85],
  ],
  kerch: [
    [45.3, 36.2],
    [45.2, 37.4],
  ],
  lombok: [
    [-8.35, 115.35],
    [-8.65, 116.3],
  ],
  magellan: [
    [-52.25, -69.9],
    [-53, -69.3],
  ],
  malacca: [
    [2.5, 102.3],
    [1.3, 101.4],
  ],
  messina: [
    [38.05, 15.3],
    [38.15, 15.85],
  ],
  oresund: [
    [55.95, 12.3],
    [56.1, 12.95],
  ],
  sunda: [
    [-5.55, 105.65],
    [-6.25, 106.1],
  ],
  torres: [
    [-8.9, 142.5],
    [-11.3, 142.5],
  ],
  tsugaru: [
    [41.6, 140.2],
    [40.95, 140.45],
  ],
} as const satisfies Record<string, readonly [LatLon, LatLon]>;

export type Passage = keyof typeof PASSAGES;
