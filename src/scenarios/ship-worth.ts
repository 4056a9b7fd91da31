import { fleetOf, shipKinds } from "../model/fleet.js";
import type { Instance } from "../model/instance.js";
import { type FleetOptions, validateFleetOptions } from "../solvers/interface/options.js";
import type { SolvedFleet } from "../solvers/interface/result.js";
import type { Platform } from "../solvers/threads/platform.js";
import { SharedLimit } from "./shared-limit.js";
import { solveLike, validLike } from "./solved.js";

const DEFAULT_SECONDS = { each: 0.5, most: 5 };

export interface ShipWorth {
  name: string;
  /** What it earns itself. */
  profit: number;
  /** What the other ships earn once they are planned anew; `null` if no valid plans were found for them. */
  profitWithout: number | null;
  /** The fleet's profit less that. */
  loss: number | null;
  /** Whether the loss is exact, or it is proved that the fleet cannot do without the ship. */
  proved: boolean;
}

export interface FleetExplanation {
  /** In the fleet's order. */
  ships: ShipWorth[];
}

/** What the fleet would lose without each ship. Like ships are worth the same, and share one solve. */
export async function explainFleetOn(
  platform: Platform,
  instance: Instance,
  result: SolvedFleet,
  given: FleetOptions,
): Promise<FleetExplanation> {
  const { initial: _, onProgress: __, ...options } = validateFleetOptions(given, instance);
  const kinds = shipKinds(instance);
  const limit = new SharedLimit(
    { ...options, iterations: options.iterations && options.iterations * kinds.length },
    Math.min(DEFAULT_SECONDS.most, DEFAULT_SECONDS.each * kinds.length),
  );

  const ships: ShipWorth[] = [];
  for (const [done, alike] of kinds.entries()) {
    // Of like ships the poorest is left out, so that the others' plans are the best start.
    const poorest = alike.reduce((a, b) => (result.ships[b].profit <= result.ships[a].profit ? b : a));
    const [smaller, others] = [withoutShip(instance, poorest), { ships: result.ships.toSpliced(poorest, 1) }];
    const share = 1 / (kinds.length - done);
    const found =
      others.ships.length === 0 || limit.isSpent
        ? undefined
        : await limit.spend(share, (limits) => solveLike(platform, result, smaller, limits, others));
    // Without time to plan anew, the others keep their plans.
    const profitWithout = (found ?? validLike(result, smaller, others))?.profit ?? null;
    const isSettled = others.ships.length === 0 || found?.status === "optimal" || found?.status === "infeasible";
    const proved = isSettled && (profitWithout === null || result.status === "optimal");
    const loss = profitWithout === null ? null : result.profit - profitWithout;
    for (const ship of alike) {
      const { name, profit } = result.ships[ship];
      ships[ship] = { name, profit, profitWithout, loss, proved };
    }
  }
  return { ships };
}

function withoutShip(instance: Instance, ship: number): Instance {
  const fleet = fleetOf(instance);
  const contracts = instance.contracts?.map(({ ships, ...contract }) => {
    const carriers = Object.entries(ships ?? {}).filter(([name]) => name !== fleet[ship].name);
    return ships ? { ...contract, ships: Object.fromEntries(carriers) } : contract;
  });
  return { ...instance, contracts, fleet: fleet.toSpliced(ship, 1) };
}
