// The rules of voyages, loops and fleets, written from the specification. Nothing in this folder imports from `src`.

/** Money is summed as a whole number of these parts, so that a small gain survives beside a huge trade. */
const PARTS = 2 ** 80;
export const toExact = (amount) => BigInt(Math.round(amount * PARTS));
export const fromExact = (parts) => Number(parts) / PARTS;

export const holds = (value, limit, scale = limit) => value <= limit + 1e-9 * Math.max(1, scale);

export const SIDES = {
  sell: { sign: -1, price: "bid", orders: "bids", stock: "demand", tax: "salesTax" },
  buy: { sign: 1, price: "ask", orders: "asks", stock: "supply", tax: "purchaseTax" },
};

export const entry = (record, name) => (record && Object.hasOwn(record, name) ? record[name] : undefined);

/** The indices of the port of that name, or else of the ports in that system or region. `*` is all. */
export function portsMeant({ ports }, name) {
  const select = (test) => [...ports.keys()].filter((index) => test(ports[index]));
  const itself = select((port) => name === "*" || port.name === name);
  return itself.length > 0 ? itself : select(({ system, region }) => system === name || region === name);
}

/** The names of the avoided ports and waypoints. */
export function avoidedNames(instance) {
  const members = (name) => portsMeant(instance, name).map((port) => instance.ports[port].name);
  return (instance.voyage.avoid ?? []).flatMap((name) => [name, ...members(name)]);
}

export function requiredPorts(instance) {
  const { voyage, ports } = instance;
  const isRequired = (name) => (voyage.visitAll ? !avoidedNames(instance).includes(name) : voyage.via?.includes(name));
  return [...ports.keys()].filter((index) => isRequired(ports[index].name));
}

/** The first moment from `arrival` on at which a port is open; infinite if there is none. */
export function opening({ windows }, arrival) {
  if (!windows || arrival === Infinity) return arrival;
  const turns = windows.flatMap(({ from = 0, to = Infinity, every }) => {
    const shifts = every ? [-1, 0, 1].map((turn) => every * (Math.ceil((arrival - to) / every) + turn)) : [0];
    return shifts.map((shift) => ({ from: from + shift, to: to + shift }));
  });
  return Math.min(...turns.filter(({ to }) => holds(arrival, to, arrival)).map(({ from }) => Math.max(from, arrival)));
}

/** One side of a quote: how many units it has, and the price after tax of its unit number `n`, from 0. */
export function bookOf({ voyage }, port, good, side) {
  const { sign, price, orders, stock, tax } = SIDES[side];
  const quote = entry(port.market, good) ?? {};
  const taxed = 1 + sign * (port[tax] ?? voyage[tax] ?? 0);
  if (quote[price] !== undefined) {
    const [impact, lot] = [quote.impact ?? voyage.impact ?? 0, quote.lot ?? voyage.lot ?? 1];
    const depth = Math.floor(quote[stock] ?? Infinity);
    const priceOf = (n) => quote[price] * (1 + sign * impact) ** Math.floor(n / lot) * taxed;
    return { depth, isFlat: impact === 0, priceOf };
  }
  let depth = 0;
  const steps = (quote[orders] ?? [])
    .toSorted((a, b) => sign * (a.price - b.price))
    .map((order) => {
      depth += Math.floor(order.units ?? Infinity);
      return { until: depth, price: order.price * taxed };
    });
  return { depth, isFlat: steps.length < 2, priceOf: (n) => steps.find(({ until }) => n < until).price };
}

export const purchaseCap = ({ voyage }, good) =>
  voyage.avoidGoods?.includes(good) ? 0 : (voyage.maxUnits ?? Infinity);

/** Whether the hold takes `unitsOf(index)` of each good, beside the weight and volume of the contracts on board. */
export function fits({ voyage, goods }, unitsOf, { weight, volume } = { weight: 0, volume: 0 }) {
  for (let index = 0; index < goods.length; index++) {
    const units = unitsOf(index);
    weight += units * (goods[index].weight ?? 1);
    volume += units * (goods[index].volume ?? 0);
  }
  return holds(weight, voyage.capacity) && holds(volume, voyage.maxVolume ?? Infinity);
}

/** Whether the capital plus an exact gain is at least `least`, once `turnover` has been traded. */
export const hasCash = ({ voyage: { capital } }, least, gain, turnover) =>
  holds(least - capital, fromExact(gain), capital + turnover);
