// Kernel file: it keeps to the dialect in docs/architecture.md.
import { copyInts, type Int } from "../../../math/primitives.js";
import { Shortlist } from "../../../math/shortlist.js";
import { contractOf, isLoading, loadingOf, unloadingOf } from "../../problem/contracts.js";
import type { Problem } from "../../problem/problem.js";
import type { Host } from "../../runtime/host.js";

const LIST_LENGTH = 64;
/** A contract's list is chosen from about so many others. */
const POOL_SIZE = 400;
/** How much a difference between two windows counts beside the time between two ports. */
const WINDOW_WEIGHT = 0.5;
const NONE: Int32Array = new Int32Array(0);

/** For ruin and recreate: the nodes nearest to a node, and the contracts most like a contract. A list is made when first asked for. */
export class Related {
  /** The steps at a node are `steps` from `firstStep[node]` up to the next node's. */
  readonly firstStep: Int32Array;
  readonly steps: Int32Array;
  private readonly byNode: Int32Array[] = [];
  private readonly byContract: Int32Array[] = [];
  private readonly likest: Shortlist = new Shortlist(LIST_LENGTH);

  constructor(
    private readonly host: Host,
    private readonly problem: Problem,
  ) {
    const { nodeCount, contracts } = problem;
    const firstStep = new Int32Array(nodeCount + 2);
    const steps = new Int32Array(contracts.node.length);
    for (let step = 0; step < steps.length; step++) firstStep[contracts.node[step] + 2]++;
    for (let node = 0; node < nodeCount; node++) firstStep[node + 2] += firstStep[node + 1];
    for (let step = 0; step < steps.length; step++) steps[firstStep[contracts.node[step] + 1]++] = step;
    this.firstStep = firstStep;
    this.steps = steps;
    for (let node = 0; node < nodeCount; node++) this.byNode.push(NONE);
    for (let contract = 0; contract < contracts.count; contract++) this.byContract.push(NONE);
  }

  nodesNear(node: Int): Int32Array {
    if (this.byNode[node] === NONE) this.byNode[node] = this.host.nearest(node, LIST_LENGTH, true);
    return this.byNode[node];
  }

  contractsLike(contract: Int): Int32Array {
    if (this.byContract[contract] === NONE) this.byContract[contract] = this.listFor(contract);
    return this.byContract[contract];
  }

  private listFor(contract: Int): Int32Array {
    const { likest, firstStep, steps } = this;
    const origin = this.problem.contracts.node[loadingOf(contract)];
    const near = this.nodesNear(origin);
    likest.length = 0;
    for (let rank = -1, seen = 0; rank < near.length && seen < POOL_SIZE; rank++) {
      const node = rank < 0 ? origin : near[rank];
      for (let at = firstStep[node]; at < firstStep[node + 1] && seen < POOL_SIZE; at++) {
        const other = contractOf(steps[at]);
        if (!isLoading(steps[at]) || other === contract) continue;
        likest.offer(
          other,
          this.apart(loadingOf(contract), loadingOf(other)) + this.apart(unloadingOf(contract), unloadingOf(other)),
        );
        seen++;
      }
    }
    const list = new Int32Array(likest.length);
    copyInts(likest.items, list, likest.length);
    return list;
  }

  private apart(step: Int, other: Int): number {
    const { node, earliest } = this.problem.contracts;
    const time = node[step] === node[other] ? 0 : this.problem.legs.time(node[step], node[other]);
    return time + WINDOW_WEIGHT * Math.abs(earliest[step] - earliest[other]);
  }
}
