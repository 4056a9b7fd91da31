import type { Int } from "../../math/primitives.js";

/** Units bought under one offer and sold under another. */
export interface Haul {
  readonly ask: Int;
  readonly bid: Int;
  readonly units: number;
}

/** A plan in a problem's terms. */
export interface Solution {
  readonly route: readonly Int[];
  readonly hauls: readonly Haul[];
  readonly profit: number;
}
