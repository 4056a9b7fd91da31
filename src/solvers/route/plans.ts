import { type Instance, portIndexOf } from "../../model/instance.js";
import type { Loop, Stop } from "../../model/plan.js";
import type { CompiledProblem } from "../problem/compiled.js";
import { contractOf, isLoading } from "../problem/contracts.js";
import { ANY, endFrom } from "../problem/problem.js";
import { ABOARD, type Solution } from "./solution.js";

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

/** The route with the problem's own ends, and without the calls that break a limit on visits or stops. */
export function withinLimits(problem: CompiledProblem, given: readonly number[], anyNode: number): number[] {
  const { isCyclic, start, required, requiredCount, visitLimit, maxCalls, mostStops } = problem;
  const turn = isCyclic ? Math.max(0, given.indexOf(start)) : 0;
  const nodes = [...given.slice(turn), ...given.slice(1, turn + 1)];
  const first = start === ANY ? (nodes[0] ?? anyNode) : start;
  const last = endFrom(problem, first) === ANY ? (nodes.at(-1) ?? first) : endFrom(problem, first);
  const visits = new Map([first, last].map((node) => [node, 1]));
  let spare =
    Math.min(maxCalls, mostStops - 2) - requiredCount + [...visits.keys()].filter((node) => required[node]).length;
  const calls = nodes.slice(1, -1).filter((node) => {
    const before = visits.get(node) ?? 0;
    const isKept = before < visitLimit[node] && ((required[node] && before === 0) || spare-- > 0);
    if (isKept) visits.set(node, before + 1);
    return isKept;
  });
  return [first, ...calls, last];
}
