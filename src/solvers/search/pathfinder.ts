import { type Problem, START } from "../../model/problem.js";
import { Random } from "../../model/random.js";
import { shortestPaths } from "../../model/shortest-paths.js";
import type { Meter } from "../crew/meter.js";
import { guidesFor } from "./guides.js";
import { Moves } from "./moves.js";
import { Tour } from "./tour.js";

const MOVES_PER_ITERATION = 100;

export interface PathJob {
  /** The route to go on from; the required nodes are added to it. */
  readonly route: readonly number[];
  readonly seed: number;
  /** From 0 to 1: how freely worse routes are accepted. */
  readonly heat: number;
}

export interface PathReply {
  readonly route: number[];
  /** Whether every leg exists and the route is back in time. */
  readonly isLegal: boolean;
}

/** Looks for any route that keeps to the legs, the time, the stop limit and the required nodes, whatever it earns. */
export class Pathfinder {
  private readonly random = new Random(0);
  private readonly tour: Tour;
  private readonly moves: Moves;

  constructor(private readonly problem: Problem) {
    this.tour = new Tour(problem, guidesFor(problem).gains);
    this.moves = new Moves(problem, this.tour, this.random);
  }

  work({ route, seed, heat }: PathJob, meter: Meter): PathReply {
    this.random.reseed(seed);
    this.tour.assign(this.withRequired(route));
    if (!this.isLegal()) this.tour.assign(this.bridged(this.tour.route.toArray(), meter));
    while (!this.isLegal() && !meter.isSpent()) {
      this.shorten(heat);
      meter.iterations++;
    }
    meter.iterations++;
    return { route: this.tour.route.toArray(), isLegal: this.isLegal() };
  }

  private isLegal(): boolean {
    return this.tour.gaps === 0 && this.tour.time <= this.problem.maxTime;
  }

  /** Drops optional calls that the stop limit has no room for, and inserts each missing node where it adds least time. */
  private withRequired(hint: readonly number[]): number[] {
    const { required, requiredCount, maxCalls, end, legs } = this.problem;
    let spare = maxCalls - requiredCount;
    const route = hint.filter((node) => node === START || node === end || required[node] || spare-- > 0);
    const included = new Set(route);
    const time = (from: number, to: number): number => Math.min(legs.time(from, to), 1e100);
    for (let node = 1; node < end; node++) {
      if (!required[node] || included.has(node)) continue;
      let bestLeg = 0;
      let leastDetour = Infinity;
      for (let leg = 0; leg + 1 < route.length; leg++) {
        const detour = time(route[leg], node) + time(node, route[leg + 1]) - time(route[leg], route[leg + 1]);
        if (detour >= leastDetour) continue;
        leastDetour = detour;
        bestLeg = leg;
      }
      route.splice(bestLeg + 1, 0, node);
    }
    return route;
  }

  /** Replaces each missing leg by a path over unused nodes: the quickest, or if that has too many stops, the fewest. */
  private bridged(route: number[], meter: Meter): number[] {
    const { problem } = this;
    const { legs, maxCalls, nodeCount } = problem;
    const used = new Set(route);
    const pathBetween = (first: number, last: number, hopTime: number): number[] | undefined => {
      const legLength = (from: number, to: number): number =>
        to !== last && used.has(to) ? Infinity : legs.time(from, to) + hopTime;
      const { length, previous } = shortestPaths(problem, first, legLength, last);
      meter.iterations += (nodeCount * nodeCount) / 4000;
      if (length[last] === Infinity) return undefined;
      const path: number[] = [];
      for (let node = previous[last]; node !== first; node = previous[node]) path.unshift(node);
      return route.length - 2 + path.length <= maxCalls ? path : undefined;
    };
    const firstLeg = this.random.below(route.length - 1);
    const starts = [...route.slice(firstLeg, -1), ...route.slice(0, firstLeg)];
    for (const [attempt, from] of starts.entries()) {
      const stop = route.indexOf(from);
      const to = route[stop + 1];
      if (used.size === nodeCount || (attempt > 0 && meter.isSpent())) break;
      if (legs.time(from, to) <= problem.maxTime && legs.time(from, to) < Infinity) continue;
      const path = pathBetween(from, to, 0) ?? pathBetween(from, to, 1e9) ?? [];
      route.splice(stop + 1, 0, ...path);
      for (const node of path) used.add(node);
    }
    return route;
  }

  /** Anneals on missing legs, and on time if that is limited. A missing leg counts as several average ones. */
  private shorten(heat: number): void {
    const { tour, moves, random } = this;
    const legTime = tour.time / Math.max(1, tour.route.last - tour.gaps) || 1;
    const timeWeight = tour.time > this.problem.maxTime ? 1 / legTime : 0;
    for (let move = 0; move < MOVES_PER_ITERATION && !this.isLegal(); move++) {
      if (!moves.draft()) continue;
      const worsening = 4 * (tour.draftGaps - tour.gaps) + timeWeight * (tour.draftTime - tour.time);
      if (worsening > -0.5 * heat * Math.log(random.next() + 1e-12)) continue;
      tour.writeDraft();
      tour.adoptDraft();
    }
  }
}
