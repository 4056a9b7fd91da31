import type { Instance } from "../model/instance.js";
import type { PlanKind } from "../model/plan-kinds.js";
import { idleIn, SETTINGS, sectionOf } from "../model/settings.js";
import { warn } from "./output.js";
import type { Flags } from "./settings.js";
import { kebabCase } from "./values.js";

/** Warns of each setting's flag that changes nothing in this kind of plan. Only a command that `seeks` one has a target. */
export function warnOfIdleFlags(flags: Flags, kind: PlanKind, instance?: Instance, { seeks = true } = {}): void {
  const { fleet = [], voyage } = instance ?? {};
  const shipsHaveOwn = (setting: string): boolean =>
    fleet.length > 0 &&
    fleet.every((ship) => Object.hasOwn(sectionOf(setting) === "travel" ? (ship.travel ?? {}) : ship, setting));
  const causeOf = (setting: (typeof SETTINGS)[number]): string | false => {
    if (kind === "loop" && idleIn("loop").includes(setting))
      return "on a loop, which no cash limits and which has no ends";
    if (kind === "loop" && setting === "start")
      return (
        voyage !== undefined && voyage.within === undefined && "on a loop without --within. --via pins a loop to a port"
      );
    if (kind !== "loop" && idleIn("voyage").includes(setting)) return "on a voyage. It is for dtp loop";
    if (setting === "profitTarget") return !seeks && "here. It is for dtp solve and dtp fleet";
    // The voyage's `avoid` still says which ports `visitAll` asks for.
    return shipsHaveOwn(setting) && !(setting === "avoid" && voyage?.visitAll) && "here, since each ship has its own";
  };
  for (const setting of SETTINGS) {
    const cause = flags[setting] !== undefined && causeOf(setting);
    if (cause) warn(`--${kebabCase(setting)} has no effect ${cause}.`);
  }
}
