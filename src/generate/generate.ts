import { Random } from "../math/random.js";
import { oneOf, whole, wholeBetween } from "../model/expect.js";
import type { Good, Instance, Port, Quote } from "../model/instance.js";
import { MOST_GOODS, MOST_MARKET_ROWS, MOST_PORTS } from "../model/limits.js";

export type Family = "uniform" | "spatial" | "lumpy";

export interface GenerateOptions {
  family: Family;
  ports: number;
  goods: number;
  /** Default: 1. */
  seed?: number;
}

type Draw = (least: number, most: number, decimals?: number) => number;
type Body = Pick<Instance, "voyage" | "travel" | "goods" | "ports">;

interface Region {
  capital: number;
  capacity: number;
  costPerDistance: number;
  weights: [number, number];
  dearestGood: number;
}

const FAMILIES: Record<Family, (ports: number, goods: number, draw: Draw) => Body> = {
  uniform,
  spatial: (ports, goods, draw) =>
    region(ports, goods, draw, {
      capital: 4000,
      capacity: 300,
      costPerDistance: 2,
      weights: [1, 10],
      dearestGood: 300,
    }),
  lumpy: (ports, goods, draw) =>
    region(ports, goods, draw, {
      capital: 1200,
      capacity: 60,
      costPerDistance: 0.4,
      weights: [3, 19],
      dearestGood: 1200,
    }),
};

export const FAMILY_NAMES = Object.keys(FAMILIES) as Family[];

/** A random instance. The same options give the same instance. */
export function generate({ family, ports, goods, seed = 1 }: GenerateOptions): Instance {
  const portCount = wholeBetween(1, MOST_PORTS)(ports, "ports");
  const goodCount = wholeBetween(0, Math.min(MOST_GOODS, Math.floor(MOST_MARKET_ROWS / portCount)))(goods, "goods");
  const random = new Random(whole(seed, "seed"));
  const draw: Draw = (least, most, decimals = 6) => rounded(least + (most - least) * random.next(), decimals);
  const body = FAMILIES[oneOf("family", FAMILY_NAMES)(family, "family")](portCount, goodCount, draw);
  return { version: 1, name: `${family}-${ports}x${goods}-${seed}`, ...body };
}

function rounded(value: number, decimals: number): number {
  return Math.round(value * 10 ** decimals) / 10 ** decimals;
}

function someGoods(
  count: number,
  draw: Draw,
  [lightest, heaviest]: [number, number],
): Required<Omit<Good, "volume">>[] {
  return Array.from({ length: count }, (_, index) => ({ name: `g${index}`, weight: draw(lightest, heaviest, 1) }));
}

/** The paper's setting: unrelated legs and prices, every good everywhere, and no limit on demand. */
function uniform(portCount: number, goodCount: number, draw: Draw): Body {
  const goods = someGoods(goodCount, draw, [1, 10]);
  const matrix = (least: number, most: number): number[][] =>
    Array.from({ length: portCount }, (_, from) =>
      Array.from({ length: portCount }, (_, to) => (from === to ? 0 : draw(least, most, 0))),
    );
  const quote = (): Quote => {
    const bid = draw(10, 100, 2);
    return { ask: rounded(bid + draw(1, 35), 2), bid, supply: draw(10, 50, 0) };
  };
  return {
    voyage: { capital: draw(1000, 3000, 0), capacity: draw(100, 200, 0), maxTime: Math.round(75 * portCount ** 0.36) },
    travel: { time: matrix(10, 100), cost: matrix(50, 500) },
    goods,
    ports: Array.from({ length: portCount }, (_, index) => ({
      name: `p${index}`,
      market: Object.fromEntries(goods.map(({ name }) => [name, quote()])),
    })),
  };
}

/** Ports on a plane, where prices drift from place to place, so that long hauls pay. */
function region(portCount: number, goodCount: number, draw: Draw, traits: Region): Body {
  const { capital, capacity, costPerDistance } = traits;
  const side = 30 * Math.sqrt(portCount);
  const goods = someGoods(goodCount, draw, traits.weights);
  const priceFields = goods.map(() => priceField(20 * (traits.dearestGood / 20) ** draw(0, 1), draw));
  const ports = Array.from({ length: portCount }, (_, index): Port => {
    const [x, y] = [draw(0, side, 1), draw(0, side, 1)];
    const market: Record<string, Quote> = {};
    goods.forEach(({ name, weight }, good) => {
      const price = priceFields[good](x, y) * Math.exp(draw(-0.15, 0.15));
      const units = (): number => Math.max(1, Math.round((draw(0.1, 0.7) * capacity) / weight));
      const selling = draw(0, 1) < 0.45 && { ask: rounded(1.04 * price, 2), supply: units() };
      const buying = draw(0, 1) < 0.6 && { bid: rounded(0.96 * price, 2), demand: units() };
      if (selling || buying) market[name] = { ...selling, ...buying };
    });
    return { name: `p${index}`, x, y, fee: draw(5, 40, 0), stay: draw(1, 6, 0), market };
  });
  const maxTime = Math.round(125 * portCount ** 0.33);
  return { voyage: { capital, capacity, maxTime }, travel: { speed: 1, costPerDistance }, goods, ports };
}

function priceField(basePrice: number, draw: Draw): (x: number, y: number) => number {
  const waves = Array.from({ length: 3 }, () => {
    const [heading, frequency] = [draw(0, 2 * Math.PI), (2 * Math.PI) / draw(200, 600)];
    return { east: frequency * Math.cos(heading), north: frequency * Math.sin(heading), phase: draw(0, 2 * Math.PI) };
  });
  return (x, y) =>
    basePrice *
    Math.exp(0.15 * waves.reduce((sum, { east, north, phase }) => sum + Math.sin(east * x + north * y + phase), 0));
}
