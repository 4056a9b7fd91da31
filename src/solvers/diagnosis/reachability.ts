import { shortestPaths } from "../../math/shortest-paths.js";
import { type Instance, visitLimit } from "../../model/instance.js";
import { counted, distinctFigures, figure, listed, quoted } from "../../model/wording.js";
import type { CompiledProblem } from "../problem/compiled.js";
import { MOST_SCANNED_NODES, MOST_SEARCHED_NODES } from "../problem/legs.js";
import { ANY, HOME } from "../problem/problem.js";
import { DeadEnds } from "./dead-ends.js";

/** Lower bounds on some routes. */
interface Least {
  readonly time: number;
  readonly calls: number;
}

/** By node: lower bounds on the way between it and one end of a route. */
interface Ways {
  readonly time: Float64Array;
  readonly legs: Float64Array;
}

/** Proofs that legs, time, stops and visits leave no route at all, or none by way of a node. */
export class Reachability {
  /** Nodes or `ANY`. A round trip from anywhere is seen from a port that it must include, if there is one. */
  private readonly first: number;
  private readonly last: number;
  /** Stays count only if it is known which stops have them. */
  private readonly stay: Float64Array;
  private readonly mostCalls: number;
  private ways: [outward: Ways, homeward: Ways] | undefined;
  private deadEnds: DeadEnds | undefined;

  constructor(
    private readonly instance: Instance,
    private readonly problem: CompiledProblem,
  ) {
    const { start, end, required, isCyclic, stay } = problem;
    this.first = start === ANY && end === HOME ? required.indexOf(1) : start;
    this.last = end === HOME ? this.first : end;
    this.stay = this.first === start ? stay : new Float64Array(stay.length);
    this.mostCalls = (instance.voyage.maxStops ?? Infinity) - Number(isCyclic);
  }

  whyNoRoute(): string | undefined {
    const { first, last } = this;
    if (first === ANY) return this.verdictOn(this.leastFromAnywhere(), this.ends());
    const others = [...this.stay.keys()].filter((node) => node !== first).reverse();
    if (others.some((node) => this.isAllowed(this.direct(node)))) return undefined;
    let [time, calls] = [Infinity, Infinity];
    for (const node of last === ANY || last === first ? others : [last]) {
      const least = this.leastBy(node);
      [time, calls] = [Math.min(time, least.time), Math.min(calls, least.calls)];
    }
    return this.verdictOn({ time, calls }, this.ends());
  }

  whyNotBy(node: number): string | undefined {
    if (node === this.first || node === this.last || this.isAllowed(this.direct(node))) return undefined;
    return this.verdictOn(this.leastBy(node), `by way of ${this.nameOf(node)}`) ?? this.whyDeadEnd(node);
  }

  private isAllowed({ time, calls }: Least): boolean {
    return time < Infinity && time <= this.problem.maxTime && calls <= this.mostCalls;
  }

  /** The route by way of a node and no other. */
  private direct(node: number): Least {
    const { first, last } = this;
    const { legs } = this.problem;
    const [comes, leaves] = [first !== ANY, last !== ANY && last !== node];
    const sailing = (comes ? legs.time(first, node) : 0) + (leaves ? legs.time(node, last) : 0);
    return { time: sailing + this.staysBy(node), calls: Number(comes && leaves) };
  }

  /** The stays that a route by way of a node is sure to have. */
  private staysBy(node: number): number {
    const { first, last, stay } = this;
    if (first === ANY || last === ANY || last === node) return 0;
    return stay[node] + (this.problem.isCyclic ? stay[first] : 0);
  }

  private leastBy(node: number): Least {
    const { legs } = this.problem;
    if (legs.isMetric) return this.direct(node);
    this.ways ??= [
      this.waysAt(this.first, (from, to) => legs.time(from, to)),
      this.waysAt(this.last, (to, from) => legs.time(from, to)),
    ];
    const [outward, homeward] = this.ways;
    const time = outward.time[node] + this.staysBy(node) + homeward.time[node];
    return { time, calls: outward.legs[node] + homeward.legs[node] - 1 };
  }

  private waysAt(end: number, legTime: (near: number, far: number) => number): Ways {
    const { stay } = this;
    const each = (least: number): Float64Array => stay.map((_, node) => (node === end ? 0 : least));
    if (end === ANY) return { time: each(0), legs: each(0) };
    if (stay.length > MOST_SEARCHED_NODES) {
      const quickestLeg = stay.reduce((least, _, node) => Math.min(least, legTime(end, node)), Infinity);
      return { time: each(quickestLeg), legs: each(1) };
    }
    const lengths = (length: typeof legTime): Float64Array => shortestPaths(stay.length, end, length).length;
    const time = lengths((near, far) => legTime(near, far) + (near === end ? 0 : stay[near]));
    if (this.mostCalls === Infinity) return { time, legs: each(1) };
    return { time, legs: lengths((near, far) => (legTime(near, far) < Infinity ? 1 : Infinity)) };
  }

  /** Any route has a leg, and a round trip two. */
  private leastFromAnywhere(): Least {
    const { legs, end, isCyclic, stay } = this.problem;
    const { leastTime } = legs.inbound;
    if (end !== HOME) return { time: end === ANY ? leastTime.toSorted()[0] : leastTime[end], calls: 0 };
    const [quickest, next] = leastTime.map((time, node) => time + (isCyclic ? stay[node] : 0)).sort();
    return { time: quickest + next + (isCyclic ? 0 : stay.toSorted()[0]), calls: 1 };
  }

  private verdictOn({ time, calls }: Least, way: string): string | undefined {
    const { maxTime = Infinity, maxStops } = this.instance.voyage;
    const [whole, stops] = this.problem.isCyclic ? ["lap", "stops"] : ["voyage", "ports of call"];
    if (time === Infinity) return `no legs lead ${way}${legLimits(this.instance)}`;
    if (time > this.problem.maxTime) {
      const [takes, limit] = distinctFigures(time, maxTime);
      return `the quickest ${whole} ${way} takes at least ${takes}, and maxTime is ${limit}`;
    }
    if (calls <= this.mostCalls) return undefined;
    return `a ${whole} ${way} needs more ${stops} than maxStops allows, which is ${maxStops}`;
  }

  private whyDeadEnd(node: number): string | undefined {
    const { first, last, problem, instance } = this;
    if (first === ANY || last === ANY || problem.nodeCount > MOST_SCANNED_NODES) return undefined;
    this.deadEnds ??= new DeadEnds(problem, first, last);
    const allowsOneStop = (gate: number): boolean =>
      visitLimit(instance.voyage, instance.ports[problem.portOf[gate]]) < 2;
    const gate = this.deadEnds.passedTwice(node).find(allowsOneStop);
    if (gate === undefined) return undefined;
    return `${this.nameOf(node)} lies in a dead end, and takes a second call at ${this.nameOf(gate)}. Raise maxVisits to allow that`;
  }

  private ends(): string {
    const { first, last, problem } = this;
    const from = `from ${first === ANY ? "any port" : this.nameOf(first)}`;
    if (problem.end === HOME) return `${from} to another port and back`;
    return `${from} to ${last === ANY ? "any other port" : this.nameOf(last)}`;
  }

  private nameOf(node: number): string {
    return quoted(this.instance.ports[this.problem.portOf[node]].name);
  }
}

/** The settings that take legs or ports away, as the end of a sentence. */
export function legLimits({ travel, voyage }: Instance): string {
  const { maxLeg, jumpRange, maxJumps, closedPassages = [] } = travel;
  const limits = Object.entries({ maxLeg, jumpRange, maxJumps, within: voyage.within }).flatMap(([name, limit]) =>
    limit === undefined ? [] : `${name} at ${figure(limit)}`,
  );
  if (closedPassages.length > 0) limits.push(`${listed(closedPassages)} closed`);
  if (voyage.avoid?.length) limits.push(`${counted(voyage.avoid.length, "port")} avoided`);
  return limits.length > 0 ? `, with ${limits.join(" and ")}` : "";
}
