import type { Find } from "./candidates.js";
import { type Allowance, LONGEST_ROUND_MS } from "../run/allowance.js";
import type { Run } from "../run/run.js";

/** One route in this many goes on to the next heat. */
const CULL = 3;
/** In the first heat a route should get about this long for each of its stops. */
const MS_PER_STOP = 1.5;
/** The finals' share of the time left after exploring: at least this, and this long, if the most allows it. */
const LEAST_SHARE = 0.08;
const LEAST_MS = 25;
const MOST_SHARE = 0.3;
const SHARE_PER_ROUNDING_LOSS = 12;
const LEAST_ENTRIES = 8;
const MOST_ENTRIES = 200;

/**
 * Makes the trades of the best routes exact, in heats that give ever fewer routes ever more time. Where units are large,
 * the route with the best linear program is seldom the one that earns most.
 */
export class Finals {
  /** The keys of routes that can bring nothing more. */
  private readonly settled = new Set<number>();
  /** The share of their value that the last entries lost when they were rounded down. */
  private roundingLoss = 1;

  /** The routes that were still in the running when time was up. */
  private unfinished: readonly Find[] = [];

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
    return Math.min(MOST_ENTRIES, Math.max(LEAST_ENTRIES, Math.round(affordable / CULL)));
  }

  /** The most promising routes come first. */
  async hold(entries: readonly Find[], allowance: Allowance): Promise<void> {
    const losses = entries.map(({ value, solution }) => (value - solution.profit) / (Math.abs(value) + 1e-9));
    this.roundingLoss =
      losses.reduce((sum, loss) => sum + loss, 0) / Math.max(1, losses.filter((loss) => loss > 1e-9).length);
    await this.runHeats(entries, allowance);
  }

  /** Goes on with the last finals. */
  resume(allowance: Allowance): Promise<void> {
    return this.runHeats(this.unfinished, allowance);
  }

  private async runHeats(entries: readonly Find[], allowance: Allowance): Promise<void> {
    const { run } = this;
    let field = entries.filter(({ key }) => !this.settled.has(key));
    while (field.length > 0 && allowance.left() > 0.1) {
      const places = Math.max(run.threads.size, run.pool.size);
      const heatsLeft = 1 + Math.max(0, Math.log(field.length / places) / Math.log(CULL));
      field = await this.heat(field, allowance.part(1 / heatsLeft));
      if (field.length <= places) continue;
      field = field.sort((a, b) => b.value - a.value).slice(0, Math.max(places, Math.ceil(field.length / CULL)));
    }
    this.unfinished = field;
  }

  /** Returns the routes that are not settled, each valued at its best trades. */
  private async heat(field: readonly Find[], allowance: Allowance): Promise<Find[]> {
    const { run, settled } = this;
    const open: Find[] = [];
    let waiting = field;
    while (waiting.length > 0 && allowance.left() > 0) {
      const lanes = Math.min(run.threads.size, waiting.length);
      const ms = Math.min(allowance.left(), LONGEST_ROUND_MS);
      const round = waiting.slice(0, Math.max(lanes, Math.round((waiting.length * ms) / allowance.left())));
      const jobs = Array.from({ length: lanes }, (_, lane) => ({
        finds: round.filter((_, index) => index % lanes === lane),
        worthwhile: run.toBeat,
        wantsOne: run.pool.size === 1,
      }));
      const answers = (await run.threads.run("polish", jobs, ms)).flat();
      for (const { key, solution, isDone } of answers) {
        run.offerSolution(solution);
        if (isDone) settled.add(key);
        else open.push({ key, solution, value: solution.profit });
      }
      waiting = waiting.filter(({ key }) => !answers.some((answer) => answer.key === key));
      await run.pause();
    }
    return [...open, ...waiting.map((find) => ({ ...find, value: find.solution.profit }))];
  }
}
