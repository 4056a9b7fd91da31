// Instances of our own, for where the shared sets are absent.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { drawFrom } from "../src/generate/draw.js";
import { FAMILY_NAMES, type Family, type GenerateOptions, generate } from "../src/generate/generate.js";
import { withBooks } from "../src/generate/variants.js";
import { Random } from "../src/math/random.js";
import type { Instance, Quote } from "../src/model/instance.js";
import { type Entry, type SetName, type Sets, setsOf } from "./sets.js";

type Rules = Omit<GenerateOptions, "family" | "ports" | "goods">;

const sized = (family: Family, ports: number, goods: number, rules?: Rules) => ({ family, ports, goods, ...rules });
const ofEachFamily = (ports: number, goods: number) => FAMILY_NAMES.map((family) => sized(family, ports, goods));

const RECIPES: Partial<Record<SetName, GenerateOptions[]>> = {
  small: [...ofEachFamily(8, 3), ...ofEachFamily(12, 5), ...ofEachFamily(16, 6), ...ofEachFamily(20, 8)],
  large: [...ofEachFamily(50, 10), ...ofEachFamily(100, 20), ...ofEachFamily(300, 30)],
  islands: [
    sized("spatial", 80, 10, { map: "islands" }),
    sized("lumpy", 150, 12, { map: "islands" }),
    sized("spatial", 500, 20, { map: "islands" }),
    sized("spatial", 120, 12, { map: "river" }),
    sized("lumpy", 200, 15, { map: "river" }),
  ],
  visits: [
    sized("lumpy", 20, 8, { overrides: { maxVisits: 2, maxTime: 500 } }),
    sized("uniform", 50, 10, { overrides: { maxVisits: "*" } }),
    sized("spatial", 100, 20, { overrides: { maxVisits: 2, restock: true } }),
  ],
  loops: [
    sized("uniform", 50, 10, { overrides: { maxStops: 10 } }),
    sized("spatial", 50, 10, { overrides: { maxStops: 10 } }),
    sized("spatial", 300, 30, { overrides: { maxStops: 12, minLapTime: 200 } }),
  ],
  books: [
    sized("spatial", 20, 8, { books: 4, volumes: true, overrides: { salesTax: 0.04 } }),
    sized("uniform", 40, 10, { overrides: { impact: 0.01, lot: 5 } }),
    sized("spatial", 100, 20, { books: 4, volumes: true, portTaxes: true }),
  ],
  maps: [
    sized("spatial", 40, 10, { overrides: { jumpRange: 50, jumpTime: 30, costPerJump: 40 } }),
    sized("spatial", 300, 20, { lanes: true, overrides: { maxVisits: 2, end: "*" } }),
  ],
  long: [
    sized("spatial", 20, 8, { overrides: { maxVisits: "*", restock: true, maxStops: 150, maxTime: 1e5 } }),
    sized("spatial", 100, 10, { overrides: { visitAll: true, maxTime: 1e5 } }),
  ],
  hours: [sized("lumpy", 20, 8, { windows: true }), sized("spatial", 50, 10, { windows: true })],
  contracts: [sized("spatial", 30, 0, { contracts: 120 }), sized("spatial", 50, 10, { contracts: 40 })],
  fleets: [
    sized("spatial", 20, 8, { ships: 2 }),
    sized("spatial", 100, 20, { ships: 4, contracts: 30, windows: true }),
  ],
};
const ORIENTEERING_SIZES = [50, 100, 200, 300];

export function generatedSets(folder: string): Sets {
  return setsOf((set) =>
    set === "orienteering"
      ? ORIENTEERING_SIZES.map((size) => saved(folder, `orienteering-${size}`, "oplib", orienteering(size)))
      : (RECIPES[set] ?? []).map((options) => ({ ...generated(folder, set, options), isLoop: set === "loops" })),
  );
}

export function generated(folder: string, set: string, options: GenerateOptions): Entry {
  const instance = generate(options);
  return saved(folder, `${set}-${instance.name}`, "json", JSON.stringify(instance));
}

/** One map with single prices, and with books. Its sums are raised, so that each side has units enough to split. */
export function withAndWithoutBooks(folder: string, options: GenerateOptions, orders: number): Entry[] {
  const factor = 20;
  const { voyage, ports, ...rest } = generate(options);
  const deeper = ({ supply, demand, ...prices }: Quote): Quote => ({
    ...prices,
    supply: supply && factor * supply,
    demand: demand && factor * demand,
  });
  const single: Instance = {
    ...rest,
    voyage: { ...voyage, capital: factor * voyage.capital, capacity: factor * voyage.capacity },
    ports: ports.map(({ market = {}, ...port }) => ({
      ...port,
      market: Object.fromEntries(Object.entries(market).map(([good, quote]) => [good, deeper(quote)])),
    })),
  };
  return [
    saved(folder, `single-prices-${rest.name}`, "json", JSON.stringify(single)),
    saved(folder, `deep-books-${rest.name}`, "json", JSON.stringify(withBooks(single, orders, drawFrom(1)))),
  ];
}

function saved(folder: string, name: string, extension: string, text: string): Entry {
  const path = join(folder, `${name}.${extension}`);
  mkdirSync(folder, { recursive: true });
  writeFileSync(path, text);
  return { name, path, isLoop: false, isOutsideData: false };
}

/** Random points with random scores, and about half the length that a tour of them all would take. */
function orienteering(size: number): string {
  const side = 1000;
  const random = new Random(size);
  const byNode = (fields: () => string): string[] => Array.from({ length: size }, (_, at) => `${at + 1} ${fields()}`);
  return [
    "TYPE: OP",
    `DIMENSION: ${size}`,
    `COST_LIMIT: ${Math.round(0.38 * side * Math.sqrt(size))}`,
    "EDGE_WEIGHT_TYPE: EUC_2D",
    "NODE_COORD_SECTION",
    ...byNode(() => `${random.below(side)} ${random.below(side)}`),
    "NODE_SCORE_SECTION",
    ...byNode(() => `${1 + random.below(100)}`),
    "EOF\n",
  ].join("\n");
}
