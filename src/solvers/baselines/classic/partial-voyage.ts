import { Random } from "../../../math/random.js";
import { shortestPaths } from "../../../math/shortest-paths.js";
import { InputError } from "../../../model/input-error.js";
import { ANYWHERE } from "../../../model/instance.js";
import { refuseRules } from "../../../model/refusals.js";
import { FirstRoute } from "../../portfolio/first-route.js";
import type { CompiledProblem } from "../../problem/compiled.js";
import { MOST_SEARCHED_NODES } from "../../problem/legs.js";
import { ANY, endFrom } from "../../problem/problem.js";
import { legDuration, nextDeparture, opening } from "../../route/clock.js";
import { Allowance } from "../../run/allowance.js";
import type { Run } from "../../run/run.js";

const ITERATIONS_FOR_FIRST_ROUTE = 50_000;

/** The first stops of a voyage. */
export interface PartialVoyage {
  readonly route: readonly number[];
  readonly node: number;
  /** The time on leaving `node`, the last of the route. */
  readonly time: number;
  /** Further nodes that finish the voyage within its time, its stops and its required nodes. */
  readonly completion: readonly number[];
}

/** Grows voyages at their end, with one call a port. A step is taken only with a completion, so none gets stuck. */
export class VoyageBuilder {
  /** The nodes that can be called at are those from 1 to this. */
  readonly lastCall: number;
  /** A node, or `ANY`. */
  readonly end: number;
  private readonly problem: CompiledProblem;
  /** By node: the next one on its quickest path to the end. */
  private onward: Int32Array | undefined;

  /** Refuses what the paper's heuristics cannot do, in the name of `solver`. */
  constructor(
    private readonly run: Run,
    solver: string,
  ) {
    const { instance, problem } = run;
    const hasChoiceOfEnd = problem.start === ANY || (problem.end === ANY && instance.voyage.end !== ANYWHERE);
    refuseRules(
      instance,
      hasChoiceOfEnd && !problem.isCyclic ? ["contracts", "regions"] : ["contracts"],
      solver,
      "Use auto.",
    );
    if (problem.isCyclic || problem.start === ANY) {
      const rule = problem.isCyclic ? "look for a loop" : 'choose the start, as start "*" asks';
      throw new InputError("solver", `${solver} builds voyages from a given port, and cannot ${rule}. Use auto.`);
    }
    this.problem = problem;
    this.end = endFrom(this.problem, this.problem.start);
    this.lastCall = this.problem.nodeCount - (this.end > 0 ? 2 : 1);
  }

  /** The voyage that has yet to leave, if it has a way. As an exception, its completion may need one more call first. */
  async begin(): Promise<PartialVoyage | undefined> {
    const { run, end } = this;
    const { start, required } = this.problem;
    const completion = [...required.keys()].filter((node) => required[node]).concat(end === ANY ? [] : end);
    const unbegun = { route: [start], node: start, time: opening(this.problem, start, 0), completion };
    if (this.wholeRoutes(unbegun).length > 0) return unbegun;
    for (let node = 1; node <= this.lastCall; node++) if (this.extend(unbegun, node)) return unbegun;
    const callingOnce = { ...run.instance, voyage: { ...run.instance.voyage, maxVisits: 1 } };
    const found = await run.withSubRun(callingOnce, ITERATIONS_FOR_FIRST_ROUTE, (subRun) =>
      new FirstRoute(subRun, new Random(run.seed)).find(new Allowance(subRun, Infinity)),
    );
    return found && { ...unbegun, completion: found.route.slice(1) };
  }

  /** A quick test that `extend` must pass. */
  mayReach({ node: from, time }: PartialVoyage, node: number): boolean {
    const { legs, stay, maxTime } = this.problem;
    const rest = legs.isMetric && this.end !== ANY ? stay[node] + legs.time(node, this.end) : 0;
    const least = nextDeparture(this.problem, from, node, time, true) + rest;
    return least < Infinity && least <= maxTime;
  }

  /** The voyage with one more node, unless no completion is found from there. */
  extend(voyage: PartialVoyage, node: number): PartialVoyage | undefined {
    if (!this.mayReach(voyage, node)) return undefined;
    const time = nextDeparture(this.problem, voyage.node, node, voyage.time, false);
    const completion = this.completionAfter(voyage, node, time);
    return completion && { route: [...voyage.route, node], node, time, completion };
  }

  /** The legal routes that finish a voyage. One with a free end may stop where it is, or go home. */
  wholeRoutes({ route, node, time, completion }: PartialVoyage): number[][] {
    const endings = this.end === ANY ? [completion, [...completion, route[0]]] : [completion];
    return endings
      .filter((ending) => route.length + ending.length > 1 && this.fits(node, time, route.length - 1, ending))
      .map((ending) => [...route, ...ending]);
  }

  private completionAfter({ route, completion }: PartialVoyage, node: number, time: number): number[] | undefined {
    const { required, legs, nodeCount } = this.problem;
    const fits = (nodes: readonly number[]): boolean => this.fits(node, time, route.length, nodes);
    const shortest = completion.filter((other) => other !== node && (required[other] || other === this.end));
    if (fits(shortest)) return shortest;
    if (legs.isMetric) return undefined;
    const unchanged = completion.filter((other) => other !== node);
    if (unchanged.length > shortest.length && fits(unchanged)) return unchanged;
    if (shortest.length > 1 || this.end === ANY || nodeCount > MOST_SEARCHED_NODES) return undefined;
    const quickest = this.quickestToEnd(node, route);
    return quickest && fits(quickest) ? quickest : undefined;
  }

  private quickestToEnd(node: number, visited: readonly number[]): number[] | undefined {
    const { problem, end } = this;
    const duration = (to: number, from: number): number =>
      from === problem.start ? Infinity : legDuration(problem, from, to, to === end);
    this.onward ??= shortestPaths(problem.nodeCount, end, duration).previous;
    const path: number[] = [];
    for (let next = this.onward[node]; next !== end; next = this.onward[next]) {
      if (next < 0 || visited.includes(next)) return undefined;
      path.push(next);
    }
    return [...path, end];
  }

  /** Whether a voyage that leaves `node`, its stop number `stop`, at `time` can end with these nodes. */
  private fits(node: number, time: number, stop: number, ending: readonly number[]): boolean {
    const { problem } = this;
    if (stop + ending.length - 1 > problem.maxCalls) return false;
    let arrival = time;
    for (let at = 0; at < ending.length; at++)
      arrival = nextDeparture(problem, at === 0 ? node : ending[at - 1], ending[at], arrival, at === ending.length - 1);
    // With nothing to follow, the voyage ended on arrival, which `extend` has found to be in time.
    return ending.length === 0 || (arrival < Infinity && arrival <= problem.maxTime);
  }
}
