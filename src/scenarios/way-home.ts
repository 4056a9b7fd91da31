import { ANYWHERE, type Contract, type Instance, type Port, portIndexOf } from "../model/instance.js";
import type { Stop } from "../model/plan.js";
import { isMeantBy } from "../model/route-rules.js";
import { sailingOf } from "../model/travel.js";
import { opening } from "../model/windows.js";
import type { Result } from "../solvers/interface/result.js";
import type { Platform } from "../solvers/threads/platform.js";
import { contractsAboard, type Position } from "./position.js";
import type { Changes } from "./rest-instance.js";
import { RestOfVoyage } from "./rest-of-voyage.js";
import type { SharedLimit } from "./shared-limit.js";

const AMPLE_CASH = 1e12;
/** What a trader gives up to get home. */
const NO_DEMANDS = { via: [], visitAll: false, minCapital: undefined, reserve: undefined };

/**
 * For a trader who cannot keep every rule: the stops from here to the end. The time limit and the deadlines of what is on
 * board are stretched just as far as the quickest way needs, and within those the profit is the best found.
 */
export async function findWayHome(
  platform: Platform,
  limit: SharedLimit,
  given: Instance,
  position: Position,
  { legs, isClosed: isClosedByNews }: Changes,
): Promise<readonly Stop[]> {
  const { past, port: here, clock } = position;
  const end = given.voyage.end ?? past[0]?.port ?? here;
  const isEnd = (port: string): boolean => end !== ANYWHERE && isMeantBy(given, end, port);
  const isShut = (port: string): boolean =>
    opening(given.ports[portIndexOf(given).get(port) as number], clock) === Infinity;
  const isClosed = (port: string): boolean => Boolean(isClosedByNews?.(port)) || (isShut(port) && !isEnd(port));
  const ports = given.ports.map((port): Port => {
    if (port.name === here && isShut(here)) return { ...port, windows: undefined, market: {} };
    return isEnd(port.name) ? openInTheEnd(port) : port;
  });
  const aboard = contractsAboard(given, past);
  /** The contracts on board that are not `owed` stay in the hold. */
  const carrying = (owed: readonly Contract[], offered: readonly Contract[] = []): Instance => {
    const stuck = aboard.filter(({ name }) => !owed.some((contract) => contract.name === name));
    const less = (room: number, size: "weight" | "volume"): number =>
      stuck.reduce((left, contract) => Math.max(0, left - (contract[size] ?? 0)), room);
    const { capacity, maxVolume } = given.voyage;
    const hold = { capacity: less(capacity, "weight"), maxVolume: maxVolume && less(maxVolume, "volume") };
    return { ...given, ports, voyage: { ...given.voyage, ...hold }, contracts: [...owed, ...offered] };
  };
  const solve = (rest: RestOfVoyage, share: number, stops?: readonly Stop[]): Promise<Result> =>
    limit.spend(share, (options) => rest.solve(platform, { ...options, initial: stops && { stops } }));

  // The quickest way is the most profitable one where nothing is traded, and time is the only cost.
  const quickestWay = (owed: readonly Contract[]): Promise<Result> => {
    const isDetour = (port: string): boolean => !isEnd(port) && port !== here && !owed.some(({ to }) => to === port);
    const goesDirect = !legs && sailingOf(given).isMetric;
    const bare = ports.map((port) => ({ ...port, market: {}, fee: isEnd(port.name) ? 0 : port.stay }));
    const changes: Changes = {
      settings: { ...NO_DEMANDS, maxTime: undefined, maxStops: given.voyage.maxStops ?? past.length + ports.length },
      isClosed: (port) => isClosed(port) || (goesDirect && isDetour(port)),
      legs: (from, to, leg) => {
        const [time] = legs?.(from, to, leg) ?? leg;
        return [time, time];
      },
    };
    return solve(new RestOfVoyage({ ...carrying(owed), ports: bare }, { ...position, cash: AMPLE_CASH }, changes), 0.3);
  };

  const deliverable = aboard.filter(({ to }) => !isClosed(to));
  const withoutDeadlines = deliverable.map((contract) => ({ ...contract, unloadBy: undefined }));
  for (const owed of deliverable.length > 0 ? [deliverable, withoutDeadlines, []] : [[]]) {
    const { stops } = await quickestWay(owed);
    if (stops.length === 0) continue;
    const unloaded = new Map(stops.flatMap(({ contracts = [] }) => contracts.map((step) => [step.unload, step.time])));
    const stretched = (owed.length > 0 ? deliverable : []).map((contract) => {
      const { name, unloadBy } = contract;
      return unloadBy === undefined ? contract : { ...contract, unloadBy: Math.max(unloadBy, unloaded.get(name) ?? 0) };
    });
    const offered = (given.contracts ?? []).filter((contract) => !aboard.includes(contract));
    const optional = offered.map((contract) => ({ ...contract, required: false }));
    const { startTime = 0, maxTime } = given.voyage;
    const needed = maxTime === undefined ? undefined : Math.max(maxTime, stops[stops.length - 1].time - startTime);
    for (const [contracts, settings] of [
      [offered, { maxTime: needed }],
      [optional, { ...NO_DEMANDS, maxTime: needed }],
      // The quickest way may cost more than the trader has.
      [optional, { ...NO_DEMANDS, maxTime: needed && 2 * needed }],
    ] as const) {
      const rest = new RestOfVoyage(carrying(stretched, contracts), position, { settings, legs, isClosed });
      const found = await solve(rest, 0.6, stops);
      if (found.profit !== null) return found.stops;
    }
  }
  return [];
}

/** A port that lets a late trader in after its last window. */
function openInTheEnd(port: Port): Port {
  const closings = port.windows?.map(({ to = Infinity, every }) => (every ? Infinity : to));
  const from = closings ? Math.max(0, ...closings) : Infinity;
  return from < Infinity ? { ...port, windows: [...(port.windows ?? []), { from }] } : port;
}
