import { endOf, type Instance } from "../model/instance.js";
import type { Stop } from "../model/plan.js";
import { solveOn } from "../solvers/solve.js";
import type { Platform } from "../solvers/threads/platform.js";
import { restOfVoyage, withPorts } from "./rest-of-voyage.js";
import { atTheStart, type Order, ordersOf, type Position, Ship, sailThrough } from "./ship.js";
import type { Chart, World } from "./world.js";

/** Keep to the plan; keep its route and trade anew at each port; plan anew at each port. */
export const POLICIES = ["plan", "retrade", "replan"] as const;
export type Policy = (typeof POLICIES)[number];

/** Iteration limits, since a limit on time would make runs differ. */
const ITERATIONS = { retrade: 60, replan: 400 };

/** Sails a plan through one world. Each decision is made from what `World` tells of the present. */
export async function sailWith(
  policy: Policy,
  platform: Platform,
  chart: Chart,
  world: World,
  orders: readonly Order[],
): Promise<Ship> {
  const start = atTheStart(chart, chart.instance.ports[orders[0].port].name);
  if (policy === "plan") return sailThrough(new Ship(chart, world, start), orders);
  const ship = new Ship(chart, world, start, true);
  const voyage = ship.sail(orders);
  for (let step = voyage.next(); !step.done; ) {
    const stops = await decide(policy, platform, chart, world, ship.position, step.value);
    step = voyage.next(stops && ordersOf(chart, stops));
  }
  return ship;
}

/** New orders, or none if no plan is found, in which case the old ones stand. */
async function decide(
  policy: "retrade" | "replan",
  platform: Platform,
  chart: Chart,
  world: World,
  position: Position,
  orders: readonly Order[],
): Promise<readonly Stop[] | undefined> {
  const { ports, goods } = chart.instance;
  const here = orders[0].port;
  const named = (trades: Order["sell"]) => Object.fromEntries(trades.map(([good, units]) => [goods[good].name, units]));
  const old = orders.map(({ port, sell, buy }) => ({ port: ports[port].name, sell: named(sell), buy: named(buy) }));
  if (orders.length === 1) return [{ port: old[0].port, sell: position.cargo }];

  const isOpen = (to: string): boolean => world.isOpen(here, chart.ports.get(to) as number);
  const closures = ports.some(({ name }, port) => chart.isOpen(here, port) && !isOpen(name)) ? isOpen : undefined;
  const options = { iterations: ITERATIONS[policy], threads: 1, initial: { stops: old } };
  if (policy === "replan") {
    const rest = restOfVoyage(chart.instance, position, closures);
    const { stops } = await solveOn(platform, asSeen(rest, chart, world, here, position.clock), {
      ...options,
      solver: "search",
    });
    if (stops.length > 0) return stops;
  }
  // On the old route the trader goes on even if it is too late, or a required port has been passed by.
  const next = old.findIndex(({ port }, stop) => stop > 0 && (isOpen(port) || port === old[0].port));
  if (next < 0) return undefined;
  const route = [old[0].port, ...old.slice(next).map(({ port }) => port)];
  const end = route[route.length - 1];
  const voyage = {
    ...chart.instance.voyage,
    end,
    maxTime: undefined,
    maxStops: undefined,
    minCapital: undefined,
    via: [],
    visitAll: false,
  };
  const along = withPorts(
    { ...chart.instance, voyage },
    ({ name }) => route.includes(name) || name === position.visited[0] || name === endOf(chart.instance),
  );
  const { stops } = await solveOn(platform, asSeen(restOfVoyage(along, position), chart, world, here, position.clock), {
    ...options,
    route,
  });
  return stops.length > 0 ? stops : undefined;
}

/** An instance with the prices of the moment. They keep their mean, so they are also the best forecast. */
function asSeen(instance: Instance, chart: Chart, world: World, here: number, time: number): Instance {
  const ports = instance.ports.map((port) => {
    const index = chart.ports.get(port.name) as number;
    const quotes = Object.keys(port.market ?? {}).map((good) => [
      good,
      world[index === here ? "quote" : "report"](index, chart.goods.get(good) as number, time),
    ]);
    return { ...port, market: Object.fromEntries(quotes) };
  });
  return { ...instance, ports };
}
