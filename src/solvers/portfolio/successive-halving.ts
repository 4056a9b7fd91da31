import { scoreOfSolution } from "../route/clock.js";
import type { ScoredRoute } from "../route/elite-routes.js";
import type { Solution } from "../route/solution.js";
import { type Allowance, LONGEST_ROUND_MS } from "../run/allowance.js";
import type { Run } from "../run/run.js";

/** One route in this many goes on to the next round. */
const REDUCTION = 3;
/** In the first round a route should get about this long for each of its stops. */
const MS_PER_STOP = 1.5;
/** Its share of the time left after exploring: at least this, and this long, if the most allows it. */
const LEAST_SHARE = 0.08;
const LEAST_MS = 25;
const MOST_SHARE = 0.3;
const SHARE_PER_ROUNDING_LOSS = 12;
const LEAST_ENTRIES = 8;
const MOST_ENTRIES = 200;

/**
 * Makes the trades of the best routes exact, in rounds that give ever fewer routes ever more time. Where units are large,
 * the route with the best linear program is seldom the one that earns most.
 */
export class SuccessiveHalving {
  /** The keys of routes that can bring nothing more. */
  private readonly settled = new Set<number>();
  /** The share of their value that the last entries lost when they were rounded down. */
  private roundingLoss = 1;

  /** The routes that were still in the running when time was up. */
  private unfinished: readonly ScoredRoute[] = [];

  constructor(private readonly run: Run) {}

  /** How much of this time to keep back. Where whole units earn nearly all that split ones do, little is to be won. */
  shareOf(ms: number): number {
    const needed = Math.max(LEAST_SHARE * ms, LEAST_MS, SHARE_PER_ROUNDING_LOSS * this.roundingLoss * ms);
    return Math.min(MOST_SHARE * ms, needed);
  }

  /** How many routes this time is enough for. */
  entriesFor(ms: number): number {
    const { budget, solution } = this.run;
    const affordable = (ms * budget.threads) / (MS_PER_STOP * (solution?.route.length ?? 1));
    return Math.min(MOST_ENTRIES, Math.max(LEAST_ENTRIES, Math.round(affordable / REDUCTION)));
  }

  /** The most promising routes come first. */
  async select(entries: readonly ScoredRoute[], allowance: Allowance): Promise<void> {
    const losses = entries.map(({ value, solution }) => (value - this.scoreOf(solution)) / (Math.abs(value) + 1e-9));
    this.roundingLoss =
      losses.reduce((sum, loss) => sum + loss, 0) / Math.max(1, losses.filter((loss) => loss > 1e-9).length);
    await this.halve(entries, allowance);
  }

  /** Goes on with the last entries. */
  resume(allowance: Allowance): Promise<void> {
    return this.halve(this.unfinished, allowance);
  }

  private scoreOf(solution: Solution): number {
    return scoreOfSolution(this.run.problem, solution);
  }

  private async halve(entries: readonly ScoredRoute[], allowance: Allowance): Promise<void> {
    const { run } = this;
    let remaining = entries.filter(({ key }) => !this.settled.has(key));
    while (remaining.length > 0 && allowance.left() > 0.1) {
      const places = Math.max(run.threads.size, run.pool.size);
      const roundsLeft = 1 + Math.max(0, Math.log(remaining.length / places) / Math.log(REDUCTION));
      remaining = await this.round(remaining, allowance.part(1 / roundsLeft));
      if (remaining.length <= places) continue;
      remaining = remaining
        .sort((a, b) => b.value - a.value)
        .slice(0, Math.max(places, Math.ceil(remaining.length / REDUCTION)));
    }
    this.unfinished = remaining;
  }

  /** Returns the routes that are not settled, each valued at its best trades. */
  private async round(remaining: readonly ScoredRoute[], allowance: Allowance): Promise<ScoredRoute[]> {
    const { run, settled } = this;
    const open: ScoredRoute[] = [];
    let waiting = remaining;
    while (waiting.length > 0 && allowance.left() > 0) {
      const threads = Math.min(run.threads.size, waiting.length);
      const ms = Math.min(allowance.left(), LONGEST_ROUND_MS);
      const batch = waiting.slice(0, Math.max(threads, Math.round((waiting.length * ms) / allowance.left())));
      const jobs = Array.from({ length: threads }, (_, thread) => ({
        candidates: batch.filter((_, index) => index % threads === thread),
        threshold: run.toBeat,
        wantsOne: run.pool.size === 1,
      }));
      const answers = (await run.threads.run("trades", jobs, ms)).flat();
      for (const { key, solution, isDone } of answers) {
        run.offerSolution(solution);
        if (isDone) settled.add(key);
        else open.push({ key, solution, value: this.scoreOf(solution) });
      }
      waiting = waiting.filter(({ key }) => !answers.some((answer) => answer.key === key));
      await run.pause();
    }
    return [...open, ...waiting.map((entry) => ({ ...entry, value: this.scoreOf(entry.solution) }))];
  }
}
