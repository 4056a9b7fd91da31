// Kernel file: it keeps to the dialect in docs/architecture.md.
import type { Int } from "../../../math/primitives.js";
import { loadingOf, unloadingOf } from "../../problem/contracts.js";
import type { Problem } from "../../problem/problem.js";
import type { Route } from "../../route/route.js";
import { WORK_PER_STEP } from "../exact/route-search.js";
import { HaulList } from "../haul-list.js";
import { type Carriage, Carriages } from "../lp/carriages.js";
import { DualBound } from "../lp/dual-bound.js";
import { RouteLp } from "../lp/route-lp.js";
import type { Timetable } from "./timetable.js";

const NONE: Int = -1;
const WHOLE = 1e-6;
/** A basis gathers rounding error with each pivot, so it is begun anew after this many nodes. */
const NODES_PER_BASIS: Int = 200;

/** The side of a branch that is still to be searched. */
interface OpenBranch {
  readonly carriage: Int;
  readonly takes: boolean;
  readonly bound: number;
  readonly closedCount: Int;
  readonly takenCount: Int;
}

/**
 * Depth-first branch and bound over a route's carriages: each is taken or not. The route's linear program, with the open
 * ones as columns, gives the bounds. The tree stops at each choice that the program makes whole, for its trades to be found.
 */
export class CarriageTree {
  isDone: boolean = false;
  /** Whether the last step came to a new `choice`. The timetable then holds it. */
  hasChoice: boolean = false;
  choice: Int[] = [];
  /** Bounds the plans of the present node, and so of its choice. */
  nodeBound: number = Infinity;
  private carriages: Carriages;
  private readonly lp: RouteLp;
  private readonly dual: DualBound;
  private readonly branches: OpenBranch[] = [];
  /** The carriages that have been taken, and those that have been closed, in turn. */
  private readonly taken: Int[] = [];
  private readonly closed: Int[] = [];
  /** By carriage: 1 if it is taken, and how much of it the program carries. */
  private isTaken: Int32Array = new Int32Array(0);
  private share: Float64Array = new Float64Array(0);
  /** By leg and resource: what the taken leave of the hold. */
  private readonly room: Float64Array;
  private readonly noHauls: HaulList = new HaulList();
  private hasTried: boolean = false;
  private nodes: Int = 0;

  constructor(
    private readonly problem: Problem,
    private readonly route: Route,
    private readonly timetable: Timetable,
  ) {
    const lp = new RouteLp(problem, route);
    lp.workLimit = WORK_PER_STEP;
    this.lp = lp;
    this.dual = new DualBound(lp);
    this.carriages = lp.program.carriages;
    this.room = new Float64Array(problem.mostStops * problem.market.capacity.length);
  }

  /** Bounds the plans that are left, but for those of choices already made. */
  get bound(): number {
    if (this.isDone) return -Infinity;
    return this.branches.length > 0 ? this.branches[0].bound : this.nodeBound;
  }

  /** Whether a node's linear program is half solved. */
  get isPaused(): boolean {
    return this.lp.isPaused;
  }

  /** Begins with the carriages of a new route. */
  setCarriages(list: Carriage[]): void {
    this.carriages = new Carriages(this.problem, list);
    this.lp.program.carriages = this.carriages;
    this.lp.isPaused = false;
    this.isTaken = new Int32Array(list.length);
    this.share = new Float64Array(list.length);
    this.taken.length = 0;
    this.closed.length = 0;
    this.nodes = 0;
  }

  /** Begins a search of the choices that differ from `kept` only in carriages that use a leg from `first` up to `after`. */
  begin(kept: readonly Int[], first: Int, after: Int): void {
    const { list, isOpen } = this.carriages;
    this.undo(0, 0);
    this.branches.length = 0;
    this.nodeBound = Infinity;
    this.isDone = false;
    this.hasTried = false;
    for (let at = 0; at < kept.length; at++)
      if (list[kept[at]].to <= first || list[kept[at]].from >= after) this.take(kept[at]);
    for (let index = 0; index < list.length; index++)
      if (isOpen[index] > this.isTaken[index] && (list[index].to <= first || list[index].from >= after))
        this.close(index);
  }

  /** Works on one node. Returns its work. */
  step(cutoff: number): number {
    const { lp, dual, route } = this;
    const work = 50 * (this.carriages.list.length + route.last + route.slotCount);
    this.hasChoice = false;
    if (!lp.isPaused && !this.closeMisfits()) {
      this.backtrack(cutoff);
      return work;
    }
    const value = lp.isPaused ? lp.resume() : this.solve();
    if (lp.isPaused) return lp.work;
    dual.read(value, route.last);
    this.nodeBound = Math.min(this.nodeBound, dual.profit);
    if (this.nodeBound <= cutoff) this.backtrack(cutoff);
    else this.split(cutoff);
    return work + lp.work;
  }

  private solve(): number {
    const { lp } = this;
    return this.nodes++ % NODES_PER_BASIS === 0 || !lp.isSettled ? lp.solve(this.route, this.noHauls) : lp.reconsider();
  }

  /** Closes the carriages that have no room or time beside the taken. Returns false if that leaves no plan. */
  private closeMisfits(): boolean {
    const { timetable, isTaken } = this;
    const { list, isOpen } = this.carriages;
    const { required, requiredCount } = this.problem.contracts;
    if (!timetable.assign(list, this.taken)) return false;
    timetable.measureSlack();
    this.measureRoom();
    let requiredLeft = requiredCount;
    for (let index = 0, counted = NONE; index < list.length; index++) {
      if (isOpen[index] > isTaken[index] && !this.mayFit(list[index])) this.close(index);
      if (isOpen[index] === 0 || list[index].contract === counted) continue;
      counted = list[index].contract;
      requiredLeft -= required[counted];
    }
    return requiredLeft === 0;
  }

  private measureRoom(): void {
    const { room, taken } = this;
    const { capacity } = this.problem.market;
    const { size } = this.problem.contracts;
    const resources = capacity.length;
    const legs = this.route.last;
    room.fill(0, 0, (legs + 1) * resources);
    for (let resource = 0; resource < resources; resource++) {
      room[resource] = capacity[resource];
      for (let at = 0; at < taken.length; at++) {
        const { contract, from, to } = this.carriages.list[taken[at]];
        room[from * resources + resource] -= size[contract * resources + resource];
        room[to * resources + resource] += size[contract * resources + resource];
      }
    }
    for (let at = resources; at < legs * resources; at++) room[at] += room[at - resources];
  }

  private mayFit(carriage: Carriage): boolean {
    const { contract, from, to } = carriage;
    const { timetable, room } = this;
    const resources = this.problem.market.capacity.length;
    for (let resource = 0; resource < resources; resource++) {
      const size = this.problem.contracts.size[contract * resources + resource];
      for (let leg = from; size > 0 && leg < to; leg++) if (size > room[leg * resources + resource]) return false;
    }
    return timetable.mayFit(loadingOf(contract), from) && timetable.mayFit(unloadingOf(contract), to);
  }

  private split(cutoff: number): void {
    const { share, isTaken } = this;
    const { list, isOpen } = this.carriages;
    this.closeByReducedCost(cutoff);
    this.lp.readCarriages(share);
    const whole: Int[] = [];
    let isFractional = false;
    let requiredLeft = this.problem.contracts.requiredCount;
    for (let index = 0, counted = NONE; index < list.length; index++) {
      if (isOpen[index] === 0) continue;
      if (isTaken[index] > 0 || (share[index] > 1 - WHOLE && list[index].contract !== counted)) {
        whole.push(index);
        counted = list[index].contract;
        requiredLeft -= this.problem.contracts.required[counted];
      } else if (share[index] > WHOLE) {
        isFractional = true;
      }
    }
    const isInTime = this.timetable.assign(list, whole);
    if (isInTime && !isFractional && requiredLeft === 0 && !(this.hasTried && isSame(whole, this.choice))) {
      this.choice = whole;
      this.hasChoice = true;
      this.hasTried = true;
      return;
    }
    const carriage = this.branchingCarriage(isInTime);
    if (carriage === NONE) {
      this.backtrack(cutoff);
      return;
    }
    const takes = share[carriage] > WHOLE;
    const { taken, closed, nodeBound } = this;
    this.branches.push({
      carriage,
      takes: !takes,
      bound: nodeBound,
      closedCount: closed.length,
      takenCount: taken.length,
    });
    if (takes) this.take(carriage);
    else this.close(carriage);
  }

  private closeByReducedCost(cutoff: number): void {
    const { dual, carriages } = this;
    for (let first = 0, after = 0; first < carriages.list.length; first = after) {
      after = carriages.afterContractOf(first);
      const others = dual.profit - dual.worthOfContract(first, after);
      for (let index = first; index < after; index++)
        if (carriages.isOpen[index] > this.isTaken[index] && others + dual.worthOfCarriage(index) <= cutoff)
          this.close(index);
    }
  }

  /** The most rewarding of those that cost time, if the whole ones are late; else of those in part; else of any left. */
  private branchingCarriage(isInTime: boolean): Int {
    const { share, isTaken, timetable } = this;
    const { list, isOpen } = this.carriages;
    let best = NONE;
    let bestRank = -1;
    let bestReward: number = 0;
    for (let index = 0; index < list.length; index++) {
      if (isOpen[index] === isTaken[index]) continue;
      const { contract, from, to } = list[index];
      let rank = share[index] <= WHOLE ? 0 : share[index] > 1 - WHOLE ? 1 : 2;
      if (rank === 1 && !isInTime)
        rank = timetable.isFreeAt(loadingOf(contract), from) && timetable.isFreeAt(unloadingOf(contract), to) ? 3 : 4;
      const reward = this.problem.contracts.reward[contract] * (rank > 0 ? share[index] : 1);
      if (rank < bestRank || (rank === bestRank && reward <= bestReward)) continue;
      best = index;
      bestRank = rank;
      bestReward = reward;
    }
    return best;
  }

  private backtrack(cutoff: number): void {
    const { branches } = this;
    while (branches.length > 0 && branches[branches.length - 1].bound <= cutoff) branches.pop();
    this.isDone = branches.length === 0;
    if (this.isDone) return;
    const branch = branches.pop() as OpenBranch;
    this.undo(branch.takenCount, branch.closedCount);
    this.nodeBound = branch.bound;
    if (branch.takes) this.take(branch.carriage);
    else this.close(branch.carriage);
  }

  private take(carriage: Int): void {
    const { list, isOpen, isDue } = this.carriages;
    const { contract } = list[carriage];
    this.taken.push(carriage);
    this.isTaken[carriage] = 1;
    isDue[contract] = 1;
    for (
      let other = this.carriages.afterContractOf(carriage) - 1;
      other >= 0 && list[other].contract === contract;
      other--
    )
      if (other !== carriage && isOpen[other] > 0) this.close(other);
  }

  private close(carriage: Int): void {
    this.closed.push(carriage);
    this.carriages.isOpen[carriage] = 0;
  }

  private undo(takenCount: Int, closedCount: Int): void {
    const { list, isOpen, isDue } = this.carriages;
    while (this.closed.length > closedCount) isOpen[this.closed.pop() as Int] = 1;
    while (this.taken.length > takenCount) {
      const carriage = this.taken.pop() as Int;
      this.isTaken[carriage] = 0;
      isDue[list[carriage].contract] = this.problem.contracts.required[list[carriage].contract];
    }
  }
}

function isSame(one: readonly Int[], other: readonly Int[]): boolean {
  for (let at = 0; at < one.length && at < other.length; at++) if (one[at] !== other[at]) return false;
  return one.length === other.length;
}
