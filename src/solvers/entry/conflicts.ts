import { InputError } from "../../model/input-error.js";
import type { Instance } from "../../model/instance.js";
import { whyNoTrade } from "../diagnosis/blocked-trades.js";
import { liftedRules } from "../diagnosis/lifted-rules.js";
import { obstacleTo } from "../diagnosis/obstacles.js";
import { whyBelowMinCapital } from "../diagnosis/reasons.js";
import { FleetRun } from "../fleet/fleet-run.js";
import { planFleet } from "../fleet/portfolio.js";
import { shortSearch } from "../portfolio/search.js";
import { stayingHome } from "../problem/staying-home.js";
import type { Run } from "../run/run.js";

const ITERATIONS_PER_RULE = { ship: 600, fleet: 4000 };

/** For an instance without a plan: the rules of which each, lifted alone, is seen to leave a plan. A plainer reason spares the search. */
export async function rulesToBlame(run: Run): Promise<string[]> {
  if (run.goal.isCyclic ? whyNoTrade(run.instance, run.problem) : whyBelowMinCapital(run)) return [];
  return culpritsOf(run, run.goal.isCyclic, (looser) => run.withSubRun(looser, ITERATIONS_PER_RULE.ship, hasPlan));
}

export function fleetRulesToBlame(run: FleetRun): Promise<string[]> {
  return culpritsOf(run, false, async (looser) => {
    const trial = new FirstPlansRun(looser, run.sideTask(ITERATIONS_PER_RULE.fleet), run.platform);
    await planFleet(trial);
    return trial.best !== undefined;
  });
}

class FirstPlansRun extends FleetRun {
  override shouldStop(): boolean {
    return this.best !== undefined || super.shouldStop();
  }
}

async function culpritsOf(run: Run | FleetRun, isLoop: boolean, leavesPlan: (looser: Instance) => Promise<boolean>) {
  const culprits: string[] = [];
  for (const [rule, looser] of liftedRules(run.instance, isLoop)) {
    if (run.budget.msLeft() === 0) break;
    if (await leavesPlan(looser).catch(isEndlessGain)) culprits.push(rule);
  }
  return culprits;
}

async function hasPlan(run: Run): Promise<boolean> {
  const { instance } = run;
  if (!run.goal.isCyclic) run.offer(stayingHome(instance));
  if (!run.best && !obstacleTo(instance, run.problem)) await shortSearch(run);
  return run.best !== undefined;
}

/** Without a rule, a lap may gain in no time. That is no fault of the user's instance. */
function isEndlessGain(error: unknown): boolean {
  if (error instanceof InputError) return true;
  throw error;
}
