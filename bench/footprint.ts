// How the solvers use the machine: threads, books, start-up time and memory.
import { execFileSync } from "node:child_process";
import type { GenerateOptions } from "../src/generate/generate.js";
import { figure } from "../src/model/wording.js";
import { duration, left, right } from "../src/report/table.js";
import { geometricMean, median, times } from "./figures.js";
import { withAndWithoutBooks } from "./generated.js";
import type { Lab, Table } from "./lab.js";
import type { Entry, InstanceSet } from "./sets.js";

/** Long enough that starting the helper does not count for much. */
const THREADS_SECONDS = 2;
const THREADS_INSTANCES = 3;
const BOOKS_SECONDS = 1;
const BOOK_ORDERS = 50;
const BOOK_MAPS: GenerateOptions[] = [
  { family: "uniform", ports: 50, goods: 10 },
  { family: "spatial", ports: 100, goods: 20 },
  { family: "lumpy", ports: 100, goods: 20 },
];
const STARTS = 11;

async function routesPerSecond(lab: Lab, entry: Entry, seconds: number, threads: number): Promise<number> {
  const trial = await lab.run(entry, { solver: "search", seed: 1, seconds, threads });
  return trial.routesValued / trial.seconds;
}

/** Two runs side by side share nothing, and so show the most that this machine's second core can give. */
export async function threads(lab: Lab, { title, entries }: InstanceSet): Promise<Table> {
  const sample = entries.filter((_, index) => index % Math.ceil(entries.length / THREADS_INSTANCES) === 0);
  const rates: Record<string, number[]> = { "one thread": [], "two threads": [], "two processes of one thread": [] };
  const [alone, together, apart] = Object.values(rates);
  for (const entry of sample) {
    const rate = (threads: number) => routesPerSecond(lab, entry, THREADS_SECONDS, threads);
    alone.push(await rate(1));
    together.push(await rate(2));
    apart.push((await Promise.all([rate(1), rate(1)])).reduce((one, other) => one + other));
  }
  return () => ({
    title: `Routes valued by search on ${sample.length} of ${title} in ${duration(lab.limit(THREADS_SECONDS))}`,
    columns: [...left("on"), ...right("per second", "against one thread")],
    rows: Object.entries(rates)
      .filter(([, list]) => list.length > 0)
      .map(([name, list]) => [
        name,
        figure(Math.round(geometricMean(list))),
        times(geometricMean(list) / geometricMean(alone)),
      ]),
  });
}

export async function deepBooks(lab: Lab, folder: string): Promise<Table> {
  const rows: string[][] = [];
  for (const options of BOOK_MAPS) {
    const rates: number[] = [];
    for (const entry of withAndWithoutBooks(folder, options, BOOK_ORDERS))
      rates.push(await routesPerSecond(lab, entry, BOOKS_SECONDS, 1));
    const map = `${options.family}-${options.ports}x${options.goods}`;
    rows.push([map, ...rates.map((rate) => figure(Math.round(rate))), times(rates[1] / rates[0])]);
  }
  return () => ({
    title: `Routes valued per second by search on one thread in ${duration(lab.limit(BOOKS_SECONDS))}`,
    columns: [...left("map"), ...right("single prices", `books of ${BOOK_ORDERS} orders a side`, "ratio")],
    rows,
  });
}

export function startUp(): Table {
  const commands = [
    ["-e", "0"],
    ["dist/dtp.js", "solve", "examples/paper/tiny.json"],
  ];
  // Settings such as NODE_EXTRA_CA_CERTS slow every start alike, and would flatter the ratio.
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith("NODE_")));
  const samples = commands.map((): number[] => []);
  for (let round = 0; round < STARTS; round++) {
    for (const [index, command] of commands.entries()) {
      const began = performance.now();
      execFileSync(process.execPath, command, { stdio: "pipe", env });
      samples[index].push((performance.now() - began) / 1000);
    }
  }
  const medians = samples.map(median);
  return () => ({
    title: "The whole process of dtp solve on the paper's tiny instance",
    columns: [...left("process"), ...right("median", "against node -e 0")],
    rows: ["node -e 0", "dtp solve"].map((name, at) => [name, duration(medians[at]), times(medians[at] / medians[0])]),
  });
}

export async function hugeMap(lab: Lab, entry: Entry): Promise<Table> {
  const { score, upperBound, wallSeconds, peakBytes } = await lab.run(entry, { solver: "auto", seed: 1 });
  return () => ({
    title: `The whole process on ${entry.name}, with the default limit`,
    columns: right("profit", "bound", "time", "memory"),
    rows: [
      [
        figure(score ?? -Infinity),
        figure(upperBound ?? Infinity),
        duration(wallSeconds),
        `${Math.round(peakBytes / 1e6)} MB`,
      ],
    ],
  });
}
