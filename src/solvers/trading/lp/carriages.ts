// Kernel file: it keeps to the dialect in docs/architecture.md.
import { grownInts } from "../../../math/numbers.js";
import type { Int } from "../../../math/primitives.js";
import { ROUNDING_ERROR } from "../../../math/tolerance.js";
import type { Problem } from "../../problem/problem.js";

/** A way to carry a contract on a route: the stops at which it is loaded and unloaded. */
export interface Carriage {
  readonly contract: Int;
  readonly from: Int;
  readonly to: Int;
  /** Its two steps' share of the time that the legs and stays leave. */
  readonly timeShare: number;
}

/** The carriages among which a linear program chooses, beside its hauls. A contract's own stand together. */
export class Carriages {
  readonly isOpen: Int32Array;
  /** By contract: 1 if one of its carriages must be chosen. */
  readonly isDue: Int32Array;

  constructor(
    private readonly problem: Problem,
    readonly list: Carriage[],
  ) {
    this.isOpen = new Int32Array(list.length).fill(1);
    this.isDue = grownInts(problem.contracts.required, problem.contracts.count);
  }

  /** The index after the last carriage of the same contract. */
  afterContractOf(index: Int): Int {
    const { list } = this;
    let after = index + 1;
    while (after < list.length && list[after].contract === list[index].contract) after++;
    return after;
  }

  /** What a carriage gains at prices of cash by stop, and of room by stop and resource. The first stop's are at `first`. */
  worth(index: Int, cashPrice: Float64Array, roomPrice: Float64Array, first: Int, timePrice: number): number {
    const { reward, collateral, size } = this.problem.contracts;
    const resources = this.problem.market.capacity.length;
    const { contract, timeShare } = this.list[index];
    const from = first + this.list[index].from;
    const to = first + this.list[index].to;
    const income = reward[contract] * cashPrice[to];
    let outlay = collateral[contract] * (cashPrice[from] - cashPrice[to]) + timeShare * timePrice;
    for (let resource = 0; resource < resources; resource++)
      outlay +=
        size[contract * resources + resource] *
        (roomPrice[from * resources + resource] - roomPrice[to * resources + resource]);
    return income - outlay + ROUNDING_ERROR * (income + outlay);
  }
}
