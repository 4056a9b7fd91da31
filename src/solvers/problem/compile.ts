import { type CoreProblem, START } from "./problem.js";
import { slackFor } from "../../math/tolerance.js";
import { ANYWHERE, endOf, type Instance, indexByName, requiredPorts, startOf } from "../../model/instance.js";
import { Legs, NOWHERE } from "./legs.js";
import { compileMarket } from "./compile-market.js";

/**
 * An instance as solvers read it. Fees, stays, the reserve, avoided ports, an open end and the tolerances are all
 * folded in. Staying home is no route here: `solve` weighs it apart.
 */
export interface Problem extends CoreProblem {
  /** A node's index in the instance's ports. The start and the end of a round trip are two nodes of one port. */
  readonly portOf: Int32Array;
  readonly legs: Legs;
  /** The least profit that keeps the final capital at its minimum. */
  readonly minProfit: number;
}

export function compile(instance: Instance): Problem {
  const { capital, reserve = 0, minCapital = 0, maxTime = Infinity, maxStops = Infinity } = instance.voyage;
  const portOf = layOutNodes(instance);
  const end = portOf.length - 1;
  const capacity = instance.voyage.capacity + slackFor(instance.voyage.capacity);
  const market = compileMarket(instance, portOf, capacity);
  let room = capacity;
  for (let offer = market.firstCargo; offer < market.count; offer++) room -= market.limit[offer] * market.weight[offer];

  const demanded = requiredPorts(instance);
  const required = Int32Array.from(portOf, (port, node) =>
    Number(node < end && port !== portOf[START] && demanded.has(instance.ports[port].name)),
  );
  return {
    nodeCount: portOf.length,
    end,
    portOf,
    legs: new Legs(instance, portOf),
    market,
    goodCount: instance.goods.length,
    cash: capital - reserve + slackFor(capital),
    capacity,
    room: Math.max(0, room),
    maxTime: maxTime + slackFor(maxTime),
    maxCalls: Math.min(end - 1, portOf[end] === NOWHERE ? maxStops + 1 : maxStops),
    minProfit: minCapital - capital - slackFor(capital),
    required,
    requiredCount: required.reduce((sum, flag) => sum + flag, 0),
  };
}

function layOutNodes(instance: Instance): Int32Array {
  const index = indexByName(instance.ports);
  const start = index.get(startOf(instance)) as number;
  // An open voyage's last stop, which may be home, is a call before a node that is no port.
  const ending = endOf(instance) === ANYWHERE ? [start, NOWHERE] : [index.get(endOf(instance)) as number];
  const avoided = new Set(instance.voyage.avoid);
  const calls = [...index.values()].filter(
    (port) => port !== start && port !== ending[0] && !avoided.has(instance.ports[port].name),
  );
  return Int32Array.from([start, ...calls, ...ending]);
}

export function routeTime({ legs }: Problem, route: ArrayLike<number>): number {
  let time = 0;
  for (let stop = 1; stop < route.length; stop++) time += legs.time(route[stop - 1], route[stop]);
  return time;
}

/** Whether every leg of a route exists, and it is back in time. */
export function isInTime(problem: Problem, route: ArrayLike<number>): boolean {
  const time = routeTime(problem, route);
  return time < Infinity && time <= problem.maxTime;
}

export function routeCost({ legs }: Problem, route: ArrayLike<number>): number {
  let cost = 0;
  for (let stop = 1; stop < route.length; stop++) cost += legs.cost(route[stop - 1], route[stop]);
  return cost;
}
