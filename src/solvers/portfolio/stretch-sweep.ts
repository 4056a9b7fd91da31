import type { Random } from "../../math/random.js";
import type { Verdict } from "../../model/replay.js";
import type { Allowance } from "../run/allowance.js";
import type { Run } from "../run/run.js";
import { LEAST_PART_MS, searchParts } from "./part.js";
import { Stretch } from "./stretch.js";

const MOST_PART_MS = 200;
/** The time is shared as if for so many sweeps. */
const SWEEPS = 2;
/** The other stretches are searched afresh. */
const POLISHED_SHARE = 0.5;
const LEAST_LEGS = 4;

/** Improves a long voyage piece by piece, so that the work for a move does not grow with its length. */
export class StretchSweep {
  /** Where the next stretches lie, from 0 to 1, the next one last. */
  private places: number[] = [];

  constructor(
    private readonly run: Run,
    private readonly random: Random,
  ) {}

  async work(allowance: Allowance): Promise<void> {
    const { run } = this;
    while (allowance.left() > 0 && run.best && run.best.stops.length > 2 * LEAST_LEGS)
      await this.improve(run.best as Verdict, allowance);
  }

  /** One round: stretches that do not meet, one on each thread. */
  private async improve(plan: Verdict, allowance: Allowance): Promise<void> {
    const { run, random } = this;
    const { instance, problem, threads } = run;
    const legs = plan.stops.length - 1;
    const wanted = Math.ceil(run.parameters.search.stretchStops * (0.7 + 0.6 * random.next()));
    const width = Math.max(LEAST_LEGS, Math.min(wanted, Math.floor(legs / threads.size)));
    const firsts = this.nextFirsts(legs, width);
    // The last comes first, so that putting one back leaves the others where they were.
    const stretches = firsts
      .toSorted((a, b) => b - a)
      .map(
        (first) =>
          new Stretch(
            instance,
            problem,
            plan,
            first,
            first + width,
            first === firsts[0],
            random.next() < POLISHED_SHARE,
          ),
      );
    const evenMs = (allowance.ms * threads.size * width) / (SWEEPS * legs);
    const ms = Math.min(allowance.left(), Math.max(LEAST_PART_MS, Math.min(MOST_PART_MS, evenMs)));
    for (const [turn, better] of (await searchParts(run, threads, stretches, ms, random)).entries())
      if (better) run.offer(stretches[turn].within((run.best as Verdict).stops, better));
  }

  private nextFirsts(legs: number, width: number): number[] {
    const firsts: number[] = [];
    while (firsts.length < this.run.threads.size) {
      if (this.places.length === 0) this.places = this.sweepOf(Math.ceil(legs / width));
      const first = Math.round((this.places.pop() as number) * (legs - width));
      if (firsts.some((other) => Math.abs(other - first) < width)) break;
      firsts.push(first);
    }
    return firsts;
  }

  /** Places that cover a voyage in a random order, after its two ends, which no loop suits. */
  private sweepOf(count: number): number[] {
    const { random } = this;
    const offset = random.next();
    const places = Array.from({ length: count - 1 }, (_, index) => ({
      place: (index + offset) / (count - 1),
      rank: random.next(),
    }));
    return [...places.sort((a, b) => a.rank - b.rank).map(({ place }) => place), 0, 1];
  }
}
