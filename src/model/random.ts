/** A seeded source of random numbers: Doty-Humphrey's small fast counting generator, sfc32. */
export class Random {
  /** In a typed array, so that the engine never boxes a word. */
  private readonly state = new Int32Array(4);

  constructor(seed: number) {
    this.reseed(seed);
  }

  reseed(seed: number): void {
    this.state.set([0x9e3779b9, seed, Math.floor(seed / 2 ** 32), 1]);
    for (let round = 0; round < 12; round++) this.bits();
  }

  /** 30 random bits. */
  bits(): number {
    const { state } = this;
    const result = (state[0] + state[1] + state[3]) | 0;
    state[3] += 1;
    state[0] = state[1] ^ (state[1] >>> 9);
    state[1] = state[2] + (state[2] << 3);
    state[2] = ((state[2] << 21) | (state[2] >>> 11)) + result;
    return result >>> 2;
  }

  /** Uniform in [0, 1). */
  next(): number {
    return this.bits() / 0x40000000;
  }

  /** A whole number from 0 to `count - 1`. */
  below(count: number): number {
    return (this.next() * count) | 0;
  }
}
