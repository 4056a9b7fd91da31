import { Random } from "../../math/random.js";
import type { Verdict } from "../../model/replay.js";
import type { LoopVerdict } from "../../model/replay-loop.js";
import { routeTime } from "../route/clock.js";
import type { Allowance } from "../run/allowance.js";
import type { Run } from "../run/run.js";
import type { Judged } from "../run/solution-pool.js";
import { searchParts } from "./part.js";
import { lapsToSeek, repeatedLoop } from "./repeated-loop.js";
import { Search } from "./search.js";
import { Stretch } from "./stretch.js";

/** A voyage is long from this many stops on. */
const LONG_STOPS = 45;
const STRETCH_MS = { least: 25, most: 200 };
/** A turn is spent on stretches only if it has this share of the time that is left: a later one would start afresh. */
const LEAST_TURN_SHARE = 0.3;

/** The search for a voyage of any length. A long one starts from the best loop, or from its legs' gains, and is then improved a stretch at a time. */
export class VoyageSearch {
  private readonly whole: Search;
  private readonly random: Random;

  constructor(private readonly run: Run) {
    this.whole = new Search(run);
    this.random = new Random(run.seed + 1);
  }

  async work(allowance: Allowance): Promise<void> {
    const { run, whole } = this;
    const { tune } = run.parameters.search;
    await whole.begin(allowance);
    if (!this.isLong) return whole.work(allowance.part(1));
    const isLastTurn = allowance.left() >= LEAST_TURN_SHARE * run.budget.msLeft();
    const seeding = allowance.part(isLastTurn ? tune.seedShare : 1);
    if (run.problem.restocks && run.problem.maxVisits > 2) await this.seedByLoop(seeding);
    else if (this.expectedStops > tune.veryLong) await whole.sketch(seeding);
    else await whole.work(allowance.part(isLastTurn ? tune.wholeShare : 1));
    while (isLastTurn && allowance.left() > 0 && this.plan) await this.improveStretches(allowance);
    if (!this.plan) await whole.work(allowance.part(1));
  }

  finish(allowance: Allowance): Promise<void> {
    return this.whole.finish(allowance);
  }

  /** Moves on fixed rewards take no longer on a long route, and a stretch knows nothing of contracts or of far markets. */
  private get isLong(): boolean {
    const { problem, solution } = this.run;
    const canBeCut = !problem.isCyclic && problem.contracts.count === 0 && this.whole.hasShortHauls;
    return solution !== undefined && canBeCut && this.expectedStops >= LONG_STOPS;
  }

  /** Of the best route, if it went on to the limits at its pace. */
  private get expectedStops(): number {
    const { problem, solution } = this.run;
    const route = solution?.route ?? [];
    const byTime = (route.length * problem.maxTime) / routeTime(problem, route) || Infinity;
    return problem.restocks && problem.maxVisits > 2 ? Math.min(problem.maxCalls, byTime) : route.length;
  }

  /** The best plan, if it sails. */
  private get plan(): Verdict | undefined {
    const best = this.run.best as Verdict | undefined;
    return best && best.stops.length > 3 ? best : undefined;
  }

  private async seedByLoop(allowance: Allowance): Promise<void> {
    const { run, whole, random } = this;
    const { instance, problem, threads } = run;
    await whole.work(allowance.part(run.parameters.search.tune.rampShare));
    const parts = lapsToSeek(instance, problem);
    const loops: (Judged | undefined)[] = [];
    for (const waiting = parts.length < threads.size ? [...parts, ...parts] : parts; waiting.length > 0; ) {
      const ms = allowance.left() / Math.ceil(waiting.length / threads.size);
      loops.push(...(await searchParts(run, threads, waiting.splice(0, threads.size), ms, random)));
    }
    const known = run.best as Verdict | undefined;
    for (const loop of known ? loops : [])
      if (loop) await whole.mend(repeatedLoop(instance, problem, known as Verdict, loop as LoopVerdict));
  }

  /** One round: stretches that do not meet, one on each thread. The ends of a voyage come up most, since no loop suits them. */
  private async improveStretches(allowance: Allowance): Promise<void> {
    const { run, random } = this;
    const { threads } = run;
    const plan = this.plan as Verdict;
    const { tune } = run.parameters.search;
    const legs = plan.stops.length - 1;
    const width = Math.min(Math.ceil(tune.stretchStops * (0.7 + 0.6 * random.next())), Math.floor(legs / threads.size));
    const firsts: number[] = [];
    while (firsts.length < threads.size) {
      if (this.queue.length === 0) this.queue = sweepOf(legs / width, random);
      const first = Math.round((this.queue.pop() as number) * (legs - width));
      if (firsts.some((other) => Math.abs(other - first) < width)) break;
      firsts.push(first);
    }
    const stretches = firsts
      .map((first, turn) => ({
        first,
        stretch: new Stretch(run.instance, run.problem, plan, first, first + width, turn === 0),
      }))
      .sort((a, b) => b.first - a.first)
      .map(({ stretch }) => stretch);
    const evenMs = (allowance.ms * threads.size * width) / (tune.sweeps * legs);
    const ms = Math.min(allowance.left(), Math.max(STRETCH_MS.least, Math.min(STRETCH_MS.most, evenMs)));
    const found = await searchParts(run, threads, stretches, ms, random);
    for (const [turn, better] of found.entries()) {
      const before = run.bestScore;
      const valid = better && run.offer(stretches[turn].within((run.best as Verdict).stops, better));
      if ((globalThis as { TRACE?: boolean }).TRACE)
        console.error(
          "stretch",
          firsts,
          width,
          ms.toFixed(0),
          better?.profit,
          valid,
          run.bestScore - before,
          Math.round(run.budget.msUsed()),
        );
    }
  }

  private queue: number[] = [];
}

/** Places from 0 to 1 that cover a voyage of so many stretches, in a random order but for its two ends, which come last. */
function sweepOf(stretches: number, random: Random): number[] {
  const count = Math.ceil(stretches);
  const offset = random.next();
  const places = Array.from({ length: count - 1 }, (_, index) => ({
    place: (index + offset) / (count - 1),
    rank: random.next(),
  }));
  return [...places.sort((a, b) => a.rank - b.rank).map(({ place }) => place), 0, 1];
}
