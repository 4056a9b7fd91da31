// Kernel file: it keeps to the dialect in docs/architecture.md.
import { bit, type Int } from "../../math/primitives.js";
import type { Random } from "../../math/random.js";
import { loadingOf, mayCarry, unloadingOf } from "../problem/contracts.js";
import { latestArrival, latestReady, opening, stepEnd } from "./clock.js";
import { GAIN, MISSING } from "./links.js";
import { NO_STOP } from "./route.js";
import { NO_VISIT, type TimedRoute } from "./timed-route.js";
import { NO_STEP, Visits } from "./visits.js";

const SETUP_WORK: number = 6;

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
  /** Whether a contract may come between two visits of one stop. That seldom helps. */
  maySplit: boolean = true;
  /** The best place: the visits after which the first and the second new visit go, and what that adds. */
  first: Int = NO_VISIT;
  second: Int = NO_VISIT;
  gain: number = 0;
  addedTime: number = 0;
  addedStops: Int = 0;
  /** What the room costs that it takes. The gain is net of that. */
  roomCharge: number = 0;
  /** Counts the places looked at. */
  work: number = 0;
  private charged: number = 0;
  private merit: number = 0;
  /** By visit, as `surveyUnloadings` leaves them. */
  private detourTime: Float64Array = new Float64Array(0);
  private detourGain: Float64Array = new Float64Array(0);
  private mostMerit: Float64Array = new Float64Array(0);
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
    const { problem, nodes, links, linkTime, linkGain, departure, latest, last } = route;
    const { slots } = links;
    const { timePrice } = this;
    this.charged = 0;
    const lateness = mayBeLate ? Infinity : 0;
    const opens = opening(problem, node, 0);
    const closes = latestArrival(problem, node, problem.maxTime) + lateness;
    const before = this.merit;
    let visit = 0;
    while (visit < last && latest[visit + 1] + lateness < opens) visit++;
    for (; visit < last && !(departure[visit] > closes); visit++) {
      const from = nodes[visit];
      const to = nodes[visit + 1];
      const inward = links.slotOf(from, node);
      let time = slots[inward];
      let gain = slots[inward + GAIN];
      const spare = latest[visit + 1] - departure[visit] + lateness;
      this.work++;
      if (time > spare) continue;
      const outward = links.slotOf(node, to);
      time += slots[outward];
      if (time > spare) continue;
      time -= linkTime[visit];
      gain += slots[outward + GAIN] - linkGain[visit];
      if (gain - timePrice * time <= this.merit || from === node || to === node) continue;
      if (!mayBeLate && (gain < 0.5 * MISSING || !route.fits(visit, node, NO_STEP))) continue;
      const stops = newStopsFor(route, visit, node);
      if (stops <= route.spareStops)
        this.offer(visit, visit, gain, time + problem.stay[node], stops, gain - timePrice * time);
    }
    this.work += SETUP_WORK;
    return this.merit > before;
  }

  /** Says whether the route has a better place. */
  findContract(route: TimedRoute, contract: Int): boolean {
    const { problem, nodes, last, departure, done, latest, links } = route;
    const { contracts } = problem;
    if (!mayCarry(contracts, contract)) return false;
    route.lookBack();
    route.weigh(contract);
    const loading = loadingOf(contract);
    const node = contracts.node[loading];
    const loaded = stepEnd(problem, loading, 0);
    const closes = latestReady(problem, loading, Infinity);
    const before = this.merit;
    let isSurveyed = false;
    let visit = 0;
    for (; visit < last && done[visit] <= closes; visit++) {
      const here = nodes[visit];
      if (loaded > latest[visit + 1] || !route.hasRoomAfter(visit) || this.splitsStop(route, visit, node)) continue;
      if (here !== node && departure[visit] + links.time(here, node) > Math.min(closes, latest[visit + 1])) continue;
      if (!isSurveyed) this.surveyUnloadings(route, contract, visit);
      isSurveyed = true;
      this.findUnloading(route, contract, visit);
    }
    this.work += visit + SETUP_WORK;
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

  /* inline */ private splitsStop(route: TimedRoute, visit: Int, node: Int): boolean {
    const { nodes } = route;
    return !this.maySplit && nodes[visit] === nodes[visit + 1] && nodes[visit] !== node && route.stopCount > 1;
  }

  /** Notes what the detour to unload adds after each visit beyond `first`, and the most merit that any from there on has. */
  private surveyUnloadings(route: TimedRoute, contract: Int, first: Int): void {
    const { nodes, links, last, linkTime, linkGain, departure, latest } = route;
    const { slots } = links;
    if (this.mostMerit.length <= last) this.makeRoom(2 * last);
    const { detourTime, detourGain, mostMerit, timePrice } = this;
    const target = route.problem.contracts.node[unloadingOf(contract)];
    let most = -Infinity;
    mostMerit[last] = most;
    for (let visit = last - 1; visit > first; visit--) {
      detourGain[visit] = MISSING;
      mostMerit[visit] = most;
      if (this.splitsStop(route, visit, target)) continue;
      const inward = links.slotOf(nodes[visit], target);
      const timeIn = slots[inward];
      const gainIn = slots[inward + GAIN];
      const outward = links.slotOf(target, nodes[visit + 1]);
      const time = timeIn + slots[outward];
      if (time > 0 && departure[visit] + time > latest[visit + 1]) continue;
      detourTime[visit] = time - linkTime[visit];
      detourGain[visit] = gainIn + slots[outward + GAIN] - linkGain[visit];
      const merit = detourGain[visit] - timePrice * detourTime[visit];
      if (merit > most) most = merit;
      mostMerit[visit] = most;
    }
    this.work += last - first;
  }

  /** Sails on from a loading after visit `first`, as long as the route keeps its times and has room, and a better place may come. */
  private findUnloading(route: TimedRoute, contract: Int, first: Int): void {
    const { problem, nodes, steps, links, last, linkTime, linkGain, latest } = route;
    const { contracts, market } = problem;
    const { detourTime, detourGain, mostMerit, timePrice } = this;
    const unloading = unloadingOf(contract);
    const origin = contracts.node[loadingOf(contract)];
    const target = contracts.node[unloading];
    const following = nodes[first + 1];
    const roomCharge = (this.roomPrice * contracts.size[contract * market.capacity.length]) / market.capacity[0];
    let gain = contracts.reward[contract] + links.gain(nodes[first], origin) - linkGain[first] - roomCharge;
    let time =
      links.time(nodes[first], origin) -
      linkTime[first] +
      contracts.duration[loadingOf(contract)] +
      contracts.duration[unloading];
    const directGain = gain + links.gain(origin, target) + links.gain(target, following);
    const directTime = time + links.time(origin, target) + links.time(target, following);
    gain += links.gain(origin, following);
    time += links.time(origin, following);
    this.work += SETUP_WORK;
    this.charged = roomCharge;
    const isDirectBetter = directGain - timePrice * directTime > this.merit;
    if (!isDirectBetter && gain - timePrice * time + mostMerit[first + 1] <= this.merit) return;
    let done = route.doneAfter(first, origin, loadingOf(contract));
    let stay = route.stayAfter(first, origin);
    const loadingStops = newStopsFor(route, first, origin);
    if (done === Infinity || loadingStops > route.spareStops) return;
    if (isDirectBetter && route.fitsUnloading(first, origin, done, stay, unloading))
      this.offerIfAllowed(route, first, first, directGain, directTime, newStopsForBoth(route, first, origin, target));
    for (let visit = first + 1, here = origin; visit < last && route.hasRoomAfter(visit); visit++) {
      const next = nodes[visit];
      if (next !== here) {
        done = route.readyAt(next, here, done, stay);
        stay = problem.stay[next];
        gain -= roomCharge;
        this.charged += roomCharge;
      }
      const merit = gain - timePrice * time;
      if (done > latest[visit] || merit + mostMerit[visit] <= this.merit) return;
      if (steps[visit] !== NO_STEP) done = stepEnd(problem, steps[visit], done);
      here = next;
      this.work++;
      if (merit + detourGain[visit] - timePrice * detourTime[visit] <= this.merit || detourGain[visit] === MISSING)
        continue;
      if (route.fitsUnloading(visit, here, done, stay, unloading))
        this.offerIfAllowed(
          route,
          first,
          visit,
          gain + detourGain[visit],
          time + detourTime[visit],
          loadingStops + newStopsFor(route, visit, target),
        );
    }
  }

  private offerIfAllowed(route: TimedRoute, first: Int, second: Int, gain: number, time: number, stops: Int): void {
    if (stops <= route.spareStops && gain > 0.5 * MISSING)
      this.offer(first, second, gain, time, stops, gain - this.timePrice * time);
  }

  private makeRoom(count: Int): void {
    this.detourTime = new Float64Array(count + 1);
    this.detourGain = new Float64Array(count + 1);
    this.mostMerit = new Float64Array(count + 1);
  }

  private offer(first: Int, second: Int, gain: number, time: number, stops: Int, merit: number): void {
    if (merit <= this.merit || this.random.next() < this.blink) return;
    this.roomCharge = this.charged;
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
