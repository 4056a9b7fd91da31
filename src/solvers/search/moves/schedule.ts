// Kernel file: it keeps to the dialect in docs/architecture.md.
import { greater, lesser, toInt } from "../../../math/numbers.js";
import type { Int } from "../../../math/primitives.js";
import { LEG_TIME, type LegCache } from "../../problem/leg-cache.js";
import { ANY, HOME, type Problem } from "../../problem/problem.js";
import { NO_STOP, Route } from "../../route/route.js";
import type { LegGains } from "./leg-gains.js";
import type { SearchSpace } from "./search-space.js";

const TIME = 0;
const GAIN = 1;
const GAPS = 2;
/** Added to one of the above for the same sum over the legs sailed backwards. */
const BACKWARDS = 3;
const REQUIRED = 6;
const SUMS = 7;
const MOST_PIECES = 40;
const NO_NODE: Int = -1;

/**
 * The current route, and a draft of the next one. A draft is a few pieces: segments of the current route, either way
 * round, and new nodes. Running sums over the current route give a draft's totals in constant time.
 * The stops between `low` and `high` may change. Where an end is free, its limit lies beyond the route.
 */
export class Schedule {
  route: Route;
  readonly low: Int;
  high: Int = 0;
  time: number = 0;
  /** The legs' gains less their costs. */
  gain: number = 0;
  /** Legs that do not exist. */
  gaps: Int = 0;
  draftTime: number = 0;
  draftGain: number = 0;
  draftGaps: Int = 0;
  /** After `writeDraft`: the draft, where each stop of the route is in it, and where each of its stops was. */
  draft: Route;
  readonly newStop: Int32Array;
  readonly oldStop: Int32Array;
  /** Whether the last stop is only a copy of a free first one. */
  private readonly closes: boolean;
  private readonly sums: Float64Array;
  /** Pairs of first and last stop; a new node is a pair of -1 and the node. */
  private readonly pieces: Int32Array = new Int32Array(2 * MOST_PIECES);
  private pieceCount: Int = 0;
  private draftLength: Int = 0;
  private draftRequired: Int = 0;
  private head: Int = NO_NODE;
  private tail: Int = NO_NODE;
  private readonly problem: Problem;
  private readonly legs: LegCache;
  private readonly gains: LegGains;

  constructor(space: SearchSpace) {
    const { problem } = space;
    this.problem = problem;
    this.legs = space.legs;
    this.gains = space.gains;
    this.low = problem.start === ANY ? -1 : 0;
    this.closes = problem.start === ANY && problem.end === HOME;
    this.route = new Route(problem);
    this.draft = new Route(problem);
    this.newStop = new Int32Array(problem.mostStops);
    this.oldStop = new Int32Array(problem.mostStops);
    this.sums = new Float64Array(SUMS * (problem.mostStops + 1));
  }

  assign(nodes: readonly Int[]): void {
    this.route.assign(nodes);
    this.sumUp(0);
  }

  /** A stop's node; beyond a free end, the node that a new stop there would be next to. */
  nodeAt(stop: Int): Int {
    const { nodes, last } = this.route;
    return nodes[stop < 0 ? (this.closes ? last - 1 : 0) : lesser(stop, last)];
  }

  /** Starts a draft with the current route up to a stop, which may be `low`. */
  begin(stop: Int): void {
    const { sums } = this;
    const at = SUMS * greater(0, stop);
    this.pieces[0] = 0;
    this.pieces[1] = stop;
    this.pieceCount = stop < 0 ? 0 : 1;
    this.draftLength = stop + 1;
    this.draftTime = sums[at + TIME];
    this.draftGain = sums[at + GAIN];
    this.draftGaps = toInt(sums[at + GAPS]);
    this.draftRequired = toInt(sums[SUMS * (stop + 1) + REQUIRED]);
    this.head = stop < 0 ? NO_NODE : this.route.nodes[0];
    this.tail = stop < 0 ? NO_NODE : this.route.nodes[stop];
  }

  /** Appends the stops from `first` to `last`, if there are any. */
  keep(first: Int, last: Int): void {
    if (first <= last) this.appendSegment(first, last, first, last, 0);
  }

  /** Appends the stops from `last` back to `first`. */
  keepReversed(first: Int, last: Int): void {
    if (first <= last) this.appendSegment(last, first, first, last, BACKWARDS);
  }

  /** Appends a new stop. */
  add(node: Int): void {
    this.link(node);
    this.pieces[2 * this.pieceCount] = -1;
    this.pieces[2 * this.pieceCount++ + 1] = node;
    this.draftLength++;
    this.draftRequired += this.problem.required[node];
    this.tail = node;
  }

  /** Appends the rest of the route from a stop, which may be `high`. Says whether the draft's length and required stops can be right. */
  finish(stop: Int): boolean {
    const { problem, closes } = this;
    this.keep(stop, closes ? this.route.last - 1 : this.route.last);
    if (this.draftLength < 2) return false;
    if (closes) this.add(this.head);
    if (!problem.isCyclic) this.draftTime -= problem.stay[this.tail];
    return (
      this.draftRequired >= problem.requiredCount && this.draftLength <= lesser(problem.maxCalls + 2, problem.mostStops)
    );
  }

  /** Says whether the draft keeps the rules on visits. */
  writeDraft(): boolean {
    const { draft, pieces, newStop, oldStop } = this;
    const { nodes, last } = this.route;
    const unchanged = pieces[0] === 0 ? lesser(pieces[1] + 1, draft.last) : 0;
    let kept = 0;
    newStop.fill(NO_STOP, 0, last + 1);
    for (; kept < unchanged && draft.nodes[kept] === nodes[kept]; kept++) {
      newStop[kept] = kept;
      oldStop[kept] = kept;
    }
    while (draft.last >= kept) draft.pop();
    for (let piece = 0; piece < this.pieceCount; piece++) {
      const first = pieces[2 * piece];
      const final = pieces[2 * piece + 1];
      if (first < 0) this.write(final, NO_STOP);
      else if (first <= final)
        for (let stop = piece === 0 ? first + kept : first; stop <= final; stop++) this.write(nodes[stop], stop);
      else for (let stop = first; stop >= final; stop--) this.write(nodes[stop], stop);
    }
    if (this.closes && oldStop[0] === 0) newStop[last] = draft.last;
    if (this.closes) oldStop[draft.last] = this.problem.isCyclic ? oldStop[0] : oldStop[0] === 0 ? last : NO_STOP;
    return draft.close().keepsVisitRules();
  }

  /** Makes the written draft the current route. */
  adoptDraft(): void {
    const previous = this.route;
    this.route = this.draft;
    this.draft = previous;
    this.sumUp(this.pieces[0] === 0 ? this.pieces[1] : 0);
  }

  private write(node: Int, oldStop: Int): void {
    const { draft } = this;
    draft.push(node);
    this.oldStop[draft.last] = oldStop;
    if (oldStop !== NO_STOP) this.newStop[oldStop] = draft.last;
  }

  private appendSegment(entry: Int, exit: Int, low: Int, high: Int, way: Int): void {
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
    if (tail === NO_NODE) {
      this.head = node;
      return;
    }
    const slot = legs.slotOf(tail, node);
    const time = legs.slots[slot + LEG_TIME];
    this.draftTime += this.problem.stay[node];
    if (time === Infinity) {
      this.draftGaps++;
      return;
    }
    this.draftTime += time;
    this.draftGain += this.gains.netInSlot(slot, tail, node);
  }

  /** Entry `stop` sums the legs up to that stop with its stay, and the required nodes before it. */
  private sumUp(lastUnchanged: Int): void {
    const { sums, problem } = this;
    const { nodes, last } = this.route;
    sums[SUMS + REQUIRED] = problem.required[nodes[0]];
    for (let stop = lastUnchanged + 1; stop <= last; stop++) {
      const at = SUMS * stop;
      this.sumLeg(at, nodes[stop - 1], nodes[stop]);
      this.sumLeg(at + BACKWARDS, nodes[stop], nodes[stop - 1]);
      sums[at + SUMS + REQUIRED] = sums[at + REQUIRED] + problem.required[nodes[stop]];
    }
    this.high = problem.end === ANY ? last + 1 : last;
    this.time = sums[SUMS * last + TIME] - (problem.isCyclic ? 0 : problem.stay[nodes[last]]);
    this.gain = sums[SUMS * last + GAIN];
    this.gaps = toInt(sums[SUMS * last + GAPS]);
  }

  private sumLeg(at: Int, from: Int, to: Int): void {
    const { sums, legs } = this;
    const slot = legs.slotOf(from, to);
    const time = legs.slots[slot + LEG_TIME];
    const exists = time < Infinity;
    sums[at + TIME] = sums[at - SUMS + TIME] + this.problem.stay[to] + (exists ? time : 0);
    sums[at + GAIN] = sums[at - SUMS + GAIN] + (exists ? this.gains.netInSlot(slot, from, to) : 0);
    sums[at + GAPS] = sums[at - SUMS + GAPS] + (exists ? 0 : 1);
  }
}
