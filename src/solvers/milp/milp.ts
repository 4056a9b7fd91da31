import { profitTolerance } from "../../math/tolerance.js";
import type { Instance } from "../../model/instance.js";
import { replay } from "../../model/replay.js";
import { planOfTrades, toRoute, tradedUnits } from "../problem/plans.js";
import { Allowance } from "../run/allowance.js";
import type { Run } from "../run/run.js";
import { Searcher, shortSearch } from "../search/search.js";
import { stayingHome } from "../staying-home.js";
import { briefing } from "../threads/platform.js";
import { checkModelSize } from "./formulation.js";
import type { MilpJob, MilpNews, Trades } from "./run-highs.js";

const MS_BETWEEN_LOOKS = 20;
/** HiGHS gets this much less than the deadline, so that its last bound still arrives. */
const MS_TO_REPORT = 50;

const WITNESS_ITERATIONS = 300;

/**
 * `milp`: the integer program on HiGHS. Once in some thousand tiny models HiGHS calls a poorer voyage optimal. So a short
 * search finds a witness, which stays out of the result: a bound below it, or below any valid plan, is not believed, and
 * HiGHS then runs again without presolve.
 */
export async function milp(instance: Instance, run: Run): Promise<void> {
  checkModelSize(run.problem);
  const start = await mipStart(run);
  const witness = await run.aside(instance, WITNESS_ITERATIONS, shortSearch);
  const job = {
    voyage: instance.voyage,
    homeProfit: homeProfitOf(instance),
    seed: run.seed,
    deadline: run.budget.deadline - MS_TO_REPORT,
    mostNodes: run.iterations,
    gap: (run.options.gap ?? 0) / 100,
  };
  // Each further plan is the best over any set of ports but those of the plans before.
  const excluded: number[][] = [];
  for (let rank = 0; rank < run.pool.size; rank++) {
    const profit = (): number => run.pool.plans[rank]?.profit ?? -Infinity;
    let isInDoubt = true;
    const hear = ({ found, bound, isFinal }: MilpNews): void => {
      // Rounded, an answer can break a limit by HiGHS's own tolerance. The replay then turns it down.
      if (found) run.offer(planOfTrades(instance, run.problem, found.route, found.units));
      const known = Math.max(profit(), rank === 0 ? witness : -Infinity);
      if (bound === undefined) return;
      if (!(bound < known - profitTolerance(known))) run.boundRest(bound);
      isInDoubt = isFinal === true && !run.settles(run.openBound, profit());
    };
    for (const presolves of [true, false]) {
      if (isInDoubt && !run.shouldStop())
        await runJob(run, { ...job, presolves, start: rank === 0 ? start : undefined, excluded }, hear);
    }
    const winner = run.pool.plans[rank];
    if (!winner || !run.settles(run.openBound, winner.profit)) return;
    excluded.push(
      toRoute(
        instance,
        run.problem,
        winner.stops.map(({ port }) => port),
      ),
    );
  }
}

/** What staying home earns, if it is allowed. */
export function homeProfitOf(instance: Instance): number | undefined {
  const { valid, profit } = replay(instance, stayingHome(instance));
  return valid ? profit : undefined;
}

/** The search's best voyage, if the caller asks for one or gives a plan to start it from. */
async function mipStart(run: Run): Promise<Trades | undefined> {
  if (!run.options.mipStart && !run.initial) return undefined;
  await new Searcher(run).work(new Allowance(run, run.options.mipStart ? Math.min(500, 0.1 * run.budget.msLeft()) : 1));
  return run.solution && { route: run.solution.route, units: tradedUnits(run.problem, run.solution.hauls) };
}

/** HiGHS can go seconds without looking at its clock. In a thread of its own it can be cut off at any moment. */
async function runJob(run: Run, job: MilpJob, hear: (news: MilpNews) => void): Promise<void> {
  const thread = run.platform.startThread?.();
  if (!thread) return (await import("./run-highs.js")).runHighs(run.problem, job, hear);
  try {
    let isDone = false;
    const work = Promise.all([thread.ask(briefing(run.instance, run.problem)), thread.ask({ milp: job }, hear)]).then(
      () => {
        isDone = true;
      },
    );
    do {
      await Promise.race([work, new Promise((resolve) => setTimeout(resolve, MS_BETWEEN_LOOKS))]);
      await run.pause();
    } while (!isDone && !run.shouldStop());
  } finally {
    thread.close();
  }
}
