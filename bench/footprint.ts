// How the solvers use the machine: threads, start-up time and memory.
import { execFileSync } from "node:child_process";
import { figure } from "../src/model/wording.js";
import { duration, left, right, type Section } from "../src/report/table.js";
import { geometricMean, median, times } from "./figures.js";
import { type Lab, SOLVERS, type Trial } from "./lab.js";
import type { Entry, InstanceSet } from "./sets.js";

/** Long enough that starting the helper does not count for much. The instances therefore share the seeds. */
const THREADS_SECONDS = 5;
const STARTS_PER_SEED = 7;

/** Two runs side by side share nothing, and so show the most that this machine's second core can give. */
export async function threads(lab: Lab, { title, entries }: InstanceSet): Promise<Section> {
  const seconds = lab.limit(THREADS_SECONDS);
  const rateOf = (trial: Trial): number => trial.routesValued / trial.seconds;
  const rates: Record<string, number[]> = { "one thread": [], "two threads": [], "two processes of one thread": [] };
  const [alone, together, apart] = Object.values(rates);
  for (const [index, entry] of entries.entries()) {
    const seed = lab.seeds[index % lab.seeds.length];
    const rate = async (threads: number) => rateOf(await lab.run(entry, { solver: "search", seed, seconds, threads }));
    alone.push(await rate(1));
    together.push(await rate(2));
    apart.push((await Promise.all([rate(1), rate(1)])).reduce((one, other) => one + other));
  }
  return {
    title: `Routes valued by search on ${title} in ${duration(seconds)}`,
    columns: [...left("on"), ...right("per second", "against one thread")],
    rows: Object.entries(rates)
      .filter(([, list]) => list.length > 0)
      .map(([name, list]) => [
        name,
        figure(Math.round(geometricMean(list))),
        times(geometricMean(list) / geometricMean(alone)),
      ]),
  };
}

export function startUp(lab: Lab): Section {
  const solve = ["dist/dtp.js", "solve", "examples/paper/tiny.json", "--solver"];
  const commands = [["-e", "0"], ...SOLVERS.map((solver) => [...solve, solver])];
  // Settings such as NODE_EXTRA_CA_CERTS slow every start alike, and would flatter the ratio.
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith("NODE_")));
  const samples = commands.map((): number[] => []);
  for (let round = 0; round < STARTS_PER_SEED * lab.seeds.length; round++) {
    for (const [index, command] of commands.entries()) {
      const began = performance.now();
      execFileSync(process.execPath, command, { stdio: "pipe", env });
      samples[index].push((performance.now() - began) / 1000);
    }
  }
  const medians = samples.map(median);
  return {
    title: "The whole process of dtp solve on the paper's tiny instance",
    columns: [...left("solver"), ...right("median", "against node -e 0")],
    rows: ["node -e 0", ...SOLVERS].map((name, at) => [name, duration(medians[at]), times(medians[at] / medians[0])]),
  };
}

export async function hugeMap(lab: Lab, entry: Entry): Promise<Section> {
  const rows: string[][] = [];
  for (const solver of SOLVERS) {
    const trials: Trial[] = [];
    for (const seed of lab.seeds) trials.push(await lab.run(entry, { solver, seed }));
    const most = (of: (trial: Trial) => number): number => Math.max(...trials.map(of));
    const cells = [
      figure(Math.min(...trials.map(({ profit }) => profit ?? -Infinity))),
      figure(most(({ upperBound }) => upperBound ?? Infinity)),
      duration(most(({ wallSeconds }) => wallSeconds)),
      `${Math.round(most(({ peakBytes }) => peakBytes) / 1e6)} MB`,
    ];
    rows.push([solver, ...(trials[0].status === "refused" ? ["refused"] : cells)]);
  }
  return {
    title: `The whole process on ${entry.name}, with the default limit; the worst of the seeds`,
    columns: [...left("solver"), ...right("profit", "bound", "time", "memory")],
    rows,
  };
}
