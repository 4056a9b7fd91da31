import { InputError } from "./input-error.js";
import { type Instance, startOf } from "./instance.js";
import { isRegion } from "./places.js";
import { quoted } from "./wording.js";

/** By rule that not every solver or command knows: its name in a message, and where an instance first uses it. */
const RULES = {
  windows: {
    words: "windows",
    placeIn({ ports }) {
      const index = ports.findIndex(({ windows }) => windows);
      return index >= 0 && `ports[${index}].windows (${quoted(ports[index].name)})`;
    },
  },
  startTime: { words: "startTime", placeIn: ({ voyage }) => Boolean(voyage.startTime) && "voyage.startTime" },
  contracts: { words: "contracts", placeIn: ({ contracts = [] }) => contracts.length > 0 && "contracts" },
  fleet: { words: "fleet", placeIn: ({ fleet }) => fleet !== undefined && "fleet" },
  regions: {
    words: "systems or regions as places",
    placeIn(instance) {
      const { end = [], avoid = [] } = instance.voyage;
      const uses = Object.entries({ start: startOf(instance), end, avoid });
      const use = uses.find(([, names]) => [names].flat().some((name) => isRegion(instance, name)));
      return use !== undefined && `voyage.${use[0]}`;
    },
  },
} satisfies Record<string, { words: string; placeIn(instance: Instance): string | false }>;

export type RefusableRule = keyof typeof RULES;

/** Refuses an instance that uses one of these rules, by its name and place: "`who` knows no contracts. `advice`". */
export function refuseRules(instance: Instance, rules: readonly RefusableRule[], who: string, advice: string): void {
  for (const rule of rules) {
    const place = RULES[rule].placeIn(instance);
    if (place) throw new InputError(place, `${who} knows no ${RULES[rule].words}. ${advice}`);
  }
}

export function refuseFleet({ fleet }: Instance): void {
  if (fleet)
    throw new InputError("fleet", "this takes one ship, and no fleet. Plan a fleet with `dtp fleet`, or solveFleet.");
}
