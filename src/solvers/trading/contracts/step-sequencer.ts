// Kernel file: it keeps to the dialect in docs/architecture.md.
import type { Int } from "../../../math/primitives.js";
import type { Problem } from "../../problem/problem.js";
import { stepBegin, stepEnd } from "../../route/clock.js";

const NONE: Int = -1;

/**
 * Orders the steps of one stop so that they end as early as their windows allow. That is scheduling one machine with
 * release times and deadlines: branch and bound over active schedules, the most urgent step first.
 */
export class StepSequencer {
  /** The steps to order: the unloadings, and then the loadings. */
  readonly steps: Int[] = [];
  /** The best order found, as indices into `steps`. */
  readonly order: Int[] = [];
  /** By unloading and loading: 1 if the unloading must come first. */
  readonly precedes: Int[] = [];
  /** The dead ends that one stop may meet. Past them `gaveUp` is set, and an answer may be later than the best. */
  effort: Int = 0;
  gaveUp: boolean = false;
  private unloadings: Int = 0;
  private nodesLeft: Int = 0;
  private bestEnd: number = Infinity;
  private readonly path: Int[] = [];
  private readonly byRelease: Int[] = [];
  private readonly byDeadline: Int[] = [];
  /** By step: the steps that it waits for, or `NONE` once it is done. */
  private readonly waits: Int[] = [];
  private readonly keys: number[] = [];

  constructor(private readonly problem: Problem) {}

  /** When the steps end, for a ship that is ready at some time; Infinity if a window is missed in any order. */
  sequence(unloadings: Int, ready: number): number {
    const { steps, order, waits, keys } = this;
    const { earliest, latest, duration } = this.problem.contracts;
    let end = ready;
    let unhindered = ready;
    order.length = 0;
    for (let index = 0; index < steps.length; index++) {
      order.push(index);
      end = stepEnd(this.problem, steps[index], end);
      unhindered += duration[steps[index]];
    }
    if (end === unhindered || steps.length === 1) return end;
    this.unloadings = unloadings;
    this.bestEnd = end;
    this.nodesLeft = steps.length + this.effort;
    keys.length = steps.length;
    for (let index = 0; index < steps.length; index++) keys[index] = earliest[steps[index]];
    sortByKey(this.byRelease, keys);
    for (let index = 0; index < steps.length; index++) keys[index] = latest[steps[index]] + duration[steps[index]];
    sortByKey(this.byDeadline, keys);
    waits.length = steps.length;
    waits.fill(0);
    for (let index = 0; index < unloadings; index++) this.holdBack(index, 1);
    this.search(ready);
    return this.bestEnd;
  }

  private search(time: number): void {
    const { problem, steps, path, waits, byDeadline } = this;
    const leastEnd = this.leastEnd(time) * (1 + 1e-14);
    if (leastEnd >= this.bestEnd) return;
    if (path.length === steps.length) {
      this.bestEnd = time;
      for (let at = 0; at < path.length; at++) this.order[at] = path[at];
      return;
    }
    let soonest = NONE;
    let soonestEnd = Infinity;
    for (let at = 0; at < steps.length; at++) {
      const end = waits[byDeadline[at]] === 0 ? stepEnd(problem, steps[byDeadline[at]], time) : Infinity;
      if (end >= soonestEnd) continue;
      soonest = byDeadline[at];
      soonestEnd = end;
    }
    for (let at = 0; at < steps.length && leastEnd < this.bestEnd; at++) {
      const next = byDeadline[at];
      // A step that cannot begin before another could end loses nothing by letting that one go first.
      if (waits[next] !== 0 || (next !== soonest && stepBegin(problem, steps[next], time) >= soonestEnd)) continue;
      if (this.nodesLeft-- <= 0) this.gaveUp = true;
      if (this.nodesLeft < 0) return;
      path.push(next);
      waits[next] = NONE;
      this.holdBack(next, -1);
      this.search(stepEnd(problem, steps[next], time));
      this.holdBack(next, 1);
      waits[next] = 0;
      path.pop();
    }
  }

  /** Without their release times the steps are best done by deadline, and without their deadlines by release time. */
  private leastEnd(time: number): number {
    const { problem, steps, waits, byDeadline, byRelease } = this;
    const { duration } = problem.contracts;
    let unreleased = time;
    let end = time;
    for (let at = 0; at < steps.length; at++) {
      if (waits[byDeadline[at]] !== NONE) {
        if (stepEnd(problem, steps[byDeadline[at]], unreleased) === Infinity) return Infinity;
        unreleased += duration[steps[byDeadline[at]]];
      }
      const step = steps[byRelease[at]];
      if (waits[byRelease[at]] !== NONE) end = stepBegin(problem, step, end) + duration[step];
    }
    return end;
  }

  private holdBack(index: Int, change: Int): void {
    const { unloadings, waits, precedes } = this;
    const loadings = this.steps.length - unloadings;
    for (let loading = 0; index < unloadings && loading < loadings; loading++)
      waits[unloadings + loading] += change * precedes[index * loadings + loading];
  }
}

function sortByKey(indices: Int[], keys: readonly number[]): void {
  indices.length = keys.length;
  for (let index = 0; index < keys.length; index++) {
    let at = index;
    for (; at > 0 && keys[indices[at - 1]] > keys[index]; at--) indices[at] = indices[at - 1];
    indices[at] = index;
  }
}
