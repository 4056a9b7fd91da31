import { shipKinds } from "../../model/fleet.js";
import { type Instance, indexByName, portIndexOf } from "../../model/instance.js";
import { replay } from "../../model/replay.js";
import { counted, quoted } from "../../model/wording.js";
import { Access } from "../diagnosis/access.js";
import { obstacleTo } from "../diagnosis/obstacles.js";
import { applies } from "../problem/assumptions.js";
import { compile } from "../problem/compile.js";
import type { CompiledProblem } from "../problem/compiled.js";
import { allowsEnds } from "../problem/problem.js";
import { stayingHome } from "../problem/staying-home.js";
import type { FleetRun } from "./fleet-run.js";
import { dutiesLeftBy } from "./rest-of-fleet.js";

const MOST_NAMED_CAUSES = 3;

/** A required port or contract, and why each ship that was looked at cannot see to it. */
interface Duty {
  readonly kind: "port" | "contract";
  readonly name: string;
  readonly causes: [ship: string, cause: string][];
}

export function mustSail(ship: Instance): boolean {
  return !replay(ship, stayingHome(ship)).valid;
}

/** A plain reason why a fleet has no plans: a ship must sail and cannot, or no ship can do a duty. Each is a proof. */
export function obstacleToFleet(run: FleetRun, msLeft: () => number): string | undefined {
  const { ports, contracts } = dutiesLeftBy(run.instance, []);
  let duties = [
    ...contracts.map((name): Duty => ({ kind: "contract", name, causes: [] })),
    ...ports.map((name): Duty => ({ kind: "port", name, causes: [] })),
  ];
  for (const [first] of shipKinds(run.instance)) {
    const ship = run.ships[first];
    if (duties.length === 0 && !mustSail(ship)) continue;
    if (msLeft() === 0) return undefined;
    const problem = compile(ship);
    if (!applies("obstacles", problem)) return undefined;
    const obstacle = obstacleTo(ship, problem);
    if (obstacle && mustSail(ship)) return withoutPlan(ship, obstacle);
    const whyNot = causesFor(ship, problem, obstacle);
    duties = duties.filter((duty) => {
      const cause = whyNot(duty);
      return cause && duty.causes.push([ship.name as string, cause]);
    });
  }
  if (duties.length === 0) return undefined;
  const [{ kind, name, causes }] = duties;
  const deed = kind === "port" ? "stop there" : "carry it";
  return `the ${kind} ${quoted(name)} is required, and no ship can ${deed}: ${byShip(causes)}`;
}

export function withoutPlan({ name = "" }: Instance, reason: string): string {
  return `the ship ${quoted(name)} has no plan even alone: ${reason}`;
}

/** What is said of all kinds of ship, or else of the first few. */
export function byShip(sayings: readonly (readonly [ship: string, saying: string])[]): string {
  if (sayings.every(([, saying]) => saying === sayings[0][1])) return sayings[0][1];
  const named = sayings.slice(0, MOST_NAMED_CAUSES).map(([ship, saying]) => `for ${quoted(ship)}, ${saying}`);
  const more = sayings.length - named.length;
  return named.join("; ") + (more > 0 ? `; and so on for ${counted(more, "more kind")} of ship` : "");
}

/** `obstacle` is why the ship cannot sail at all. It may then still stay home at a required port. */
function causesFor(ship: Instance, problem: CompiledProblem, obstacle?: string): (duty: Duty) => string | undefined {
  const access = new Access(ship, problem);
  const contracts = indexByName(ship.contracts ?? []);
  return ({ kind, name }) => {
    if (kind === "contract") {
      const index = contracts.get(name);
      return index === undefined ? "it is not among the contract's ships" : (access.whyNotCarried(index) ?? obstacle);
    }
    const port = portIndexOf(ship).get(name) as number;
    const node = access.nodeOf[port];
    if (node >= 0 && allowsEnds(problem, node, node)) return undefined;
    return access.whyBarred(port) ?? access.whyOutOfReach(port) ?? obstacle;
  };
}
