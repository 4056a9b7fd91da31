import type { Instance } from "../model/instance.js";
import type { SolveOptions } from "../solvers/options.js";
import type { Solved } from "../solvers/result.js";
import { solveOn } from "../solvers/solve.js";
import type { Platform } from "../solvers/threads/platform.js";
import { type HaulProfit, haulsOf, type LegLimits, limitsOf } from "./explain.js";

const LOOSENED = ["capital", "capacity", "maxTime", "maxStops"] as const;
const SECONDS_PER_WHAT_IF = 0.5;

export interface WhatIf {
  setting: (typeof LOOSENED)[number];
  /** 10% more, or one more stop. */
  value: number;
  profit: number;
  gain: number;
  /** Whether both profits are proved optimal, so that the gain is exact. */
  proved: boolean;
}

export interface Explanation {
  hauls: HaulProfit[];
  legs: LegLimits[];
  whatIf: WhatIf[];
}

/** `options.seconds` is for all the what-ifs together. Each starts from the plan, so none can earn less. */
export async function explainOn(
  platform: Platform,
  instance: Instance,
  result: Solved,
  options: SolveOptions,
): Promise<Explanation> {
  const settings = LOOSENED.filter((setting) => instance.voyage[setting] !== undefined);
  const seconds = options.seconds
    ? options.seconds / settings.length
    : options.iterations
      ? undefined
      : SECONDS_PER_WHAT_IF;
  const whatIf: WhatIf[] = [];
  for (const setting of settings) {
    if (options.signal?.aborted) break;
    const now = instance.voyage[setting] ?? 0;
    const value = setting === "maxStops" ? now + 1 : Number((1.1 * now).toPrecision(14));
    const looser = { ...instance, voyage: { ...instance.voyage, [setting]: value } };
    const { profit, status } = await solveOn(platform, looser, {
      ...options,
      seconds,
      top: undefined,
      initial: result,
    });
    if (profit !== null)
      whatIf.push({
        setting,
        value,
        profit,
        gain: profit - result.profit,
        proved: status === "optimal" && result.status === "optimal",
      });
  }
  return { hauls: haulsOf(instance, result.stops), legs: limitsOf(instance, result.stops), whatIf };
}
