import { mkdirSync, writeFileSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { join } from "node:path";
import { Command, Option } from "commander";
import { toNumber } from "../src/cli/values.js";
import { optional, positive, wholeFrom } from "../src/model/expect.js";
import { InputError } from "../src/model/input-error.js";
import { duration, markdownTable, type Section, textTable } from "../src/report/table.js";
import { groupBy } from "../src/study/summary.js";
import { generatedSets } from "./generated.js";
import { Lab, type Table } from "./lab.js";
import { StoredPlans } from "./plans.js";
import { newBests } from "./records.js";
import { ROW_NAMES, type RowName, rowsOf, USUAL_ROWS } from "./rows.js";
import { type Sets, setsOf, sharedSets, union } from "./sets.js";

interface Flags {
  rows?: RowName[];
  seeds?: number;
  scale: number;
  only: string;
  sets?: string;
  generated?: boolean;
  plans: string;
  keep?: boolean;
  out: string;
}

const USUAL_SETS = "../shared/bench";

function setsFor({ sets: folder, generated, only, out }: Flags): { sets: Sets; origin: string } {
  const shared = generated ? undefined : sharedSets(folder ?? USUAL_SETS);
  if (folder !== undefined && !shared) throw new InputError("--sets", `${folder} has no best-known.json.`);
  const whole = shared ?? generatedSets(out);
  const sets = setsOf((set) => whole[set].entries.filter(({ name }) => name.includes(only)));
  if (Object.values(sets).every(({ entries }) => entries.length === 0))
    throw new InputError("--only", `no instance has "${only}" in its name.`);
  return { sets, origin: `${shared ? "Shared" : "Generated"} instances${only && ` named *${only}*`}` };
}

function sectionsOf(tables: readonly Table[]): Section[] {
  const sections = tables.map((table) => table()).filter(({ rows }) => rows.length > 0);
  return [...groupBy(sections, ({ title }) => title).values()].map((parts) => ({
    ...parts[0],
    rows: parts.flatMap(({ rows }) => rows),
  }));
}

/** Instances that are made only to time something have no use for a reference. */
function keepPlans({ trials }: Lab, sets: Sets, stored: StoredPlans): void {
  const { entries } = union(...Object.values(sets));
  for (const { entry, score, plan } of trials) {
    if (score !== null && plan && entries.includes(entry)) stored.keep(entry, score, plan);
  }
}

async function bench(flags: Flags): Promise<void> {
  const seeds = optional(wholeFrom(1))(flags.seeds, "--seeds");
  const scale = positive(flags.scale, "--scale");
  const { sets, origin } = setsFor(flags);
  const setting = `${origin}; Node ${process.version} on ${availableParallelism()} × ${cpus()[0]?.model}`;
  const [log, report] = [join(flags.out, "runs.jsonl"), join(flags.out, "report.md")];
  mkdirSync(flags.out, { recursive: true });
  writeFileSync(log, "");
  console.log(`${setting}. Results also go to ${flags.out}.`);

  const stored = new StoredPlans(flags.plans);
  const lab = new Lab({ seeds, scale, log }, stored);
  const measures = rowsOf(lab, sets, flags.out);
  const wanted: readonly RowName[] = flags.rows ?? USUAL_ROWS;
  const tables: Table[] = [];
  const sections = (): Section[] => sectionsOf([...tables, () => newBests(lab)]);
  // The report is written anew after each row, so that a benchmark that is cut short still leaves one.
  for (const name of ROW_NAMES.filter((row) => wanted.includes(row))) {
    tables.push(...(await measures[name]()));
    const elapsed = duration(process.uptime());
    const parts = sections().map(({ title, columns, rows }) => `### ${title}\n\n${markdownTable(columns, rows)}\n`);
    writeFileSync(report, [`# Benchmark\n\n${setting}; ${elapsed} in all.\n`, ...parts].join("\n"));
    if (flags.keep) keepPlans(lab, sets, stored);
    console.log(`${name}: done after ${elapsed}`);
  }
  for (const { title, columns, rows } of sections()) console.log(`\n${title}\n${textTable(columns, rows)}`);
  for (const fault of lab.faults()) {
    console.error(`Fault: ${fault}`);
    process.exitCode = 1;
  }
}

await new Command("npm run bench --")
  .description("Measures the solvers side by side. The usual rows take about 12 minutes.")
  .addOption(
    new Option("--rows <names...>", `what to measure (default: up to ${USUAL_ROWS.at(-1)})`).choices(ROW_NAMES),
  )
  .option("--seeds <n>", "for the rows that take several (default: 2 or 3, by row)", toNumber)
  .option("--scale <factor>", "multiplies every time limit", toNumber, 1)
  .option("--only <text>", "take only the instances with this in their name", "")
  .option("--sets <folder>", `instances and their best-known.json (default: ${USUAL_SETS}, if it is there)`)
  .addOption(new Option("--generated", "take generated instances in any case").conflicts("sets"))
  .option("--plans <file>", "the best plans of earlier runs", "bench/plans.jsonl")
  .option("--keep", "write better plans to that file")
  .option("--out <folder>", "for the report and a line for each run", "bench/results")
  .action(bench)
  .parseAsync()
  .catch((error) => {
    if (!(error instanceof InputError)) throw error;
    console.error(error.message);
    process.exitCode = 2;
  });
