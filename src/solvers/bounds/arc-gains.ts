import type { Problem } from "../problem/compiled.js";
import type { Arcs } from "./arcs.js";
import { type LegRelaxation, plainTerms } from "./leg-relaxation.js";

/** The rates at which a leg's gain is computed. It is convex in the rate, so a chord between two never falls short. */
const INTERESTS = Float64Array.of(1, 1.02, 1.05, 1.1, 1.17, 1.27, 1.4, 1.6, 1.9, 2.4, 3.2, 5, 10, 100);
const UNKNOWN = -1;
/** A table's index is four times its rate, plus these. */
const WITH_STOCK = 1;
const FROM_START = 2;

/** What the load on each arc gains, for one set of transfer prices. Each gain is computed when first needed. */
export class ArcGains {
  /** Goods weighed so far. */
  work = 0;
  private readonly tables: (Float64Array | undefined)[] = new Array(4 * INTERESTS.length + 4).fill(undefined);
  private readonly terms = plainTerms();
  private starting = { node: -1, prices: new Float64Array(0) as Float64Array };

  constructor(
    private readonly problem: Problem,
    private readonly legs: LegRelaxation,
    readonly arcs: Arcs,
  ) {}

  forget(): void {
    for (const table of this.tables) table?.fill(UNKNOWN);
    this.starting.node = -1;
  }

  /** The rate below an interest, and the share of the next one in the chord. */
  static chordOf(interest: number): { rate: number; share: number } {
    const rate = Math.max(
      0,
      INTERESTS.findLastIndex((known) => known <= interest),
    );
    return {
      rate,
      share:
        rate + 1 < INTERESTS.length
          ? Math.max(0, interest - INTERESTS[rate]) / (INTERESTS[rate + 1] - INTERESTS[rate])
          : 0,
    };
  }

  /** `stockWeight` is from 0 to 1. The gain is convex in that too. */
  of(from: number, arc: number, rate: number, stockWeight: number, isFirstLeg: boolean): number {
    const table = 4 * rate + (isFirstLeg ? FROM_START : 0);
    if (stockWeight === 0) return this.lookUp(table, from, arc);
    const priced = stockWeight * this.lookUp(table + WITH_STOCK, from, arc);
    return stockWeight === 1 ? priced : priced + (1 - stockWeight) * this.lookUp(table, from, arc);
  }

  private lookUp(index: number, from: number, arc: number): number {
    const gain = this.tables[index]?.[arc] ?? UNKNOWN;
    return gain === UNKNOWN ? this.compute(index, from, arc) : gain;
  }

  private compute(index: number, from: number, arc: number): number {
    const { terms, legs, arcs } = this;
    if (index & FROM_START && this.starting.node !== from)
      this.starting = { node: from, prices: legs.startingPrices(from) };
    terms.interest = INTERESTS[index >> 2];
    terms.stockWeight = index & WITH_STOCK;
    terms.aboard = index & FROM_START ? this.starting.prices : undefined;
    terms.endsEmpty = arc >= arcs.firstFinal[from] && !this.problem.isLoop;
    this.work += 3 * legs.goods.length;
    const table = this.tables[index] ?? new Float64Array(arcs.to.length).fill(UNKNOWN);
    this.tables[index] = table;
    table[arc] = legs.gain(from, arcs.to[arc], terms);
    return table[arc];
  }
}
