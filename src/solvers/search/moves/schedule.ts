import { toInt } from "../../../math/numbers.js";
import type { Int } from "../../../math/primitives.js";
import { LEG_TIME, type LegCache } from "../../kernel/leg-cache.js";
import type { CoreProblem } from "../../problem/problem.js";
import { Route } from "../../problem/route.js";
import type { Guides } from "./search-space.js";
import type { LegGains } from "./leg-gains.js";

const TIME = 0;
const GAIN = 1;
const GAPS = 2;
/** Added to one of the above for the same sum over the legs sailed backwards. */
const BACKWARDS = 3;
const REQUIRED = 6;
const SUMS = 7;

const MOST_PIECES = 32;

/**
 * The current route, and a draft of the next one. A draft is a few pieces: stretches of the current route, either way
 * round, and new nodes. Running sums over the current route give a draft's totals in constant time.
 */
export class Tour {
  route: Route;
  /** The draft written out, after `writeDraft`. */
  draft: Route;

  time: number = 0;
  /** The legs' gains less their costs. */
  gain: number = 0;
  /** Legs that do not exist. */
  gaps: Int = 0;
  draftTime: number = 0;
  draftGain: number = 0;
  draftGaps: Int = 0;

  private readonly sums: Float64Array;
  /** Pairs of first and last stop; a new node is a pair of -1 and the node. */
  private readonly pieces: Int32Array = new Int32Array(2 * MOST_PIECES);
  private pieceCount: Int = 0;
  private draftLength: Int = 0;
  private draftRequired: Int = 0;
  private tail: Int = 0;

  private readonly problem: CoreProblem;
  private readonly legs: LegCache;
  private readonly gains: LegGains;

  constructor(guides: Guides) {
    const { problem } = guides;
    this.problem = problem;
    this.legs = guides.legs;
    this.gains = guides.gains;
    this.route = new Route(problem);
    this.draft = new Route(problem);
    this.sums = new Float64Array(SUMS * (problem.nodeCount + 1));
  }

  assign(nodes: readonly Int[]): void {
    this.route.assign(nodes);
    this.sumUp(0);
  }

  /** Starts a draft with the current route up to a stop. */
  begin(stop: Int): void {
    const at = SUMS * stop;
    this.pieces[0] = 0;
    this.pieces[1] = stop;
    this.pieceCount = 1;
    this.draftLength = stop + 1;
    this.draftTime = this.sums[at + TIME];
    this.draftGain = this.sums[at + GAIN];
    this.draftGaps = toInt(this.sums[at + GAPS]);
    this.draftRequired = toInt(this.sums[at + SUMS + REQUIRED]);
    this.tail = this.route.nodes[stop];
  }

  /** Appends the stops from `first` to `last`, if there are any. */
  keep(first: Int, last: Int): void {
    if (first <= last) this.appendStretch(first, last, first, last, 0);
  }

  /** Appends the stops from `last` back to `first`. */
  keepReversed(first: Int, last: Int): void {
    if (first <= last) this.appendStretch(last, first, first, last, BACKWARDS);
  }

  /** Appends a node that is not on the route. */
  add(node: Int): void {
    this.link(node);
    this.pieces[2 * this.pieceCount] = -1;
    this.pieces[2 * this.pieceCount++ + 1] = node;
    this.draftLength++;
    this.draftRequired += this.problem.required[node];
    this.tail = node;
  }

  /** Appends the rest of the route from a stop, and says whether the draft keeps its required nodes and stop limit. */
  finish(stop: Int): boolean {
    this.keep(stop, this.route.last);
    return this.draftRequired === this.problem.requiredCount && this.draftLength - 2 <= this.problem.maxCalls;
  }

  writeDraft(): Route {
    const { draft, pieces } = this;
    const { nodes } = this.route;
    draft.clear();
    for (let piece = 0; piece < this.pieceCount; piece++) {
      const first = pieces[2 * piece];
      const last = pieces[2 * piece + 1];
      if (first < 0) draft.push(last);
      else if (first <= last) for (let stop = first; stop <= last; stop++) draft.push(nodes[stop]);
      else for (let stop = first; stop >= last; stop--) draft.push(nodes[stop]);
    }
    return draft;
  }

  /** Makes the written draft the current route. */
  adoptDraft(): void {
    const previous = this.route;
    this.route = this.draft;
    this.draft = previous;
    this.sumUp(this.pieces[1]);
  }

  private appendStretch(entry: Int, exit: Int, low: Int, high: Int, way: Int): void {
    const { sums } = this;
    const from = SUMS * low;
    const to = SUMS * high;
    this.link(this.route.nodes[entry]);
    this.pieces[2 * this.pieceCount] = entry;
    this.pieces[2 * this.pieceCount++ + 1] = exit;
    this.draftLength += high - low + 1;
    this.draftTime += sums[to + way + TIME] - sums[from + way + TIME];
    this.draftGain += sums[to + way + GAIN] - sums[from + way + GAIN];
    this.draftGaps += toInt(sums[to + way + GAPS] - sums[from + way + GAPS]);
    this.draftRequired += toInt(sums[to + SUMS + REQUIRED] - sums[from + REQUIRED]);
    this.tail = this.route.nodes[exit];
  }

  private link(node: Int): void {
    const { legs, tail } = this;
    const slot = legs.slotOf(tail, node);
    const time = legs.slots[slot + LEG_TIME];
    if (time === Infinity) {
      this.draftGaps++;
      return;
    }
    this.draftTime += time;
    this.draftGain += this.gains.netInSlot(slot, tail, node);
  }

  /** Entry `stop` sums the legs up to that stop, and the required nodes before it. */
  private sumUp(lastUnchanged: Int): void {
    const { sums } = this;
    const { nodes, last } = this.route;
    for (let stop = lastUnchanged + 1; stop <= last; stop++) {
      const at = SUMS * stop;
      this.sumLeg(at, nodes[stop - 1], nodes[stop]);
      this.sumLeg(at + BACKWARDS, nodes[stop], nodes[stop - 1]);
      sums[at + SUMS + REQUIRED] = sums[at + REQUIRED] + this.problem.required[nodes[stop]];
    }
    this.time = sums[SUMS * last + TIME];
    this.gain = sums[SUMS * last + GAIN];
    this.gaps = toInt(sums[SUMS * last + GAPS]);
  }

  private sumLeg(at: Int, from: Int, to: Int): void {
    const { sums, legs } = this;
    const slot = legs.slotOf(from, to);
    const time = legs.slots[slot + LEG_TIME];
    const exists = time < Infinity;
    sums[at + TIME] = sums[at - SUMS + TIME] + (exists ? time : 0);
    sums[at + GAIN] = sums[at - SUMS + GAIN] + (exists ? this.gains.netInSlot(slot, from, to) : 0);
    sums[at + GAPS] = sums[at - SUMS + GAPS] + (exists ? 0 : 1);
  }
}
