// Kernel file: it keeps to the dialect in docs/architecture.md.
import type { Int } from "../../math/primitives.js";
import { Shortlist } from "../../math/shortlist.js";
import { Arcs } from "./arcs.js";
import { NO_ARC, type WalkDp } from "./walk-dp.js";

/** An arc stays for this many full passes after it was last among the best. */
const TENURE: Int = 8;
const PERMANENT: Int = 1 << 30;

/** The arcs on which most rounds are made: each node's quickest, and those that the last few full passes chose. */
export class WorkingSet {
  readonly arcs: Arcs;
  /** By arc of the full set: the passes for which it stays. */
  private readonly tenure: Int32Array;

  constructor(
    private readonly all: Arcs,
    arcsPerNode: Int,
  ) {
    const nodeCount = all.firstFinal.length;
    const tenure = new Int32Array(all.count);
    const quickest = new Shortlist(arcsPerNode);
    for (let node = 0; node < nodeCount; node++) {
      keepQuickest(all, all.first[node], all.firstFinal[node], quickest, tenure);
      keepQuickest(all, all.firstFinal[node], all.first[node + 1], quickest, tenure);
    }
    const arcs = new Arcs(nodeCount);
    arcs.select(all, tenure);
    this.tenure = tenure;
    this.arcs = arcs;
  }

  renew(full: WalkDp): void {
    const { tenure } = this;
    const { bestArc, secondArc } = full;
    for (let arc = 0; arc < tenure.length; arc++) if (tenure[arc] > 0) tenure[arc]--;
    for (let state = 0; state < bestArc.length; state++) {
      this.keep(bestArc[state]);
      this.keep(secondArc[state]);
    }
    this.arcs.select(this.all, tenure);
  }

  private keep(arc: Int): void {
    if (arc !== NO_ARC && this.tenure[arc] < TENURE) this.tenure[arc] = TENURE;
  }
}

function keepQuickest(all: Arcs, first: Int, after: Int, quickest: Shortlist, tenure: Int32Array): void {
  quickest.length = 0;
  for (let arc = first; arc < after; arc++) quickest.offer(arc, all.time[arc]);
  for (let rank = 0; rank < quickest.length; rank++) tenure[quickest.items[rank]] = PERMANENT;
}
