import { within } from "../math/tolerance.js";
import type { Port, Window } from "./instance.js";

/** One turn of a window. */
export interface Spell {
  from: number;
  to?: number;
}

/** The one spell of a window, repeating or not, that has not closed by `arrival` and opens first. */
function nextSpell({ from = 0, to, every }: Window, arrival: number): Spell | undefined {
  if (to === undefined) return { from };
  let shift = every === undefined ? 0 : every * Math.floor((arrival - from) / every);
  if (every !== undefined && !within(arrival, to + shift, arrival)) shift += every;
  return within(arrival, to + shift, arrival) ? { from: from + shift, to: to + shift } : undefined;
}

/** The spell in which a stop begins, if there is one: the first to open, and of those already open the last to close. */
export function windowFor(windows: readonly Window[], arrival: number): Spell | undefined {
  const begin = ({ from }: Spell): number => Math.max(arrival, from);
  let best: Spell | undefined;
  for (const window of windows) {
    const spell = nextSpell(window, arrival);
    if (!spell || (best && begin(spell) > begin(best))) continue;
    if (!best || begin(spell) < begin(best) || (spell.to ?? Infinity) > (best.to ?? Infinity)) best = spell;
  }
  return best;
}

/** The first moment from `arrival` on at which a port is open; infinite if there is none. */
export function opening({ windows }: Port, arrival: number): number {
  return windows ? Math.max(arrival, windowFor(windows, arrival)?.from ?? Infinity) : arrival;
}
