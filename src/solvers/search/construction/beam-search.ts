// Kernel file: it keeps to the dialect in docs/architecture.md.
import { greater, lesser, toInt } from "../../../math/numbers.js";
import type { Int } from "../../../math/primitives.js";
import { Random } from "../../../math/random.js";
import { ANY, endFrom, type Problem } from "../../problem/problem.js";
import { nextDeparture, opening } from "../../route/clock.js";
import { Route } from "../../route/route.js";
import { crossSolutions, type Solution } from "../../route/solution.js";
import type { Host } from "../../runtime/host.js";
import type { Message } from "../../runtime/message.js";
import type { Task } from "../../runtime/task.js";
import { HaulList } from "../../trading/haul-list.js";
import { LoadPlan } from "../../trading/load-plan.js";
import type { SearchSpace, SearchSpaces } from "../space/search-space.js";
import { BeamLayer, Label } from "./beam-layer.js";
import { LabelExtension } from "./label-extension.js";

/** The opportunity cost is a random share of the going rate, up to this, so that each job finds other routes. */
const HIGHEST_RENT = 0.3;
const LAYERS_PER_LEG: Int = 3;
/** Routes that share more of their nodes than this count as one. */
const MOST_IN_COMMON = 0.8;
const MOST_FINISHERS = 300;
/** How much the room and cash that a route has left count beside its profit. */
const LOOKAHEAD_WEIGHT = 1.2;
const ITERATIONS_PER_LABEL = 0.6;

export interface BeamJob {
  readonly seed: number;
  readonly ship: Int;
  /** By offer: what other ships have traded. It is empty for a ship on its own. */
  readonly taken: Float64Array;
  /** About how many legs a good route has, and what it earns. */
  readonly legs: Int;
  readonly profit: number;
  /** How many routes to return. */
  readonly count: Int;
  /** By node: the least time from there to the end. It is empty if the end is not fixed. */
  readonly timeToEnd: Float64Array;
}

export function crossBeamJob(wire: Message, job: BeamJob): BeamJob {
  return {
    seed: wire.float(job.seed),
    ship: wire.int(job.ship),
    taken: wire.floats(job.taken),
    legs: wire.int(job.legs),
    profit: wire.float(job.profit),
    count: wire.int(job.count),
    timeToEnd: wire.floats(job.timeToEnd),
  };
}

export class BeamTask implements Task {
  constructor(private readonly spaces: SearchSpaces) {}

  work(wire: Message, reply: Message): void {
    const { spaces } = this;
    const job = wire.read<BeamJob>(crossBeamJob);
    crossSolutions(
      reply,
      new BeamSearch(spaces.host, spaces.of(job.ship, true), spaces.ships[job.ship], job.taken).run(job),
    );
  }
}

/**
 * Beam search: builds routes from the start onward, keeping the richest few at each point of the voyage, and only one at
 * each node. It sees the whole map at once, where annealing sees the surroundings of one route.
 */
class BeamSearch {
  private readonly problem: Problem;
  private readonly random: Random = new Random(0);
  private readonly plan: LoadPlan;
  private readonly extension: LabelExtension;
  private readonly hauls: HaulList = new HaulList();
  private readonly nodes: Int32Array;
  private readonly opportunityCostTo: Float64Array;
  /** The most offers at one node. */
  private readonly widest: Int;
  private timeToEnd: Float64Array = new Float64Array(0);
  private layers: BeamLayer[] = [];
  private finished: Label[] = [];
  /** What the leaders earn of late, and a whole ship's opportunity cost, both for a whole voyage. */
  private rate: number = 0;
  private opportunityCost: number = 0;

  constructor(
    private readonly host: Host,
    private readonly space: SearchSpace,
    problem: Problem,
    taken: Float64Array,
  ) {
    const { firstBid } = problem.market;
    const plan = new LoadPlan(problem, new Route(problem), taken);
    const opportunityCostTo = new Float64Array(problem.mostStops);
    let widest = 0;
    for (let node = 0; node < problem.nodeCount; node++) widest = greater(widest, firstBid[node + 1] - firstBid[node]);
    this.problem = problem;
    this.plan = plan;
    this.extension = new LabelExtension(plan, opportunityCostTo);
    this.nodes = new Int32Array(problem.mostStops);
    this.opportunityCostTo = opportunityCostTo;
    this.widest = widest;
  }

  run(job: BeamJob): Solution[] {
    const { mostStops, nodeCount } = this.problem;
    this.random.reseed(job.seed);
    const layerCount = lesser(mostStops - 1, LAYERS_PER_LEG * greater(15, job.legs));
    for (let layer = 0; layer < layerCount; layer++) this.layers.push(new BeamLayer(nodeCount));
    this.rate = Math.max(0, job.profit);
    this.timeToEnd = job.timeToEnd;
    this.sweep(HIGHEST_RENT * this.random.next());
    return this.choose(job.count);
  }

  private sweep(opportunityShare: number): void {
    const { layers } = this;
    const { start, nodeCount } = this.problem;
    const { host } = this;
    const offset = this.random.below(nodeCount);
    if (start !== ANY) this.beginAt(start);
    else for (let node = 0; node < nodeCount; node++) this.beginAt((node + offset) % nodeCount);
    const leaders: Label[] = [];
    for (let layer = 0; layer < layers.length; layer++) {
      const labels = layers[layer].ranked(this.rate);
      if (labels.length === 0) continue;
      leaders.push(labels[0]);
      const earlier = leaders[greater(0, leaders.length - 1 - ((layers.length + 3) >> 2))];
      const stretch = labels[0].progress - earlier.progress;
      if (stretch > 0.1) this.rate = Math.max(0, (labels[0].profit - earlier.profit) / stretch);
      this.opportunityCost = opportunityShare * this.rate;
      // The beam is as wide as this layer's share of the slice allows.
      const began = host.progress(0);
      const until = began + (1 - began) * Math.min(1, 1.2 / (layers.length - layer));
      for (let rank = 0; rank < labels.length; rank++) {
        this.expand(labels[rank], layer);
        if (host.progress(ITERATIONS_PER_LABEL) >= until) break;
      }
    }
  }

  private beginAt(node: Int): void {
    const label = new Label(node, null);
    label.time = opening(this.problem, node, 0);
    if (this.problem.mayStart[node] > 0 && label.time < Infinity) this.layers[0].admit(label);
  }

  private expand(label: Label, layer: Int): void {
    const { problem, extension } = this;
    const { route } = this.plan;
    const { successors } = this.space;
    const isLastLayer = layer === this.layers.length - 1;
    const count = successors.count(label.node);
    this.retrace(label);
    const end = endFrom(problem, route.nodes[0]);
    if (label.progress > 0.7 || isLastLayer || problem.maxTime === Infinity || problem.hours.windows.length > 0) {
      extension.depart(true);
      if (end !== ANY) this.finish(label, end);
      else for (let rank = 0; rank < count; rank++) this.finish(label, successors.at(label.node, rank));
    }
    if (isLastLayer || label.stop === problem.maxCalls) return;
    extension.depart(false);
    for (let rank = 0; rank < count; rank++) {
      const next = successors.at(label.node, rank);
      // A visit is kept for the end, unless that is the first stop's again.
      if (route.visits[next] + (next === end && end !== route.nodes[0] ? 1 : 0) < problem.visitLimit[next])
        this.call(label, next, end, layer);
    }
  }

  private finish(before: Label, node: Int): void {
    const { problem, plan, extension } = this;
    const cost = problem.legs.cost(before.node, node);
    const time = nextDeparture(problem, before.node, node, before.time, true);
    if (time === Infinity || time > problem.maxTime || cost > this.cashOf(before)) return;
    extension.arrive(node, cost, 0);
    if (plan.route.keepsVisitRules()) this.finished.push(this.labelOf(before, node));
    extension.turnBack(cost);
  }

  private call(before: Label, node: Int, end: Int, layer: Int): void {
    const { problem, plan, extension, layers, timeToEnd } = this;
    const time = nextDeparture(problem, before.node, node, before.time, false);
    const cost = problem.legs.cost(before.node, node);
    const onward =
      timeToEnd.length > 0 ? timeToEnd[node] : end === ANY || end === node ? 0 : problem.legs.time(node, end);
    if (time === Infinity || time + onward > problem.maxTime || cost > this.cashOf(before)) return;
    const progress = Math.max(time / problem.maxTime, (1.0 + before.stop) / (problem.maxCalls + 1));
    const opportunityCost = this.opportunityCost * (progress - before.progress) * Math.min(1, (1 - progress) * 10);
    extension.arrive(node, cost, opportunityCost);
    const score = plan.profit + LOOKAHEAD_WEIGHT * extension.lookaheadValue();
    const target = layers[lesser(layers.length - 1, greater(layer + 1, toInt(progress * layers.length + 1e-9)))];
    if (target.wants(node, score - this.rate * progress, this.rate)) {
      const label = this.labelOf(before, node);
      label.time = time;
      label.progress = progress;
      label.opportunityCostTo = before.opportunityCostTo + opportunityCost;
      label.score = score;
      target.admit(label);
    }
    extension.turnBack(cost);
  }

  private cashOf(label: Label): number {
    return Math.min(1e300, this.problem.cash + label.profit);
  }

  private labelOf(before: Label, node: Int): Label {
    const label = new Label(node, before);
    label.profit = this.plan.profit;
    label.keepSales(this.plan.hauls, this.extension.firstNewHaul);
    return label;
  }

  /** Loads a label's route and hauls. */
  private retrace(last: Label): void {
    const { plan, hauls, nodes } = this;
    const { route } = plan;
    hauls.count = 0;
    for (let label: Label | null = last; label; label = label.before) {
      nodes[label.stop] = label.node;
      this.opportunityCostTo[label.stop] = label.opportunityCostTo;
      label.addSalesTo(hauls);
    }
    route.clear();
    for (let stop = 0; stop <= last.stop; stop++) route.push(nodes[stop]);
    plan.load(route, hauls, this.widest);
  }

  private choose(count: Int): Solution[] {
    const { finished, plan } = this;
    const chosen: Solution[] = [];
    finished.sort((one: Label, other: Label): Int => toInt(Math.sign(other.profit - one.profit)));
    for (let rank = 0; rank < lesser(finished.length, MOST_FINISHERS) && chosen.length < count; rank++) {
      this.retrace(finished[rank]);
      if (plan.isFeasible() && !this.resembles(chosen)) chosen.push(plan.toSolution());
    }
    return chosen;
  }

  private resembles(solutions: readonly Solution[]): boolean {
    const { visits, last } = this.plan.route;
    for (let index = 0; index < solutions.length; index++) {
      const { route } = solutions[index];
      let common: number = 0;
      for (let stop = 0; stop < route.length; stop++) if (visits[route[stop]] > 0) common++;
      if (common > MOST_IN_COMMON * (last + 1)) return true;
    }
    return false;
  }
}
