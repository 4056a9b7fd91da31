import { type Command, Option } from "commander";
import { wholeFrom } from "../model/expect.js";
import { InputError } from "../model/input-error.js";
import { printable } from "../model/wording.js";
import { checkOutput, writeAtomically } from "../node/files.js";
import { nodePlatform } from "../node/threads.js";
import type { SummaryFormat } from "../report/summary-tables.js";
import { curvesOf, summarise } from "../study/summary.js";
import { type Trial, tracedSolve } from "../study/trial.js";
import { addInputFlags, INPUT_HELP, nameOf, readInput } from "./input.js";
import { EXIT, print, warn, withStatusLine } from "./output.js";
import type { Flags } from "./settings.js";
import { addLimitFlags, addParameterFlags, solveOptionsFrom, solverFrom } from "./solver-flags.js";
import { gather, toNumber } from "./values.js";

export interface StudyFlags extends Flags {
  solver?: string[];
  seeds: number;
  seed: number;
  format?: SummaryFormat;
  json?: boolean;
  svg?: string;
}

const DEFAULT_SOLVERS = "auto,greedy,aco,ga-beam";

const EXAMPLES = `
Examples:
  dtp compare examples/spice.json
  dtp compare a.json b.tsp --solver search,aco,./my-solver.js --seeds 5 --seconds 2 --svg plot.svg

Runs go one after another, so that their times are comparable. Ctrl-C prints the finished ones.`;

export function addCompareCommand(program: Command): void {
  const command = program
    .command("compare")
    .description("run solvers over several seeds, side by side")
    .argument("<inputs...>", INPUT_HELP);
  addSummaryFlags(addStudyFlags(command, DEFAULT_SOLVERS, 3));
  addParameterFlags(addInputFlags(addLimitFlags(command)))
    .addHelpText("after", EXAMPLES)
    .action(run);
}

export function addStudyFlags(command: Command, solvers: string, seeds: number): Command {
  return command
    .option("--solver <names>", `solvers, with commas between (default: ${solvers})`, gather)
    .option("--seeds <n>", "runs of each", toNumber, seeds)
    .option("--seed <n>", "the first seed", toNumber, 1);
}

export function addSummaryFlags(command: Command): Command {
  return command
    .addOption(
      new Option("--format <format>", "of the summary (default: text)").choices(["text", "markdown", "csv", "json"]),
    )
    .addOption(new Option("--json", "the same as --format json").conflicts("format"))
    .option("--svg <file>", "also write a plot of profit against time");
}

export function solverNamesIn(flags: StudyFlags, otherwise: string): string[] {
  return [...new Set((flags.solver ?? [otherwise]).flatMap((list) => list.split(",").map((name) => name.trim())))];
}

export function seedsIn(flags: StudyFlags): number[] {
  return Array.from({ length: wholeFrom(1)(flags.seeds, "--seeds") }, (_, index) => flags.seed + index);
}

export function formatIn({ json, format = "text" }: Pick<StudyFlags, "json" | "format">): SummaryFormat {
  return json ? "json" : format;
}

export async function writePlot(trials: readonly Trial[], file: string | undefined): Promise<void> {
  if (file !== undefined)
    await writeAtomically(file, (await import("../report/time-plot.js")).plotAgainstTime(curvesOf(trials)));
}

async function run(inputs: string[], flags: StudyFlags): Promise<void> {
  const solvers = await Promise.all(solverNamesIn(flags, DEFAULT_SOLVERS).map(solverFrom));
  const options = solveOptionsFrom(flags, solvers);
  const seeds = seedsIn(flags);
  if (flags.svg !== undefined) await checkOutput(flags.svg, inputs);
  const instances = [];
  for (const input of new Set(inputs)) instances.push({ input: nameOf(input), ...(await readInput(input, flags)) });
  const runs = instances.flatMap((loaded) =>
    solvers.flatMap((solver) => seeds.map((seed) => ({ ...loaded, solver, seed }))),
  );

  const trials: Trial[] = [];
  await withStatusLine(async (show, signal) => {
    for (const { input, instance, solver, seed } of runs) {
      const name = typeof solver === "string" ? solver : solver.name;
      const onProgress =
        show && (() => show(`run ${trials.length + 1} of ${runs.length}: ${printable(`${name} on ${input}`)}`));
      const outcome = await tracedSolve(nodePlatform, instance, { ...options, solver, seed, signal, onProgress }).catch(
        (error) => {
          if (error instanceof InputError) return { error: error.message };
          throw error;
        },
      );
      if (signal.aborted) return;
      trials.push({ input, solver: name, seed, ...outcome });
    }
  });

  const rows = summarise(trials);
  for (const { instance, solver, error } of rows) if (error) warn(printable(`${solver} refused ${instance}: ${error}`));
  print((await import("../report/summary-tables.js")).summaryText(rows, formatIn(flags)));
  await writePlot(trials, flags.svg);
  process.exitCode = rows.some(({ bestProfit }) => bestProfit !== null) ? EXIT.ok : EXIT.negative;
}
