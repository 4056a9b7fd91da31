// The work of these commands loads only when one runs, so that no other command pays for it.
import { type Command, Option } from "commander";
import { addInputFlags, INPUT_HELP } from "./input.js";
import { addLimitFlags, addParameterFlags } from "./solver-flags.js";
import { addStudyFlags, addSummaryFlags } from "./study-flags.js";
import { gather, toNumber } from "./values.js";

const EXAMPLES = `
Examples:
  dtp batch a.json b.json --solver auto,aco --seeds 5 --out results.jsonl
  dtp batch examples/spice.json --sweep capacity=50,100,200 --sweep 'start=*' --out ships.jsonl
  dtp batch examples/spice.json --loop --sweep max-stops=2,3,4 --out loops.jsonl
  dtp batch hard.json --seeds 40 --seconds 60 --queue redis://localhost --out hard.jsonl --best plan.json

The same command again does only the jobs that the file lacks. The exit code is 1 if a job failed or is left to do.`;

const BEST_HELP = "with one input, also write its best plan, with the tightest bound";
const JOBS_HELP = "jobs at a time (default: as many as the cores take)";

function queueFlag(help: string): Option {
  return new Option("--queue <url>", `${help}: redis://[:PASSWORD@]HOST, or rediss:// for TLS`).env("DTP_QUEUE");
}

export function addBatchCommands(program: Command): void {
  const batch = program
    .command("batch")
    .description("run many solves into a file that can be resumed, here or on many machines")
    .argument("<inputs...>", INPUT_HELP)
    .requiredOption("--out <file>", "the results, a JSON line for each job");
  addStudyFlags(batch, "auto", 1)
    .option("--sweep <setting=values>", "try each value of a setting; * is each port or good in turn", gather)
    .option("--jobs <n>", JOBS_HELP, toNumber)
    .addOption(queueFlag("leave the solving to workers"));
  addSummaryFlags(batch).option("--best <file>", BEST_HELP);
  addParameterFlags(addInputFlags(addLimitFlags(batch, "1")))
    .addHelpText("after", EXAMPLES)
    .action(async (inputs, flags) => (await import("./batch-run.js")).runBatch(inputs, flags));

  addSummaryFlags(program.command("summary"))
    .description("sum up the results of batches")
    .argument("<results...>", "files that dtp batch wrote")
    .option("--best <file>", BEST_HELP)
    .action(async (files, flags) => (await import("./batch-summary.js")).runSummary(files, flags));

  program
    .command("worker")
    .description("solve the jobs of batches on a queue, until stopped")
    .addOption(queueFlag("the Redis to serve").makeOptionMandatory())
    .option("--threads, --jobs <n>", JOBS_HELP, toNumber)
    .action(async (flags) => (await import("./batch-worker.js")).runWorker(flags));
}
