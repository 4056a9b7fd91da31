import { greater, lesser } from "../../../math/numbers.js";
import type { Int } from "../../../math/primitives.js";
import type { Random } from "../../../math/random.js";
import { ABOARD, type CoreProblem } from "../../problem/problem.js";
import type { Route } from "../../problem/route.js";
import type { Haul } from "../../problem/solution.js";
import { HaulList } from "../../trading/haul-list.js";
import { Stevedore } from "../../trading/greedy-loader.js";
import { Stowage } from "../../trading/load-plan.js";
import { Valuer } from "./evaluator.js";

/** Up to this share of the hauls over a changed leg stay on board. */
const MOST_KEPT = 0.45;
/** The chance that a haul which stays gives up some of its units. */
const TRIM_CHANCE = 0.5;
const MOST_RETRADED_LEGS = 4;
/** A new haul begins and ends within this many stops of a change. */
const LONGEST_REACH = 6;

/**
 * Values a route by whole-unit trades: it keeps the current route's hauls, and makes new ones only around the legs that
 * changed. The value is always one that the route can earn, and with luck its best.
 */
export class UnitValuer extends Valuer {
  /** In the last trial. */
  changedLegs: Int = 0;

  private readonly stowage: Stowage;
  private readonly stevedore: Stevedore;
  private readonly accepted: HaulList = new HaulList();
  /** By stop: how many of the legs before it are to be stowed anew. */
  private readonly changedBefore: Int32Array;

  constructor(
    private readonly problem: CoreProblem,
    private readonly random: Random,
  ) {
    super();
    const stowage = new Stowage(problem);
    this.stowage = stowage;
    this.stevedore = new Stevedore(stowage, random);
    this.changedBefore = new Int32Array(problem.nodeCount + 1);
  }

  start(route: Route, hauls: readonly Haul[]): number {
    this.iterations += route.last >> 2;
    return this.startFrom(route, this.accepted.assign(hauls));
  }

  startFrom(route: Route, hauls: HaulList): number {
    this.stevedore.stow(route, hauls);
    this.accept(route);
    return this.value();
  }

  /** With the draft equal to the current route, this tries other trades on a few random legs. */
  trial(current: Route, draft: Route, _cutoff: number): number {
    const { changedBefore, random } = this;
    const first = current === draft ? random.below(draft.last + 1) - 1 : 0;
    const after = current === draft ? greater(1, first + 1 + random.below(MOST_RETRADED_LEGS)) : 0;
    for (let leg = 0; leg < draft.last; leg++) {
      const stop = current.stopOf[draft.nodes[leg]];
      const changed = stop < 0 || current.nodes[stop + 1] !== draft.nodes[leg + 1] || (leg >= first && leg < after);
      changedBefore[leg + 1] = changedBefore[leg] + (changed ? 1 : 0);
    }
    changedBefore[draft.last + 1] = changedBefore[draft.last];
    this.changedLegs = greater(1, changedBefore[draft.last]);
    this.iterations++;
    this.unloadChanged(draft, current === draft ? 1 : MOST_KEPT);
    this.reloadChanged(draft);
    return this.value();
  }

  accept(_route: Route): void {
    this.accepted.copyFrom(this.stowage.hauls);
  }

  reject(): void {}

  stow(route: Route): Stowage {
    this.stowage.load(this.accepted, route);
    this.stowage.measure(route);
    return this.stowage;
  }

  /** Takes off most of the hauls that cross a changed leg. */
  private unloadChanged(route: Route, mostKept: number): void {
    const { stowage, changedBefore, random } = this;
    const { node } = this.problem.market;
    const { hauls } = stowage;
    const keepChance = mostKept * random.next();
    stowage.load(this.accepted, route);
    for (let index = hauls.count - 1; index >= 0; index--) {
      const origin = node[hauls.ask[index]];
      const to = route.stopOf[node[hauls.bid[index]]];
      const crosses =
        origin === ABOARD ? changedBefore[to + 1] > 0 : changedBefore[to] > changedBefore[route.stopOf[origin]];
      if (!crosses) continue;
      const units = hauls.units[index];
      if (random.next() >= keepChance) stowage.changeUnmeasured(index, -units);
      else if (random.next() < TRIM_CHANCE)
        stowage.changeUnmeasured(index, -Math.ceil(units * random.next() * random.next()));
    }
    stowage.measure(route);
  }

  private reloadChanged(route: Route): void {
    const { stevedore, changedBefore } = this;
    const reach = 1 + this.random.below(LONGEST_REACH);
    stevedore.sellCargo(route);
    for (let first = 0; first < route.last; first++) {
      if (changedBefore[first + 1] === changedBefore[first]) continue;
      let last = first;
      while (changedBefore[last + 2] > changedBefore[last + 1]) last++;
      stevedore.mend(route, last);
      stevedore.fill(route, greater(0, first - 1), lesser(route.last - 1, last + 1), reach);
      first = last;
    }
    // Less profit here may leave a later purchase without cash.
    stevedore.mend(route, route.last);
    if (stevedore.lastLightened >= 0) stevedore.fill(route, stevedore.firstLightened, stevedore.lastLightened, reach);
  }

  private value(): number {
    this.debt = this.stowage.shortfall();
    return this.stowage.profit;
  }
}
