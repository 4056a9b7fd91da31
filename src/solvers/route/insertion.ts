// Kernel file: it keeps to the dialect in docs/architecture.md.
import { bit, type Int } from "../../math/primitives.js";
import type { Random } from "../../math/random.js";
import { loadingOf, mayCarry, unloadingOf } from "../problem/contracts.js";
import { latestArrival, latestReady, stepEnd } from "./clock.js";
import { GAIN, MISSING } from "./links.js";
import { NO_STOP } from "./route.js";
import { NO_VISIT, type TimedRoute } from "./timed-route.js";
import { NO_STEP, Visits } from "./visits.js";

/**
 * Finds the best place on any of some routes for a call at a node, or for a contract's two steps. A place's merit is what
 * its links gain, less prices on time and on room. Each search must beat the best since `begin`.
 */
export class Insertion {
  timePrice: number = 0;
  /** For a whole hold over one leg. */
  roomPrice: number = 0;
  /** The chance of passing over a place. */
  blink: number = 0;
  /** The best place: the visits after which the first and the second new visit go, and what that adds. */
  first: Int = NO_VISIT;
  second: Int = NO_VISIT;
  gain: number = 0;
  addedTime: number = 0;
  addedStops: Int = 0;
  /** Counts the places looked at. */
  work: number = 0;
  private merit: number = 0;
  private readonly added: Visits = new Visits();

  constructor(private readonly random: Random) {}

  begin(): void {
    this.first = NO_VISIT;
    this.merit = -Infinity;
  }

  /** Says whether the route has a better place. With `mayBeLate`, times and missing legs rule none out. */
  findCall(route: TimedRoute, node: Int, mayBeLate: boolean): boolean {
    if (!route.admits(node, 0) || route.spareStops <= 0) return false;
    route.lookBack();
    const { nodes, links, linkTime, linkGain, departure, latest, last } = route;
    const { slots } = links;
    const { timePrice } = this;
    const closing = mayBeLate ? Infinity : latestArrival(route.problem, node, route.problem.maxTime);
    const before = this.merit;
    let visit = 0;
    for (; visit < last && departure[visit] <= closing; visit++) {
      const from = nodes[visit];
      const to = nodes[visit + 1];
      let slot = links.slotOf(from, node);
      let time = slots[slot];
      let gain = slots[slot + GAIN];
      slot = links.slotOf(node, to);
      time += slots[slot];
      gain += slots[slot + GAIN];
      if (departure[visit] + time > latest[visit + 1] && !mayBeLate) continue;
      time -= linkTime[visit];
      gain -= linkGain[visit];
      if (gain - timePrice * time <= this.merit || from === node || to === node) continue;
      if (!mayBeLate && (gain < 0.5 * MISSING || !route.fits(visit, node, NO_STEP))) continue;
      const stops = newStopsFor(route, visit, node);
      if (stops <= route.spareStops) this.offer(visit, visit, gain, time, stops, gain - timePrice * time);
    }
    this.work += visit + 1;
    if (this.merit > before) this.addedTime += route.problem.stay[node];
    return this.merit > before;
  }

  /** Says whether the route has a better place. */
  findContract(route: TimedRoute, contract: Int): boolean {
    const { problem, nodes, last, departure } = route;
    const { contracts } = problem;
    if (!mayCarry(contracts, contract)) return false;
    route.lookBack();
    const loading = loadingOf(contract);
    const node = contracts.node[loading];
    const closing = latestReady(problem, loading, Infinity);
    const before = this.merit;
    let visit = 0;
    for (; visit < last && route.done[visit] <= closing; visit++) {
      if (nodes[visit] !== node && departure[visit] + route.links.time(nodes[visit], node) > route.latest[visit + 1])
        continue;
      if (route.hasRoomFor(visit, contract)) this.findUnloading(route, contract, visit);
    }
    this.work += visit + 1;
    return this.merit > before;
  }

  insertCall(route: TimedRoute, node: Int): void {
    this.insert(route, this.first, node, NO_STEP);
    route.retime();
  }

  insertContract(route: TimedRoute, contract: Int): void {
    const { node } = route.problem.contracts;
    this.insert(route, this.second, node[unloadingOf(contract)], unloadingOf(contract));
    this.insert(route, this.first, node[loadingOf(contract)], loadingOf(contract));
    route.retime();
  }

  /** Sails on from a loading after visit `first`, as long as the route keeps its times and has room. */
  private findUnloading(route: TimedRoute, contract: Int, first: Int): void {
    const { problem, nodes, steps, links, last, linkTime, linkGain } = route;
    const { contracts, market } = problem;
    const unloading = unloadingOf(contract);
    const target = contracts.node[unloading];
    const roomCharge = (this.roomPrice * contracts.size[contract * market.capacity.length]) / market.capacity[0];
    let here = contracts.node[loadingOf(contract)];
    let done = route.doneAfter(first, here, loadingOf(contract));
    let stay = route.stayAfter(first, here);
    const loadingStops = newStopsFor(route, first, here);
    if (done === Infinity || loadingStops > route.spareStops) return;
    let gain = contracts.reward[contract] + links.gain(nodes[first], here) - roomCharge;
    let time = links.time(nodes[first], here) + contracts.duration[loadingOf(contract)] + contracts.duration[unloading];
    for (let visit = first; visit < last; visit++) {
      const next = nodes[visit + 1];
      const fullGain = gain + links.gain(here, target) + links.gain(target, next) - linkGain[visit];
      const fullTime = time + links.time(here, target) + links.time(target, next) - linkTime[visit];
      const merit = fullGain - this.timePrice * fullTime;
      this.work += 3;
      if (merit > this.merit && fullGain > 0.5 * MISSING) {
        const end = stepEnd(problem, unloading, route.readyAt(target, here, done, stay));
        const stops =
          visit > first
            ? loadingStops + newStopsFor(route, visit, target)
            : newStopsForBoth(route, first, here, target);
        if (
          stops <= route.spareStops &&
          route.resumesAt(visit + 1, target, end, target === here ? stay : problem.stay[target])
        )
          this.offer(first, visit, fullGain, fullTime, stops, merit);
      }
      if (visit + 1 === last || !route.hasRoomFor(visit + 1, contract)) return;
      done = route.readyAt(next, here, done, stay);
      if (done > route.latest[visit + 1]) return;
      if (steps[visit + 1] !== NO_STEP) done = stepEnd(problem, steps[visit + 1], done);
      if (visit === first) {
        gain += links.gain(here, next) - linkGain[visit];
        time += links.time(here, next) - linkTime[visit];
      }
      if (next !== here) {
        stay = problem.stay[next];
        gain -= roomCharge;
      }
      here = next;
    }
  }

  private offer(first: Int, second: Int, gain: number, time: number, stops: Int, merit: number): void {
    if (this.blink > 0 && this.random.next() < this.blink) return;
    this.first = first;
    this.second = second;
    this.gain = gain;
    this.addedTime = time;
    this.addedStops = stops;
    this.merit = merit;
  }

  private insert(route: TimedRoute, after: Int, node: Int, step: Int): void {
    this.added.clear().push(node, step, NO_STOP);
    route.replace(after, after + 1, this.added);
  }
}

const TOO_MANY: Int = 1 << 30;

/** The stops that a visit right after another adds: none if it joins one, and two if it splits one. */
function newStopsFor(route: TimedRoute, visit: Int, node: Int): Int {
  const { nodes } = route;
  if (nodes[visit] === node || nodes[visit + 1] === node) return 0;
  return route.admits(node, 0) ? 1 + stopsOfSplit(route, visit) : TOO_MANY >> 1;
}

/** The same for two visits in a row, at different nodes. */
function newStopsForBoth(route: TimedRoute, visit: Int, one: Int, other: Int): Int {
  const joinsBefore = route.nodes[visit] === one;
  const joinsAfter = route.nodes[visit + 1] === other;
  if ((!joinsBefore && !route.admits(one, 0)) || (!joinsAfter && !route.admits(other, 0))) return TOO_MANY;
  return bit(!joinsBefore) + bit(!joinsAfter) + stopsOfSplit(route, visit);
}

/** A ship that stays home always may come back to it. */
function stopsOfSplit(route: TimedRoute, visit: Int): Int {
  const node = route.nodes[visit];
  if (node !== route.nodes[visit + 1] || node === route.open) return 0;
  return route.stopCount === 1 || route.admits(node, 0) ? 1 : TOO_MANY >> 2;
}
