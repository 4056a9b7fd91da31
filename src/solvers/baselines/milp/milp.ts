import { profitTolerance, roundingNoise } from "../../../math/tolerance.js";
import type { Instance } from "../../../model/instance.js";
import type { Loop, Plan } from "../../../model/plan.js";
import { replay } from "../../../model/replay.js";
import { replayLoop } from "../../../model/replay-loop.js";
import { shortSearch } from "../../portfolio/search.js";
import type { Run } from "../../run/run.js";
import { type Judged, scoreOf } from "../../run/solution-pool.js";
import { ITERATIONS_PER_MS } from "../../runtime/meter.js";
import { type Question, type Survey, survey } from "./formulation.js";
import { HighsSession } from "./highs-session.js";
import { MOST_VARIABLES } from "./model-size.js";
import type { ReachableLegs } from "./reachable-legs.js";

const WITNESS_ITERATIONS = 300;
const LONGEST_START_MS = 500;
/** Time is priced this much above the best rate, so that the best loop loses a little, and a bound of 0 is a proof. */
const RATE_MARKUP = 2e-8;
/** A round of Dinkelbach's method needs only a much better loop, and not the best. */
const LOOP_GAP = 0.5;

/** The best plan that a question allows, as far as it is known, and whether that is proved. */
interface Answer {
  best: Judged | undefined;
  isProved: boolean;
}

/** `milp`: the integer program on HiGHS. */
export async function milp(instance: Instance, run: Run): Promise<void> {
  const surveyed = survey(instance, run.goal.isCyclic, MOST_VARIABLES);
  const startMs = Math.min(LONGEST_START_MS, 0.1 * run.budget.msLeft());
  const iterations = Math.max(WITNESS_ITERATIONS, run.options.mipStart ? Math.round(startMs * ITERATIONS_PER_MS) : 0);
  const witness = await run.withSubRun(instance, iterations, (subRun) => shortSearch(subRun).then(() => subRun.best));
  if (witness && run.options.mipStart) run.offer(witness);
  const session = new HighsSession(run, surveyed.variables);
  try {
    await new MilpSolver(run, surveyed, session).fillPool(witness ? scoreOf(witness) : -Infinity);
  } finally {
    session.close();
  }
}

class MilpSolver {
  private readonly shortestLap: number;

  constructor(
    private readonly run: Run,
    { reach }: Survey,
    private readonly session: HighsSession,
  ) {
    this.shortestLap = shortestLap(reach);
  }

  /**
   * Each further plan is the best that trades at other ports than those before. It may owe that to a poor trade, so its
   * route then gets its best trades, and is ruled out.
   */
  async fillPool(witnessScore: number): Promise<void> {
    const { run } = this;
    let { best, isProved } = await this.bestFor({}, witnessScore);
    if (best) run.offer(best);
    const ruledOut: Plan[] = [];
    while (best && isProved && !run.shouldStop()) {
      ruledOut.push(best);
      ({ best, isProved } = await this.bestFor({ otherRoutesThan: ruledOut, otherPortsThan: ruledOut }));
      if (!best || !isProved || scoreOf(best) < run.pool.threshold) return;
      ({ best, isProved } = await this.bestTradesFor(best));
      if (best && isProved) run.offer(best);
    }
  }

  /**
   * Once in some thousand tiny models HiGHS calls a poorer plan optimal. So a bound below a plan that is known to exist,
   * such as a short search's, is not believed. HiGHS then gets a second try, as it does after any end without a proof.
   *
   * Loops go by Dinkelbach's method: time is priced at the best rate so far, and any lap that still gains is better.
   */
  private async bestFor(question: Question, witnessScore = -Infinity): Promise<Answer> {
    const { run } = this;
    const { pool } = run;
    const isLoop = run.goal.isCyclic;
    const isFirst = question.otherRoutesThan === undefined;
    const start = isFirst && !isLoop ? run.best : undefined;
    let best: Judged | undefined;
    let bound = Infinity;
    const toBeat = (): number => Math.max(best ? scoreOf(best) : -Infinity, pool.threshold);
    const isProved = (): boolean => run.settles(bound, toBeat());

    for (let tries = 0; tries < 2 && !isProved() && !run.shouldStop(); ) {
      const before = toBeat();
      const priceOfTime = isLoop ? Math.max(0, before) * (1 + RATE_MARKUP) : 0;
      const task = {
        question: { ...question, priceOfTime, floor: isLoop ? 0 : before },
        start,
        isSecondTry: tries > 0,
        gap: isLoop ? LOOP_GAP : pool.size > 1 ? 0 : (run.options.gap ?? 0) / 100,
      };
      await this.session.solve(task, (news) => {
        best = this.better(best, news.found);
        if (best && pool.size === 1) run.offer(best);
        if (news.bound === undefined) return;
        const claimed = isLoop ? this.rateBound(news.bound, priceOfTime) : news.bound;
        const known = Math.max(
          best ? scoreOf(best) : -Infinity,
          witnessScore > pool.threshold ? witnessScore : -Infinity,
        );
        if (claimed < known - profitTolerance(known)) return;
        bound = Math.min(bound, claimed);
        // Until a plan is in the pool, a bound that it meets would end the run without it.
        if (pool.size === 1 || !isProved()) run.boundRest(bound);
      });
      if (!isLoop || toBeat() <= before) tries++;
    }
    run.boundRest(bound);
    return { best, isProved: isProved() };
  }

  private async bestTradesFor(plan: Judged): Promise<Answer> {
    let [best, isProved] = [plan, false];
    for (const isSecondTry of [false, true]) {
      if (isProved || this.run.budget.msLeft() === 0) break;
      await this.session.solve({ question: { routeOf: plan }, start: undefined, isSecondTry, gap: 0 }, (news) => {
        best = this.better(best, news.found) as Judged;
        if (news.bound !== undefined) isProved = Math.abs(news.bound - best.profit) <= profitTolerance(best.profit);
      });
    }
    return { best, isProved };
  }

  /** Rounded, HiGHS's answer can break a limit by its own tolerance. The replay then turns it down. */
  private better(best: Judged | undefined, found: Loop | undefined): Judged | undefined {
    if (!found) return best;
    const { run } = this;
    const plan = run.goal.isCyclic ? replayLoop(run.instance, found) : replay(run.instance, found);
    // The run refuses a lap that gains in no time.
    if ("rate" in plan && plan.time === 0) run.offer(found);
    if (!plan.valid || (run.goal.isCyclic && plan.profit <= roundingNoise(0))) return best;
    return best && scoreOf(best) >= scoreOf(plan) ? best : plan;
  }

  /** From a bound on what a lap gains when it pays for its time. */
  private rateBound(gain: number, priceOfTime: number): number {
    return gain <= (priceOfTime > 0 ? 0 : roundingNoise(0)) ? priceOfTime : priceOfTime + gain / this.shortestLap;
  }
}

/** No lap that takes any time takes less. */
function shortestLap(reach: ReachableLegs): number {
  const steps = reach.legs.map(({ to, time }) => time + reach.stayAt(to));
  const shortestStep = steps.reduce((least, step) => (step > 0 ? Math.min(least, step) : least), Infinity);
  const { minLapTime = 0 } = reach.instance.voyage;
  return steps.includes(0) ? minLapTime || shortestStep : Math.max(minLapTime, 2 * shortestStep);
}
