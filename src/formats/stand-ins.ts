import type { Overrides } from "../model/settings.js";
import { figure } from "../model/wording.js";
import type { Warn } from "./decode.js";
import type { Draft } from "./draft.js";

const STAND_INS = { capital: 10_000, capacity: 100 };

/** In the planner, where they stand in plain sight, the settings that a price table lacks start from round figures. */
export function standInsFor({ data }: Draft, given: Readonly<Record<string, unknown>>, warn: Warn): Overrides {
  const voyage = (data as { voyage?: Record<string, unknown> } | null)?.voyage;
  const missing = Object.entries(STAND_INS).filter(([setting]) => (given[setting] ?? voyage?.[setting]) === undefined);
  if (missing.length > 0)
    warn(
      `the input does not give ${missing.map(([setting, value]) => `the ${setting}, so it starts at ${figure(value)}`).join(", or ")}. Set your own.`,
    );
  return Object.fromEntries(missing);
}
