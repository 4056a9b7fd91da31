// Kernel file: it keeps to the dialect in docs/architecture.md.
import { toInt } from "./numbers.js";
import type { Int } from "./primitives.js";

const WORD: number = 4294967296;
const GOLDEN_WORD: Int = -1640531527;
/** How many values `bits` has. */
export const DRAWS: number = 1073741824;
const PER_DRAW: number = 1 / DRAWS;

/** A seeded source of random numbers: Doty-Humphrey's small fast counting generator, sfc32. */
export class Random {
  /** In a typed array, so that the engine never boxes a word. */
  private readonly state: Int32Array = new Int32Array(4);

  constructor(seed: number) {
    this.reseed(seed);
  }

  reseed(seed: number): void {
    const { state } = this;
    state[0] = GOLDEN_WORD;
    state[1] = toInt(seed - WORD * Math.round(seed / WORD));
    state[2] = toInt(Math.floor(seed / WORD));
    state[3] = 1;
    for (let round = 0; round < 12; round++) this.bits();
  }

  /** 30 random bits. */
  /* inline */ bits(): Int {
    const { state } = this;
    const first = state[0];
    const second = state[1];
    const third = state[2];
    const result = (first + second + state[3]) | 0;
    state[3] += 1;
    state[0] = second ^ (second >>> 9);
    state[1] = third + (third << 3);
    state[2] = ((third << 21) | (third >>> 11)) + result;
    return result >>> 2;
  }

  /** Uniform in [0, 1). */
  next(): number {
    return PER_DRAW * this.bits();
  }

  /** A whole number from 0 to `count - 1`. */
  below(count: Int): Int {
    return toInt(this.next() * count);
  }
}
