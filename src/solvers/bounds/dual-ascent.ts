// Kernel file: it keeps to the dialect in docs/architecture.md.
import { grownFloats } from "../../math/numbers.js";
import type { Int } from "../../math/primitives.js";
import { endFrom, type Problem } from "../problem/problem.js";
import type { Arcs } from "./arcs.js";
import { NONE } from "./offer-table.js";
import type { ShoppingList } from "./shopping-list.js";

/**
 * Wong's dual ascent, as a start for the transfer prices of a shopping list. Each good has a set of nodes that a route
 * must enter to trade it at its present price. Outside of the set its price worsens, as far as the legs across the
 * border cost more than all goods gain on them. The set then grows, until it reaches an end of the voyage.
 */
export class DualAscent {
  /** By pair of nodes: the cost of going there and back, less what the prices pay for that. */
  private readonly slack: Float64Array;
  /** By good: its nodes, those of its set first, and the size of the set. That is 0 once it has reached an end. */
  private readonly nodes: Int32Array;
  private readonly inside: Int32Array;
  /** By good: the price outside of its set. */
  private readonly level: Float64Array;
  /** The good with the smallest set, or `NONE`. */
  private next: Int = NONE;

  constructor(
    private readonly problem: Problem,
    private readonly list: ShoppingList,
    arcs: Arcs,
    private readonly most: Float64Array,
    private readonly transfer: Float64Array,
  ) {
    const { nodeCount } = problem;
    const slack = new Float64Array(nodeCount * nodeCount).fill(Infinity);
    for (let from = 0; from < nodeCount; from++)
      for (let arc = arcs.first[from]; arc < arcs.first[from + 1]; arc++)
        slack[from * nodeCount + arcs.to[arc]] = arcs.cost[arc];
    for (let from = 0; from < nodeCount; from++) {
      for (let to = 0; to < from; to++) {
        const there = slack[from * nodeCount + to];
        const back = slack[to * nodeCount + from];
        slack[from * nodeCount + to] = there + back < Infinity ? there + back : 2 * Math.min(there, back);
        slack[to * nodeCount + from] = slack[from * nodeCount + to];
      }
    }
    this.slack = slack;
    this.nodes = new Int32Array(most.length * nodeCount);
    this.inside = new Int32Array(most.length);
    this.level = grownFloats(list.clearingPrice, most.length);
    for (let good = 0; good < most.length; good++) {
      for (let node = 0; node < nodeCount; node++) this.nodes[good * nodeCount + node] = node;
      if (list.side[good] !== 0) this.grow(good);
    }
    this.chooseNext();
  }

  get isDone(): boolean {
    return this.next === NONE;
  }

  /** Returns its work. */
  step(): number {
    const good = this.next;
    const before = this.inside[good];
    this.grow(good);
    if (this.inside[good] === before) this.raise(good);
    this.chooseNext();
    return 2 * before * this.problem.nodeCount;
  }

  private chooseNext(): void {
    const { inside } = this;
    this.next = NONE;
    for (let good = 0; good < inside.length; good++)
      if (inside[good] > 0 && (this.next === NONE || inside[good] < inside[this.next])) this.next = good;
  }

  /** Takes in the nodes that trade at the present price, and those to which no slack is left. */
  private grow(good: Int): void {
    const { nodes, slack, list, problem } = this;
    const { nodeCount, start } = problem;
    const first = good * nodeCount;
    let border = first + this.inside[good];
    for (let at = border; at < first + nodeCount; at++)
      if (this.marginOf(good, list.priceAt(nodes[at], good)) <= 0) this.swap(at, border++);
    for (let member = first; member < border; member++) {
      if (nodes[member] === start || nodes[member] === endFrom(problem, start)) border = first;
      for (let at = border; border > first && at < first + nodeCount; at++)
        if (slack[nodes[member] * nodeCount + nodes[at]] <= 0) this.swap(at, border++);
    }
    const isOpen = border > first && this.marginOf(good, list.reservePrice[good]) > 0;
    for (let at = first + this.inside[good]; at < first + nodeCount; at++)
      this.transfer[nodes[at] * this.level.length + good] = this.level[good];
    this.inside[good] = isOpen ? border - first : 0;
  }

  /** Worsens the price outside of the set, until a leg has no slack left or another node trades at it. */
  private raise(good: Int): void {
    const { nodes, slack, list } = this;
    const { nodeCount } = this.problem;
    const first = good * nodeCount;
    const border = first + this.inside[good];
    let nextPrice = list.reservePrice[good];
    let width = Infinity;
    for (let at = border; at < first + nodeCount; at++) {
      const price = list.priceAt(nodes[at], good);
      if (this.marginOf(good, price) < this.marginOf(good, nextPrice)) nextPrice = price;
      for (let member = first; member < border; member++)
        width = Math.min(width, slack[nodes[member] * nodeCount + nodes[at]]);
    }
    const toNextPrice = this.marginOf(good, nextPrice) * this.most[good];
    this.level[good] =
      toNextPrice <= width ? nextPrice : this.level[good] + (list.side[good] * width) / this.most[good];
    width = Math.min(width, toNextPrice);
    for (let member = first; member < border; member++) {
      for (let at = border; at < first + nodeCount; at++) {
        slack[nodes[member] * nodeCount + nodes[at]] -= width;
        slack[nodes[at] * nodeCount + nodes[member]] -= width;
      }
    }
  }

  /** By how much a price is worse than a good's present one. */
  private marginOf(good: Int, price: number): number {
    return this.list.side[good] * (price - this.level[good]);
  }

  private swap(one: Int, other: Int): void {
    const node = this.nodes[one];
    this.nodes[one] = this.nodes[other];
    this.nodes[other] = node;
  }
}
