import { profitTolerance } from "../kernel/tolerance.js";
import type { Verdict } from "../model/replay.js";

/** The best few valid plans, each over a different set of ports, the best first. */
export class Podium {
  private readonly places: { ports: string; verdict: Verdict }[] = [];

  constructor(readonly size: number) {}

  get plans(): Verdict[] {
    return this.places.map(({ verdict }) => verdict);
  }

  get best(): Verdict | undefined {
    return this.places[0]?.verdict;
  }

  /** What a plan must beat to get a place. */
  get threshold(): number {
    return this.places[this.size - 1]?.verdict.profit ?? -Infinity;
  }

  /** Returns whether the plan got a place. */
  admit(verdict: Verdict): boolean {
    const ports = this.size === 1 ? "" : JSON.stringify([...new Set(verdict.stops.map(({ port }) => port))].sort());
    const rival = this.places.findIndex((place) => place.ports === ports);
    const displaced = rival >= 0 ? rival : Math.min(this.places.length, this.size - 1);
    const toBeat = this.places[displaced]?.verdict.profit;
    // Rounding alone must not turn staying home into a voyage that earns nothing.
    if (toBeat !== undefined && verdict.profit <= toBeat + 1e-3 * profitTolerance(toBeat)) return false;
    this.places[displaced] = { ports, verdict };
    this.places.sort((a, b) => b.verdict.profit - a.verdict.profit);
    return true;
  }
}
