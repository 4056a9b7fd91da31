// What `compare`, `batch`, `summary` and `worker` share.
import { availableParallelism } from "node:os";
import { type Command, Option } from "commander";
import { wholeBetween, wholeFrom } from "../model/expect.js";
import type { SummaryFormat } from "../report/summary-tables.js";
import type { Flags } from "./settings.js";
import { gather, toNumber } from "./values.js";

const MOST_JOBS_AT_A_TIME = 1024;

export interface SummaryFlags {
  format?: SummaryFormat;
  json?: boolean;
  svg?: string;
  best?: string;
}

export interface StudyFlags extends Flags, SummaryFlags {
  solver?: string[];
  seeds: number;
  seed: number;
  loop?: boolean;
}

export function addStudyFlags(command: Command, solvers: string, seeds: number): Command {
  return command
    .option("--loop", "seek the best repeating loop")
    .option("--solver <names>", `solvers, with commas between (default: ${solvers})`, gather)
    .option("--seeds <n>", "runs of each", toNumber, seeds)
    .option("--seed <n>", "the first seed", toNumber, 1);
}

export function addSummaryFlags(command: Command): Command {
  return command
    .addOption(
      new Option("--format <format>", "of the summary (default: text)")
        .choices(["text", "markdown", "csv", "json"])
        .helpGroup("Output:"),
    )
    .addOption(new Option("--json", "print the summary as JSON").conflicts("format"))
    .addOption(new Option("--svg <file>", "also write a plot of profit against time").helpGroup("Output:"));
}

export function solverNamesIn(flags: StudyFlags, otherwise: string): string[] {
  return [...new Set((flags.solver ?? [otherwise]).flatMap((list) => list.split(",").map((name) => name.trim())))];
}

export function seedsIn(flags: StudyFlags): number[] {
  return Array.from({ length: wholeFrom(1)(flags.seeds, "--seeds") }, (_, index) => flags.seed + index);
}

/** How many jobs to do at a time: as asked, or as the cores take. */
export function concurrencyFor(jobs: number | undefined, threadsEach: number): number {
  const toFillCores = Math.max(1, Math.floor(availableParallelism() / threadsEach));
  return wholeBetween(1, MOST_JOBS_AT_A_TIME)(jobs ?? toFillCores, "--jobs");
}
