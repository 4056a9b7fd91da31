import type { Instance } from "../../src/model/instance.js";
import { type Setting, TRAVEL_FORMS } from "../../src/model/settings.js";

/** The forms of travel as the planner offers them, each with its settings. */
export const FORMS = {
  direct: { title: "Straight lines", settings: ["speed", "costPerDistance", "maxLeg"] },
  sea: { title: "By sea", settings: ["speed", "costPerDistance", "maxLeg", "closedPassages"] },
  jumps: { title: "Jumps", settings: TRAVEL_FORMS.jumps },
  lanes: { title: "Lanes, chained", settings: [] },
  legs: { title: "Listed legs only", settings: [] },
  none: { title: "No map: a leg takes 1", settings: [] },
} as const satisfies Record<string, { title: string; settings: readonly Setting[] }>;

export type Form = keyof typeof FORMS;

/** The reader's note on a file without a map. It does not hold where the workspace has one. */
export const ABOUT_NO_MAP = /so every leg takes 1/;

export function formOf({ travel, ports }: Instance): Form {
  const { time, cost, lanes, jumpRange, bySea } = travel;
  if (ports.length === 0) return "none";
  if (lanes) return lanes.length > 0 && lanes.every(({ to }) => /^\(+no map\)+$/.test(to)) ? "none" : "lanes";
  if (jumpRange !== undefined) return "jumps";
  if (!time) return bySea ? "sea" : "direct";
  const isAll = (matrix: (number | null)[][], value: number): boolean =>
    matrix.every((row, from) => row.every((entry, to) => from === to || entry === value));
  return isAll(time, 1) && isAll(cost ?? [], 0) ? "none" : "legs";
}

export function needsPositions(form: Form): boolean {
  return form === "direct" || form === "sea" || form === "jumps";
}
