import { oneOf, optional, truth, whole, wholeBetween } from "../model/expect.js";
import { likeShips } from "../model/fleet.js";
import { InputError } from "../model/input-error.js";
import type { Good, Instance, Port, Quote } from "../model/instance.js";
import {
  MOST_CONTRACTS,
  MOST_GOODS,
  MOST_MARKET_ROWS,
  MOST_MATRIX_PORTS,
  MOST_PORTS,
  MOST_SHIPS,
} from "../model/limits.js";
import type { Overrides } from "../model/settings.js";
import { validateFleetInstance } from "../model/validate.js";
import { type Draw, drawFrom, rounded } from "./draw.js";
import { LAYOUTS, type Layout, type MapKind } from "./maps.js";
import { SHAPES, type Shape } from "./shapes.js";
import { withContracts, withWindows } from "./timetable.js";
import { withBooks, withLanes, withPortTaxes, withVolumes } from "./variants.js";

export type Family = "uniform" | "spatial" | "lumpy";

export interface GenerateOptions {
  family: Family;
  ports: number;
  goods: number;
  /** Default: 1. */
  seed?: number;
  /** Where the ports lie. `uniform` has no map. Default: `"plane"`. */
  map?: MapKind;
  /** Makes another limit bind than the time and the hold. `uniform` has no shapes. Default: none. */
  shape?: Shape;
  /** Makes each side of a quote a book of this many orders, or of fewer if it has fewer units. */
  books?: number;
  /** Gives the goods volumes, and the hold a `maxVolume`. Default: whether `overrides` has a `maxVolume`. */
  volumes?: boolean;
  /** Gives each port tax rates of its own. Default: false. */
  portTaxes?: boolean;
  /** Makes travel follow a network of lanes. Default: false. */
  lanes?: boolean;
  /** Gives each port but the first opening hours that repeat. Default: false. */
  windows?: boolean;
  /** Adds this many contracts. With no goods, they are all there is to earn. */
  contracts?: number;
  /** Makes a fleet of this many like ships. */
  ships?: number;
  /** Any other rule, such as `maxVisits`, `restock`, `impact`, `salesTax`, `minLapTime` or `jumpRange`. */
  overrides?: Overrides;
}

type Body = Pick<Instance, "voyage" | "travel" | "goods" | "ports">;

interface Region {
  capital: number;
  capacity: number;
  costPerDistance: number;
  weights: [number, number];
  dearestGood: number;
}

const REGIONS: Record<Exclude<Family, "uniform">, Region> = {
  spatial: { capital: 4000, capacity: 300, costPerDistance: 2, weights: [1, 10], dearestGood: 300 },
  lumpy: { capital: 1200, capacity: 60, costPerDistance: 0.4, weights: [3, 19], dearestGood: 1200 },
};

export const FAMILY_NAMES = ["uniform", ...Object.keys(REGIONS)] as Family[];
export const MAP_NAMES = Object.keys(LAYOUTS) as MapKind[];
export const SHAPE_NAMES = Object.keys(SHAPES) as Shape[];

/** A random instance. The same options give the same instance, and the options for rules leave the rest of it alone. */
export function generate(options: GenerateOptions): Instance {
  const { overrides } = options;
  const family = oneOf("family", FAMILY_NAMES)(options.family, "family");
  const ports = wholeBetween(1, family === "uniform" ? MOST_MATRIX_PORTS : MOST_PORTS)(options.ports, "ports");
  const goods = wholeBetween(0, Math.min(MOST_GOODS, Math.floor(MOST_MARKET_ROWS / ports)))(options.goods, "goods");
  const seed = whole(options.seed ?? 1, "seed");
  const map = optional(oneOf("map", MAP_NAMES))(options.map, "map");
  const shape = optional(oneOf("shape", SHAPE_NAMES))(options.shape, "shape");
  const books = optional(wholeBetween(1, Math.floor(MOST_MARKET_ROWS / (ports * goods || 1))))(options.books, "books");
  const [volumes = overrides?.maxVolume !== undefined, portTaxes, lanes, windows] = (
    ["volumes", "portTaxes", "lanes", "windows"] as const
  ).map((option) => optional(truth)(options[option], option));
  const contracts = optional(wholeBetween(0, MOST_CONTRACTS))(options.contracts, "contracts");
  const ships = optional(wholeBetween(1, MOST_SHIPS))(options.ships, "ships");
  if (contracts && ports < 2) throw new InputError("contracts", "a contract needs two ports. Ask for more ports.");
  if (family === "uniform" && (map || shape || lanes))
    throw new InputError(
      map ? "map" : shape ? "shape" : "lanes",
      "the family uniform has no map. Use spatial or lumpy.",
    );

  const draw = drawFrom(seed);
  const body =
    family === "uniform"
      ? uniform(ports, goods, draw)
      : region(ports, goods, draw, REGIONS[family], LAYOUTS[map ?? "plane"](ports, draw));
  const kind = [family, map !== "plane" && map, shape].filter(Boolean).join("-");
  let instance: Instance = { version: 1, name: `${kind}-${ports}x${goods}-${seed}`, ...body };
  // Each variant draws from a stream of its own, so that it is the same with the others and without.
  const [forBooks, forVolumes, forTaxes, forShape, forWindows, forContracts] = Array.from({ length: 6 }, () =>
    drawFrom(draw(0, 2 ** 30, 0)),
  );
  if (shape) instance = SHAPES[shape](instance, forShape);
  if (lanes && instance.travel.lanes) throw new InputError("lanes", `the shape ${shape} has its own. Leave this out.`);
  if (books) instance = withBooks(instance, books, forBooks);
  if (volumes && instance.voyage.maxVolume === undefined) instance = withVolumes(instance, forVolumes);
  if (portTaxes) instance = withPortTaxes(instance, forTaxes);
  if (lanes) instance = withLanes(instance);
  if (windows) instance = withWindows(instance, forWindows);
  if (contracts) instance = withContracts(instance, contracts, forContracts);
  if (ships) instance = { ...instance, fleet: likeShips(ships) };
  return overrides ? validateFleetInstance(instance, overrides) : instance;
}

function someGoods(count: number, draw: Draw, [lightest, heaviest]: [number, number]): (Good & { weight: number })[] {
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

/** Ports on a map, where prices drift from place to place, so that long hauls pay. */
function region(portCount: number, goodCount: number, draw: Draw, traits: Region, layout: Layout): Body {
  const { capital, capacity } = traits;
  const goods = someGoods(goodCount, draw, traits.weights);
  const priceFields = goods.map(() => priceField(20 * (traits.dearestGood / 20) ** draw(0, 1), draw));
  const ports = Array.from({ length: portCount }, (_, index): Port => {
    const { x, y, size } = layout.nextSite();
    const market: Record<string, Quote> = {};
    goods.forEach(({ name, weight }, good) => {
      const price = priceFields[good](x, y) * Math.exp(draw(-0.15, 0.15));
      const units = (): number => Math.max(1, Math.round((size * draw(0.1, 0.7) * capacity) / weight));
      const selling = draw(0, 1) < 0.45 && { ask: rounded(1.04 * price, 2), supply: units() };
      const buying = draw(0, 1) < 0.6 && { bid: rounded(0.96 * price, 2), demand: units() };
      if (selling || buying) market[name] = { ...selling, ...buying };
    });
    return { name: `p${index}`, x, y, fee: draw(5, 40, 0), stay: draw(1, 6, 0), market };
  });
  const travel = { speed: 1, costPerDistance: layout.costFactor * traits.costPerDistance };
  return { voyage: { capital, capacity, maxTime: layout.maxTime }, travel, goods, ports };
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
