// Kernel file: it keeps to the dialect in docs/architecture.md.
import { bit, type Int } from "../../../math/primitives.js";
import { ROUNDING_ERROR } from "../../../math/tolerance.js";
import { isLoading, loadingOf, unloadingOf } from "../../problem/contracts.js";
import type { Problem } from "../../problem/problem.js";
import { latestArrival, latestReady, opening, stayAt, stepEnd } from "../../route/clock.js";
import type { Route } from "../../route/route.js";
import type { Handling } from "../../route/solution.js";
import type { Carriage } from "../lp/carriages.js";
import { StepSequencer } from "./step-sequencer.js";

const NONE: Int = -1;
/** A pair is an unloading and a loading at one stop. It is kept if the unloading must come first, and waived if it need not. */
const UNDECIDED: Int = 0;
const WAIVED: Int = 1;
const KEPT: Int = 2;

/**
 * The steps of some carriages on a route, in time. Unloading before loading at each stop is best for the hold and the cash.
 * Where windows forbid that, there are several orders of which none is surely best, and `nextOrder` goes through them.
 */
export class Timetable {
  readonly sequencer: StepSequencer;
  /** By stop: the soonest that its steps can begin, the latest that they may end, and how long they take. */
  private readonly ready: Float64Array;
  private readonly endBy: Float64Array;
  private readonly busy: Float64Array;
  /** By stop, for its unloadings and then its loadings: the first of a linked list of steps. */
  private readonly firstStep: Int32Array;
  private readonly nextStep: Int32Array;
  private readonly pairs: Int[] = [];
  /** The pairs that have been decided, in turn. */
  private readonly decided: Int[] = [];
  private readonly stops: Int[] = [];
  private readonly steps: Int[] = [];

  constructor(
    private readonly problem: Problem,
    private readonly route: Route,
  ) {
    this.sequencer = new StepSequencer(problem);
    this.ready = new Float64Array(problem.mostStops);
    this.endBy = new Float64Array(problem.mostStops);
    this.busy = new Float64Array(problem.mostStops);
    this.firstStep = new Int32Array(2 * problem.mostStops);
    this.nextStep = new Int32Array(2 * problem.contracts.count);
  }

  /** Takes the chosen of the carriages, and says whether their steps can be done in time. */
  assign(carriages: readonly Carriage[], chosen: readonly Int[]): boolean {
    this.firstStep.fill(NONE, 0, 2 * this.route.last + 2);
    for (let at = 0; at < chosen.length; at++) {
      const { contract, from, to } = carriages[chosen[at]];
      this.link(2 * from + 1, loadingOf(contract));
      this.link(2 * to, unloadingOf(contract));
    }
    this.pairs.length = 0;
    this.decided.length = 0;
    return this.schedule(0);
  }

  /** After `assign`: works out how late each stop may be, for the two questions below. */
  measureSlack(): void {
    const { problem, stops, steps, endBy, busy } = this;
    const { nodes, last } = this.route;
    let time = problem.maxTime;
    for (let stop = last, at = steps.length - 1; stop >= 0; stop--) {
      endBy[stop] = stop > 0 ? time - stayAt(problem, nodes[stop], stop === last) : time;
      busy[stop] = 0;
      time = Infinity;
      for (; at >= 0 && stops[at] === stop; at--) {
        busy[stop] += problem.contracts.duration[steps[at]];
        time = Math.min(time, latestReady(problem, steps[at], endBy[stop]));
      }
      time = Math.max(this.ready[stop], Math.min(time, endBy[stop] - busy[stop]));
      if (stop > 0) time = latestArrival(problem, nodes[stop], time) - problem.legs.time(nodes[stop - 1], nodes[stop]);
    }
  }

  /** False if one more step surely cannot be done at a stop. */
  mayFit(step: Int, stop: Int): boolean {
    const { problem } = this;
    const ready = this.ready[stop];
    const end = Math.max(stepEnd(problem, step, ready), ready + this.busy[stop] + problem.contracts.duration[step]);
    return end < Infinity && end <= this.endBy[stop] + ROUNDING_ERROR * this.route.last * end;
  }

  /** Whether a step could be moved to a stop, an unloading from a later one or a loading from an earlier, and delay nothing. */
  isFreeAt(step: Int, stop: Int): boolean {
    const ready = this.ready[stop];
    if (this.problem.contracts.duration[step] > 0 || stepEnd(this.problem, step, ready) > ready) return false;
    return !isLoading(step) || latestReady(this.problem, step, Infinity) >= this.endBy[stop];
  }

  /** After `assign` has said yes: the order with the fewest loadings ahead of unloadings that comes to hand. */
  firstOrder(): Handling[] {
    const { pairs } = this;
    while (!this.schedule(pairs.length)) {
      // Bisection finds the pair that is one too many.
      let feasible = 0;
      let infeasible = pairs.length;
      while (infeasible - feasible > 1) {
        const middle = (feasible + infeasible) >> 1;
        if (this.schedule(middle)) feasible = middle;
        else infeasible = middle;
      }
      pairs[feasible] = WAIVED;
      this.decided.push(feasible);
    }
    const handlings: Handling[] = [];
    for (let at = 0; at < this.steps.length; at++) handlings.push({ stop: this.stops[at], step: this.steps[at] });
    return handlings;
  }

  /** Whether there is an order that may be better than those before. `firstOrder` then gives it. */
  nextOrder(): boolean {
    const { pairs, decided } = this;
    while (decided.length > 0) {
      const pair = decided[decided.length - 1];
      if (pairs[pair] === KEPT) {
        pairs[decided.pop() as Int] = UNDECIDED;
      } else {
        pairs[pair] = KEPT;
        if (this.schedule(0)) return true;
      }
    }
    return false;
  }

  private link(list: Int, step: Int): void {
    this.nextStep[step] = this.firstStep[list];
    this.firstStep[list] = step;
  }

  /** Leaves each stop as early as it can, since that never hurts. The undecided among the first `keptPairs` pairs are kept too. */
  private schedule(keptPairs: Int): boolean {
    const { problem, sequencer, pairs } = this;
    const { steps, precedes, order } = sequencer;
    const { nodes, last } = this.route;
    this.stops.length = 0;
    this.steps.length = 0;
    let time: number = 0;
    for (let stop = 0, pair = 0; stop <= last; stop++) {
      time = opening(problem, nodes[stop], stop > 0 ? time + problem.legs.time(nodes[stop - 1], nodes[stop]) : 0);
      this.ready[stop] = time;
      steps.length = 0;
      precedes.length = 0;
      const unloadings = this.listSteps(2 * stop);
      for (let left = unloadings * this.listSteps(2 * stop + 1); left > 0; left--, pair++) {
        if (pair === pairs.length) pairs.push(UNDECIDED);
        precedes.push(bit(pairs[pair] === KEPT || (pairs[pair] === UNDECIDED && pair < keptPairs)));
      }
      if (steps.length > 0) time = sequencer.sequence(unloadings, time);
      if (time === Infinity) return false;
      for (let at = 0; at < steps.length; at++) {
        this.stops.push(stop);
        this.steps.push(steps[order[at]]);
      }
      if (stop > 0) time += stayAt(problem, nodes[stop], stop === last);
    }
    return time <= problem.maxTime;
  }

  private listSteps(list: Int): Int {
    let count = 0;
    for (let step = this.firstStep[list]; step !== NONE; step = this.nextStep[step], count++)
      this.sequencer.steps.push(step);
    return count;
  }
}
