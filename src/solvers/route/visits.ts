// Kernel file: it keeps to the dialect in docs/architecture.md.
import { grownInts } from "../../math/numbers.js";
import type { Int } from "../../math/primitives.js";

/** The step of a visit that handles no contract. */
export const NO_STEP: Int = -1;

/** Visits in reusable arrays. A visit is a node, with one step of a contract or none. Those in a row at one node make one stop. */
export class Visits {
  nodes: Int32Array = new Int32Array(16);
  steps: Int32Array = new Int32Array(16);
  /** The stop that a visit was part of when the route's trades were last chosen, or `NO_STOP`. */
  origins: Int32Array = new Int32Array(16);
  last: Int = -1;

  /* inline */ push(node: Int, step: Int, origin: Int): void {
    const visit = ++this.last;
    if (visit === this.nodes.length) this.reserve(visit + 1);
    this.nodes[visit] = node;
    this.steps[visit] = step;
    this.origins[visit] = origin;
  }

  pushFrom(other: Visits, visit: Int): void {
    this.push(other.nodes[visit], other.steps[visit], other.origins[visit]);
  }

  clear(): Visits {
    this.last = -1;
    return this;
  }

  copyFrom(other: Visits): void {
    this.clear().splice(-1, 0, other);
  }

  /** Puts other visits in the place of those between two. */
  splice(before: Int, after: Int, other: Visits): void {
    const count = other.last + 1;
    const shift = before + 1 + count - after;
    const end = this.last + 1;
    this.reserve(end + shift);
    spliceInts(this.nodes, before + 1, after, end, other.nodes, count);
    spliceInts(this.steps, before + 1, after, end, other.steps, count);
    spliceInts(this.origins, before + 1, after, end, other.origins, count);
    this.last += shift;
  }

  private reserve(count: Int): void {
    if (count <= this.nodes.length) return;
    this.nodes = grownInts(this.nodes, 2 * count);
    this.steps = grownInts(this.steps, 2 * count);
    this.origins = grownInts(this.origins, 2 * count);
  }
}

function spliceInts(values: Int32Array, first: Int, after: Int, end: Int, source: Int32Array, count: Int): void {
  if (first + count !== after) values.copyWithin(first + count, after, end);
  for (let index = 0; index < count; index++) values[first + index] = source[index];
}
