import { slackFor } from "../../../math/tolerance.js";
import type { Instance } from "../../../model/instance.js";
import { MOST_MATRIX_PORTS } from "../../../model/limits.js";
import { sailingOf } from "../../../model/travel.js";
import { figure } from "../../../model/wording.js";
import { type RouteLimits, routeLimitsOf } from "../route-limits.js";
import { checkSize, refuse } from "./model-size.js";

/** A leg between two ports. Its cost includes the fee at its end, and its time does not include the stay. */
export interface Leg {
  readonly from: number;
  readonly to: number;
  readonly time: number;
  readonly cost: number;
}

/** The legs that a route has time for, and how often it can call at each port. */
export class ReachableLegs {
  readonly limits: RouteLimits;
  readonly legs: readonly Leg[];
  /** The tolerance of `maxTime`, and the two together. */
  readonly timeSlack: number;
  readonly timeLimit: number;
  /** By port: no route leaves it sooner, or ends sooner after leaving it. */
  readonly earliest: Float64Array;
  readonly remaining: Float64Array;
  /** The most calls at each port that can have any. */
  readonly callsAt = new Map<number, number>();
  readonly mostCalls: number;

  constructor(
    readonly instance: Instance,
    readonly isLoop: boolean,
    mostVariables: number,
  ) {
    const { maxTime = Infinity, startTime = 0 } = instance.voyage;
    this.timeSlack = slackFor(startTime + maxTime);
    this.timeLimit = maxTime + 1.02 * this.timeSlack;
    this.limits = routeLimitsOf(instance, isLoop);
    const legs = this.allLegs(mostVariables);
    [this.earliest, this.remaining] = this.leastTimes(legs);
    const lasts = new Set(this.limits.lasts);
    const onward = (port: number): number => (lasts.has(port) ? 0 : this.stayAt(port) + this.remaining[port]);
    this.legs = legs.filter(({ from, to, time }) => this.isInTime(this.earliest[from] + time + onward(to)));
    this.mostCalls = this.countCalls();
  }

  stayAt(port: number): number {
    return this.instance.ports[port].stay ?? 0;
  }

  isInTime(time: number): boolean {
    return time < Infinity && time <= this.timeLimit;
  }

  private allLegs(mostVariables: number): Leg[] {
    const { open, firsts } = this.limits;
    const sailing = sailingOf(this.instance);
    const hasOneOrigin = sailing.isMetric && firsts.length === 1;
    const ports = open.filter(
      (port) => !hasOneOrigin || port === firsts[0] || this.isInTime(sailing.time(firsts[0], port)),
    );
    if (ports.length > MOST_MATRIX_PORTS) {
      refuse(`takes at most ${figure(MOST_MATRIX_PORTS)} ports`, "Leave some out with within or maxTime");
    }
    const legs: Leg[] = [];
    for (const from of ports) {
      for (const to of ports) {
        const time = from !== to && this.isInTime(sailing.leastTime(from, to)) ? sailing.time(from, to) : Infinity;
        if (!this.isInTime(time)) continue;
        legs.push({ from, to, time, cost: sailing.cost(from, to) + (this.instance.ports[to].fee ?? 0) });
      }
      checkSize(legs.length, mostVariables);
    }
    return legs;
  }

  /** By Bellman and Ford's method. */
  private leastTimes(legs: readonly Leg[]): Float64Array[] {
    const [earliest, remaining] = [0, 1].map(() => new Float64Array(this.instance.ports.length).fill(Infinity));
    const lasts = new Set(this.limits.lasts);
    for (const port of this.limits.firsts) earliest[port] = 0;
    for (let isSettled = false; !isSettled; ) {
      isSettled = true;
      for (const { from, to, time } of legs) {
        const leaving = earliest[from] + time + this.stayAt(to);
        const onward = time + (lasts.has(to) ? 0 : this.stayAt(to) + remaining[to]);
        if (leaving >= earliest[to] && onward >= remaining[from]) continue;
        earliest[to] = Math.min(earliest[to], leaving);
        remaining[from] = Math.min(remaining[from], onward);
        isSettled = false;
      }
    }
    return [earliest, remaining];
  }

  /** The most calls of a route: as many as fit the time limit if each took the quickest leg to its port. */
  private countCalls(): number {
    const { firsts, lasts, mostCalls, mostVisits } = this.limits;
    const [quickestIn, quickestOut] = [new Map<number, number>(), new Map<number, number>()];
    for (const { from, to, time } of this.legs) {
      quickestIn.set(to, Math.min(quickestIn.get(to) ?? Infinity, time + this.stayAt(to)));
      quickestOut.set(from, Math.min(quickestOut.get(from) ?? Infinity, time + this.stayAt(to)));
    }
    const howOften = (step: number, time: number): number => (step > 0 ? Math.floor(time / step + 1e-9) : Infinity);
    let [calls, timeLeft] = [0, this.timeLimit];
    for (const [port, step] of [...quickestIn].sort((a, b) => a[1] - b[1])) {
      const out = quickestOut.get(port);
      if (out === undefined) continue;
      const isAnEnd = [firsts, lasts].some((ends) => ends.length === 1 && ends[0] === port);
      const most = Math.min(
        mostVisits(port) - Number(isAnEnd),
        1 + howOften(step + out, this.timeLimit),
        Math.ceil(mostCalls / 2),
      );
      if (most === Infinity) refuse("needs a limit on stops, since legs and stays take no time", "Set maxStops");
      if (most > 0) this.callsAt.set(port, most);
      const fitting = Math.max(0, Math.min(most, howOften(step, timeLeft)));
      calls += fitting;
      timeLeft -= fitting * step;
    }
    return Math.min(calls, mostCalls);
  }
}
