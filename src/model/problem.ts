import { ANYWHERE, endOf, type Instance, indexByName, requiredPorts, startOf } from "./instance.js";
import { Legs, NOWHERE } from "./legs.js";
import { compileMarket, type Market } from "./market.js";
import { slackFor } from "./tolerance.js";

export const START = 0;

/**
 * An instance as solvers read it. A route runs from node `START` to node `end` over distinct nodes, and cash must not
 * fall below 0. Fees, stays, the reserve, avoided ports, an open end and the tolerances are all folded in.
 * Staying home is no route here: `solve` weighs it apart.
 */
export interface Problem {
  readonly nodeCount: number;
  readonly end: number;
  /** A node's index in the instance's ports. The start and the end of a round trip are two nodes of one port. */
  readonly portOf: Int32Array;
  readonly legs: Legs;
  readonly market: Market;
  readonly goodCount: number;
  /** The cash that may be spent at the start; negative if the capital is below the reserve. */
  readonly cash: number;
  readonly capacity: number;
  /** The capacity that the starting cargo leaves free. */
  readonly room: number;
  readonly maxTime: number;
  /** The most nodes between the start and the end. */
  readonly maxCalls: number;
  /** The least profit that keeps the final capital at its minimum. */
  readonly minProfit: number;
  /** 1 for each node between start and end that every route must include. */
  readonly required: Uint8Array;
  readonly requiredCount: number;
}

/** The part of a problem that the trades on a route depend on. */
export interface TradingProblem
  extends Pick<Problem, "nodeCount" | "market" | "goodCount" | "cash" | "capacity" | "room"> {
  readonly legs: Pick<Legs, "cost">;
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
  const required = Uint8Array.from(portOf, (port, node) =>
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

export function routeCost({ legs }: Problem, route: ArrayLike<number>): number {
  let cost = 0;
  for (let stop = 1; stop < route.length; stop++) cost += legs.cost(route[stop - 1], route[stop]);
  return cost;
}
