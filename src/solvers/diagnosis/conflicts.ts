import type { Instance, Voyage } from "../../model/instance.js";
import type { Run } from "../run/run.js";
import { shortSearch } from "../search/search.js";
import { stayingHome } from "../staying-home.js";
import { obstacleTo } from "./obstacles.js";

const ITERATIONS_PER_RULE = 600;

/** The settings that a user could loosen. */
const SUSPECTS: readonly (keyof Voyage)[] = [
  "minCapital",
  "maxTime",
  "maxStops",
  "reserve",
  "avoid",
  "via",
  "visitAll",
  "avoidGoods",
  "maxUnits",
];

/** For an instance without a plan: the rules of which each, lifted alone, is seen to leave a plan. */
export async function rulesToBlame(run: Run): Promise<string[]> {
  const { instance } = run;
  const { voyage, travel } = instance;
  const lifted: [string, Instance][] = SUSPECTS.filter((rule) => voyage[rule] !== undefined).map((rule) => [
    rule,
    { ...instance, voyage: { ...voyage, [rule]: undefined } },
  ]);
  if (travel.maxLeg !== undefined) lifted.push(["maxLeg", { ...instance, travel: { ...travel, maxLeg: undefined } }]);
  const richer = {
    ...voyage,
    capital: 1e12,
    minCapital: voyage.minCapital && voyage.minCapital - voyage.capital + 1e12,
  };
  lifted.push(["the limit on capital", { ...instance, voyage: richer }]);

  const culprits: string[] = [];
  for (const [rule, looser] of lifted) {
    if (run.budget.msLeft() === 0) break;
    if (await run.aside(looser, ITERATIONS_PER_RULE, hasPlan)) culprits.push(rule);
  }
  return culprits;
}

async function hasPlan(run: Run): Promise<boolean> {
  const { instance } = run;
  run.offer(stayingHome(instance));
  return run.best !== undefined || (!obstacleTo(instance, run.problem) && (await shortSearch(run)) > -Infinity);
}
