import { within } from "../math/tolerance.js";
import { type Instance, own, portIndexOf, purchaseLimit, visitLimit } from "../model/instance.js";
import type { Side } from "../model/order-book.js";
import type { LoggedStop } from "../model/plan.js";
import { staysHome } from "../model/route-rules.js";
import { sailingOf } from "../model/travel.js";
import { type LapCargo, nextPricesOf } from "./hauls.js";
import { usablePorts } from "./submap.js";

export { type HaulProfit, haulsOf } from "./hauls.js";

export type Limit = "cash" | "hold" | "supply" | "demand" | "maxUnits" | "time" | "stops";

export interface LegLimits {
  from: string;
  to: string;
  /** The leg's cost and the next port's fee. */
  cost: number;
  /** What keeps this leg from earning more. */
  binds: Limit[];
  /** If the hold binds: by which of its limits. */
  full: ("weight" | "volume")[];
}

/**
 * Hold and cash bind on a leg if they are too short there for one more unit of a haul that would gain. Supply and demand
 * bind if the plan takes all there is at the leg's ends. Time and stops bind if no other port could be called at on the way.
 */
export function limitsOf(instance: Instance, stops: readonly LoggedStop[], lap?: LapCargo): LegLimits[] {
  const { ports, voyage } = instance;
  const names = stops.map(({ port }) => port);
  if (!lap && staysHome(instance, names)) return [];
  const { capacity, maxVolume = Infinity, reserve = 0, maxUnits, maxStops, maxTime = Infinity } = voyage;
  const [sailing, nextPrice] = [sailingOf(instance), nextPricesOf(instance, stops, lap)];
  const indexOf = (name: string): number => portIndexOf(instance).get(name) as number;
  const [route, last] = [names.map(indexOf), stops.length - 1];
  const visits = !lap && names[0] === names[last] ? names.slice(1) : names;
  const withVisitsLeft = usablePorts(instance)
    .filter(({ name }) => visits.filter((visited) => visited === name).length < visitLimit(voyage))
    .map(({ name }) => indexOf(name));
  const missed = missedHauls(instance, stops, lap);
  const spareTime = maxTime - stops[last].time - (lap ? sailing.time(route[last], route[0]) : 0);

  return stops.slice(0, lap ? undefined : -1).map((stop, leg) => {
    const next = (leg + 1) % stops.length;
    const [from, to] = [route[leg], route[next]];
    const cost = sailing.cost(from, to) + (ports[to].fee ?? 0);
    const crossing = missed.filter((haul) => (leg - haul.from + stops.length) % stops.length < haul.legs);
    const takesAll = (at: number, side: Side): boolean =>
      Object.keys(stops[at][side]).some((good) => nextPrice(at, good, side) === null);
    const others = withVisitsLeft.filter((port) => port !== from && port !== to);
    const detour = (port: number): number =>
      sailing.time(from, port) + (ports[port].stay ?? 0) + sailing.time(port, to) - sailing.time(from, to);
    const full = namesOfTrue({
      weight: crossing.some(({ weight }) => !within(stop.load + weight, capacity, capacity)),
      volume: crossing.some(({ volume }) => !within((stop.volume ?? 0) + volume, maxVolume, maxVolume)),
    });
    const binds = namesOfTrue({
      cash: !lap && crossing.some(({ ask }) => !within(reserve + cost + ask, stop.cash, stop.cash)),
      hold: full.length > 0,
      supply: takesAll(leg, "buy"),
      demand: takesAll(next, "sell"),
      maxUnits: Object.values(stop.buy).includes(maxUnits ?? -1),
      time: others.every((port) => detour(port) > spareTime) && others.some((port) => detour(port) < Infinity),
      stops: others.length > 0 && stops.length - (lap ? 0 : 2) === maxStops,
    });
    return { from: stop.port, to: names[next], cost, binds, full };
  });
}

function namesOfTrue<Name extends string>(facts: Record<Name, boolean>): Name[] {
  return (Object.keys(facts) as Name[]).filter((name) => facts[name]);
}

/** For each purchase that has units left, the fewest legs to a stop that would pay more for one. */
function missedHauls(instance: Instance, stops: readonly LoggedStop[], lap?: LapCargo) {
  const nextPrice = nextPricesOf(instance, stops, lap);
  return instance.goods.flatMap(({ name, weight = 1, volume = 0 }) =>
    stops.flatMap((stop, from) => {
      const ask = nextPrice(from, name, "buy");
      if (ask === null || (own(stop.buy, name) ?? 0) >= purchaseLimit(instance.voyage, name)) return [];
      for (let legs = 1; legs < stops.length - (lap ? 0 : from); legs++) {
        const bid = nextPrice((from + legs) % stops.length, name, "sell");
        if (bid !== null && bid > ask) return [{ from, legs, ask, weight, volume }];
      }
      return [];
    }),
  );
}
