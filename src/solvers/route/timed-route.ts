// Kernel file: it keeps to the dialect in docs/architecture.md.
import { greater, lesser } from "../../math/numbers.js";
import { bit, type Int } from "../../math/primitives.js";
import { cashFlowOf, contractOf, isLoading, mayCarry } from "../problem/contracts.js";
import { ANY, allowsEnds, HOME, type Problem } from "../problem/problem.js";
import { latestArrival, latestReady, opening, stayAt, stepEnd } from "./clock.js";
import type { Coverage } from "./coverage.js";
import { GAIN, type Links, MISSING } from "./links.js";
import { NO_STOP } from "./route.js";
import type { Handling, Haul, Solution } from "./solution.js";
import { NO_STEP, Visits } from "./visits.js";

export const NO_VISIT: Int = -1;

const NO_VISITS: Visits = new Visits();

/** What `free` has for each visit: room of the hold's first resource and of its last, and cash. */
const LAST_ROOM: Int = 1;
const FREE_CASH: Int = 2;
const FREE_TERMS: Int = 3;

/**
 * One ship's visits with their times, which tell at once whether another visit fits. The first and the last visit are the
 * route's ends, and handle nothing; a free end is the node `open`. A change is followed by `retime` before figures are read.
 */
export class TimedRoute extends Visits {
  readonly open: Int;
  /** By node. */
  readonly stopsAt: Int32Array;
  stopCount: Int = 0;
  /** When the route ends, and how much of that time is not spent waiting. */
  time: number = 0;
  busyTime: number = 0;
  /** Of the links, and of the contracts. */
  gain: number = 0;
  /** How far the cash falls below 0, if there is no trade. */
  debt: number = 0;
  /** How many rules it breaks, other than the limits on time and cash. */
  breaches: Int = 0;
  /** By visit: the time and the gain of the link that leaves it. */
  linkTime: Float64Array = new Float64Array(0);
  linkGain: Float64Array = new Float64Array(0);
  /** By visit: when it is done, and when the ship would leave if the stop ended with it. */
  done: Float64Array = new Float64Array(0);
  departure: Float64Array = new Float64Array(0);
  /** By visit, after `lookBack`: the latest that the ship may be ready for it, with its port open. */
  latest: Float64Array = new Float64Array(0);
  isOutOfDate: boolean = false;
  private isLatestKnown: boolean = false;
  /** After each visit: what the contracts leave free. */
  private free: Float64Array = new Float64Array(0);
  private firstSize: number = 0;
  private lastSize: number = 0;
  private collateral: number = 0;
  private firstStopEnd: Int = 0;
  private excessStops: Int = 0;
  /** By node: a visit there, if it is not out of date. */
  private readonly visitHint: Int32Array;

  /** With `mayIdle`, a single stop is a route too. A ship that `trades` may sell its cargo, and earn the cash that it needs. */
  constructor(
    readonly problem: Problem,
    public links: Links,
    private readonly coverage: Coverage,
    private readonly ship: Int,
    private readonly mayIdle: boolean,
    private readonly trades: boolean,
  ) {
    super();
    this.open = problem.nodeCount;
    this.stopsAt = new Int32Array(problem.nodeCount + 1);
    this.visitHint = new Int32Array(problem.nodeCount + 1);
  }

  get firstNode(): Int {
    return this.nodes[bit(this.nodes[0] === this.open)];
  }

  get lastNode(): Int {
    return this.nodes[this.last - bit(this.nodes[this.last] === this.open)];
  }

  /** How many more stops it may have. */
  get spareStops(): Int {
    const { maxCalls, mostStops } = this.problem;
    return lesser(maxCalls + 2, mostStops) - this.stopCount;
  }

  /** Puts other visits in the place of those between two, which may lie beyond the ends. */
  replace(before: Int, after: Int, others: Visits): void {
    const { visitHint, last } = this;
    this.count(before + 1, lesser(after, last), -1);
    this.splice(before, after, others);
    const rejoin = after + this.last - last;
    this.count(before + 1, lesser(rejoin, this.last), 1);
    const { nodes } = this;
    for (let visit = this.last === last ? rejoin - 1 : this.last; visit > before; visit--)
      visitHint[nodes[visit]] = visit;
  }

  /** Drops the visits between two. */
  remove(before: Int, after: Int): void {
    this.replace(before, after, NO_VISITS);
  }

  assign(others: Visits): void {
    this.replace(-1, this.last + 1, others);
  }

  /** Takes a solution's stops and steps. Each visit's origin is its stop. */
  follow(solution: Solution): void {
    const { route, handlings } = solution;
    const { start, end } = this.problem;
    const visits = new Visits();
    const startsOpen = start === ANY && end !== HOME;
    if (startsOpen) visits.push(this.open, NO_STEP, NO_STOP);
    for (let stop = 0, next = 0; stop < route.length; stop++) {
      const isFixedEnd = stop === route.length - 1 && end !== ANY;
      const handles = next < handlings.length && handlings[next].stop === stop;
      if (!isFixedEnd && (!handles || (stop === 0 && !startsOpen))) visits.push(route[stop], NO_STEP, stop);
      while (next < handlings.length && handlings[next].stop === stop)
        visits.push(route[stop], handlings[next++].step, stop);
      if (isFixedEnd) visits.push(route[stop], NO_STEP, stop);
    }
    if (end === ANY) visits.push(this.open, NO_STEP, NO_STOP);
    this.assign(visits);
  }

  /** A ship that stays home has its one stop twice. */
  toSolution(hauls: readonly Haul[], profit: number): Solution {
    const { nodes, steps } = this;
    const route: Int[] = [];
    const handlings: Handling[] = [];
    for (let visit = 0; visit <= this.last; visit++) {
      if (this.beginsStop(visit)) route.push(nodes[visit]);
      if (steps[visit] !== NO_STEP) handlings.push({ stop: route.length - 1, step: steps[visit] });
    }
    if (route.length === 1) route.push(route[0]);
    return { route, handlings, hauls, profit };
  }

  /* inline */ beginsStop(visit: Int): boolean {
    const node = this.nodes[visit];
    return node !== this.open && (visit === 0 || node !== this.nodes[visit - 1]);
  }

  /** A visit at a node: the first from `from` on, going round, if it has several stops. */
  visitAt(node: Int, from: Int): Int {
    const { nodes, last } = this;
    const stops = this.stopsAt[node];
    let visit = this.visitHint[node];
    if (stops === 0) return NO_VISIT;
    if (stops === 1 && visit <= last && nodes[visit] === node) return visit;
    for (visit = from; nodes[visit] !== node; visit = visit === last ? 0 : visit + 1);
    return visit;
  }

  /** Whether the limit on visits may allow one more stop at a node, beside some `added` there already. */
  admits(node: Int, added: Int): boolean {
    const { start, end, visitLimit } = this.problem;
    const isFirst = node === this.firstNode;
    const isLast = node === this.lastNode;
    const mayComeHome =
      (isFirst && end === ANY) ||
      (isLast && start === ANY && end !== HOME) ||
      (isFirst && isLast && this.stopCount > 1);
    return this.stopsAt[node] + added < visitLimit[node] + bit(mayComeHome);
  }

  /** Without windows, this may stand in for `retime` as long as only the times are read. */
  addTime(time: number): void {
    this.time += time;
    this.busyTime = this.time;
    this.isOutOfDate = true;
  }

  retime(): void {
    const { problem, nodes, steps, last, links } = this;
    if (this.done.length <= last) this.makeRoom(nodes.length);
    const { done, departure, linkTime, linkGain } = this;
    const { slots } = links;
    let time: number = 0;
    let stay: number = 0;
    this.busyTime = 0;
    this.gain = 0;
    this.breaches = 0;
    this.firstStopEnd = last - 1;
    for (let visit = 0, stop = 0; visit <= last; visit++) {
      const node = nodes[visit];
      if (this.beginsStop(visit)) {
        const passage = visit === 0 ? 0 : stay + linkTime[visit - 1];
        this.busyTime += passage;
        time = this.ifMet(opening(problem, node, time + passage), time + passage);
        if (stop === 1) this.firstStopEnd = visit - 1;
        stay = stop++ === 0 ? 0 : problem.stay[node];
      }
      if (steps[visit] !== NO_STEP) time = this.handle(steps[visit], time);
      done[visit] = time;
      departure[visit] = time + stay;
      const slot = links.slotOf(node, visit < last ? nodes[visit + 1] : node);
      linkTime[visit] = slots[slot];
      linkGain[visit] = slots[slot + GAIN];
      if (linkGain[visit] === MISSING) this.breaches++;
      else this.gain += linkGain[visit];
    }
    const finalStay = stayAt(problem, this.lastNode, true);
    this.time = time + finalStay;
    this.busyTime += finalStay;
    this.isLatestKnown = false;
    this.isOutOfDate = false;
    this.judgeStops();
    this.tallyHold();
  }

  /** Works out `latest`. */
  lookBack(): void {
    const { problem, nodes, steps, last, open, latest, done, departure, linkTime } = this;
    if (this.isLatestKnown) return;
    this.isLatestKnown = true;
    let limit = problem.maxTime - stayAt(problem, this.lastNode, true);
    for (let visit = last; visit >= 0; visit--) {
      const next = visit < last ? nodes[visit + 1] : open;
      if (next !== open && next !== nodes[visit])
        limit = latestArrival(problem, next, limit) - linkTime[visit] - (departure[visit] - done[visit]);
      if (steps[visit] !== NO_STEP) limit = latestReady(problem, steps[visit], limit);
      latest[visit] = limit;
    }
  }

  /** The stay that a new visit at a node would have, right after some visit. */
  stayAfter(visit: Int, node: Int): number {
    const before = this.nodes[visit];
    if (before === node) return this.departure[visit] - this.done[visit];
    return before === this.open ? 0 : this.problem.stay[node];
  }

  /** When the ship is ready at a node, after a visit elsewhere or at the same node that was done at some time. */
  readyAt(node: Int, from: Int, done: number, stay: number): number {
    if (node === from || node === this.open) return done;
    return opening(this.problem, node, done + stay + this.links.time(from, node));
  }

  /** When a new visit would be done, right after some visit; Infinity if it misses a window. */
  doneAfter(visit: Int, node: Int, step: Int): number {
    const done = this.done[visit];
    const ready = this.readyAt(node, this.nodes[visit], done, this.departure[visit] - done);
    return step === NO_STEP ? ready : stepEnd(this.problem, step, ready);
  }

  /** Whether the route is in time from a visit on, if a visit at `from` comes before that. It needs `lookBack`. */
  resumesAt(visit: Int, from: Int, done: number, stay: number): boolean {
    const node = this.nodes[visit];
    // What was the first stop gets a stay once another comes before it.
    const newStay = visit <= this.firstStopEnd && node !== from ? this.problem.stay[node] : 0;
    const ready = this.readyAt(node, from, done, stay);
    return ready < Infinity && ready + newStay <= this.latest[visit];
  }

  /** Whether a new visit right after some visit keeps every window and the time limit. It needs `lookBack`. */
  fits(visit: Int, node: Int, step: Int): boolean {
    return this.resumesAt(visit + 1, node, this.doneAfter(visit, node, step), this.stayAfter(visit, node));
  }

  /** The same for unloading a contract, where a loading before has changed when the visit is done. */
  fitsUnloading(visit: Int, here: Int, done: number, stay: number, step: Int): boolean {
    const { problem } = this;
    const node = problem.contracts.node[step];
    const end = stepEnd(problem, step, this.readyAt(node, here, done, stay));
    return this.resumesAt(visit + 1, node, end, node === here ? stay : problem.stay[node]);
  }

  /** Chooses the contract that `hasRoomAfter` speaks of. */
  weigh(contract: Int): void {
    const { size, collateral } = this.problem.contracts;
    const resources = this.problem.market.capacity.length;
    this.firstSize = size[contract * resources];
    this.lastSize = size[(contract + 1) * resources - 1];
    this.collateral = collateral[contract];
  }

  /** Whether the room and the cash after a visit would do for one more contract. */
  /* inline */ hasRoomAfter(visit: Int): boolean {
    const { free } = this;
    const at = FREE_TERMS * visit;
    return (
      this.firstSize <= free[at] && this.lastSize <= free[at + LAST_ROOM] && this.collateral <= free[at + FREE_CASH]
    );
  }

  private handle(step: Int, ready: number): number {
    const { contracts } = this.problem;
    const contract = contractOf(step);
    this.busyTime += contracts.duration[step];
    if (!mayCarry(contracts, contract)) this.breaches++;
    else if (!isLoading(step)) this.gain += contracts.reward[contract];
    return this.ifMet(stepEnd(this.problem, step, ready), ready);
  }

  /** A window that is missed is a breach, and the clock goes on without it. */
  private ifMet(time: number, otherwise: number): number {
    if (time < Infinity) return time;
    this.breaches++;
    return otherwise;
  }

  private judgeStops(): void {
    const { problem, firstNode, lastNode, stopCount } = this;
    if (stopCount === 0) {
      this.breaches++;
      return;
    }
    const isHomeTwice = firstNode === lastNode && this.stopsAt[firstNode] > problem.visitLimit[firstNode];
    if (stopCount === 1) {
      // Staying home takes no time, and heeds no window.
      this.breaches = bit(!this.mayIdle);
      this.time = 0;
    }
    this.breaches += this.excessStops - bit(isHomeTwice && stopCount > 1) + greater(0, -this.spareStops);
    if (!allowsEnds(problem, firstNode, lastNode)) this.breaches++;
  }

  private tallyHold(): void {
    const { free, steps, linkGain, last } = this;
    const { contracts, market } = this.problem;
    const resources = market.capacity.length;
    const room = this.trades ? market.capacity : market.room;
    let firstRoom = room[0];
    let lastRoom = room[resources - 1];
    let cash = this.trades ? Infinity : this.problem.cash;
    this.debt = 0;
    for (let visit = 0; visit <= last && contracts.count > 0; visit++) {
      const step = steps[visit];
      if (step !== NO_STEP && mayCarry(contracts, contractOf(step))) {
        const sign: number = isLoading(step) ? -1 : 1;
        firstRoom += sign * contracts.size[contractOf(step) * resources];
        lastRoom += sign * contracts.size[(contractOf(step) + 1) * resources - 1];
        cash += cashFlowOf(contracts, step);
        if (sign < 0 && (firstRoom < 0 || lastRoom < 0)) this.breaches++;
        if (sign < 0 && -cash > this.debt) this.debt = -cash;
      }
      free[FREE_TERMS * visit] = firstRoom;
      free[FREE_TERMS * visit + LAST_ROOM] = lastRoom;
      free[FREE_TERMS * visit + FREE_CASH] = cash;
      const isLeg = visit < last && this.nodes[visit] !== this.nodes[visit + 1];
      if (isLeg && linkGain[visit] !== MISSING) cash += linkGain[visit];
      if (isLeg && -cash > this.debt && this.nodes[visit + 1] !== this.open) this.debt = -cash;
    }
  }

  /** Counts the stops and loadings of some visits in, or out. */
  private count(first: Int, last: Int, change: Int): void {
    const { nodes, steps, stopsAt, coverage, ship } = this;
    const { visitLimit } = this.problem;
    for (let visit = first; visit <= last; visit++) {
      const node = nodes[visit];
      const step = steps[visit];
      if (step !== NO_STEP && isLoading(step)) coverage.countLoading(contractOf(step), ship, change);
      if (!this.beginsStop(visit)) continue;
      if (stopsAt[node] + bit(change > 0) > visitLimit[node]) this.excessStops += change;
      stopsAt[node] += change;
      this.stopCount += change;
      coverage.countStop(node, ship, change);
    }
  }

  private makeRoom(count: Int): void {
    this.linkTime = new Float64Array(count);
    this.linkGain = new Float64Array(count);
    this.done = new Float64Array(count);
    this.departure = new Float64Array(count);
    this.latest = new Float64Array(count);
    this.free = new Float64Array(FREE_TERMS * count);
  }
}
