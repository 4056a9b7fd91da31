import { InputError } from "../../model/input-error.js";
import { ANY_NUMBER, type Instance, type Travel, type Voyage, visitLimit } from "../../model/instance.js";
import { whyNoTrade } from "../diagnosis/blocked-trades.js";
import { obstacleTo } from "../diagnosis/obstacles.js";
import { whyBelowMinCapital } from "../diagnosis/reasons.js";
import { shortSearch } from "../portfolio/search.js";
import { stayingHome } from "../problem/staying-home.js";
import type { Run } from "../run/run.js";

const ITERATIONS_PER_RULE = 600;
/** Enough for most maps with dead ends, and few enough for a short search. */
const EXTRA_VISITS = 4;
const AMPLE_CAPITAL = 1e12;

/** The settings that a user could take away. */
const VOYAGE_SUSPECTS: readonly (keyof Voyage)[] = [
  "minCapital",
  "maxTime",
  "maxStops",
  "reserve",
  "avoid",
  "via",
  "visitAll",
  "within",
  "avoidGoods",
  "maxUnits",
  "maxVolume",
  "salesTax",
  "purchaseTax",
  "impact",
];
const TRAVEL_SUSPECTS: readonly (keyof Travel)[] = ["maxLeg", "maxJumps", "closedPassages"];

/** For an instance without a plan: the rules of which each, lifted alone, is seen to leave a plan. A plainer reason spares the search. */
export async function rulesToBlame(run: Run): Promise<string[]> {
  if (run.goal.isCyclic ? whyNoTrade(run.instance, run.problem) : whyBelowMinCapital(run)) return [];
  const culprits: string[] = [];
  for (const [rule, looser] of liftedRules(run.instance, run.goal.isCyclic)) {
    if (run.budget.msLeft() === 0) break;
    if (await run.withSubRun(looser, ITERATIONS_PER_RULE, hasPlan).catch(isEndlessGain)) culprits.push(rule);
  }
  return culprits;
}

/** Each rule's name, with the instance that lacks it. */
function* liftedRules(instance: Instance, isLoop: boolean): Generator<[string, Instance]> {
  const { voyage, travel } = instance;
  const changed = (settings: Partial<Voyage>): Instance => ({ ...instance, voyage: { ...voyage, ...settings } });
  for (const rule of VOYAGE_SUSPECTS) {
    if (voyage[rule] === undefined) continue;
    const looser = changed({ [rule]: undefined });
    // Without a limit on time or stops, endless visits would make an endless voyage.
    const isEndless =
      voyage.maxVisits === ANY_NUMBER && (looser.voyage.maxTime ?? looser.voyage.maxStops) === undefined;
    yield [rule, isEndless ? changed({ [rule]: undefined, maxVisits: EXTRA_VISITS }) : looser];
  }
  for (const rule of TRAVEL_SUSPECTS)
    if (travel[rule] !== undefined) yield [rule, { ...instance, travel: { ...travel, [rule]: undefined } }];
  if (voyage.maxVisits !== ANY_NUMBER) {
    const rule = voyage.maxVisits === undefined ? "the rule of one call at each port" : "the limit on visits";
    yield [rule, changed({ maxVisits: visitLimit(voyage) + EXTRA_VISITS })];
  }
  const minCapital = voyage.minCapital && voyage.minCapital - voyage.capital + AMPLE_CAPITAL;
  if (!isLoop) yield ["the limit on capital", changed({ capital: AMPLE_CAPITAL, minCapital })];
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
