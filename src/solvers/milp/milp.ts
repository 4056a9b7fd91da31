import type { Instance } from "../../model/instance.js";
import { replay } from "../../model/replay.js";
import { planOfTrades, toRoute, tradedUnits } from "../../model/solution.js";
import { profitTolerance } from "../../model/tolerance.js";
import { Allowance } from "../allowance.js";
import { briefing } from "../crew/helper.js";
import type { Run } from "../run.js";
import { Searcher } from "../search/search.js";
import { stayingHome } from "../staying-home.js";
import { checkModelSize } from "./formulation.js";
import type { MilpJob, MilpNews, Trades } from "./run-highs.js";

const MS_BETWEEN_LOOKS = 20;
/** HiGHS gets this much less than the deadline, so that its last bound still arrives. */
const MS_TO_REPORT = 50;

/** `milp`: the integer program on HiGHS. */
export async function milp(instance: Instance, run: Run): Promise<void> {
  checkModelSize(run.problem);
  const start = await mipStart(run);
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
  for (let rank = 0; rank < run.podium.size && !run.shouldStop(); rank++) {
    const toBeat = (): number => run.podium.plans[rank]?.profit ?? -Infinity;
    const hear = ({ found, bound }: MilpNews): void => {
      // Rounded, an answer can break a limit by HiGHS's own tolerance. The replay then turns it down.
      if (found) run.offer(planOfTrades(instance, run.problem, found.route, found.units));
      // A bound below a valid plan is a numerical fault, and proves nothing.
      if (bound !== undefined && !(bound < toBeat() - profitTolerance(toBeat()))) run.boundVoyages(bound);
    };
    await runJob(run, { ...job, start: rank === 0 ? start : undefined, excluded }, hear);
    const winner = run.podium.plans[rank];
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
  await new Searcher(run).cycle(
    new Allowance(run, run.options.mipStart ? Math.min(500, 0.1 * run.budget.msLeft()) : 1),
  );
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
