// The best trades on given courses, by dynamic programming over what is on board and what has left each shared stock.
import { inTurn } from "./course.js";
import { bookOf, entry, fits, fromExact, hasCash, purchaseCap, SIDES, toExact } from "./rules.js";

const MOST_UNITS = 100_000;
const MOST_STATES = 1_000_000;
const MOST_FLEET_STATES = 20_000;
const MOST_RIVALS = 200;
const sum = (items, figure) => items.reduce((total, item) => total + figure(item), 0);

/**
 * Every trade that a course allows, in order, with the most units worth trading. Left out are only a purchase above all
 * later bids and a sale below all earlier asks: without such a unit a plan has more cash at every moment.
 */
export function tradesOn({ routes, route }) {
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

/** What the ships do, in the order in which it happens: trades, which have a `side`, and the checks of their courses. */
export function eventsOf(courses) {
  const trades = courses.map(tradesOn);
  return inTurn(courses).flatMap(({ ship, stop }) => {
    const { before, between, after, load } = courses[ship].stops[stop];
    const on = (side) => trades[ship].filter((trade) => trade.stop === stop && trade.side === side);
    return [...before, ...on("sell"), ...between, ...on("buy"), ...after].map((event) => ({ load, ...event, ship }));
  });
}

const totalGain = ({ purses }) => purses.reduce((total, { gain }) => total + gain, 0n);
const hasMoreInAll = (a, b) => totalGain(a) >= totalGain(b);
const hasMoreInEach = (a, b) => a.purses.every(({ gain }, ship) => gain >= b.purses[ship].gain);

/** Keeps a label unless another of its state beats it. With one ship, one label stays for each state. */
function keepUnlessBeaten(labels, label, beats) {
  const rivals = labels.get(label.state) ?? [];
  if (rivals.length > MOST_RIVALS) throw new RangeError("Too many ways to share the stock for the oracle.");
  if (!rivals.some((rival) => beats(rival, label)))
    labels.set(label.state, [...rivals.filter((rival) => !beats(label, rival)), label]);
}

/**
 * The best plans on legal courses, one course for each ship. Each has its `profit` and `ships`, and each of those its
 * `profit`, `stops` and `cargo`. There is none if cash or room runs short, else one, or with `byPorts` one for each set of
 * ports at which a plan can trade. `onCredit` lets cash run short.
 */
export function bestTrades(courses, { byPorts = false, onCredit = false } = {}) {
  const { instance, isLoop } = courses[0].routes;
  const { goods } = instance;
  const { order: events, mostCarried } = isLoop ? cutOpen(goods, eventsOf(courses)) : { order: eventsOf(courses) };
  const digits = new Digits();
  const flow = (trades, ship, good, sign) =>
    sum(trades, (trade) => (trade.ship === ship && trade.good === good && trade.sign === sign ? trade.most : 0));
  let first = 0;
  const holds = courses.map(({ routes }, ship) =>
    goods.map((_, good) => {
      const cargo = startingUnits(routes, good);
      const digit = digits.add(cargo + Math.min(flow(events, ship, good, 1), flow(events, ship, good, -1)));
      first += cargo * digit.step;
      return digit;
    }),
  );
  const carried = goods.map((_, good) => digits.add(isLoop ? mostCarried[good] : 0));
  const tradedAt = instance.ports.map(() => digits.add(byPorts ? 1 : 0));
  const markTraded = (state, port) => (byPorts && tradedAt[port].of(state) === 0 ? state + tradedAt[port].step : state);
  const hasRoom = (state, { ship, load }) =>
    fits(courses[ship].routes.instance, (good) => holds[ship][good].of(state), load);

  for (const { port, steps } of courses[0].stops) if (steps.length > 0) first = markTraded(first, port);
  let states = [first];
  for (const [good, { most, step }] of isLoop ? carried.entries() : []) {
    const choices = Array.from({ length: most + 1 }, (_, units) => units * (step + holds[0][good].step));
    states = states
      .flatMap((state) => choices.map((choice) => state + choice))
      .filter((state) => hasRoom(state, { ship: 0 }));
  }
  let labels = states.map((state) => ({ state, purses: courses.map(() => ({ gain: 0n, turnover: 0 })) }));

  const taken = new Map();
  const carryOut = (trade, later) => {
    const { ship, good, sign, book, stock, port } = trade;
    const aboard = holds[ship][good];
    const isShared = stock !== undefined && later.some((other) => other.stock === stock);
    if (isShared && !taken.has(stock))
      taken.set(
        stock,
        digits.add(
          Math.min(
            book.depth,
            sum(events, (other) => (other.stock === stock ? other.most : 0)),
          ),
        ),
      );
    const counter = taken.get(stock);
    const [stillToSell, stillToBuy] = [-1, 1].map((side) => flow(later, ship, good, side));
    const prices = [];
    const next = new Map();
    for (const previous of labels) {
      if (next.size > (courses.length > 1 ? MOST_FLEET_STATES : MOST_STATES))
        throw new RangeError("Too many states for the oracle.");
      let { state, purses } = previous;
      const gone = counter?.of(state) ?? 0;
      if (counter && !isShared) state -= gone * counter.step;
      // What is on board must be able to come down to the cargo that the route ends with, and for a loop up to it too.
      const wanted = isLoop ? carried[good].of(state) : startingUnits(courses[ship].routes, good);
      for (let units = 0, held = aboard.of(state); ; units++, held += sign) {
        const canEnd = held - stillToSell <= wanted && (!isLoop || held + stillToBuy >= wanted);
        if (canEnd)
          keepUnlessBeaten(next, { state, purses, previous, trade, units }, onCredit ? hasMoreInAll : hasMoreInEach);
        if (units === trade.most || gone + units >= book.depth || held === (sign > 0 ? aboard.most : 0)) break;
        state = markTraded(state + sign * aboard.step + (isShared ? counter.step : 0), port);
        if (sign > 0 && !hasRoom(state, trade)) break;
        const [price, { gain, turnover }] = [book.priceOf(gone + units), purses[ship]];
        prices[gone + units] ??= toExact(-sign * price);
        purses = purses.with(ship, { gain: gain + prices[gone + units], turnover: turnover + price });
      }
    }
    return [...next.values()].flat();
  };
  const passes = ({ state, purses }, check) => {
    const { gain, turnover } = purses[check.ship];
    const ship = courses[check.ship].routes.instance;
    return (
      (onCredit || hasCash(ship, check.least, gain + check.received, turnover + check.turned)) && hasRoom(state, check)
    );
  };
  for (const [index, event] of events.entries())
    labels = event.side ? carryOut(event, events.slice(index + 1)) : labels.filter((label) => passes(label, event));

  const best = new Map();
  for (const label of labels) {
    const ports = byPorts && tradedAt.map((digit) => digit.of(label.state)).join();
    const gain = label.purses.reduce((total, purse, ship) => total + purse.gain + courses[ship].received, 0n);
    if (!(best.get(ports)?.gain >= gain)) best.set(ports, { gain, label });
  }
  return [...best.values()].map(({ gain, label }) => ({
    profit: fromExact(gain),
    ships: courses.map((course, ship) => {
      const stops = stopsOf(
        course,
        fillsOf(label).filter((fill) => fill.ship === ship),
      );
      const profit = fromExact(label.purses[ship].gain + course.received);
      return { profit, stops, ...(isLoop && { cargo: leastCargo(stops) }) };
    }),
  }));
}

const fillsOf = ({ trade, units, previous }) => (trade ? [...fillsOf(previous), { ...trade, units }] : []);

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

/** A course as a plan's stops, with these trades, each with its `units`. */
export function stopsOf(course, fills) {
  const { ports, goods } = course.routes.instance;
  const stops = course.stops.map(({ port, steps }) => ({
    port: ports[port].name,
    sell: {},
    buy: {},
    ...(steps.length > 0 && { contracts: steps.map(({ action, contract }) => ({ [action]: contract.name })) }),
  }));
  for (const { stop, side, good, units } of fills) {
    const [traded, { name }] = [stops[stop][side], goods[good]];
    if (units > 0) traded[name] = (entry(traded, name) ?? 0) + units;
  }
  return stops;
}
