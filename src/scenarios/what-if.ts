import type { Instance } from "../model/instance.js";
import { type SolveOptions, validateOptions } from "../solvers/interface/options.js";
import { lapOf } from "../solvers/interface/result-kinds.js";
import type { Platform } from "../solvers/threads/platform.js";
import { type LegLimits, limitsOf } from "./explain.js";
import { type CarriedContract, contractsCarried, type HaulProfit, haulsOf } from "./hauls.js";
import { type Setting, withoutDeadlines, withoutWindows, withRaised } from "./loosening.js";
import { SharedLimit } from "./shared-limit.js";
import { type AnySolved, objectiveOf, solveLike } from "./solved.js";

const IN_WHAT_IF = ["capital", "capacity", "maxTime", "maxStops"] as const;
/** These have fields of their own, since programs rely on `whatIf` naming only the settings above. */
const OWN_FIELDS = {
  maxVolume: "moreVolume",
  maxVisits: "moreVisits",
  windows: "alwaysOpen",
  deadlines: "noDeadlines",
} as const;
const SECONDS_PER_WHAT_IF = 0.5;

export type Loosened = Setting | "windows" | "deadlines";

export interface Gain {
  profit: number;
  /** For a loop. */
  rate?: number;
  /** In profit, or for a loop in rate. */
  gain: number;
  /** Whether both results are proved optimal, so that the gain is exact. If not, time ran out. */
  proved: boolean;
  /** If it is not proved: no gain is higher than this, where there is a bound. */
  mostGain?: number | null;
}

interface Raise extends Gain {
  /** 10% more, or one more stop or visit. */
  value: number;
}

export interface WhatIf extends Raise {
  setting: (typeof IN_WHAT_IF)[number];
}

export interface Explanation {
  hauls: HaulProfit[];
  /** Those that the plan carries, if the instance has any. */
  contracts?: CarriedContract[];
  legs: LegLimits[];
  whatIf: WhatIf[];
  /** With 10% more `maxVolume`, if there is one. */
  moreVolume?: Raise;
  /** With one more visit per port, if they are limited. */
  moreVisits?: Raise;
  /** Without windows, if there are any. */
  alwaysOpen?: Gain;
  /** Without the contracts' `loadBy` and `unloadBy`, if there are any. */
  noDeadlines?: Gain;
}

export function whatIfsOf(explanation: Explanation): (Gain & { setting: Loosened; value?: number })[] {
  const others = Object.entries(OWN_FIELDS).flatMap(([setting, field]) => {
    const gain = explanation[field];
    return gain ? [{ setting: setting as Loosened, ...gain }] : [];
  });
  return [...explanation.whatIf, ...others];
}

/** `options.seconds` is for all the what-ifs together. Each starts from the plan, so none can earn less. */
export async function explainOn(
  platform: Platform,
  instance: Instance,
  result: AnySolved,
  given: SolveOptions,
): Promise<Explanation> {
  const [lap, options] = [lapOf(result), validateOptions(given, "")];
  const whatIfs = looserInstances(instance).filter(({ setting }) => !(lap && setting === "capital"));
  const iterations = options.iterations && options.iterations * whatIfs.length;
  const limit = new SharedLimit({ ...options, iterations }, SECONDS_PER_WHAT_IF * whatIfs.length);
  const explanation: Explanation = {
    hauls: haulsOf(instance, result.stops, lap),
    ...(instance.contracts?.length && { contracts: contractsCarried(instance, result.stops) }),
    legs: limitsOf(instance, result.stops, lap),
    whatIf: [],
  };
  for (const [done, { setting, looser }] of whatIfs.entries()) {
    const solve = (limits: SolveOptions) => solveLike(platform, result, looser, limits);
    const found = limit.isSpent ? undefined : await limit.spend(1 / (whatIfs.length - done), solve);
    const best = found && found.profit !== null ? found : result;
    const proved = found?.status === "optimal" && result.status === "optimal";
    const bound = found?.upperBound ?? null;
    const gain = {
      ...(setting !== "windows" && setting !== "deadlines" && { value: looser.voyage[setting] }),
      profit: best.profit,
      ...("rate" in best && { rate: best.rate }),
      gain: objectiveOf(best) - objectiveOf(result),
      proved,
      ...(!proved && { mostGain: bound === null ? null : bound - objectiveOf(result) }),
    };
    if (setting in OWN_FIELDS) Object.assign(explanation, { [OWN_FIELDS[setting as keyof typeof OWN_FIELDS]]: gain });
    else explanation.whatIf.push({ setting, ...gain } as WhatIf);
  }
  return explanation;
}

function looserInstances(instance: Instance): { setting: Loosened; looser: Instance }[] {
  const raised = ([...IN_WHAT_IF, "maxVolume", "maxVisits"] as const).map((setting) => {
    const isCount = setting === "maxStops" || setting === "maxVisits";
    const raise = (now: number): number => (isCount ? now + 1 : Number((1.1 * now).toPrecision(14)));
    return [setting, withRaised(instance, setting, raise)] as const;
  });
  const lifted = [
    ["windows", withoutWindows(instance)],
    ["deadlines", withoutDeadlines(instance)],
  ] as const;
  return [...raised, ...lifted].flatMap(([setting, looser]) => (looser ? [{ setting, looser }] : []));
}
