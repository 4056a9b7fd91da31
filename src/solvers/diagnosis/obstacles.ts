import { ANYWHERE, endOf, type Instance, portsNamed, requiredPorts, startOf } from "../../model/instance.js";
import { isRegion } from "../../model/places.js";
import { counted, distinctFigures, figure, quoted } from "../../model/wording.js";
import { applies } from "../problem/assumptions.js";
import type { CompiledProblem } from "../problem/compiled.js";
import { ANY } from "../problem/problem.js";
import { cargoSale } from "../problem/staying-home.js";
import { Access } from "./access.js";
import { legLimits } from "./reachability.js";

/** A plain reason why no voyage or loop can be sailed, if there is one. Each is a proof. Staying home is not a voyage. */
export function obstacleTo(instance: Instance, problem: CompiledProblem): string | undefined {
  if (!applies("obstacles", problem)) return undefined;
  const access = new Access(instance, problem);
  return (
    closedButNeeded(instance, problem, access) ??
    tooFewPorts(instance, problem) ??
    tooFewStops(instance, problem) ??
    uncarried(instance, problem, access) ??
    outOfReach(problem, access) ??
    tooPoorToLeave(instance, problem)
  );
}

function closedButNeeded(instance: Instance, { isCyclic }: CompiledProblem, access: Access): string | undefined {
  const ends = isCyclic ? [] : [startOf(instance), endOf(instance)].filter((name) => name !== ANYWHERE);
  for (const name of [...ends, ...requiredPorts(instance)]) {
    const bars = portsNamed(instance, name).map((port) => access.whyBarred(port));
    if (bars.includes(undefined)) continue;
    const others = bars.length > 1 ? ", and its other ports are barred too" : "";
    const place = `${isRegion(instance, name) ? "in" : "at"} ${quoted(name)}`;
    return `the ${isCyclic ? "loop" : "voyage"} must stop ${place}, but ${bars[0]}${others}`;
  }
  return undefined;
}

function tooFewPorts(instance: Instance, { nodeCount }: CompiledProblem): string | undefined {
  if (nodeCount >= 2) return undefined;
  if (instance.ports.length < 2) return "there is only one port";
  return `${nodeCount === 1 ? "only one port" : "no port"} may be visited${legLimits({ ...instance, travel: {} })}`;
}

function tooFewStops(instance: Instance, { isCyclic, start, end, requiredCount }: CompiledProblem): string | undefined {
  const { maxStops = Infinity } = instance.voyage;
  const toVisit = isCyclic ? requiredPorts(instance).size : requiredCount;
  const freeEnds = isCyclic ? 0 : Number(start === ANY) + Number(end === ANY);
  if (toVisit > maxStops + freeEnds) return `${counted(toVisit, "port")} must be visited, and maxStops is ${maxStops}`;
  return isCyclic && maxStops < 2 ? `a lap has at least two stops, and maxStops is ${maxStops}` : undefined;
}

function uncarried({ contracts = [] }: Instance, problem: CompiledProblem, access: Access): string | undefined {
  for (const [index, { name }] of contracts.entries()) {
    const cause = problem.contracts.required[index] ? access.whyNotCarried(index) : undefined;
    if (cause) return `the contract ${quoted(name)} is required, but ${cause}`;
  }
  return undefined;
}

function outOfReach({ required, portOf }: CompiledProblem, access: Access): string | undefined {
  let obstacle = access.whyNoRoute();
  for (let node = 0; !obstacle && node < portOf.length; node++)
    if (required[node]) obstacle = access.whyOutOfReach(portOf[node]);
  return obstacle;
}

function tooPoorToLeave(
  instance: Instance,
  { legs, cash, start, portOf, mayStart }: CompiledProblem,
): string | undefined {
  if (cash === Infinity) return undefined;
  const homes = Array.from(
    start === ANY ? portOf.filter((_, node) => mayStart[node]) : [portOf[start]],
    (port) => instance.ports[port],
  );
  const sales = homes.reduce((most, port) => Math.max(most, cargoSale(instance, port).income), 0);
  let cheapest = Infinity;
  for (let node = 0; node < portOf.length; node++) {
    cheapest = Math.min(cheapest, start === ANY ? legs.inbound.leastCost[node] : legs.cost(start, node));
    if (cheapest <= cash + sales) return undefined;
  }
  const { capital, reserve = 0 } = instance.voyage;
  const [costs, has] = distinctFigures(cheapest, capital + sales);
  const means = `the trader has ${has}${reserve > 0 ? ` and must keep a reserve of ${figure(reserve)}` : ""}`;
  const leg = start === ANY ? "every leg costs at least" : `the cheapest leg from ${quoted(homes[0].name)} costs`;
  return `${leg} ${costs} with its fee, and ${means}`;
}
