import type { Instance } from "../model/instance.js";
import type { SolveOptions } from "../solvers/interface/options.js";
import { lapOf } from "../solvers/interface/result-kinds.js";
import type { Platform } from "../solvers/threads/platform.js";
import { type LegLimits, limitsOf } from "./explain.js";
import { type HaulProfit, haulsOf } from "./hauls.js";
import { type AnySolved, objectiveOf, solveLike } from "./solved.js";

const LOOSENED = ["capital", "capacity", "maxTime", "maxStops"] as const;
/** These have fields of their own, since programs rely on `whatIf` naming only the settings above. */
const OWN_FIELDS = { maxVolume: "moreVolume", maxVisits: "moreVisits" } as const;
const SECONDS_PER_WHAT_IF = 0.5;

type Loosened = (typeof LOOSENED)[number] | keyof typeof OWN_FIELDS;

interface Gain {
  /** 10% more, or one more stop or visit. */
  value: number;
  profit: number;
  /** For a loop. */
  rate?: number;
  /** In profit, or for a loop in rate. */
  gain: number;
  /** Whether both results are proved optimal, so that the gain is exact. */
  proved: boolean;
}

export interface WhatIf extends Gain {
  setting: (typeof LOOSENED)[number];
}

export interface Explanation {
  hauls: HaulProfit[];
  legs: LegLimits[];
  whatIf: WhatIf[];
  /** With 10% more `maxVolume`, if there is one. */
  moreVolume?: Gain;
  /** With one more visit per port, if they are limited. */
  moreVisits?: Gain;
}

export function whatIfsOf(explanation: Explanation): (Gain & { setting: Loosened })[] {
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
  options: SolveOptions,
): Promise<Explanation> {
  const lap = lapOf(result);
  const explanation: Explanation = {
    hauls: haulsOf(instance, result.stops, lap),
    legs: limitsOf(instance, result.stops, lap),
    whatIf: [],
  };
  const limits = { ...instance.voyage, maxVisits: instance.voyage.maxVisits ?? 1, ...(lap && { capital: undefined }) };
  const settings = ([...LOOSENED, "maxVolume", "maxVisits"] as const).filter(
    (name) => typeof limits[name] === "number",
  );
  const defaultSeconds = options.iterations ? undefined : SECONDS_PER_WHAT_IF;
  const seconds = options.seconds ? options.seconds / settings.length : defaultSeconds;
  for (const setting of settings) {
    if (options.signal?.aborted) break;
    const now = limits[setting] as number;
    const value = setting === "maxStops" || setting === "maxVisits" ? now + 1 : Number((1.1 * now).toPrecision(14));
    const looser = { ...instance, voyage: { ...instance.voyage, [setting]: value } };
    const found = await solveLike(platform, result, looser, { ...options, seconds, initial: result });
    if (found.profit === null) continue;
    const gain = {
      value,
      profit: found.profit,
      ...("rate" in found && { rate: found.rate }),
      gain: objectiveOf(found) - objectiveOf(result),
      proved: found.status === "optimal" && result.status === "optimal",
    };
    if (setting === "maxVolume" || setting === "maxVisits") explanation[OWN_FIELDS[setting]] = gain;
    else explanation.whatIf.push({ setting, ...gain });
  }
  return explanation;
}
