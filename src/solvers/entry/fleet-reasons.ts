import { shipKinds } from "../../model/fleet.js";
import type { Instance } from "../../model/instance.js";
import { conflictInWords } from "../diagnosis/reasons.js";
import type { FleetRun } from "../fleet/fleet-run.js";
import { byShip, mustSail, obstacleToFleet, withoutPlan } from "../fleet/obstacles.js";
import type { Result } from "../interface/result.js";
import { fleetRulesToBlame } from "./conflicts.js";
import { solveOn } from "./solve.js";

const ITERATIONS_PER_SHIP = 5000;

/** For a finished run without plans. */
export async function whyNoPlans(run: FleetRun): Promise<string> {
  if (!run.isProved) return "no plans that keep all the rules were found in time. More computing time may find some";
  const obstacle = run.obstacle ?? obstacleToFleet(run, () => run.budget.msLeft());
  if (obstacle) return obstacle;
  for await (const [ship, result] of eachAlone(run, mustSail))
    if (result.status === "infeasible") return withoutPlan(ship, result.reason);
  const conflicts = await fleetRulesToBlame(run);
  return conflicts.length > 0 ? conflictInWords(conflicts) : "no plans keep all the rules at once";
}

/** For a finished run in whose best plans every ship stays home. */
export async function whyAllStayHome(run: FleetRun): Promise<string> {
  if (!run.isProved) return "no voyage that earns more was found";
  const notes: [string, string][] = [];
  for await (const [{ name = "" }, result] of eachAlone(run, () => true))
    if (result.status === "optimal" && result.note) notes.push([name, result.note]);
  return notes.length === shipKinds(run.instance).length ? byShip(notes) : "no voyage earns more";
}

/** Solves one ship of each kind for itself, while there is time. */
async function* eachAlone(run: FleetRun, isWanted: (ship: Instance) => boolean): AsyncGenerator<[Instance, Result]> {
  for (const [first] of shipKinds(run.instance)) {
    const ship = run.ships[first];
    const options = run.sideTask(ITERATIONS_PER_SHIP);
    if (options.seconds <= 0 || options.signal?.aborted) return;
    const seconds = options.seconds < Infinity ? options.seconds : undefined;
    if (isWanted(ship)) yield [ship, await solveOn(run.platform, ship, { ...options, seconds })];
  }
}
