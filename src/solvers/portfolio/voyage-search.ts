import { Random } from "../../math/random.js";
import type { Verdict } from "../../model/replay.js";
import type { LoopVerdict } from "../../model/replay-loop.js";
import { routeTime } from "../route/clock.js";
import type { Allowance } from "../run/allowance.js";
import type { Run } from "../run/run.js";
import type { Judged } from "../run/solution-pool.js";
import { ContractsAsGoods } from "./contracts-as-goods.js";
import { LEAST_PART_MS, searchParts } from "./part.js";
import { lapsToSeek, repeatedLoop } from "./repeated-loop.js";
import { Search } from "./search.js";
import { StretchSweep } from "./stretch-sweep.js";

/** From so many stops on a voyage is long; too long for a population; and too long to anneal with its trades. */
const STOPS = { long: 45, veryLong: 80, longest: 250 };
/** The share of a turn that goes to the whole route before its stretches, at those lengths, and with a loop to repeat. */
const WHOLE_SHARE = { long: 0.8, veryLong: 0.7, longest: 0.5, loop: 0.5 };
/** The share of that for a sketch by the legs' gains, or for the way to the loop. */
const OPENING_SHARE = 0.2;
const GOODS_SHARE = 0.75;
/** A turn is spent on stretches only if it has this share of the time that is left: a later one would start afresh. */
const LEAST_TURN_SHARE = 0.3;

/**
 * The search for one ship, whatever the length of its voyage. A long one starts from the best loop or from its legs' gains,
 * and is then improved a stretch at a time.
 */
export class VoyageSearch {
  private readonly whole: Search;
  private readonly random: Random;
  private readonly stretches: StretchSweep;

  constructor(private readonly run: Run) {
    this.whole = new Search(run);
    this.random = new Random(run.seed + 1);
    this.stretches = new StretchSweep(run, this.random);
  }

  async work(allowance: Allowance): Promise<void> {
    const { run, whole } = this;
    await whole.begin(allowance);
    if (ContractsAsGoods.suits(run.problem)) await this.seedByGoods(allowance.part(GOODS_SHARE));
    if (this.isLong) {
      const isLastTurn = allowance.left() >= LEAST_TURN_SHARE * run.budget.msLeft();
      await this.seed((share) => allowance.part(isLastTurn ? share : 1));
      if (isLastTurn) await this.stretches.work(allowance.part(1));
    }
    await whole.work(allowance.part(1));
  }

  finish(allowance: Allowance): Promise<void> {
    return this.whole.finish(allowance);
  }

  /** Moves on fixed rewards take no longer on a long route, and a stretch knows nothing of contracts or of far markets. */
  private get isLong(): boolean {
    const { problem, solution } = this.run;
    const canBeCut = !problem.isCyclic && problem.contracts.count === 0 && this.whole.hasShortHauls;
    return solution !== undefined && canBeCut && this.expectedStops >= STOPS.long;
  }

  /** Of the best route, if it went on to the limits at its pace. */
  private get expectedStops(): number {
    const { problem, solution } = this.run;
    const route = solution?.route ?? [];
    const byTime = (route.length * problem.maxTime) / routeTime(problem, route) || Infinity;
    return this.mayRepeat ? Math.min(problem.maxCalls, byTime) : route.length;
  }

  private get mayRepeat(): boolean {
    return this.run.problem.restocks && this.run.problem.maxVisits > 2;
  }

  private seed(part: (share: number) => Allowance): Promise<void> {
    const { whole, expectedStops } = this;
    if (this.mayRepeat) return this.seedByLoop(part(WHOLE_SHARE.loop));
    if (expectedStops >= STOPS.longest) return whole.anneal(part(WHOLE_SHARE.longest), 1);
    if (expectedStops >= STOPS.veryLong) return whole.anneal(part(WHOLE_SHARE.veryLong), OPENING_SHARE);
    return whole.work(part(WHOLE_SHARE.long));
  }

  private async seedByGoods(allowance: Allowance): Promise<void> {
    const { run, whole, random } = this;
    if (allowance.left() < LEAST_PART_MS) return;
    const part = new ContractsAsGoods(run.instance);
    const parts = Array.from({ length: run.threads.size }, () => part);
    for (const plan of await searchParts(run, run.threads, parts, allowance.left(), random))
      if (plan) await whole.mend(part.restore(plan));
  }

  private async seedByLoop(allowance: Allowance): Promise<void> {
    const { run, whole, random } = this;
    const { instance, problem, threads } = run;
    await whole.work(allowance.part(OPENING_SHARE));
    if (allowance.left() < LEAST_PART_MS) return;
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
}
