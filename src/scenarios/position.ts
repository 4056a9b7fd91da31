import { type Contract, contractsOf, type Instance } from "../model/instance.js";
import type { Side } from "../model/order-book.js";
import type { ContractStep, Stop } from "../model/plan.js";
import type { NominalWorld } from "./world.js";

/** The most stops of a voyage that is not long. */
export const LONG_VOYAGE = 50;

/** A stop of a plan, by index. Trades are pairs of good and units. */
export interface PlannedStop extends Readonly<Record<Side, readonly (readonly [number, number])[]>> {
  readonly port: number;
  readonly contracts: readonly ContractStep[];
}

/** A trader who has arrived at a port and paid its fee, and has not traded there yet. */
export interface Position {
  /** The stops made before, from the first of the voyage. */
  readonly past: readonly Stop[];
  readonly port: string;
  readonly cash: number;
  readonly cargo: Readonly<Record<string, number>>;
  /** The time of arrival. */
  readonly clock: number;
}

export function indexedStops({ ports, goods }: NominalWorld, stops: readonly Stop[]): PlannedStop[] {
  const indexed = (trades = {}): [number, number][] =>
    Object.entries<number>(trades).flatMap(([good, units]) => (units > 0 ? [[goods.get(good) as number, units]] : []));
  return stops.map(({ port, sell, buy, contracts = [] }) => ({
    port: ports.get(port) as number,
    sell: indexed(sell),
    buy: indexed(buy),
    contracts,
  }));
}

export function atTheStart({ instance: { voyage } }: NominalWorld, port: string): Position {
  return { past: [], port, cash: voyage.capital, cargo: voyage.cargo ?? {}, clock: voyage.startTime ?? 0 };
}

/** The names of the contracts that these stops load, or that they unload. */
export function contractsHandled(stops: readonly Stop[], action: "load" | "unload"): Set<string> {
  return new Set(stops.flatMap(({ contracts = [] }) => contracts.flatMap((step) => step[action] ?? [])));
}

export function contractsAboard(instance: Instance, past: readonly Stop[]): Contract[] {
  if (past.length === 0) return [];
  const delivered = contractsHandled(past, "unload");
  return [...contractsHandled(past, "load")].flatMap(
    (name) => (!delivered.has(name) && contractsOf(instance).get(name)) || [],
  );
}
