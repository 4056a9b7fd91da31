// Changes to a random instance on a map, each of which makes another limit the one that binds.
import type { Instance, Lane, Port, Quote, Travel } from "../model/instance.js";
import { type Draw, rounded } from "./draw.js";
import { distance, laneBetween } from "./maps.js";

export const SHAPES = {
  "little-cash": littleCash,
  hub,
  "one-way": oneWay,
  bulky,
  "supply-chain": supplyChain,
} satisfies Record<string, (instance: Instance, draw: Draw) => Instance>;

export type Shape = keyof typeof SHAPES;

/** Replaces every market. `quoteOf` gets the indexes of a port and a good, and the units of that good in a full hold. */
function requoted(
  { ports, goods, voyage }: Instance,
  quoteOf: (port: number, good: number, holdful: number) => Quote | undefined,
): Port[] {
  return ports.map((port, at) => {
    const quotes = goods.map(({ name, weight = 1 }, good) => [name, quoteOf(at, good, voyage.capacity / weight)]);
    return { ...port, market: Object.fromEntries(quotes.filter(([, quote]) => quote)) };
  });
}

function selling(price: number, units: number): Quote {
  return { ask: rounded(price, 2), supply: Math.ceil(units) };
}

function buying(price: number, units: number): Quote {
  return { bid: rounded(price, 2), demand: Math.ceil(units) };
}

/** Lanes make detours, which must still pay. */
function cheapTravel({ travel }: Instance): Travel {
  return { costPerDistance: (travel.costPerDistance ?? 0) / 4 };
}

/** Splits ports into so many groups of like size, in the order of a key. */
function bands(ports: readonly Port[], count: number, key: (port: Port) => number): Port[][] {
  const sorted = ports.toSorted((a, b) => key(a) - key(b));
  const edge = (band: number): number => Math.ceil((band * sorted.length) / count);
  return Array.from({ length: count }, (_, band) => sorted.slice(edge(band), edge(band + 1))).filter(
    (band) => band.length > 0,
  );
}

/** The purse buys a few of the cheapest units, and must grow by trade. Dearer goods come within reach as it does. */
function littleCash(instance: Instance, draw: Draw): Instance {
  const { voyage, goods } = instance;
  const ports = requoted(instance, (port, good, holdful) => {
    const price = 5 * 400 ** (good / goods.length) * Math.exp(draw(-0.35, 0.35));
    // Home sells the cheapest good, so that there is a way to begin.
    const side = port + good === 0 ? 0 : draw(0, 1);
    return side < 0.7 ? (side < 0.35 ? selling : buying)(price, draw(0.2, 1) * holdful) : undefined;
  }).map((port) => ({ ...port, fee: draw(0, 4, 0) }));
  return { ...instance, ports, voyage: { ...voyage, capital: 40 }, travel: { speed: 1, costPerDistance: 0.05 } };
}

/** All trade is between the first port and the spokes, so the ship returns whenever its hold is full. */
function hub(instance: Instance, draw: Draw): Instance {
  const { voyage, goods, ports: sites } = instance;
  const middle = (axis: "x" | "y"): number =>
    rounded(sites.reduce((sum, site) => sum + (site[axis] ?? 0), 0) / sites.length, 1);
  const centre = { name: sites[0].name, x: middle("x"), y: middle("y") };
  const reach = sites.reduce((most, site) => Math.max(most, distance(centre, site)), 1);
  const tradeAtHub = Math.cbrt(sites.length) / goods.length;
  const worth = goods.map(({ weight = 1 }) => weight * draw(12, 24));
  const [home, ...others] = requoted(instance, (port, good, holdful) => {
    const isImport = good % 2 === 0;
    if (port === 0) return (isImport ? buying : selling)(worth[good], draw(2, 5) * tradeAtHub * holdful);
    if (draw(0, goods.length) > 3) return undefined;
    const margin = draw(0.1, 0.3) + (0.4 * distance(centre, sites[port])) / reach;
    const units = draw(0.15, 0.6) * holdful;
    return isImport ? selling(worth[good] * (1 - margin), units) : buying(worth[good] * (1 + margin), units);
  });
  const bearing = ({ x = 0, y = 0 }: Port): number => Math.atan2(y - centre.y, x - centre.x);
  const lanes = bands(others, Math.ceil(1.5 * Math.sqrt(others.length)), bearing).flatMap((spoke) =>
    spoke
      .sort((a, b) => distance(centre, a) - distance(centre, b))
      .map((port, at) => laneBetween(spoke[at - 1] ?? centre, port, cheapTravel(instance))),
  );
  return {
    ...instance,
    ports: [{ ...home, ...centre }, ...others],
    voyage: { ...voyage, capital: 5 * voyage.capital, maxTime: Math.round(12 * reach), maxVisits: "*" },
    travel: { lanes },
  };
}

/** Rivers side by side flow east and west by turns, and few canals join them. A port once passed is a round away. */
function oneWay(instance: Instance, draw: Draw): Instance {
  const { ports, voyage } = instance;
  const travel = cheapTravel(instance);
  const rivers = bands(ports, Math.max(2, Math.round(Math.sqrt(ports.length))), ({ y = 0 }) => y).map((river, at) =>
    river.sort((a, b) => ((a.x ?? 0) - (b.x ?? 0)) * (-1) ** at),
  );
  const lanes = rivers.flatMap((river, at): Lane[] => {
    const flow = river.slice(1).map((port, above) => ({ ...laneBetween(river[above], port, travel), oneWay: true }));
    const beside = rivers[at - 1]?.toReversed();
    if (!beside) return flow;
    const portAt = (line: Port[], share: number): Port => line[Math.round(share * (line.length - 1))];
    const canals = [0, draw(0.3, 0.7), 1].map((share) =>
      laneBetween(portAt(river, share), portAt(beside, share), travel),
    );
    return [...flow, ...new Map(canals.map((canal) => [`${canal.from} ${canal.to}`, canal])).values()];
  });
  return { ...instance, voyage: { ...voyage, maxTime: 2 * (voyage.maxTime ?? 0) }, travel: { lanes } };
}

/** Dense goods fill the hold by weight and light ones by volume. No port sells both, and only a mix uses all of it. */
function bulky(instance: Instance, draw: Draw): Instance {
  const { voyage } = instance;
  const goods = instance.goods.map(({ name, weight: size = 1 }, good) => {
    const lesser = rounded(size * draw(0.1, 0.4), 2);
    return good % 2 === 0 ? { name, weight: size, volume: lesser } : { name, weight: lesser, volume: size };
  });
  const kindSold = instance.ports.map(() => draw(0, 1, 0));
  const ports = requoted(instance, (port, good, holdful) => {
    const [worth, chance] = [(3000 / holdful) * Math.exp(draw(-0.15, 0.15)), draw(0, goods.length)];
    if (good % 2 === kindSold[port] && chance < 1.5) return selling(worth, draw(0.5, 1.2) * holdful);
    return chance > goods.length - 1.5 ? buying(1.4 * worth, draw(0.2, 0.7) * holdful) : undefined;
  });
  return { ...instance, goods, ports, voyage: { ...voyage, capital: 100_000, maxVolume: voyage.capacity } };
}

/** Each port buys one good and sells the next, and the later stages are rarer and pay more. Calls are limited, not time. */
function supplyChain(instance: Instance, draw: Draw): Instance {
  const { maxTime: _, ...voyage } = instance.voyage;
  const stages = instance.goods.length + 1;
  const stageOf = instance.ports.map((_, port) => (port < stages ? port : Math.floor(stages * draw(0, 0.999) ** 1.6)));
  const ports = requoted(instance, (port, good, holdful) => {
    const worth = ((1500 * (1 + (2 * good) / stages)) / holdful) * Math.exp(draw(-0.12, 0.12));
    if (good === stageOf[port]) return selling(worth, draw(0.3, 1) * holdful);
    return good === stageOf[port] - 1 ? buying(1.5 * worth, draw(0.3, 1) * holdful) : undefined;
  });
  const maxStops = Math.ceil(2.5 * Math.sqrt(ports.length));
  return { ...instance, ports, voyage: { ...voyage, capital: 20_000, maxStops, end: "*" } };
}
