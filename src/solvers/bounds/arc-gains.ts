import type { Problem } from "../problem/compiled.js";
import type { Arcs } from "./arcs.js";
import { type LegRelaxation, plainTerms } from "./leg-relaxation.js";

/** The rates at which a leg's gain is computed. It is convex in the rate, so a chord between two never falls short. */
export const INTERESTS = Float64Array.of(1, 1.02, 1.05, 1.1, 1.17, 1.27, 1.4, 1.6, 1.9, 2.4, 3.2, 5, 10, 100);
export const UNKNOWN = -1;
/** A table's index is its rate times the last of these, plus the others. */
export const WITH_STOCK = 1;
export const FROM_START = 2;
export const PER_RATE = 4;

/** What the load on each arc gains, for one set of transfer prices. Each gain is computed when first needed. */
export class ArcGains {
  /** Goods weighed so far. */
  work = 0;
  private readonly tables: Float64Array[] = Array.from(
    { length: PER_RATE * INTERESTS.length },
    () => new Float64Array(0),
  );
  private readonly terms = plainTerms();
  private starting = { node: -1, prices: new Float64Array(0) as Float64Array };

  constructor(
    private readonly problem: Problem,
    private readonly legs: LegRelaxation,
    readonly arcs: Arcs,
  ) {}

  forget(): void {
    for (const table of this.tables) if (table.length > 0) table.fill(UNKNOWN);
    this.starting.node = -1;
  }

  /** By arc: the gain, or `UNKNOWN` until `compute` has filled it in. */
  table(index: number): Float64Array {
    if (this.tables[index].length === 0) this.tables[index] = new Float64Array(this.arcs.to.length).fill(UNKNOWN);
    return this.tables[index];
  }

  compute(index: number, from: number, arc: number): void {
    const { terms, legs, arcs } = this;
    if (index & FROM_START && this.starting.node !== from)
      this.starting = { node: from, prices: legs.startingPrices(from) };
    terms.interest = INTERESTS[Math.floor(index / PER_RATE)];
    terms.stockWeight = index & WITH_STOCK;
    terms.aboard = index & FROM_START ? this.starting.prices : undefined;
    terms.endsEmpty = arc >= arcs.firstFinal[from] && !this.problem.isLoop;
    this.work += 3 * legs.goods.length;
    this.tables[index][arc] = legs.gain(from, arcs.to[arc], terms);
  }
}
