import { Random } from "../../math/random.js";
import type { FleetPlan, Stop } from "../../model/plan.js";
import type { FleetVerdict } from "../../model/replay-fleet.js";
import { obstacleTo } from "../diagnosis/obstacles.js";
import { shortSearch } from "../portfolio/search.js";
import { stayingHome } from "../problem/staying-home.js";
import type { Allowance } from "../run/allowance.js";
import type { Run } from "../run/run.js";
import type { FleetRun } from "./fleet-run.js";
import { offerMended } from "./mend.js";
import { type Duties, dutiesLeftBy, fleetAtHome, restOfFleet } from "./rest-of-fleet.js";

/** A ship's time in the first pass, and how fast the passes grow. */
const FIRST_MS = 10;
const GROWTH = 4;

/** Plans one ship after another beside the plans of the rest, in ever longer passes, from the run's best plans. */
export async function planShipByShip(run: FleetRun, allowance: Allowance): Promise<void> {
  const random = new Random(run.seed + Math.round(run.budget.iterations));
  let plans = run.best ?? run.offer(fleetAtHome(run.instance));
  for (let ms = FIRST_MS; allowance.left() > 0; ms *= GROWTH) {
    // Ships that stay home have most to add, and go first.
    const order = [...run.ships.keys()].sort((a, b) => plans.ships[a].stops.length - plans.ships[b].stops.length);
    for (const [turn, ship] of order.entries()) {
      const even = allowance.left() / (order.length - turn);
      if (even === 0) return;
      plans = await replanned(run, plans, ship, even < ms * GROWTH ? even : ms, random);
    }
  }
}

/** The plans with a new one for a ship, if they then break fewer rules, or as many and earn more. */
async function replanned(run: FleetRun, plans: FleetVerdict, ship: number, ms: number, random: Random) {
  const others = plans.ships.toSpliced(ship, 1);
  const owed = dutiesLeftBy(run.instance, others);
  const undone = dutiesLeftBy(run.instance, plans.ships);
  const rest = restOfFleet(run.ships[ship], others, someOf(owed, undone, random));
  const stops = await run.withShipRun(rest, ms, bestStops, random.bits());
  if (!stops) return plans;
  const ships: FleetPlan["ships"] = plans.ships;
  const next = offerMended(run, { ships: ships.with(ship, { name: ships[ship].name, stops }) });
  const lead = faultCount(run, plans) - faultCount(run, next) || next.profit - plans.profit;
  return lead > 0 ? next : plans;
}

/** A ship keeps the duties that it has, and tries some of those that no ship has. */
function someOf(owed: Duties, undone: Duties, random: Random): Duties {
  const share = random.next();
  const chosen = (kind: keyof Duties) =>
    owed[kind].filter((name) => !undone[kind].includes(name) || random.next() < share);
  return { ports: chosen("ports"), contracts: chosen("contracts") };
}

function faultCount({ instance }: FleetRun, { ships, violations }: FleetVerdict): number {
  const { ports, contracts } = dutiesLeftBy(instance, ships);
  const breakers = new Set(violations.flatMap(({ ship }) => ship ?? []));
  return ports.length + contracts.length + breakers.size * (1 + instance.ports.length);
}

async function bestStops(run: Run): Promise<readonly Stop[] | undefined> {
  run.offer(stayingHome(run.instance));
  if (!obstacleTo(run.instance, run.problem)) await shortSearch(run);
  return run.best?.stops;
}
