// Kernel file: it keeps to the dialect in docs/architecture.md.
import type { Random } from "../../../math/random.js";

const LEARNING_RATE = 0.05;
/** One lucky move stands for at most this many. */
const HEAVIEST_WEIGHT: number = 20;
/** A move this many levels short is never tried. */
export const REJECTION_FACTOR = 10;

/**
 * An adaptive move filter. Its level is how far short a move may fall by a rough measure and still be valued properly. A few that fall shorter are let through
 * at random, and from those that turn out good it learns how far the measure can be trusted on this problem.
 */
export class MoveFilter {
  level: number = 0;
  private shortfall: number = 0;

  /** The level settles where it shuts out `missRate` of the good moves. */
  constructor(
    private readonly missRate: number,
    private readonly random: Random,
  ) {}

  admits(shortfall: number): boolean {
    const { level } = this;
    this.shortfall = shortfall;
    return shortfall <= level || (shortfall < REJECTION_FACTOR * level && this.random.next() < this.chance());
  }

  /** The move last admitted was good. If it got in by chance, it stands for others that did not. */
  learn(): void {
    const { missRate } = this;
    const missed = this.shortfall > this.level ? Math.min(HEAVIEST_WEIGHT, 1 / this.chance()) : 0;
    this.level *= 1 + LEARNING_RATE * (missed > 0 ? missed * (1 - missRate) : -missRate);
  }

  private chance(): number {
    const ratio = this.level / this.shortfall;
    return ratio * ratio;
  }
}
