import { within } from "../math/tolerance.js";
import { type Instance, own, portIndexOf, purchaseLimit } from "../model/instance.js";
import type { Side } from "../model/order-book.js";
import type { LoggedStop } from "../model/plan.js";
import { staysHome } from "../model/route-rules.js";
import { sailingOf } from "../model/travel.js";
import { type Bar, barsToDetours } from "./detours.js";
import { type LapCargo, nextPricesOf } from "./hauls.js";
import { contractsHandled } from "./position.js";

export type Limit = "cash" | "hold" | "supply" | "demand" | "maxUnits" | Bar;

export interface LegLimits {
  from: string;
  to: string;
  /** The leg's cost and the next port's fee. */
  cost: number;
  /** What keeps this leg from earning more. */
  binds: Limit[];
  /** If the hold binds: by which of its limits. */
  full: ("weight" | "volume")[];
  /** The time spent waiting at its end, if any. */
  waiting?: number;
}

/** What one more unit of a gainful haul, or one more contract, would take on the legs from a stop on. */
interface MissedLoad {
  from: number;
  legs: number;
  cash: number;
  weight: number;
  volume: number;
}

/**
 * Hold and cash bind on a leg if they are too short there for one more unit of a haul that would gain, or for a contract
 * between two of the stops. Supply and demand bind if the plan takes all there is at the leg's ends. Time, windows and stops
 * bind if no other port could be called at on the way.
 */
export function limitsOf(instance: Instance, stops: readonly LoggedStop[], lap?: LapCargo): LegLimits[] {
  const { ports, voyage } = instance;
  const names = stops.map(({ port }) => port);
  if (!lap && staysHome(instance, names)) return [];
  const { capacity, maxVolume = Infinity, reserve = 0, maxUnits } = voyage;
  const [sailing, nextPrice] = [sailingOf(instance), nextPricesOf(instance, stops, lap)];
  const route = names.map((name) => portIndexOf(instance).get(name) as number);
  const largest = stops.map(() => ({ cash: -Infinity, weight: -Infinity, volume: -Infinity }));
  for (const missed of [...missedHauls(instance, stops, lap), ...missedContracts(instance, stops)]) {
    for (let leg = missed.from; leg < missed.from + missed.legs; leg++) {
      const most = largest[leg % stops.length];
      for (const need of ["cash", "weight", "volume"] as const) most[need] = Math.max(most[need], missed[need]);
    }
  }

  return barsToDetours(instance, stops, lap !== undefined).map((bars, leg) => {
    const [stop, next, { cash, weight, volume }] = [stops[leg], (leg + 1) % stops.length, largest[leg]];
    const cost = sailing.cost(route[leg], route[next]) + (ports[route[next]].fee ?? 0);
    const takesAll = (at: number, side: Side): boolean =>
      Object.keys(stops[at][side]).some((good) => nextPrice(at, good, side) === null);
    const full = namesOfTrue({
      weight: !within(stop.load + weight, capacity, capacity),
      volume: !within((stop.volume ?? 0) + volume, maxVolume, maxVolume),
    });
    const binds = namesOfTrue({
      cash: !lap && !within(reserve + cost + cash, stop.cash, stop.cash),
      hold: full.length > 0,
      supply: takesAll(leg, "buy"),
      demand: takesAll(next, "sell"),
      maxUnits: Object.values(stop.buy).includes(maxUnits ?? -1),
    });
    const { waiting } = stops[next];
    return { from: stop.port, to: names[next], cost, binds: [...binds, ...bars], full, ...(waiting && { waiting }) };
  });
}

function namesOfTrue<Name extends string>(facts: Record<Name, boolean>): Name[] {
  return (Object.keys(facts) as Name[]).filter((name) => facts[name]);
}

/** For each purchase that has units left, the fewest legs to a stop that would pay more for one. */
function missedHauls(instance: Instance, stops: readonly LoggedStop[], lap?: LapCargo): MissedLoad[] {
  const nextPrice = nextPricesOf(instance, stops, lap);
  return instance.goods.flatMap(({ name, weight = 1, volume = 0 }) => {
    const bids = Float64Array.from(stops.keys(), (stop) => nextPrice(stop, name, "sell") ?? 0);
    const highestBid = bids.reduce((highest, bid) => Math.max(highest, bid));
    return stops.flatMap((stop, from) => {
      const ask = nextPrice(from, name, "buy") ?? Infinity;
      if (ask >= highestBid || (own(stop.buy, name) ?? 0) >= purchaseLimit(instance.voyage, name)) return [];
      for (let legs = 1; legs < stops.length - (lap ? 0 : from); legs++)
        if (bids[(from + legs) % stops.length] > ask) return [{ from, legs, cash: ask, weight, volume }];
      return [];
    });
  });
}

/** The contracts that are left though the route passes both their ports in order, and before their deadlines. */
function missedContracts({ contracts = [] }: Instance, stops: readonly LoggedStop[]): MissedLoad[] {
  const carried = contractsHandled(stops, "load");
  const callAt = (port: string, first: number, latest = Infinity): number =>
    stops.findIndex((stop, index) => index >= first && stop.port === port && (stop.arrival ?? 0) <= latest);
  return contracts.flatMap((contract) => {
    const { name, reward, collateral: cash = 0, weight = 0, volume = 0 } = contract;
    const first = carried.has(name) || reward <= 0 ? -1 : callAt(contract.from, 0, contract.loadBy);
    const to = first < 0 ? -1 : callAt(contract.to, first + 1, contract.unloadBy);
    return to < 0 ? [] : [{ from: first, legs: to - first, cash, weight, volume }];
  });
}
