import { within } from "../math/tolerance.js";
import { type Instance, indexByName, own, purchaseLimit, type Quote } from "../model/instance.js";
import type { LoggedStop } from "../model/plan.js";
import { staysHome } from "../model/route-rules.js";
import { sailingOf } from "../model/travel.js";

/** Units bought at one stop and sold at another, matched first in, first out. */
export interface HaulProfit {
  good: string;
  units: number;
  /** Indexes into the stops; `null` is the starting cargo. */
  fromStop: number | null;
  toStop: number;
  from: string | null;
  to: string;
  profit: number;
}

export type Limit = "cash" | "hold" | "supply" | "demand" | "maxUnits" | "time" | "stops";

export interface LegLimits {
  from: string;
  to: string;
  /** The leg's cost and the next port's fee. */
  cost: number;
  /** What keeps this leg from earning more. */
  binds: Limit[];
}

/** The hauls' profits less the legs' costs are the plan's profit. */
export function haulsOf(instance: Instance, stops: readonly LoggedStop[]): HaulProfit[] {
  const quoteAt = quotesAlong(instance, stops);
  const lots = new Map(
    Object.entries(instance.voyage.cargo ?? {}).map(([good, units]) => [
      good,
      [{ stop: null as number | null, units, price: 0 }],
    ]),
  );
  const hauls: HaulProfit[] = [];
  stops.forEach(({ port, sell, buy }, toStop) => {
    for (const [good, sold] of Object.entries(sell)) {
      let left = sold;
      for (const lot of lots.get(good) ?? []) {
        const units = Math.min(left, lot.units);
        if (units === 0) continue;
        left -= units;
        lot.units -= units;
        const profit = units * ((quoteAt(toStop, good).bid ?? 0) - lot.price);
        hauls.push({
          good,
          units,
          fromStop: lot.stop,
          toStop,
          from: lot.stop === null ? null : stops[lot.stop].port,
          to: port,
          profit,
        });
      }
    }
    for (const [good, units] of Object.entries(buy)) {
      lots.set(good, [...(lots.get(good) ?? []), { stop: toStop, units, price: quoteAt(toStop, good).ask ?? 0 }]);
    }
  });
  return hauls;
}

/**
 * Hold and cash bind on a leg if they are too short there for one more unit of a haul that would gain. Supply and demand
 * bind if the plan takes all there is at the leg's ends. Time and stops bind if no other port could be called at on the way.
 */
export function limitsOf(instance: Instance, stops: readonly LoggedStop[]): LegLimits[] {
  const { ports, voyage } = instance;
  if (
    staysHome(
      instance,
      stops.map(({ port }) => port),
    )
  )
    return [];
  const { capacity, reserve = 0, maxUnits, maxStops, maxTime = Infinity } = voyage;
  const [index, sailing, quoteAt] = [indexByName(ports), sailingOf(instance), quotesAlong(instance, stops)];
  const route = stops.map(({ port }) => index.get(port) as number);
  const idle = [...index.values()].filter((port) => !route.includes(port) && !voyage.avoid?.includes(ports[port].name));
  const missed = missedHauls(instance, stops);
  const spareTime = maxTime - stops[stops.length - 1].time;

  return stops.slice(0, -1).map((stop, leg) => {
    const [from, to] = [route[leg], route[leg + 1]];
    const cost = sailing.cost(from, to) + (ports[to].fee ?? 0);
    const crossing = missed.filter((haul) => haul.from <= leg && leg < haul.to);
    const takesAll = (trades: Record<string, number>, at: number, limit: "supply" | "demand"): boolean =>
      Object.entries(trades).some(([good, units]) => units + 1 > (quoteAt(at, good)[limit] ?? Infinity));
    const detours = idle.map(
      (port) => sailing.time(from, port) + (ports[port].stay ?? 0) + sailing.time(port, to) - sailing.time(from, to),
    );
    const binding: Record<Limit, boolean> = {
      cash: crossing.some(({ ask }) => !within(reserve + cost + ask, stop.cash, stop.cash)),
      hold: crossing.some(({ weight }) => !within(stop.load + weight, capacity, capacity)),
      supply: takesAll(stop.buy, leg, "supply"),
      demand: takesAll(stops[leg + 1].sell, leg + 1, "demand"),
      maxUnits: Object.values(stop.buy).includes(maxUnits ?? -1),
      time: detours.some((detour) => detour < Infinity) && detours.every((detour) => detour > spareTime),
      stops: idle.length > 0 && stops.length - 2 === maxStops,
    };
    return {
      from: stop.port,
      to: ports[to].name,
      cost,
      binds: (Object.keys(binding) as Limit[]).filter((limit) => binding[limit]),
    };
  });
}

/** For each purchase that has units left, the nearest later stop that would pay more for one. */
function missedHauls(instance: Instance, stops: readonly LoggedStop[]) {
  const quoteAt = quotesAlong(instance, stops);
  return instance.goods.flatMap(({ name, weight = 1 }) =>
    stops.flatMap((stop, from) => {
      const { ask, supply = Infinity } = quoteAt(from, name);
      if (ask === undefined || (own(stop.buy, name) ?? 0) + 1 > Math.min(supply, purchaseLimit(instance.voyage, name)))
        return [];
      const to = stops.findIndex((later, at) => {
        const { bid = 0, demand = Infinity } = quoteAt(at, name);
        return at > from && bid > ask && (own(later.sell, name) ?? 0) + 1 <= demand;
      });
      return to < 0 ? [] : [{ from, to, ask, weight }];
    }),
  );
}

function quotesAlong({ ports }: Instance, stops: readonly LoggedStop[]): (stop: number, good: string) => Quote {
  const index = indexByName(ports);
  return (stop, good) => own(ports[index.get(stops[stop].port) as number].market, good) ?? {};
}
