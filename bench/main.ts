import { appendFileSync, mkdirSync, writeFileSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { join } from "node:path";
import { Command, Option } from "commander";
import { toNumber } from "../src/cli/values.js";
import { positive, wholeFrom } from "../src/model/expect.js";
import { InputError } from "../src/model/input-error.js";
import { counted } from "../src/model/wording.js";
import { markdownTable, type Section, textTable } from "../src/report/table.js";
import { hugeMap, startUp, threads } from "./footprint.js";
import { Lab } from "./lab.js";
import { shortfallPlot } from "./plot.js";
import { convergence, proofs, STEADY_SECONDS, shortfalls } from "./quality.js";
import { race } from "./race.js";
import { newBests, peers } from "./records.js";
import { generated, generatedSets, type InstanceSet, type Sets, sharedSets } from "./sets.js";

interface Flags {
  rows?: string[];
  seeds: number;
  scale: number;
  only: string;
  sets?: string;
  generated?: boolean;
  out: string;
}

const USUAL_SETS = "../shared/bench";

/** The quick ones come first. */
const ROWS: Record<string, (lab: Lab, sets: Sets, out: string) => Promise<Section[]>> = {
  small: async (lab, { small }) => [await shortfalls(lab, small, 0.5), await peers(lab, small, 0.5)],
  large: async (lab, { large }) => [await shortfalls(lab, large, 1), await peers(lab, large, 1)],
  start: async (lab) => [startUp(lab)],
  huge: async (lab, _, out) => [await hugeMap(lab, generated(out, { family: "spatial", ports: 5000, goods: 50 }))],
  orienteering: async (lab, { orienteering }) => [await shortfalls(lab, orienteering, 2)],
  threads: async (lab, { large }) => [await threads(lab, large)],
  proofs: async (lab, { small, large }) => [await proofs(lab, [small, large])],
  race: async (lab, { small }) => [await race(lab, small)],
  long: async (lab, { large }) => [await convergence(lab, large), await shortfalls(lab, large, STEADY_SECONDS)],
  plot: async (lab, sets, out) => {
    writeFileSync(join(out, "shortfall.svg"), `${await shortfallPlot(lab, sets)}\n`);
    return [];
  },
};

function setsFor({ sets: folder, generated: wantsGenerated, only, out }: Flags): Sets {
  const shared = wantsGenerated ? undefined : sharedSets(folder ?? USUAL_SETS);
  if (folder !== undefined && !shared) throw new InputError("--sets", `${folder} has no best-known.json.`);
  const { small, large, orienteering } = shared ?? generatedSets(out);
  const narrowed = ({ title, entries }: InstanceSet): InstanceSet => ({
    title,
    entries: entries.filter(({ name }) => name.includes(only)),
  });
  const sets = { small: narrowed(small), large: narrowed(large), orienteering: narrowed(orienteering) };
  if (Object.values(sets).every(({ entries }) => entries.length === 0))
    throw new InputError("--only", `no instance has "${only}" in its name.`);
  return sets;
}

async function bench(flags: Flags): Promise<void> {
  const [seeds, scale] = [wholeFrom(1)(flags.seeds, "--seeds"), positive(flags.scale, "--scale")];
  const sets = setsFor(flags);
  const [log, report] = [join(flags.out, "runs.jsonl"), join(flags.out, "report.md")];
  const setting = `${counted(seeds, "seed")}; Node ${process.version} on ${availableParallelism()} × ${cpus()[0]?.model}`;
  mkdirSync(flags.out, { recursive: true });
  writeFileSync(log, "");
  writeFileSync(report, `# Benchmark\n\n${setting}\n`);
  console.log(`${setting}. Results also go to ${flags.out}.`);
  const show = ({ title, columns, rows }: Section): void => {
    if (rows.length === 0) return;
    console.log(`\n${title}\n${textTable(columns, rows)}`);
    appendFileSync(report, `\n## ${title}\n\n${markdownTable(columns, rows)}\n`);
  };

  const lab = new Lab({ seeds, scale, log });
  for (const name of flags.rows ?? Object.keys(ROWS)) (await ROWS[name](lab, sets, flags.out)).forEach(show);
  show(newBests(lab));
  for (const fault of lab.faults()) {
    console.error(`Fault: ${fault}`);
    process.exitCode = 1;
  }
}

await new Command("npm run bench --")
  .description("Measures the solvers side by side. All rows together take about an hour.")
  .addOption(new Option("--rows <names...>", "what to measure (default: all)").choices(Object.keys(ROWS)))
  .option("--seeds <n>", "runs of each", toNumber, 3)
  .option("--scale <factor>", "multiplies every time limit", toNumber, 1)
  .option("--only <text>", "take only the instances with this in their name", "")
  .option("--sets <folder>", `instances and their best-known.json (default: ${USUAL_SETS}, if it is there)`)
  .addOption(new Option("--generated", "take generated instances in any case").conflicts("sets"))
  .option("--out <folder>", "for the report, the plot and a line for each run", "bench/results")
  .action(bench)
  .parseAsync()
  .catch((error) => {
    if (!(error instanceof InputError)) throw error;
    console.error(error.message);
    process.exitCode = 2;
  });
