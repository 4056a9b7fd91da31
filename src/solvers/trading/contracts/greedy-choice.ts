// Kernel file: it keeps to the dialect in docs/architecture.md.
import { toInt } from "../../../math/numbers.js";
import type { Int } from "../../../math/primitives.js";
import { loadingOf, unloadingOf } from "../../problem/contracts.js";
import { unitsToFill } from "../../problem/market.js";
import type { Problem } from "../../problem/problem.js";
import type { Route } from "../../route/route.js";
import { HaulList } from "../haul-list.js";
import { LoadPlan } from "../load-plan.js";
import type { Carriage } from "../lp/carriages.js";
import type { Timetable } from "./timetable.js";

interface Queued {
  readonly carriage: Int;
  readonly appeal: number;
}

/** Chooses carriages without a linear program: the required first, and then the most rewarding for their room and time. */
export class GreedyChoice {
  readonly choice: Int[] = [];
  /** The last is the next. */
  private readonly queue: Queued[] = [];
  /** By contract. */
  private readonly isCarried: Int32Array;
  /** A plan without trades, for the room and cash that the choice leaves. */
  private readonly plan: LoadPlan;

  /** The timetable has the slack of the bare route. */
  constructor(
    private readonly problem: Problem,
    route: Route,
    private readonly carriages: Carriage[],
    private readonly timetable: Timetable,
    onlyRequired: boolean,
  ) {
    const plan = new LoadPlan(problem, route);
    plan.load(route, new HaulList());
    this.plan = plan;
    this.isCarried = new Int32Array(problem.contracts.count);
    const { reward, required, size } = problem.contracts;
    for (let carriage = 0; carriage < carriages.length; carriage++) {
      const { contract, from, to, timeShare } = carriages[carriage];
      const holds = 1 / unitsToFill(problem.market.capacity, size, contract);
      const use = holds * (to - from) + timeShare * route.last + 1e-9;
      if (required[contract] > 0) this.queue.push({ carriage, appeal: 1e200 / use });
      else if (!onlyRequired) this.queue.push({ carriage, appeal: reward[contract] / use });
    }
    this.queue.sort((a: Queued, b: Queued): Int => toInt(Math.sign(a.appeal - b.appeal)));
  }

  /** Takes one more carriage. Returns false if none is left. */
  step(): boolean {
    const { queue, carriages, timetable, choice } = this;
    while (queue.length > 0) {
      const carriage = (queue.pop() as Queued).carriage;
      const { contract, from, to } = carriages[carriage];
      if (this.isCarried[contract] > 0 || !this.fits(carriages[carriage])) continue;
      choice.push(carriage);
      const isInTime = timetable.assign(carriages, choice);
      if (isInTime) {
        timetable.measureSlack();
        this.isCarried[contract] = 1;
        this.occupy(contract, from, to);
      } else {
        choice.pop();
        timetable.assign(carriages, choice);
      }
      return true;
    }
    return false;
  }

  get hasAllRequired(): boolean {
    const { required } = this.problem.contracts;
    for (let contract = 0; contract < required.length; contract++)
      if (required[contract] > this.isCarried[contract]) return false;
    return true;
  }

  /** For a required contract, trades may yet bring the collateral. */
  private fits(carriage: Carriage): boolean {
    const { contract, from, to } = carriage;
    const { freeRoom, freeCash, stride } = this.plan;
    const { size, collateral, required } = this.problem.contracts;
    const resources = this.problem.market.capacity.length;
    const pledge = required[contract] > 0 ? 0 : collateral[contract];
    for (let leg = from; leg < to; leg++) {
      if (pledge > 0 && pledge > freeCash[leg]) return false;
      for (let resource = 0; resource < resources; resource++)
        if (size[contract * resources + resource] > freeRoom[resource * stride + leg]) return false;
    }
    return this.timetable.mayFit(loadingOf(contract), from) && this.timetable.mayFit(unloadingOf(contract), to);
  }

  private occupy(contract: Int, from: Int, to: Int): void {
    const { freeRoom, freeCash, stride } = this.plan;
    const { size, collateral } = this.problem.contracts;
    const resources = this.problem.market.capacity.length;
    for (let leg = from; leg < to; leg++) {
      freeCash[leg] -= collateral[contract];
      for (let resource = 0; resource < resources; resource++)
        freeRoom[resource * stride + leg] -= size[contract * resources + resource];
    }
  }
}
