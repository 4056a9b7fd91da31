import { greater, lesser, toInt } from "../../../math/numbers.js";
import type { Int } from "../../../math/primitives.js";
import { Random } from "../../../math/random.js";
import type { Engine } from "../../kernel/engine.js";
import type { Message } from "../../kernel/message.js";
import { START } from "../../problem/problem.js";
import { OFF_ROUTE, Route } from "../../problem/route.js";
import type { Solution } from "../../problem/solution.js";
import { HaulList } from "../../trading/haul-list.js";
import { Stowage } from "../../trading/load-plan.js";
import type { Guides } from "../moves/search-space.js";
import { Hindsight } from "./label-extension.js";
import { Label, Stage } from "./beam-layer.js";

/** The rent is a random share of the going rate, up to this, so that each job finds other routes. */
const HIGHEST_RENT = 0.3;
const STAGES_PER_LEG: number = 2;
/** Routes that share more of their nodes than this count as one. */
const MOST_IN_COMMON = 0.8;
const MOST_FINISHERS = 300;
/** How much the room and cash that a route has left count beside its profit. */
const PROMISE_WEIGHT = 1.2;
const ITERATIONS_PER_LABEL = 0.6;

export interface BeamJob {
  readonly seed: number;
  /** About how many legs a good route has, and what it earns. */
  readonly legs: Int;
  readonly profit: number;
  /** How many routes to return. */
  readonly count: Int;
  /** By node: the least time from there to the end. */
  readonly timeToEnd: Float64Array;
}

export function putBeamJob(message: Message, job: BeamJob): void {
  message.put(job.seed).put(job.legs).put(job.profit).putFloats(job.timeToEnd).put(job.count);
}

export function takeBeamReply(message: Message): Solution[] {
  const solutions: Solution[] = [];
  for (let left = message.takeInt(); left > 0; left--) solutions.push(message.takeSolution());
  return solutions;
}

/**
 * Builds routes from the start onward, keeping the richest few at each point of the voyage, and only one at each node.
 * It sees the whole map at once, where annealing sees the surroundings of one route.
 */
export class Beam implements Engine {
  private readonly random: Random = new Random(0);
  private readonly route: Route;
  private readonly stowage: Stowage;
  private readonly hindsight: Hindsight;
  private readonly hauls: HaulList = new HaulList();
  private readonly rentPaid: Float64Array;
  private timeToEnd: Float64Array = new Float64Array(0);
  private stages: Stage[] = [];
  private finished: Label[] = [];
  /** What the leaders earn of late, and a whole ship's rent, both for a whole voyage. */
  private rate: number = 0;
  private rent: number = 0;

  constructor(private readonly guides: Guides) {
    const { problem } = guides;
    const route = new Route(problem);
    const stowage = new Stowage(problem);
    this.route = route;
    this.stowage = stowage;
    this.hindsight = new Hindsight(problem, route, stowage);
    this.rentPaid = new Float64Array(problem.nodeCount);
  }

  work(job: Message, reply: Message): void {
    const { maxCalls, nodeCount } = this.guides.problem;
    this.random.reseed(job.take());
    const stageCount = lesser(maxCalls + 1, toInt(STAGES_PER_LEG * Math.max(15, job.take())));
    for (let stage = 0; stage < stageCount; stage++) this.stages.push(new Stage(nodeCount));
    this.rate = Math.max(0, job.take());
    this.timeToEnd = job.takeFloats();
    this.sweep(HIGHEST_RENT * this.random.next());
    const chosen = this.choose(job.takeInt());
    reply.put(chosen.length);
    for (let rank = 0; rank < chosen.length; rank++) reply.putSolution(chosen[rank]);
    this.stages = [];
    this.finished = [];
  }

  private sweep(rentShare: number): void {
    const { stages } = this;
    const { host } = this.guides;
    const first = new Label(START, null);
    stages[0].admit(first);
    const leaders: Label[] = [first];
    for (let stage = 0; stage < stages.length; stage++) {
      const labels = stages[stage].ranked(this.rate);
      if (labels.length === 0) continue;
      leaders.push(labels[0]);
      const earlier = leaders[greater(0, leaders.length - 1 - ((stages.length + 3) >> 2))];
      const stretch = labels[0].progress - earlier.progress;
      if (stretch > 0.1) this.rate = Math.max(0, (labels[0].profit - earlier.profit) / stretch);
      this.rent = rentShare * this.rate;

      // The beam is as wide as this stage's share of the slice allows.
      const began = host.progress(0);
      const until = began + (1 - began) * Math.min(1, 1.2 / (stages.length - stage));
      for (let rank = 0; rank < labels.length; rank++) {
        this.expand(labels[rank], stage);
        if (host.progress(ITERATIONS_PER_LABEL) >= until) break;
      }
    }
  }

  private choose(count: Int): Solution[] {
    const { finished } = this;
    const chosen: Solution[] = [];
    finished.sort((one: Label, other: Label): Int => toInt(Math.sign(other.profit - one.profit)));
    for (let rank = 0; rank < lesser(finished.length, MOST_FINISHERS) && chosen.length < count; rank++) {
      this.retrace(finished[rank]);
      if (this.resembles(chosen)) continue;
      chosen.push({ route: this.route.toArray(), hauls: this.hauls.toArray(), profit: finished[rank].profit });
    }
    return chosen;
  }

  private resembles(solutions: readonly Solution[]): boolean {
    const { stopOf, last } = this.route;
    for (let index = 0; index < solutions.length; index++) {
      const { route } = solutions[index];
      let common: number = 0;
      for (let stop = 0; stop < route.length; stop++) if (stopOf[route[stop]] !== OFF_ROUTE) common++;
      if (common > MOST_IN_COMMON * (last + 1)) return true;
    }
    return false;
  }

  private retrace(last: Label): void {
    const { route, hauls } = this;
    route.clear();
    route.last = last.calls;
    hauls.count = 0;
    for (let label: Label | null = last; label; label = label.before) {
      const { node, calls, sales } = label;
      route.nodes[calls] = node;
      route.stopOf[node] = calls;
      this.rentPaid[calls] = label.rentPaid;
      for (let at = 0; at < sales.length; at += 3) hauls.push(toInt(sales[at]), toInt(sales[at + 1]), sales[at + 2]);
    }
  }

  private expand(label: Label, stage: Int): void {
    const { route, stowage } = this;
    const { successors, problem } = this.guides;
    const isLastStage = stage === this.stages.length - 1;
    this.retrace(label);
    stowage.load(this.hauls, route);
    stowage.measure(route);
    this.hindsight.depart(this.rentPaid);
    if (label.progress > 0.7 || isLastStage || problem.maxTime === Infinity) this.sail(label, problem.end, stage);
    if (isLastStage || label.calls === problem.maxCalls) return;
    const count = successors.count(label.node);
    for (let rank = 0; rank < count; rank++) {
      const next = successors.at(label.node, rank);
      if (route.stopOf[next] === OFF_ROUTE && next !== problem.end) this.sail(label, next, stage);
    }
  }

  private sail(before: Label, node: Int, stage: Int): void {
    const { hindsight, stages } = this;
    const { legs, problem } = this.guides;
    const time = before.time + legs.time(before.node, node);
    const cost = legs.cost(before.node, node);
    if (time + this.timeToEnd[node] > problem.maxTime || cost > problem.cash + before.profit) return;
    const calls: number = before.calls + 1;
    const progress = Math.max(time / problem.maxTime, calls / (problem.maxCalls + 1));
    const rent = this.rent * (progress - before.progress) * Math.min(1, (1 - progress) * 10);
    hindsight.arrive(node, cost, node === problem.end ? -1 : rent);
    const profit = before.profit - cost + hindsight.margin;
    const score = profit + PROMISE_WEIGHT * hindsight.promise;
    const target = stages[lesser(stages.length - 1, greater(stage + 1, toInt(progress * stages.length + 1e-9)))];
    if (node !== problem.end && !target.wants(node, score - this.rate * progress, this.rate)) return;
    const label = new Label(node, before);
    label.time = time;
    label.progress = progress;
    label.rentPaid = before.rentPaid + rent;
    label.profit = profit;
    label.score = score;
    label.keepSales(hindsight.hauls);
    if (node === problem.end) this.finished.push(label);
    else target.admit(label);
  }
}
