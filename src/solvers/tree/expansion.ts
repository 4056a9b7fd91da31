// Kernel file: it keeps to the dialect in docs/architecture.md.
import { bit, type Int } from "../../math/primitives.js";
import type { ArcScan } from "../bounds/arcs.js";
import { LegRelaxation } from "../bounds/leg-relaxation.js";
import { Multipliers } from "../bounds/multipliers.js";
import { WORK_PER_ITERATION } from "../bounds/walk-dp.js";
import { ANY, endFrom, type Problem } from "../problem/problem.js";
import { legDuration } from "../route/clock.js";
import { Route } from "../route/route.js";
import type { Host } from "../runtime/host.js";
import type { Message } from "../runtime/message.js";
import type { Task } from "../runtime/task.js";
import { CompletionBound } from "./completion-bound.js";
import { CompletionTables } from "./completion-tables.js";
import { PrefixLp } from "./prefix-lp.js";

/** What a job asks for. The first is followed by a rate and the multipliers, and the others by a route. */
export const SET_MULTIPLIERS: Int = 0;
/** The reply is the iterations taken, and 1 once the tables for the route's first node are ready. */
export const PREPARE: Int = 1;
/** These also get, by leg, the most that can be spent before it. The reply is a bound on a whole route's profit. */
export const BOUND_ROUTE: Int = 2;
/** This also gets a cutoff. The reply has for each next stop above it: its node, whether it is the last, the most cash and the bound. */
export const BRANCH: Int = 3;

const MOST_WORK_AT_ONCE: number = 20 * WORK_PER_ITERATION;

/** The work on one prefix of the tree: its linear program, and the bounds of its next stops. */
export class Expansion implements Task {
  private readonly multipliers: Multipliers;
  private readonly legs: LegRelaxation;
  private readonly tables: CompletionTables;
  private readonly completion: CompletionBound;
  private readonly lp: PrefixLp;
  private readonly route: Route;

  constructor(
    host: Host,
    private readonly problem: Problem,
    private readonly scan: ArcScan,
  ) {
    const { relaxation } = scan;
    const multipliers = new Multipliers(problem, relaxation.grid.total);
    const legs = new LegRelaxation(problem, relaxation, multipliers);
    this.multipliers = multipliers;
    this.legs = legs;
    this.tables = new CompletionTables(problem, scan, legs, multipliers);
    this.completion = new CompletionBound(host, problem, relaxation, scan.arcs, legs, multipliers);
    this.lp = new PrefixLp(problem, multipliers.transfer, legs.offers.most);
    this.route = new Route(problem);
  }

  work(job: Message, reply: Message): void {
    const { route, lp } = this;
    const task = job.takeInt();
    if (task === SET_MULTIPLIERS) {
      this.setMultipliers(job);
      return;
    }
    route.clear();
    for (let left = job.takeInt(); left > 0; left--) route.push(job.takeInt());
    if (task === PREPARE) {
      this.prepare(reply);
      return;
    }
    lp.mostCash.fill(Infinity, 0, route.last + 2);
    for (let leg = 0; leg < route.last; leg++) lp.mostCash[leg] = job.take();
    lp.solve(route);
    if (task === BOUND_ROUTE) reply.put(lp.dual.profit);
    else if (lp.dual.profit > -Infinity) this.branch(job.take(), reply);
  }

  private setMultipliers(job: Message): void {
    const rate = job.take();
    this.multipliers.take(job);
    this.legs.readPrices();
    this.tables.reset(rate);
    this.completion.reset();
  }

  private prepare(reply: Message): void {
    let total: number = 0;
    let work: number = 1;
    for (; work > 0 && total < MOST_WORK_AT_ONCE; total += work) work = this.tables.prepare(this.route.nodes[0]);
    reply.put(total / WORK_PER_ITERATION).putFlag(work === 0);
  }

  private branch(cutoff: number, reply: Message): void {
    const { route, problem } = this;
    const { nodes, last } = route;
    const { first, firstFinal, to, cost } = this.scan.arcs;
    const { dual } = this.lp;
    const tables = this.tables.from(nodes[0]);
    let time: number = 0;
    for (let stop = 1; stop <= last; stop++) time += legDuration(problem, nodes[stop - 1], nodes[stop], false);
    for (let arc = first[nodes[last]]; arc < first[nodes[last] + 1]; arc++) {
      const isWhole = arc >= firstFinal[nodes[last]];
      if (!(isWhole ? this.mayEndAt(to[arc]) : this.mayCallAt(to[arc]))) continue;
      const bound = this.completion.bound(route, time, dual, arc, tables, cutoff);
      if (bound <= cutoff) continue;
      const mostCash = problem.cash + dual.profit - cost[arc] + 1e-12 * Math.abs(problem.cash);
      reply
        .put(to[arc])
        .putFlag(isWhole)
        .put(mostCash)
        .put(Number.isNaN(bound) ? Infinity : bound);
    }
  }

  /** A visit is kept for a fixed end. A loop that may begin anywhere is searched once, from its lowest node. */
  private mayCallAt(node: Int): boolean {
    const { end, visitLimit, isCyclic, start } = this.problem;
    const { visits, nodes } = this.route;
    return (
      visits[node] + bit(node === end && node !== nodes[0]) < visitLimit[node] &&
      !(isCyclic && start === ANY && node < nodes[0])
    );
  }

  private mayEndAt(node: Int): boolean {
    const { route } = this;
    const end = endFrom(this.problem, route.nodes[0]);
    if (end !== ANY && end !== node) return false;
    route.push(node);
    const isLegal = route.keepsVisitRules();
    route.pop();
    return isLegal;
  }
}
