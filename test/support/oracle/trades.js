// The best trades on one route, by dynamic programming over what is on board and what has left each shared stock.
import { bookOf, entry, fits, fromExact, hasCash, purchaseCap, SIDES, toExact } from "./rules.js";

const MOST_UNITS = 100_000;
const MOST_STATES = 1_000_000;
const sum = (items, figure) => items.reduce((total, item) => total + figure(item), 0);

/**
 * Every trade that a route allows, in order, with the most units worth trading. Left out are only a purchase above all
 * later bids and a sale below all earlier asks: without such a unit a plan has more cash at every moment.
 */
export function tradesOn(routes, route) {
  const { instance, isLoop } = routes;
  const { capacity, maxVolume = Infinity, restock } = instance.voyage;
  const sidesAt = (stop) => {
    if (routes.staysHome(route)) return stop === 0 ? ["sell"] : [];
    return isLoop || stop < route.length - 1 ? ["sell", "buy"] : ["sell"];
  };
  const offers = route.flatMap((port, stop) =>
    sidesAt(stop).flatMap((side) =>
      instance.goods.flatMap(({ name, weight = 1, volume = 0 }, good) => {
        const book = bookOf(instance, instance.ports[port], name, side);
        const room = (limit, size) => Math.floor((limit + 2e-9 * Math.max(1, limit)) / size);
        const cap = side === "buy" ? purchaseCap(instance, name) : Infinity;
        const most = Math.min(book.depth, cap, room(capacity, weight), room(maxVolume, volume));
        const standsAlone = restock || (!isLoop && stop === 0 && side === "sell");
        const stock = standsAlone || (book.isFlat && book.depth === Infinity) ? undefined : `${port} ${good} ${side}`;
        return most > 0 ? [{ stop, port, good, side, sign: SIDES[side].sign, book, most, stock }] : [];
      }),
    ),
  );
  const limits = offers.map(({ good, sign, stop, book, most }) => {
    const partners = offers.filter(
      (other) => other.good === good && other.sign !== sign && (isLoop || sign * (other.stop - stop) > 0),
    );
    const cargo = sign < 0 ? startingUnits(routes, good) : 0;
    const limit = Math.min(most, cargo + sum(partners, (other) => other.most));
    const margin = (n) => Math.max(...partners.map((other) => sign * (other.book.priceOf(0) - book.priceOf(n))));
    if (limit === 0 || (cargo === 0 && margin(0) < 0)) return { most: 0 };
    let units = book.isFlat || cargo > 0 ? limit : 1;
    while (units < Math.min(limit, MOST_UNITS) && margin(units) >= 0) units++;
    return { most: units, margin: margin(0) };
  });
  return offers.map((offer, index) => ({ ...offer, ...limits[index] })).filter(({ most }) => most > 0);
}

export function startingUnits({ instance, isLoop }, good) {
  return isLoop ? 0 : (entry(instance.voyage.cargo, instance.goods[good].name) ?? 0);
}

/** No trades gain more than this: each purchase and the starting cargo, all sold at the best bid. */
export function mostGain(routes, trades) {
  const gain = ({ sign, most, margin, good, book }) =>
    sign > 0 ? most * margin : Math.min(most, startingUnits(routes, good)) * book.priceOf(0);
  return sum(trades, gain) * (1 + 1e-12);
}

/**
 * A lap is searched once for each cargo that it can have at the moment where it is cut open. This gives the trades from
 * the moment with the fewest such cargoes on, and by good the most units that pay to carry past it.
 */
function cutOpen(goods, trades) {
  const cuts = [...trades, undefined].map((_, cut) => {
    const order = [...trades.slice(cut), ...trades.slice(0, cut)];
    const pays = (purchase, sale) =>
      purchase.sign > sale.sign &&
      purchase.good === sale.good &&
      purchase.book.priceOf(0) <= sale.book.priceOf(0) &&
      order.indexOf(sale) < order.indexOf(purchase);
    const purchases = order.filter((purchase) => order.some((sale) => pays(purchase, sale)));
    const sales = order.filter((sale) => order.some((purchase) => pays(purchase, sale)));
    const unitsOf = (side, good) => sum(side, (trade) => (trade.good === good ? trade.most : 0));
    const mostCarried = goods.map((_, good) => Math.min(unitsOf(purchases, good), unitsOf(sales, good)));
    return { order, mostCarried, cargoes: mostCarried.reduce((product, most) => product * (most + 1), 1) };
  });
  return cuts.reduce((best, cut) => (cut.cargoes < best.cargoes ? cut : best));
}

/** A state is one whole number, and each count in it is a digit with a base of its own. */
class Digits {
  size = 1;

  add(most) {
    const [step, base] = [this.size, most + 1];
    this.size *= base;
    if (most >= MOST_UNITS || this.size > Number.MAX_SAFE_INTEGER)
      throw new RangeError("Too many units for the oracle.");
    return { step, most, of: (state) => Math.floor(state / step) % base };
  }
}

/**
 * The best plans on a legal route, each with its `profit`, `cargo` and `stops`: none if cash runs short, else one, or
 * with `byPorts` one for each set of ports at which a plan can trade.
 */
export function bestTrades(routes, route, possible, byPorts = false) {
  const { instance, isLoop } = routes;
  const { order: trades, mostCarried } = isLoop ? cutOpen(instance.goods, possible) : { order: possible };
  const { reserve = 0, minCapital = 0 } = instance.voyage;
  const digits = new Digits();
  const total = (test) => sum(trades.filter(test), ({ most }) => most);
  const flow = (good, sign) => total((trade) => trade.good === good && trade.sign === sign);
  const aboard = instance.goods.map((_, good) =>
    digits.add(startingUnits(routes, good) + Math.min(flow(good, 1), flow(good, -1))),
  );
  const carried = aboard.map((_, good) => digits.add(isLoop ? mostCarried[good] : 0));
  const tradedAt = instance.ports.map(() => digits.add(byPorts ? 1 : 0));
  const hasRoom = (state) => fits(instance, (good) => aboard[good].of(state));

  let states = [sum([...aboard.keys()], (good) => startingUnits(routes, good) * aboard[good].step)];
  for (const [good, { most, step }] of carried.entries()) {
    const choices = Array.from({ length: most + 1 }, (_, units) => units * (step + aboard[good].step));
    states = states.flatMap((state) => choices.map((choice) => state + choice).filter(hasRoom));
  }
  let labels = states.map((state) => ({ state, gain: 0n, turnover: 0 }));

  const taken = new Map();
  const carryOut = (trade, index) => {
    const { good, sign, book, stock, port } = trade;
    const later = trades.slice(index + 1);
    const isShared = stock !== undefined && later.some((other) => other.stock === stock);
    if (isShared && !taken.has(stock)) taken.set(stock, digits.add(total((other) => other.stock === stock)));
    const counter = taken.get(stock);
    const stillToSell = total((other) => later.includes(other) && other.good === good && other.sign < 0);
    const stillToBuy = total((other) => later.includes(other) && other.good === good && other.sign > 0);
    const prices = [];
    const next = new Map();
    for (const previous of labels) {
      if (next.size > MOST_STATES) throw new RangeError("Too many states for the oracle.");
      let { state, gain, turnover } = previous;
      const gone = counter?.of(state) ?? 0;
      if (counter && !isShared) state -= gone * counter.step;
      // What is on board must be able to come down to the cargo that the route ends with, and for a loop up to it too.
      const wanted = isLoop ? carried[good].of(state) : startingUnits(routes, good);
      for (let units = 0, held = aboard[good].of(state); ; units++, held += sign) {
        const canEnd = held - stillToSell <= wanted && (!isLoop || held + stillToBuy >= wanted);
        if (canEnd && !(next.get(state)?.gain >= gain))
          next.set(state, { state, gain, turnover, previous, trade, units });
        if (units === trade.most || gone + units >= book.depth || held === (sign > 0 ? aboard[good].most : 0)) break;
        state += sign * aboard[good].step + (isShared ? counter.step : 0);
        if (byPorts && tradedAt[port].of(state) === 0) state += tradedAt[port].step;
        if (sign > 0 && !hasRoom(state)) break;
        const price = book.priceOf(gone + units);
        prices[gone + units] ??= toExact(-sign * price);
        gain += prices[gone + units];
        turnover += price;
      }
    }
    labels = [...next.values()];
  };

  const { dues } = routes.passage(route);
  const paidBy = (stop) => dues.slice(0, stop + 1).reduce((a, b) => a + b);
  const keepSolvent = (least, paid) => {
    labels = labels.filter(({ gain, turnover }) => hasCash(instance, least, gain - paid, turnover));
  };
  if (isLoop) trades.forEach(carryOut);
  else {
    for (const stop of route.keys()) {
      if (stop > 0 && !routes.staysHome(route)) keepSolvent(reserve, paidBy(stop));
      for (const [index, trade] of trades.entries()) if (trade.stop === stop) carryOut(trade, index);
    }
    keepSolvent(minCapital, paidBy(route.length));
  }

  const best = new Map();
  for (const label of labels) {
    const ports = tradedAt.map((digit) => digit.of(label.state)).join();
    if (!(best.get(ports)?.gain >= label.gain)) best.set(ports, label);
  }
  return [...best.values()].map((label) => {
    const stops = stopsOf(instance, route, label);
    return { profit: fromExact(label.gain - paidBy(route.length)), stops, ...(isLoop && { cargo: leastCargo(stops) }) };
  });
}

function leastCargo(stops) {
  const [cargo, change] = [{}, {}];
  for (const { sell, buy } of stops) {
    for (const [good, units] of Object.entries(sell)) {
      change[good] = (change[good] ?? 0) - units;
      cargo[good] = Math.max(cargo[good] ?? 0, -change[good]);
    }
    for (const [good, units] of Object.entries(buy)) change[good] = (change[good] ?? 0) + units;
  }
  return cargo;
}

function stopsOf({ ports, goods }, route, last) {
  const stops = route.map((port) => ({ port: ports[port].name, sell: {}, buy: {} }));
  for (let { trade, units, previous } = last; trade; { trade, units, previous } = previous) {
    if (units > 0) stops[trade.stop][trade.side][goods[trade.good].name] = units;
  }
  return stops;
}
