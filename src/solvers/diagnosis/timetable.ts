import type { Contract, Instance, Port, Window } from "../../model/instance.js";
import { windowFor } from "../../model/windows.js";
import { distinctFigures, figure, quoted } from "../../model/wording.js";
import { departuresAfter, earliestDepartures } from "../bounds/departures.js";
import { FEATURES } from "../problem/assumptions.js";
import type { CompiledProblem } from "../problem/compiled.js";
import { contractOf, isLoading } from "../problem/contracts.js";
import { ANY, endFrom, mayEndAt } from "../problem/problem.js";
import { arrivalAt, departureFrom, opening, readingAt, stepBegin, stepEnd, timeWith } from "../route/clock.js";

/** All questions together look at about this many legs at most. Later ones get no answer. */
const MOST_LEGS = 1e7;

/** A stop that a route must make, and the step of a contract that it must do there. */
export interface Errand {
  readonly node: number;
  readonly step?: number;
}

/** Proofs that windows and deadlines leave no voyage. Each follows a ship that is everywhere as early as any could be. */
export class Timetable {
  /** Without windows, contracts or regions, `Reachability` has said all that there is to say. */
  private readonly knowsMore: boolean;
  private earliest: Float64Array | undefined;
  private legsLeft = MOST_LEGS;
  /** The last wait on the way that is being followed, as the beginning of a sentence. */
  private wait = "";

  constructor(
    private readonly instance: Instance,
    private readonly problem: CompiledProblem,
  ) {
    this.knowsMore = [FEATURES.windows, FEATURES.contracts, FEATURES.regions].some((isPresent) => isPresent(problem));
  }

  /** Why no voyage runs these errands in this order, if that is so. */
  whyNot(errands: readonly Errand[]): string | undefined {
    const { problem } = this;
    const { start, nodeCount, legs, maxTime } = problem;
    if (!this.knowsMore || this.isDirectInTime(errands)) return undefined;
    this.legsLeft -= (errands.length + 1) * nodeCount * (legs.isMetric ? 3 : nodeCount);
    if (this.legsLeft < 0) return undefined;
    this.wait = "";
    const closedStart = start === ANY ? undefined : this.whyClosed(start, 0, "the voyage starts at");
    if (closedStart) return closedStart;
    this.earliest ??= earliestDepartures(problem);
    let departures = this.earliest;
    for (const [index, { node, step }] of errands.entries()) {
      const isFirst = index === 0 && (start === ANY ? problem.mayStart[node] > 0 : node === start);
      const arrival = isFirst ? 0 : this.arrivalAfter(departures, node);
      if (arrival === Infinity) return this.whyCutOff(departures, node);
      const begin = opening(problem, node, arrival);
      const missed = this.whyClosed(node, arrival) ?? (step === undefined ? undefined : this.whyMissed(step, begin));
      if (missed) return missed;
      const done = step === undefined ? begin : stepEnd(problem, step, begin);
      if (index === errands.length - 1 && mayEndAt(problem, node))
        return done <= maxTime ? undefined : this.tooLong(done);
      departures = departuresAfter(problem, node, isFirst ? done : departureFrom(problem, node, done));
    }
    return this.whyNoEnd(departures);
  }

  /** Whether the errands can be run with no other call, which is the usual case and quickly seen. */
  private isDirectInTime(errands: readonly Errand[]): boolean {
    const { problem } = this;
    const first = problem.start === ANY ? problem.mayStart.indexOf(1) : problem.start;
    const last = endFrom(problem, first) === ANY ? problem.mayEnd.lastIndexOf(1) : endFrom(problem, first);
    const isInTime = (calls: readonly Errand[]): boolean => {
      const route = [first, ...calls.map(({ node }) => node), last].filter((node, at, all) => node !== all[at - 1]);
      const stopOf = (call: number): number => call + Number(calls[0].node !== first);
      const handlings = calls.flatMap(({ step }, call) => (step === undefined ? [] : { stop: stopOf(call), step }));
      const time = route.length > 1 && !route.includes(ANY) ? timeWith(problem, route, handlings) : Infinity;
      return time < Infinity && time <= problem.maxTime;
    };
    return errands.length > 0 ? isInTime(errands) : problem.portOf.some((_, node) => isInTime([{ node }]));
  }

  private arrivalAfter(departures: Float64Array, node: number): number {
    return departures.reduce(
      (least, time, from) => Math.min(least, arrivalAt(this.problem, from, node, time)),
      Infinity,
    );
  }

  private whyNoEnd(departures: Float64Array): string | undefined {
    const { problem } = this;
    let best = { node: ANY, arrival: Infinity, begin: Infinity };
    for (let node = 0; node < problem.nodeCount; node++) {
      if (!mayEndAt(problem, node)) continue;
      this.legsLeft -= problem.nodeCount;
      const arrival = this.arrivalAfter(departures, node);
      const begin = opening(problem, node, arrival);
      if (this.legsLeft < 0 || (begin < Infinity && begin <= problem.maxTime)) return undefined;
      if (best.node === ANY || (begin - best.begin || arrival - best.arrival) < 0) best = { node, arrival, begin };
    }
    if (best.node === ANY) return undefined;
    if (best.arrival === Infinity) return this.whyCutOff(departures, best.node);
    const closed = this.whyClosed(best.node, best.arrival);
    if (closed) return `the voyage cannot end in time: ${closed}`;
    return this.tooLong(best.begin);
  }

  private tooLong(time: number): string {
    const [takes, limit] = distinctFigures(time, this.instance.voyage.maxTime ?? Infinity);
    return `${this.wait}the voyage takes at least ${takes}, and maxTime is ${limit}`;
  }

  /** Notes a wait for the node, or says that it would be endless. */
  private whyClosed(node: number, arrival: number, lead?: string): string | undefined {
    const { problem } = this;
    const { name, windows = [] } = this.portAt(node);
    const begin = opening(problem, node, arrival);
    if (begin < Infinity) {
      const spell = begin > arrival && windowFor(windows, readingAt(problem, begin));
      if (spell) this.wait = `after waiting for the window of ${quoted(name)} (${windowInWords(spell)}), `;
      return undefined;
    }
    if (windows.length === 0) return `${quoted(name)} is never open`;
    const last = windows.reduce((one, other) => ((other.to as number) > (one.to as number) ? other : one));
    const [time] = distinctFigures(readingAt(problem, arrival), last.to as number);
    const comes = lead ? `${lead} ${quoted(name)} at ${time}` : `${quoted(name)} is reached at ${time} at the earliest`;
    return `${this.wait}${comes}, and its ${windows.length > 1 ? "last " : ""}window (${windowInWords(last)}) is over by then`;
  }

  /** Notes a wait for the cargo, or says that its deadline has passed. */
  private whyMissed(step: number, ready: number): string | undefined {
    const { problem } = this;
    const contract = this.instance.contracts?.[contractOf(step)] as Contract;
    const action = isLoading(step) ? "load" : "unload";
    const begin = stepBegin(problem, step, ready);
    if (begin > ready) this.wait = `after waiting for its ${action}From at ${figure(readingAt(problem, begin))}, `;
    if (stepEnd(problem, step, ready) < Infinity) return undefined;
    const [time, limit] = distinctFigures(readingAt(problem, begin), contract[`${action}By`] as number);
    const port = quoted(isLoading(step) ? contract.from : contract.to);
    return `${this.wait}it is ${action}ed at ${port} at ${time} at the earliest, and ${action}By is ${limit}`;
  }

  /** Names the closed port that is nearest to a node that cannot be reached. */
  private whyCutOff(departures: Float64Array, node: number): string {
    const { problem } = this;
    const distance = problem.legs.timesTo(node);
    const gate = [...departures.keys()]
      .filter((other) => other !== node && departures[other] === Infinity && distance[other] < Infinity)
      .sort((a, b) => distance[a] - distance[b])
      .find((other) => this.arrivalAfter(departures, other) < Infinity);
    const cutOff = `no way to ${quoted(this.portAt(node).name)} is open`;
    return gate === undefined ? cutOff : `${cutOff}: ${this.whyClosed(gate, this.arrivalAfter(departures, gate))}`;
  }

  private portAt(node: number): Port {
    return this.instance.ports[this.problem.portOf[node]];
  }
}

export function windowInWords({ from = 0, to, every }: Window): string {
  if (to === undefined) return `from ${figure(from)}`;
  return `${figure(from)} to ${figure(to)}${every === undefined ? "" : `, every ${figure(every)}`}`;
}
