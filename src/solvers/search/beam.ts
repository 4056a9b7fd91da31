import { type Problem, START } from "../../model/problem.js";
import { Random } from "../../model/random.js";
import { timesToEnd } from "../../model/shortest-paths.js";
import type { Haul, Solution } from "../../model/solution.js";
import { OFF_ROUTE, Route } from "../../trading/route.js";
import { HaulList, Stowage } from "../../trading/stowage.js";
import type { Meter } from "../crew/meter.js";
import { guidesFor } from "./guides.js";
import { Hindsight } from "./hindsight.js";
import type { Neighbours } from "./neighbours.js";

/** The rent is a random share of the going rate, up to this, so that each job finds other routes. */
const HIGHEST_RENT = 0.55;
const STAGES_PER_LEG = 2;
/** Routes that share more of their nodes than this count as one. */
const MOST_IN_COMMON = 0.8;
const PROMISE_KEPT = 0.7;

export interface BeamJob {
  readonly seed: number;
  /** About how many legs a good route has, and what it earns. */
  readonly legs: number;
  readonly profit: number;
  /** How many routes to return. */
  readonly count: number;
}

/** A route so far. */
interface Label {
  readonly node: number;
  readonly before: Label | undefined;
  readonly calls: number;
  readonly time: number;
  /** The share of the voyage's time or stops that is used. */
  readonly progress: number;
  readonly rentPaid: number;
  readonly profit: number;
  readonly score: number;
  /** The hauls that end here. */
  readonly hauls: readonly Haul[];
}

/**
 * Builds routes from the start onward, keeping the richest few at each point of the voyage, and only one at each node.
 * It sees the whole map at once, where annealing sees the surroundings of one route.
 */
export class Beam {
  private readonly random = new Random(0);
  private readonly route: Route;
  private readonly stowage: Stowage;
  private readonly hindsight: Hindsight;
  private readonly neighbours: Neighbours;
  private readonly hauls = new HaulList();
  private readonly rentPaid: Float64Array;
  private readonly timeToEnd: Float64Array;
  private stages: Map<number, Label>[] = [];
  private finished: Label[] = [];
  /** What the leaders earn of late, and a whole ship's rent, both for a whole voyage. */
  private rate = 0.5;
  private rent = 0.5;

  constructor(private readonly problem: Problem) {
    this.route = new Route(problem);
    this.stowage = new Stowage(problem);
    this.hindsight = new Hindsight(problem, this.route, this.stowage);
    this.neighbours = guidesFor(problem).successors;
    this.rentPaid = new Float64Array(problem.nodeCount);
    this.timeToEnd = timesToEnd(problem);
  }

  work({ seed, legs, profit, count }: BeamJob, meter: Meter): Solution[] {
    this.random.reseed(seed);
    const stageCount = Math.min(this.problem.maxCalls + 1, Math.ceil(STAGES_PER_LEG * Math.max(15, legs)));
    this.stages = Array.from({ length: stageCount }, () => new Map());
    this.finished = [];
    this.rate = Math.max(0, profit);
    const rentShare = HIGHEST_RENT * this.random.next();
    const first = {
      node: START,
      before: undefined,
      calls: 0,
      time: 0,
      progress: 0,
      rentPaid: 0,
      profit: 0,
      score: 0,
      hauls: [],
    };
    this.stages[0].set(START, first);
    const leaders: Label[] = [first];
    for (let stage = 0; stage < stageCount; stage++) {
      const labels = [...this.stages[stage].values()].sort((a, b) => this.standing(b) - this.standing(a));
      this.stages[stage].clear();
      if (labels.length === 0) continue;
      leaders.push(labels[0]);
      const earlier = leaders[Math.max(0, leaders.length - 1 - Math.ceil(stageCount / 4))];
      const stretch = labels[0].progress - earlier.progress;
      if (stretch > 0.1) this.rate = Math.max(0, (labels[0].profit - earlier.profit) / stretch);
      this.rent = rentShare * this.rate;

      // The beam is as wide as this stage's share of the slice allows.
      const began = meter.progress();
      const until = began + (1 - began) * Math.min(1, 1.2 / (stageCount - stage));
      for (let rank = 0; rank < labels.length && (rank % 4 !== 1 || meter.progress() < until); rank++) {
        this.expand(labels[rank], stage);
        meter.iterations += 0.6;
      }
    }
    return this.choose(count);
  }

  /** Makes labels of one stage comparable, though some are further on than others. */
  private standing({ score, progress }: Label): number {
    return score - this.rate * progress;
  }

  private choose(count: number): Solution[] {
    const chosen: Solution[] = [];
    const sets: Set<number>[] = [];
    for (const label of this.finished.sort((a, b) => b.profit - a.profit).slice(0, 300)) {
      this.retrace(label);
      const route = this.route.toArray();
      if (sets.some((set) => route.filter((node) => set.has(node)).length > MOST_IN_COMMON * route.length)) continue;
      sets.push(new Set(route));
      chosen.push({ route, hauls: this.hauls.toArray(), profit: label.profit });
      if (chosen.length === count) break;
    }
    return chosen;
  }

  private retrace(last: Label): void {
    const { route, hauls } = this;
    route.clear();
    route.last = last.calls;
    hauls.count = 0;
    for (let label: Label | undefined = last; label; label = label.before) {
      route.nodes[label.calls] = label.node;
      route.stopOf[label.node] = label.calls;
      this.rentPaid[label.calls] = label.rentPaid;
      for (const { ask, bid, units } of label.hauls) hauls.push(ask, bid, units);
    }
  }

  private expand(label: Label, stage: number): void {
    const { route, stowage, hindsight, neighbours, problem } = this;
    this.retrace(label);
    stowage.load(this.hauls, route);
    stowage.measure(route);
    hindsight.depart(this.rentPaid);
    if (label.progress > 0.7 || stage === this.stages.length - 1 || problem.maxTime === Infinity)
      this.sail(label, problem.end, stage);
    if (stage === this.stages.length - 1 || label.calls === problem.maxCalls) return;
    const count = neighbours.count(label.node);
    for (let rank = 0; rank < count; rank++) {
      const next = neighbours.at(label.node, rank);
      if (route.stopOf[next] === OFF_ROUTE && next !== problem.end) this.sail(label, next, stage);
    }
  }

  private sail(before: Label, node: number, stage: number): void {
    const { hindsight, stages, rate } = this;
    const { legs, maxTime, maxCalls, cash, end } = this.problem;
    const time = before.time + legs.time(before.node, node);
    const cost = legs.cost(before.node, node);
    if (time + this.timeToEnd[node] > maxTime || cost > cash + before.profit) return;
    const calls = before.calls + 1;
    const progress = Math.max(time / maxTime, calls / (maxCalls + 1));
    const rent = this.rent * (progress - before.progress) * Math.min(1, (1 - progress) * 10);
    hindsight.arrive(node, cost, node === end ? -1 : rent);
    const profit = before.profit - cost + hindsight.margin;
    const score = profit + PROMISE_KEPT * hindsight.promise;
    const target =
      stages[Math.min(stages.length - 1, Math.max(stage + 1, Math.floor(progress * stages.length + 1e-9)))];
    const rival = node === end ? undefined : target.get(node);
    if (rival && this.standing(rival) >= score - rate * progress) return;
    const label = {
      node,
      before,
      calls,
      time,
      progress,
      rentPaid: before.rentPaid + rent,
      profit,
      score,
      hauls: hindsight.hauls.toArray(),
    };
    if (node === end) this.finished.push(label);
    else target.set(node, label);
  }
}
