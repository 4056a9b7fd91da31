import { type Instance, requiredPorts } from "../../model/instance.js";
import { FleetRun } from "../fleet/fleet-run.js";
import { planFleet } from "../fleet/portfolio.js";
import { dutiesLeftBy, restOfFleet } from "../fleet/rest-of-fleet.js";
import { type FleetOptions, validateFleetOptions } from "../interface/options.js";
import type { FleetResult } from "../interface/result.js";
import type { Platform } from "../threads/platform.js";
import { concludeFleet } from "./conclusion.js";
import { whyAllStayHome, whyNoPlans } from "./fleet-reasons.js";
import { solveOn } from "./solve.js";
import { tidyFleet } from "./tidy.js";

/** `solveFleet` for an instance that has been validated as a fleet's, given the platform's threads. */
export async function fleetOn(platform: Platform, instance: Instance, options: FleetOptions): Promise<FleetResult> {
  const run = new FleetRun(instance, validateFleetOptions(options, instance), platform);
  const alone = aloneInFleet(run);
  if (alone) return solveAlone(run, alone);
  await planFleet(run);
  await tidyFleet(run);
  if (!run.best) return concludeFleet(run, await whyNoPlans(run));
  const allStayHome = run.best.ships.every(({ stops }) => stops[0].port === stops[1].port);
  return concludeFleet(run, allStayHome ? await whyAllStayHome(run) : undefined);
}

/** A fleet's only ship with all that is asked of the fleet, unless it may not carry a required contract. */
function aloneInFleet({ instance, ships }: FleetRun): Instance | undefined {
  if (ships.length > 1) return undefined;
  const duties = dutiesLeftBy(instance, []);
  const ship = restOfFleet(ships[0], [], duties);
  if (!duties.contracts.every((name) => ship.contracts?.some((contract) => contract.name === name))) return undefined;
  const { via, visitAll, profitTarget, avoid } = instance.voyage;
  // What `visitAll` asks goes by the voyage's `avoid`, and not by the ship's.
  const asked = ship.voyage.avoid === avoid ? { via, visitAll } : { via: [...requiredPorts(instance)] };
  ship.voyage = { ...ship.voyage, ...asked, profitTarget };
  return ship;
}

async function solveAlone({ platform, options }: FleetRun, ship: Instance): Promise<FleetResult> {
  const { initial, onProgress, ...common } = options;
  const [name, { capital }] = [ship.name as string, ship.voyage];
  const { finalCapital, stops, ...result } = await solveOn(platform, ship, {
    ...common,
    initial: initial?.ships[0],
    onProgress:
      onProgress &&
      (({ stops, ...standing }) => {
        const { profit } = standing;
        const ships = profit === null ? [] : [{ name, profit, finalCapital: capital + profit, stops: [...stops] }];
        onProgress({ ...standing, ships });
      }),
  });
  if (result.profit === null) return { ...result, ships: [] };
  return { ...result, ships: [{ name, profit: result.profit, finalCapital: finalCapital as number, stops }] };
}
