// Kernel file: it keeps to the dialect in docs/architecture.md.
import { bit, type Int } from "../../math/primitives.js";
import type { ArcScan } from "../bounds/arcs.js";
import { certainLoss } from "../bounds/contracts-as-goods.js";
import { LegRelaxation } from "../bounds/leg-relaxation.js";
import { Multipliers } from "../bounds/multipliers.js";
import { WORK_PER_ITERATION } from "../bounds/walk-dp.js";
import { ANY, endFrom, type Problem } from "../problem/problem.js";
import { nextDeparture, opening } from "../route/clock.js";
import { Route } from "../route/route.js";
import type { Host } from "../runtime/host.js";
import { Message } from "../runtime/message.js";
import type { Task } from "../runtime/task.js";
import { CompletionBound } from "./completion-bound.js";
import { CompletionTables } from "./completion-tables.js";
import {
  BOUND_ROUTE,
  BRANCH,
  crossExpansionJob,
  crossExpansionReply,
  type ExpansionJob,
  PREPARE,
  SET_MULTIPLIERS,
  type TreeStop,
} from "./expansion-job.js";
import { PrefixLp } from "./prefix-lp.js";

const MOST_WORK_AT_ONCE: number = 20 * WORK_PER_ITERATION;

/** The work on one prefix of the tree: its linear program, and the bounds of its next stops. */
export class Expansion implements Task {
  private readonly problem: Problem;
  private readonly multipliers: Multipliers;
  private readonly legs: LegRelaxation;
  private readonly tables: CompletionTables;
  private readonly completion: CompletionBound;
  private readonly lp: PrefixLp;
  private readonly route: Route;
  private readonly loss: number;

  constructor(
    host: Host,
    private readonly scan: ArcScan,
  ) {
    const { problem, relaxation } = scan;
    const multipliers = new Multipliers(problem, relaxation.grid.total);
    const legs = new LegRelaxation(problem, relaxation, multipliers);
    this.problem = problem;
    this.multipliers = multipliers;
    this.legs = legs;
    this.tables = new CompletionTables(problem, scan, legs, multipliers);
    this.completion = new CompletionBound(host, problem, relaxation, scan.arcs, legs, multipliers);
    this.lp = new PrefixLp(problem, multipliers.transfer, legs.offers.most);
    this.loss = certainLoss(problem.contracts);
    this.route = new Route(problem);
  }

  work(message: Message, reply: Message): void {
    const { route, lp } = this;
    const job = message.read<ExpansionJob>(crossExpansionJob);
    const { task, stops } = job;
    if (task === SET_MULTIPLIERS) this.setMultipliers(job);
    route.clear();
    for (let stop = 0; stop < stops.length; stop++) route.push(stops[stop].node);
    if (task === BOUND_ROUTE || task === BRANCH) {
      lp.mostCash.fill(Infinity, 0, route.last + 2);
      for (let leg = 0; leg < route.last; leg++) lp.mostCash[leg] = stops[leg + 1].mostCash;
      lp.solve(route);
    }
    const next: TreeStop[] = [];
    if (task === BRANCH && lp.dual.profit > -Infinity) this.branch(job.cutoff, next);
    crossExpansionReply(reply, {
      iterations: task === PREPARE ? this.prepare() : 0,
      profit: lp.dual.profit - this.loss,
      next,
    });
  }

  private setMultipliers(job: ExpansionJob): void {
    this.multipliers.cross(new Message(job.multipliers, job.multipliers.length, true));
    this.legs.readPrices();
    this.tables.reset(Math.max(0, job.cutoff));
    this.completion.reset();
  }

  private prepare(): number {
    let total: number = 0;
    for (let work: number = 1; work > 0 && total < MOST_WORK_AT_ONCE; total += work)
      work = this.tables.prepare(this.route.nodes[0]);
    return total / WORK_PER_ITERATION;
  }

  private branch(cutoff: number, next: TreeStop[]): void {
    const { route, problem } = this;
    const { nodes, last } = route;
    const { first, firstFinal, to, cost } = this.scan.arcs;
    const { dual } = this.lp;
    const tables = this.tables.from(nodes[0]);
    let time = opening(problem, nodes[0], 0);
    for (let stop = 1; stop <= last; stop++) time = nextDeparture(problem, nodes[stop - 1], nodes[stop], time, false);
    for (let arc = first[nodes[last]]; arc < first[nodes[last] + 1]; arc++) {
      const isWhole = arc >= firstFinal[nodes[last]];
      if (!(isWhole ? this.mayFinishAt(to[arc]) : this.mayCallAt(to[arc]))) continue;
      const bound = this.completion.bound(route, time, dual, arc, tables, cutoff + this.loss) - this.loss;
      if (bound <= cutoff) continue;
      const mostCash = problem.cash + dual.profit - cost[arc] + 1e-12 * Math.abs(problem.cash);
      next.push({ node: to[arc], isWhole, mostCash, bound: Number.isNaN(bound) ? Infinity : bound });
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

  private mayFinishAt(node: Int): boolean {
    const { route } = this;
    const end = endFrom(this.problem, route.nodes[0]);
    if (end !== ANY && end !== node) return false;
    route.push(node);
    const isLegal = route.keepsVisitRules();
    route.pop();
    return isLegal;
  }
}
