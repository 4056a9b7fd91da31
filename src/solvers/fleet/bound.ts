import { roundingNoise } from "../../math/tolerance.js";
import { shipKinds } from "../../model/fleet.js";
import type { Instance } from "../../model/instance.js";
import { obstacleTo } from "../diagnosis/obstacles.js";
import { exact } from "../portfolio/portfolio.js";
import { RootBound } from "../portfolio/root-bound.js";
import { stayingHome } from "../problem/staying-home.js";
import type { Allowance } from "../run/allowance.js";
import { uncountedTolerance, withMoreCash } from "../run/cash-tolerance.js";
import type { Run } from "../run/run.js";
import type { FleetRun } from "./fleet-run.js";

/** The ships that are bounded first may promise this many times as much as the average one. */
const UNEVENNESS = 2;
/** Work seldom lowers the quick bound by a larger factor. */
const MOST_TIGHTENING = 20;

/**
 * Bounds a fleet by the sum of what its ships could earn alone, since other ships only take stock and contracts away. It
 * gives up as soon as the kinds of ship are seen to be too many for the time, or the sum to be of no use.
 */
export async function boundByShips(run: FleetRun, allowance: Allowance): Promise<void> {
  const kinds = shipKinds(run.instance);
  let [total, ships] = [0, 0];
  for (const [done, kind] of kinds.entries()) {
    const [left, ms] = [allowance.left(), allowance.left() / (kinds.length - done)];
    if (left === 0 || ms < (0.25 * (allowance.ms - left)) / Math.max(1, done)) return;
    const most = await mostAlone(run, run.ships[kind[0]], ms);
    if (most === -Infinity) return run.bound(most);
    total += kind.length * (most + roundingNoise(most));
    ships += kind.length;
    const likelyTotal = (total / ships) * run.ships.length;
    if (Math.max(total, likelyTotal / UNEVENNESS) >= run.openBound) return;
  }
  run.bound(total);
}

async function mostAlone(fleet: FleetRun, ship: Instance, ms: number): Promise<number> {
  const bounded = (run: Run): Promise<number> => boundOf(run, fleet.openBound / fleet.ships.length);
  return fleet.withShipRun(ship, ms, (run) => {
    const extra = uncountedTolerance(run);
    return extra === 0 ? bounded(run) : fleet.withShipRun(withMoreCash(ship, extra), ms, bounded);
  });
}

/** `share` is a ship's part of the bound that the fleet has already. */
async function boundOf(run: Run, share: number): Promise<number> {
  run.offer(stayingHome(run.instance));
  run.boundRoutes(obstacleTo(run.instance, run.problem) ? -Infinity : run.quickBound.score);
  const mayBeOfUse = !run.shouldStop() && run.upperBound <= MOST_TIGHTENING * share;
  if (mayBeOfUse && RootBound.of(run)?.canUse(run.budget.msLeft())) await exact(run);
  return !run.best && run.isProved ? -Infinity : run.upperBound;
}
