import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { FAMILY_NAMES, type GenerateOptions, generate } from "../src/generate/generate.js";
import { Random } from "../src/math/random.js";

/** An entry of `best-known.json`. Peers are other tools, with the profits that they reached. */
export interface Known {
  readonly profit: number;
  readonly proved: boolean;
  readonly peers?: Readonly<Record<string, number>>;
}

export interface Entry {
  readonly name: string;
  readonly path: string;
  /** Generated instances have none. */
  readonly known?: Known;
}

export interface InstanceSet {
  readonly title: string;
  readonly entries: readonly Entry[];
}

export type Sets = Record<"small" | "large" | "orienteering", InstanceSet>;

/** Ports and goods. */
const SMALL_SIZES = [
  [8, 3],
  [12, 5],
  [16, 6],
  [20, 8],
];
const LARGE_SIZES = [
  [50, 10],
  [100, 20],
  [300, 30],
];
const ORIENTEERING_SIZES = [50, 100, 200, 300];

/** The sets in a folder with a `best-known.json`, whose keys are the instances' paths. */
export function sharedSets(folder: string): Sets | undefined {
  const index = join(folder, "best-known.json");
  if (!existsSync(index)) return undefined;
  const listed = Object.entries<Known>(JSON.parse(readFileSync(index, "utf8")));
  const setOf = (title: string, pattern: RegExp): InstanceSet => ({
    title,
    entries: listed
      .filter(([file]) => pattern.test(file))
      .map(([file, known]) => ({ name: file.replace(/^.*\/|\.\w+$/g, ""), path: join(folder, file), known })),
  });
  return {
    small: setOf("small and real", /^(small|real)\//),
    large: setOf("large", /^large\//),
    orienteering: setOf("orienteering", /\.oplib$/),
  };
}

export function generatedSets(folder: string): Sets {
  const ofSizes = (sizes: number[][]): Entry[] =>
    sizes.flatMap(([ports, goods]) => FAMILY_NAMES.map((family) => generated(folder, { family, ports, goods })));
  return {
    small: { title: "generated small", entries: ofSizes(SMALL_SIZES) },
    large: { title: "generated large", entries: ofSizes(LARGE_SIZES) },
    orienteering: {
      title: "generated orienteering",
      entries: ORIENTEERING_SIZES.map((size) => saved(folder, `orienteering-${size}`, "oplib", orienteering(size))),
    },
  };
}

export function generated(folder: string, options: GenerateOptions): Entry {
  const { family, ports, goods } = options;
  return saved(folder, `${family}-${ports}x${goods}`, "json", JSON.stringify(generate(options)));
}

function saved(folder: string, name: string, extension: string, text: string): Entry {
  const path = join(folder, `${name}.${extension}`);
  mkdirSync(folder, { recursive: true });
  writeFileSync(path, text);
  return { name, path };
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
