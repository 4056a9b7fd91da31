import { within } from "../../math/tolerance.js";
import { ANYWHERE, endOf, type Instance, portIndexOf, requiredPorts, startOf } from "../../model/instance.js";
import { straightDistance } from "../../model/travel.js";
import { counted, distinctFigures, figure, quoted } from "../../model/wording.js";
import type { CompiledProblem } from "../problem/compiled.js";
import { ANY } from "../problem/problem.js";
import { cargoSale } from "../problem/staying-home.js";
import { legLimits, Reachability } from "./reachability.js";

/** A plain reason why no voyage or loop can be sailed, if there is one. Each is a proof. Staying home is not a voyage. */
export function obstacleTo(instance: Instance, problem: CompiledProblem): string | undefined {
  return (
    closedButNeeded(instance, problem) ??
    tooFewPorts(instance, problem) ??
    tooFewStops(instance, problem) ??
    outOfReach(instance, problem) ??
    tooPoorToLeave(instance, problem)
  );
}

/** A function that says why `avoid` or `within` allows no stop at a port, given by its index. */
export function closures(instance: Instance): (port: number) => string | undefined {
  const { ports, voyage } = instance;
  const { within: radius } = voyage;
  const avoided = new Set(voyage.avoid);
  const home = portIndexOf(instance).get(startOf(instance)) as number;
  const distance = radius === undefined ? undefined : straightDistance(instance);
  return (port) => {
    if (avoided.has(ports[port].name)) return `${quoted(ports[port].name)} is to be avoided`;
    if (!distance || radius === undefined || within(distance(home, port), radius, radius)) return undefined;
    const [lies, limit] = distinctFigures(distance(home, port), radius);
    return `${quoted(ports[port].name)} lies ${lies} from ${quoted(ports[home].name)}, and within is ${limit}`;
  };
}

function closedButNeeded(instance: Instance, { isCyclic }: CompiledProblem): string | undefined {
  const [index, whyClosed] = [portIndexOf(instance), closures(instance)];
  const ends = isCyclic ? [] : [startOf(instance), endOf(instance)].filter((name) => name !== ANYWHERE);
  for (const name of [...ends, ...requiredPorts(instance)]) {
    const closure = whyClosed(index.get(name) as number);
    if (closure) return `the ${isCyclic ? "loop" : "voyage"} must stop at ${quoted(name)}, but ${closure}`;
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

function outOfReach(instance: Instance, problem: CompiledProblem): string | undefined {
  const reach = new Reachability(instance, problem);
  let obstacle = reach.whyNoRoute();
  for (let node = 0; !obstacle && node < problem.nodeCount; node++)
    if (problem.required[node]) obstacle = reach.whyNotBy(node);
  return obstacle;
}

function tooPoorToLeave(instance: Instance, { legs, cash, start, portOf }: CompiledProblem): string | undefined {
  if (cash === Infinity) return undefined;
  const homes = Array.from(start === ANY ? portOf : [portOf[start]], (port) => instance.ports[port]);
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
