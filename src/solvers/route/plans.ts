import { type Instance, indexByName, own, portIndexOf } from "../../model/instance.js";
import { type Loop, type Plan, partsOf, type Stop } from "../../model/plan.js";
import type { CompiledProblem } from "../problem/compiled.js";
import { contractOf, isLoading, loadingOf, mayCarry, unloadingOf } from "../problem/contracts.js";
import { ANY, endFrom } from "../problem/problem.js";
import { ABOARD, type Handling, type Haul, type Solution } from "./solution.js";

/** A voyage's stops; or a loop's, each once, with the cargo that is carried into its first. */
export function toPlan(
  { ports, goods, contracts = [] }: Instance,
  { portOf, market, isCyclic }: CompiledProblem,
  { route, handlings, hauls }: Solution,
): Loop {
  const stopCount = route.length - Number(isCyclic);
  const trades = Array.from({ length: stopCount }, () => ({
    sell: new Map<number, number>(),
    buy: new Map<number, number>(),
  }));
  const cargo = new Map<number, number>();
  for (const { ask, from, to, units } of hauls) {
    const add = (tally: Map<number, number>) => tally.set(market.good[ask], (tally.get(market.good[ask]) ?? 0) + units);
    if (from !== ABOARD) add(trades[from].buy);
    add(trades[to % stopCount].sell);
    if (to >= stopCount) add(cargo);
  }
  const named = (tally: Map<number, number>): Record<string, number> =>
    Object.fromEntries([...tally].sort(([a], [b]) => a - b).map(([good, units]) => [goods[good].name, units]));
  const stops: Stop[] = trades.map(({ sell, buy }, stop) => ({
    port: ports[portOf[route[stop]]].name,
    sell: named(sell),
    buy: named(buy),
  }));
  for (const { stop, step } of handlings) {
    const { name } = contracts[contractOf(step)];
    stops[stop].contracts = [...(stops[stop].contracts ?? []), isLoading(step) ? { load: name } : { unload: name }];
  }
  return { stops, cargo: named(cargo) };
}

/** The nodes of the named ports, less those that are none. A lap is closed. */
export function toNodes(instance: Instance, { portOf, isCyclic }: CompiledProblem, ports: readonly string[]): number[] {
  const index = portIndexOf(instance);
  const nodes = ports.map((name) => portOf.indexOf(index.get(name) ?? -1)).filter((node) => node >= 0);
  return isCyclic ? [...nodes, ...nodes.slice(0, 1)] : nodes;
}

/**
 * A plan as a start for the search, as far as it can be one: with the problem's own ends, without what the problem does
 * not know, and with the goods sold in the order in which they were bought. It may break any rule.
 */
export function toHint(
  instance: Instance,
  problem: CompiledProblem,
  plan: Plan,
  freeEnds: readonly [number, number],
): Solution {
  const { portOf, start, isCyclic } = problem;
  const index = portIndexOf(instance);
  const nodeOf = new Map(plan.stops.length > 0 ? Array.from(portOf, (port, node) => [port, node]) : []);
  const known = plan.stops.flatMap((stop) => {
    const node = nodeOf.get(index.get(stop.port) ?? -1);
    return node === undefined ? [] : { ...stop, node };
  });
  const turn = isCyclic
    ? Math.max(
        0,
        known.findIndex(({ node }) => node === start),
      )
    : 0;
  const stops: NodeStop[] = [...known.slice(turn), ...known.slice(0, turn)];
  const first = start === ANY ? (stops[0]?.node ?? freeEnds[0]) : start;
  if (stops[0]?.node !== first) stops.unshift({ node: first });
  const end = endFrom(problem, first);
  if (stops.length === 1 || (end !== ANY && stops[stops.length - 1].node !== end))
    stops.push({ node: end === ANY ? freeEnds[1] : end });
  const route = stops.map(({ node }) => node);
  return {
    route,
    handlings: handlingsOf(instance, problem, stops),
    hauls: haulsOf(instance, problem, stops),
    profit: -Infinity,
  };
}

type NodeStop = Omit<Stop, "port"> & { readonly node: number };

function handlingsOf(instance: Instance, { contracts }: CompiledProblem, stops: readonly NodeStop[]): Handling[] {
  const index = indexByName(instance.contracts ?? []);
  const seen = new Set<number>();
  return stops.flatMap(({ node, contracts: steps = [] }, stop) =>
    steps.map(partsOf).flatMap(([action, name]) => {
      const contract = index.get(name) ?? -1;
      const step = action === "load" ? loadingOf(contract) : unloadingOf(contract);
      if (contracts.node[step] !== node || !mayCarry(contracts, contract) || seen.has(step)) return [];
      seen.add(step);
      return { stop, step };
    }),
  );
}

function haulsOf({ goods }: Instance, { market }: CompiledProblem, stops: readonly NodeStop[]): Haul[] {
  const { firstBid, firstAsk, firstCargo, good, stock } = market;
  const aboard = new Map<number, { ask: number; from: number; units: number }[]>();
  const load = (ask: number, from: number, units = 0): void => {
    if (units > 0) aboard.set(good[ask], [...(aboard.get(good[ask]) ?? []), { ask, from, units }]);
  };
  for (let cargo = firstCargo; cargo < good.length; cargo++) load(cargo, ABOARD, stock[cargo]);
  const hauls: Haul[] = [];
  stops.forEach(({ node, sell, buy }, to) => {
    for (let bid = firstBid[node]; bid < firstAsk[node]; bid++) {
      const lots = aboard.get(good[bid]) ?? [];
      for (let left = own(sell, goods[good[bid]].name) ?? 0; left > 0 && lots.length > 0; ) {
        const units = Math.min(left, lots[0].units);
        hauls.push({ ...lots[0], bid, to, units });
        left -= units;
        lots[0].units -= units;
        if (lots[0].units === 0) lots.shift();
      }
    }
    for (let ask = firstAsk[node]; ask < firstBid[node + 1]; ask++) load(ask, to, own(buy, goods[good[ask]].name));
  });
  return hauls;
}
