import type { Random } from "../../math/random.js";
import { allowedPorts } from "../../model/haul-reach.js";
import type { FleetPlan, Plan } from "../../model/plan.js";
import type { FleetVerdict } from "../../model/replay-fleet.js";
import { submap } from "../../model/submap.js";
import { type Part, portsAround, searchParts } from "../portfolio/part.js";
import { ANY } from "../problem/problem.js";
import { toNodes } from "../route/plans.js";
import type { Allowance } from "../run/allowance.js";
import type { ThreadPool } from "../threads/thread-pool.js";
import type { FleetRun } from "./fleet-run.js";
import { offerMended } from "./mend.js";
import { type Duties, dutiesLeftBy, restOfFleet } from "./rest-of-fleet.js";

/** A ship that sails already is planned anew among so many ports near its route. */
const MOST_PORTS = 120;

/** The other ships that sail are searched afresh. */
const POLISHED_SHARE = 0.8;
/** A larger map takes longer to send to a worker than that would gain. */
const MOST_SHARED_PORTS = 400;

/** Plans one ship after another beside the plans of the rest, from the run's best plans. */
export class ShipByShip {
  constructor(
    private readonly run: FleetRun,
    private readonly threads: ThreadPool,
    private readonly random: Random,
  ) {}

  /** Once through the ships. All threads plan an idle one, since like ships would choose alike; ships that sail get a thread each. */
  async pass(from: FleetVerdict, allowance: Allowance): Promise<FleetVerdict> {
    const { run, threads, random } = this;
    let plans = from;
    const isIdle = (ship: number): boolean => plans.ships[ship].stops.length <= 2;
    const waiting = [...run.ships.keys()].sort((a, b) => Number(isIdle(b)) - Number(isIdle(a)));
    while (waiting.length > 0 && allowance.left() > 0) {
      const rounds = Math.ceil(waiting.reduce((sum, ship) => sum + (isIdle(ship) ? 1 : 1 / threads.size), 0));
      const turn = waiting.splice(0, isIdle(waiting[0]) ? 1 : threads.size);
      const distinct = turn.map((ship) => this.partFor(ship, plans));
      const copies = Math.max(turn.length, distinct[0].instance.ports.length > MOST_SHARED_PORTS ? 1 : threads.size);
      const parts = Array.from({ length: copies }, (_, thread) => distinct[thread % turn.length]);
      const found = await searchParts(run, threads, parts, allowance.left() / rounds, random);
      for (const [thread, plan] of found.entries())
        if (plan) plans = this.bestOf(plans, turn[thread % turn.length], plan);
    }
    return plans;
  }

  private partFor(ship: number, plans: FleetVerdict): Part {
    const { run, random } = this;
    const problem = this.threads.ships[ship];
    const others = plans.ships.toSpliced(ship, 1);
    const duties = someOf(dutiesLeftBy(run.instance, others), dutiesLeftBy(run.instance, plans.ships), random);
    const rest = restOfFleet(run.ships[ship], others, duties);
    const { stops } = plans.ships[ship];
    const polishes = random.next() < POLISHED_SHARE;
    if (stops.length <= 2) return { instance: rest };
    const isBound = rest.contracts?.length || duties.ports.length > 0 || problem.start === ANY || problem.end === ANY;
    if (isBound || problem.nodeCount <= MOST_PORTS) return { instance: rest, initial: { stops }, polishes };
    const allowed = new Set(allowedPorts(rest));
    const nodes = toNodes(
      rest,
      problem,
      stops.map(({ port }) => port),
    );
    const ports = portsAround(problem, nodes, MOST_PORTS).flatMap((port) =>
      allowed.has(port) ? rest.ports[port] : [],
    );
    const voyage = { ...rest.voyage, start: stops[0].port, end: stops[stops.length - 1].port };
    return { instance: submap(rest, ports, voyage), initial: { stops }, polishes };
  }

  /** The plans with a new one for a ship, if they then break fewer rules, or as many and earn more. */
  private bestOf(plans: FleetVerdict, ship: number, { stops }: Plan): FleetVerdict {
    const { run } = this;
    const ships: FleetPlan["ships"] = plans.ships;
    const next = offerMended(run, { ships: ships.with(ship, { name: ships[ship].name, stops }) });
    const lead = faultCount(run, plans) - faultCount(run, next) || next.profit - plans.profit;
    return lead > 0 ? next : plans;
  }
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
