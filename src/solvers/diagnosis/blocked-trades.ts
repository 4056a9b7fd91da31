import { within } from "../../math/tolerance.js";
import { type Good, type Instance, indexByName, own, purchaseLimit, type Quote } from "../../model/instance.js";
import { bestPrice, orderBook, SIDES, type Side, taxFactor } from "../../model/order-book.js";
import { distinctFigures, figure, quoted } from "../../model/wording.js";
import type { CompiledProblem } from "../problem/compiled.js";
import { ANY } from "../problem/problem.js";
import { cargoSale } from "../problem/staying-home.js";
import { Access } from "./access.js";

/** One side of a quote, with its best price. */
interface Offer {
  readonly port: number;
  readonly good: Good;
  readonly side: Side;
  readonly quote: Quote;
  readonly price: number;
}

/** Says why an offer cannot be taken, if it cannot. */
type Hindrance = (offer: Offer) => string | undefined;

/**
 * Why no purchase can be sold at a gain, if that is so. Offers are struck out for one kind of hindrance after another,
 * and the answer names the kind that takes the last gaining trade away.
 */
export function whyNoTrade(instance: Instance, problem: CompiledProblem): string | undefined {
  const means = meansOf(instance, problem);
  if (!means) return undefined;
  const tooLarge = sizeHindrance(instance, means.cargo);
  const access = new Access(instance, problem);
  const hindrances: Hindrance[] = [
    ...marketHindrances(instance),
    tooLarge,
    ({ port }) => access.whyBarred(port),
    ({ port, side }) => access.whyOneWay(port, side === "buy" ? "taken on" : "brought"),
    ({ port }) => access.whyOutOfReach(port),
    cashHindrance(instance, problem, access.nodeOf, means.cash),
  ];
  for (let count = hindrances.length; count >= 0; count--) {
    const applied = hindrances.slice(0, count);
    const trade = bestTrade(instance, taxFactor, (offer) => applied.every((hinders) => !hinders(offer)));
    if (!trade) continue;
    const last = hindrances[count];
    if (!last) return undefined;
    const summary =
      last === tooLarge ? "no good that fits the hold can be traded at a gain" : "no gaining trade can be made";
    return `${summary}. ${wouldGain(instance, trade)}, but ${last(trade[0]) ?? last(trade[1])}`;
  }
  const untaxed = bestTrade(
    instance,
    () => 1,
    () => true,
  );
  if (untaxed) return `no trade gains. ${wouldGain(instance, untaxed)}, but taxes take all of its margin`;
  return "no good can be bought at one port and sold for more at another";
}

function wouldGain({ ports }: Instance, [ask, bid]: readonly Offer[]): string {
  return `Carrying ${quoted(ask.good.name)} from ${quoted(ports[ask.port].name)} to ${quoted(ports[bid.port].name)} would gain`;
}

/** The ask and the bid with the widest margin, of the offers that are open. */
function bestTrade(instance: Instance, tax: typeof taxFactor, isOpen: (offer: Offer) => boolean): Offer[] | undefined {
  const { ports, goods, voyage } = instance;
  const index = indexByName(goods);
  const best = goods.map((): Partial<Record<Side, Offer>> => ({}));
  for (const [port, { market = {} }] of ports.entries()) {
    for (const [name, quote] of Object.entries(market)) {
      const at = index.get(name) as number;
      for (const side of ["buy", "sell"] as const) {
        const [listed, rival] = [bestPrice(quote, side), best[at][side]];
        if (listed === undefined) continue;
        const offer = { port, good: goods[at], side, quote, price: listed * tax(voyage, ports[port], side) };
        if ((!rival || SIDES[side].sign * (offer.price - rival.price) < 0) && isOpen(offer)) best[at][side] = offer;
      }
    }
  }
  const margin = ([ask, bid]: readonly Offer[]): number => bid.price - ask.price;
  const trades = best.flatMap(({ buy, sell }) => (buy && sell && sell.price > buy.price ? [[buy, sell]] : []));
  return trades.sort((one, other) => margin(other) - margin(one))[0];
}

/**
 * The cash after the first sales, unless contracts may add to it, and the starting cargo that nobody buys. There is no answer if some can be sold later
 * on, since that is a trade too.
 */
function meansOf(instance: Instance, { isCyclic, start, portOf, contracts }: CompiledProblem) {
  const { ports, voyage } = instance;
  const unsold = new Map(isCyclic ? [] : Object.entries(voyage.cargo ?? {}));
  const { sell = {}, income = 0 } = start === ANY ? {} : cargoSale(instance, ports[portOf[start]]);
  for (const [good, units] of unsold) {
    const left = units - (own(sell, good) ?? 0);
    const isBuyer = (port: number, node: number): boolean =>
      (node !== start || left > 0) && (orderBook(voyage, ports[port], good, "sell")?.depth ?? 0) > 0;
    if (portOf.some(isBuyer)) return undefined;
    unsold.set(good, left);
  }
  const mayEarn = isCyclic || contracts.reward.some((reward) => reward > 0);
  return { cash: mayEarn ? Infinity : voyage.capital + income, cargo: unsold };
}

function marketHindrances({ ports, voyage }: Instance): Hindrance[] {
  return [
    ({ port, side, quote }) => {
      const { limit } = SIDES[side];
      return (quote[limit] ?? 1) < 1
        ? `${quoted(ports[port].name)} has no ${limit} ${side === "buy" ? "of" : "for"} it`
        : undefined;
    },
    ({ good }) => {
      if (purchaseLimit(voyage, good.name) >= 1) return undefined;
      return voyage.avoidGoods?.includes(good.name) ? "that good is to be avoided" : `maxUnits is ${voyage.maxUnits}`;
    },
  ];
}

function sizeHindrance({ goods, voyage }: Instance, cargo: ReadonlyMap<string, number>): Hindrance {
  const resources = [
    { name: "weight", limit: voyage.capacity, sizeOf: ({ weight = 1 }: Good) => weight },
    { name: "volume", limit: voyage.maxVolume ?? Infinity, sizeOf: ({ volume = 0 }: Good) => volume },
  ].map((resource) => ({
    ...resource,
    taken: goods.reduce((sum, good) => sum + resource.sizeOf(good) * (cargo.get(good.name) ?? 0), 0),
  }));
  return ({ good }) => {
    const full = resources.find(
      ({ limit, sizeOf, taken }) => limit < Infinity && !within(taken + sizeOf(good), limit, limit),
    );
    if (!full) return undefined;
    const [size, room] = distinctFigures(full.sizeOf(good), full.limit - full.taken);
    const beside = full.taken > 0 ? " beside starting cargo that nobody buys" : "";
    return `a unit has a ${full.name} of ${size}, and the hold has room for ${room}${beside}`;
  };
}

/** Until some trade gains, cash only falls. */
function cashHindrance(
  { voyage }: Instance,
  { legs, start }: CompiledProblem,
  nodeOf: Int32Array,
  cash: number,
): Hindrance {
  const { reserve = 0 } = voyage;
  return ({ port, side, price }) => {
    if (side === "sell" || cash === Infinity) return undefined;
    const fare = start === ANY || nodeOf[port] === start ? 0 : legs.inbound.leastCost[nodeOf[port]];
    if (within(price + fare + reserve, cash, cash)) return undefined;
    const [costs, has] = distinctFigures(price, cash);
    const way = fare > 0 ? `, the way there at least ${figure(fare)}` : "";
    const kept = reserve > 0 ? ` with a reserve of ${figure(reserve)} to keep` : "";
    return `the trader cannot afford it: a unit costs ${costs}${way}, and the cash is ${has}${kept}`;
  };
}
