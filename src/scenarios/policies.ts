import type { Instance } from "../model/instance.js";
import type { Stop } from "../model/plan.js";
import { mapQuotes } from "../model/quotes.js";
import { Ship } from "../model/ship.js";
import { type LegChange, NO_LEG } from "../model/submap.js";
import type { Platform } from "../solvers/threads/platform.js";
import { atTheStart, indexedStops, LONG_VOYAGE, type PlannedStop, type Position } from "./position.js";
import { RestOfVoyage } from "./rest-of-voyage.js";
import { type Fate, Trader } from "./trader.js";
import type { NominalWorld, World } from "./world.js";

/** Keep to the plan; keep its route and trade anew at each port; plan anew at each port. */
export const POLICIES = ["plan", "retrade", "replan"] as const;
export type Policy = (typeof POLICIES)[number];

/** Iteration limits, since a limit on time would make runs differ. */
const ITERATIONS = { retrade: 60, replan: 400 };

/** A longer voyage has fewer decisions, spread evenly, since prices move no more over it than over a short one. */
const LEAST_DECISIONS = 8;

/** Sails a plan through one world. Each decision is made from what `World` tells of the present, until time `isUp`. */
export async function sailWith(
  policy: Policy,
  platform: Platform,
  nominal: NominalWorld,
  world: World,
  plan: readonly PlannedStop[],
  isUp = (): boolean => false,
): Promise<Trader & { fate: Fate }> {
  const start = atTheStart(nominal, nominal.instance.ports[plan[0].port].name);
  const trader = new Trader(nominal, world, start, policy !== "plan").adopt(plan);
  const stride = Math.ceil(plan.length / Math.max(LEAST_DECISIONS, LONG_VOYAGE ** 2 / plan.length));
  while (policy !== "plan" && !trader.fate && !isUp()) {
    const stops = await decide(policy, platform, nominal, world, trader.position, trader.ahead);
    if (stops.length > 0) trader.adopt(indexedStops(nominal, stops));
    for (let made = 0; made < stride && !trader.fate; made++) trader.makeStop();
    if (stride > 1) await platform.pause();
  }
  return trader.sailToEnd();
}

/** The stops from here on, or none if no plan is found, in which case the old one stands. */
async function decide(
  policy: "retrade" | "replan",
  platform: Platform,
  nominal: NominalWorld,
  world: World,
  position: Position,
  plan: readonly PlannedStop[],
): Promise<readonly Stop[]> {
  const { instance } = nominal;
  const { ports, goods } = instance;
  const { port: here, past, cargo, clock } = position;
  if (plan.length === 1) return [{ port: here, sell: cargo, contracts: [...plan[0].contracts] }];
  const named = (trades: PlannedStop["sell"]) =>
    Object.fromEntries(trades.map(([good, units]) => [goods[good].name, units]));
  const old = plan.map(({ port, sell, buy, contracts }) => ({
    port: ports[port].name,
    sell: named(sell),
    buy: named(buy),
    contracts: [...contracts],
  }));
  const options = { iterations: ITERATIONS[policy], threads: 1, initial: { stops: old } };

  const indexOf = (port: string): number => nominal.ports.get(port) as number;
  const isOpen = (to: string): boolean => world.isOpen(plan[0].port, indexOf(to));
  const ship = Object.assign(new Ship(instance), { clock });
  // Prices keep their mean, so those of the moment are also the best forecast.
  const prices = (rest: Instance): Instance =>
    mapQuotes(
      rest,
      (quote, { name }, good) =>
        world[name === here ? "quote" : "report"](indexOf(name), nominal.goods.get(good) as number, ship.elapsed) ??
        quote,
    );
  if (policy === "replan") {
    const hasClosures = ports.some(({ name }, port) => nominal.isOpen(plan[0].port, port) && !isOpen(name));
    const legs: LegChange = (from, to, leg) => (from === here && !isOpen(to) ? NO_LEG : leg);
    const rest = new RestOfVoyage(instance, position, { prices, legs: hasClosures ? legs : undefined });
    const { stops } = await rest.solve(platform, { ...options, solver: "search" });
    if (stops.length > 0) return stops;
  }
  // On the old route the trader goes on even if it is too late, or a required port has been passed by.
  const next = old.findIndex(({ port }, stop) => stop > 0 && isOpen(port));
  const route = [here, ...(next < 0 ? [] : old.slice(next).map(({ port }) => port))];
  const end = old[old.length - 1].port;
  if (route.at(-1) !== end) return [];
  const maxStops = past.length + route.length;
  const settings = { end, maxStops, maxTime: undefined, minCapital: undefined, via: [], visitAll: false };
  // A table of a short route's few legs is quicker to make than a map.
  const legs: LegChange | undefined = route.length <= LONG_VOYAGE ? (_, __, leg) => leg : undefined;
  const onRoute = new Set(route);
  const rest = new RestOfVoyage(instance, position, {
    settings,
    prices,
    legs,
    isClosed: (port) => !onRoute.has(port),
  });
  return (await rest.solve(platform, { ...options, route })).stops;
}
