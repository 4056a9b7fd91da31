// Kernel file: it keeps to the dialect in docs/architecture.md.
import type { Int } from "../../math/primitives.js";
import { ArcGains } from "../bounds/arc-gains.js";
import type { ArcScan } from "../bounds/arcs.js";
import type { LegRelaxation } from "../bounds/leg-relaxation.js";
import { isCycleRatio, Multipliers, needsClosure } from "../bounds/multipliers.js";
import { WalkDp } from "../bounds/walk-dp.js";
import { ANY, type Problem } from "../problem/problem.js";

const MOST_NODES_WITH_VARIATIONS: Int = 120;
/** A variation raises the worth of cash to this power. */
const DEARER_CASH = 1.6;
/** The tables of so many entries are kept, for all anchors together. */
const MOST_KEPT_ENTRIES: number = 5_000_000;

/** The walk tables that bound the rest of a route. A round trip from a free start has its own for each first node, its anchor. */
export class CompletionTables {
  private readonly gains: ArcGains;
  private readonly byAnchor: Map<Int, WalkDp[]> = new Map<Int, WalkDp[]>();
  private variations: Multipliers[] = [];
  private areGainsStale: boolean = true;

  constructor(
    private readonly problem: Problem,
    private readonly scan: ArcScan,
    legs: LegRelaxation,
    private readonly multipliers: Multipliers,
  ) {
    this.gains = new ArcGains(problem, legs, multipliers, scan.arcs);
  }

  /** Call this after a change of the multipliers. A loop's time is priced at no more than `rate`, so that a table can show that no loop beats that. */
  reset(rate: number): void {
    const { multipliers, problem } = this;
    multipliers.closure.fill(0);
    if (problem.isCyclic) multipliers.perTime = Math.min(multipliers.perTime, rate);
    this.variations = [multipliers];
    if (problem.nodeCount <= MOST_NODES_WITH_VARIATIONS) this.addVariations();
    if (problem.isCyclic && multipliers.perTime < rate) this.addVariation().perTime = rate;
    this.byAnchor.clear();
    this.areGainsStale = true;
  }

  /** The tables for routes from a node. They must have been prepared. */
  from(first: Int): WalkDp[] {
    return this.byAnchor.get(this.anchorOf(first)) as WalkDp[];
  }

  /** Does the next piece of work on the tables for routes from a node, and returns it; 0 if they are ready. */
  prepare(first: Int): number {
    const { gains, scan } = this;
    if (!scan.isDone) return scan.step();
    const before = gains.work;
    if (this.areGainsStale) gains.forget();
    this.areGainsStale = false;
    if (!gains.isReady) {
      gains.prepareNext();
      return 1 + gains.work - before;
    }
    if (!this.byAnchor.has(this.anchorOf(first))) this.begin(this.anchorOf(first));
    const tables = this.from(first);
    if (tables[0].isFilled) return 0;
    for (let index = 0; index < tables.length; index++) tables[index].fillStep();
    return 1 + gains.work - before;
  }

  private begin(anchor: Int): void {
    const { byAnchor, variations, problem } = this;
    const tables: WalkDp[] = [];
    for (let index = 0; index < variations.length; index++) {
      tables.push(new WalkDp(problem, this.scan.relaxation, this.gains, variations[index]));
      tables[index].begin(anchor);
    }
    if ((byAnchor.size as number) * tables.length * tables[0].best.length > MOST_KEPT_ENTRIES) byAnchor.clear();
    byAnchor.set(anchor, tables);
  }

  private anchorOf(first: Int): Int {
    return needsClosure(this.problem) ? first : ANY;
  }

  /** Multipliers that suit the whole route suit its last stops less well, so these are tried too. */
  private addVariations(): void {
    const { cashWorth } = this.multipliers;
    if (!isCycleRatio(this.problem)) {
      const unpriced = this.addVariation();
      unpriced.visit.fill(0);
      unpriced.visitBonus.fill(0);
      unpriced.pricesStock = false;
      unpriced.hasConstant = false;
    }
    if (cashWorth[cashWorth.length - 1] === 1) return;
    this.addVariation().cashWorth.fill(1);
    const dearer = this.addVariation();
    for (let left = 0; left < cashWorth.length; left++) dearer.cashWorth[left] = cashWorth[left] ** DEARER_CASH;
  }

  private addVariation(): Multipliers {
    const { multipliers } = this;
    const copy = new Multipliers(this.problem, multipliers.cashWorth.length - 1).copyFrom(multipliers);
    this.variations.push(copy);
    return copy;
  }
}
