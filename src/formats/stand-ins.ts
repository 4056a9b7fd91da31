import type { Overrides } from "../model/settings.js";
import { figure } from "../model/wording.js";
import type { Warn } from "./decode.js";
import type { Draft } from "./draft.js";
import { missingSettings } from "./parse.js";

export const STAND_INS = { capital: 10_000, capacity: 100 };
/** Where no plan is made, a setting that is missing must break no rule. */
export const AMPLE = 1e12;

/** In the planner, where they stand in plain sight, the settings that a price table lacks start from round figures. */
export function standInsFor(draft: Draft, given: Readonly<Record<string, unknown>>, warn: Warn): Overrides {
  const missing = missingSettings(draft, { overrides: given });
  const notices = missing.map((setting) => `the ${setting}, so it starts at ${figure(STAND_INS[setting])}`);
  if (missing.length > 0) warn(`the input does not give ${notices.join(", or ")}. Set your own.`);
  return Object.fromEntries(missing.map((setting) => [setting, STAND_INS[setting]]));
}
