import type { Position } from "./geometry.js";

/** Whether legs leave a port or reach it. */
export type Direction = "from" | "to";

/** The legs between ports, by port index, before fees and stays. A missing leg has infinite time and cost. */
export interface Sailing {
  /** Whether no detour is quicker than the direct leg, and no leg is missing that a detour supplies. */
  readonly isMetric: boolean;
  time(from: number, to: number): number;
  cost(from: number, to: number): number;
  /** A lower bound on `time` that takes no search. */
  leastTime(from: number, to: number): number;
  /** The names of the places that a leg passes, in order. */
  through(from: number, to: number): string[];
  /** By sea: the points at which a leg turns, in order. */
  turns?(from: number, to: number): Position[];
  /** Up to `count` other ports with the quickest legs from `port` or to it, quickest first. */
  nearest(port: number, count: number, direction: Direction): number[];
}

/** `nearest` by trying every port, for maps whose legs are all at hand. */
export function nearestByScan(portCount: number, time: Sailing["time"]): Sailing["nearest"] {
  return (port, count, direction) => {
    const times = Float64Array.from({ length: portCount }, (_, other) =>
      other === port ? Infinity : direction === "from" ? time(port, other) : time(other, port),
    );
    return [...times.keys()]
      .filter((other) => times[other] < Infinity)
      .sort((a, b) => times[a] - times[b])
      .slice(0, count);
  };
}
