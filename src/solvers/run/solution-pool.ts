import { profitTolerance } from "../../math/tolerance.js";
import { isIdle, type LoggedStop, unitsTraded } from "../../model/plan.js";
import type { Verdict } from "../../model/replay.js";
import type { LoopVerdict } from "../../model/replay-loop.js";

/** The replay of a voyage or of a loop. */
export type Judged = Verdict | LoopVerdict;

/** What is maximised: a voyage's profit, or a loop's rate. */
export function scoreOf(plan: Judged): number {
  return "rate" in plan ? plan.rate : plan.profit;
}

/** The best few valid plans, the best first. No two trade at the same set of ports. */
export class SolutionPool {
  private readonly entries: { ports: string; plan: Judged }[] = [];

  constructor(readonly size: number) {}

  get plans(): Judged[] {
    return this.entries.map(({ plan }) => plan);
  }

  get best(): Judged | undefined {
    return this.entries[0]?.plan;
  }

  /** The score that a plan must beat to get in. */
  get threshold(): number {
    return this.entries.length < this.size ? -Infinity : scoreOf(this.entries[this.size - 1].plan);
  }

  /** Returns whether the plan got in. */
  admit(plan: Judged): boolean {
    const ports = this.size === 1 ? "" : tradingPorts(plan.stops);
    const rival = this.entries.findIndex((entry) => entry.ports === ports);
    const displaced = rival >= 0 ? rival : Math.min(this.entries.length, this.size - 1);
    if (displaced < this.entries.length && compare(plan, this.entries[displaced].plan) >= 0) return false;
    this.entries[displaced] = { ports, plan };
    this.entries.sort((a, b) => compare(a.plan, b.plan));
    return true;
  }
}

/** Negative if the first is better: it scores more, or else has fewer stops, takes less time, or trades fewer units. */
function compare(one: Judged, other: Judged): number {
  const lead = scoreOf(one) - scoreOf(other);
  const roundingError = 1e-3 * ("rate" in other ? 1e-6 * Math.abs(other.rate) : profitTolerance(other.profit));
  if (Math.abs(lead) > roundingError) return -lead;
  const [time, otherTime] = [one, other].map(({ stops }) => stops[stops.length - 1].time);
  const delay = Math.abs(time - otherTime) > 1e-12 * otherTime ? time - otherTime : 0;
  return one.stops.length - other.stops.length || delay || allUnits(one.stops) - allUnits(other.stops);
}

function allUnits(stops: readonly LoggedStop[]): number {
  return stops.reduce((sum, stop) => sum + unitsTraded(stop), 0);
}

function tradingPorts(stops: readonly LoggedStop[]): string {
  const ports = stops.filter((stop) => !isIdle(stop)).map(({ port }) => port);
  return JSON.stringify([...new Set(ports)].sort());
}
