// Kernel file: it keeps to the dialect in docs/architecture.md.
import { lesser } from "../../math/numbers.js";
import type { Int } from "../../math/primitives.js";
import { Random } from "../../math/random.js";
import { hashOfLeg, MOST_CACHED_LEGS } from "../problem/leg-cache.js";
import type { Problem } from "../problem/problem.js";

/** A slot holds a link's time, and after it the gain. */
export const GAIN: Int = 1;
/** The gain of a leg that does not exist: a loss that no move accepts. */
export const MISSING: number = -1e200;

const UNKNOWN: number = -1;
const SYMMETRY_SAMPLES = 200;

/** What a leg is thought to earn by trade. */
export interface LegWorth {
  worthOf(from: Int, to: Int): number;
}

/**
 * The links from one visit to the next, each with its time and its gain, which is its worth less its cost. Both are 0
 * within a stop, and at a free end, which is the node `nodeCount`. Links are worked out when first asked for.
 */
export class Links {
  readonly slots: Float64Array;
  /** By slot, where there are too many links to give each its own. */
  private readonly keys: Float64Array;
  private readonly size: Int;
  /** By node, if legs are the same both ways but for the fees: by these alone a reversed string gains more or less. */
  readonly potentials: Float64Array;

  constructor(
    private readonly problem: Problem,
    private readonly worth: LegWorth | null,
    mostSlots: Int,
  ) {
    const size = problem.nodeCount + 1;
    const holdsAll = size <= Math.sqrt(mostSlots);
    const keys = new Float64Array(holdsAll ? 0 : lesser(mostSlots, MOST_CACHED_LEGS));
    this.size = size;
    this.keys = keys;
    this.slots = new Float64Array(2 * (holdsAll ? size * size : keys.length)).fill(UNKNOWN);
    this.potentials = holdsAll && !worth ? potentialsOf(problem) : new Float64Array(0);
  }

  /** Where a link's figures are, until the next one is asked for. */
  /* inline */ slotOf(from: Int, to: Int): Int {
    if (this.keys.length > 0) return this.hashedSlotOf(from, to);
    const slot = 2 * (from * this.size + to);
    if (this.slots[slot] === UNKNOWN) this.fetch(slot, from, to);
    return slot;
  }

  /* inline */ time(from: Int, to: Int): number {
    return this.slots[this.slotOf(from, to)];
  }

  /* inline */ gain(from: Int, to: Int): number {
    return this.slots[this.slotOf(from, to) + GAIN];
  }

  private hashedSlotOf(from: Int, to: Int): Int {
    const { keys } = this;
    const index = hashOfLeg(from, to) & (keys.length - 1);
    const key = (from as number) * this.size + to + 1;
    if (keys[index] !== key) this.fetch(2 * index, from, to);
    keys[index] = key;
    return 2 * index;
  }

  private fetch(slot: Int, from: Int, to: Int): void {
    const { legs, nodeCount } = this.problem;
    const { slots, worth } = this;
    const isLeg = from !== to && from < nodeCount && to < nodeCount;
    const time = isLeg ? legs.time(from, to) : 0;
    slots[slot] = time < Infinity ? time : 0;
    slots[slot + GAIN] = isLeg ? MISSING : 0;
    if (isLeg && time < Infinity) slots[slot + GAIN] = (worth ? worth.worthOf(from, to) : 0) - legs.cost(from, to);
  }
}

/** A sample decides. If it misleads, moves are misjudged, and no plan is wrong for it. */
function potentialsOf(problem: Problem): Float64Array {
  const { legs, nodeCount } = problem;
  const potentials = new Float64Array(nodeCount);
  const random = new Random(0);
  for (let node = 1; node < nodeCount; node++) potentials[node] = legs.cost(node, 0) - legs.cost(0, node);
  for (let sample = 0; sample < SYMMETRY_SAMPLES; sample++) {
    const one = random.below(nodeCount);
    const other = random.below(nodeCount);
    const cost = legs.cost(one, other);
    const skew = Math.abs(legs.cost(other, one) - cost - potentials[other] + potentials[one]);
    const isAlike = skew <= 1e-9 * cost && legs.time(one, other) === legs.time(other, one);
    if (one !== other && !isAlike) return new Float64Array(0);
  }
  return potentials;
}
