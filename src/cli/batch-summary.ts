import { resolve } from "node:path";
import { formatJson } from "../formats/json.js";
import { InputError } from "../model/input-error.js";
import { counted, printable } from "../model/wording.js";
import { jobLines } from "../node/batch/results-file.js";
import { checkOutput, writeAtomically } from "../node/files.js";
import { groupBy } from "../study/summary.js";
import { Tally } from "../study/tally.js";
import { EXIT, warn } from "./output.js";
import type { SummaryFlags } from "./study-flags.js";
import { showTrials } from "./study-output.js";

export async function checkSummaryOutputs({ svg, best }: SummaryFlags, kept: readonly string[]): Promise<void> {
  const outputs = [svg, best].filter((file) => file !== undefined);
  for (const [index, file] of outputs.entries()) {
    // A file that is yet to be made can be told only by its name.
    if ([...kept, ...outputs.slice(0, index)].some((other) => resolve(other) === resolve(file)))
      throw new InputError(printable(file), "is named twice, and will not be written over. Choose another name.");
    await checkOutput(file, kept);
  }
}

/** Prints and writes what the flags ask for, and says whether no job had an error. */
export async function reportBatch(tally: Tally, flags: SummaryFlags): Promise<boolean> {
  const { trials, best } = tally.totals();
  await showTrials(trials, flags, best);
  const failed = trials.filter(({ error }) => error !== undefined);
  for (const same of groupBy(failed, ({ input, error }) => `${input} ${error}`).values())
    warn(printable(`${counted(same.length, "job")} on ${same[0].input} failed: ${same[0].error}`));
  if (flags.best !== undefined) {
    if (best.length === 1) await writeAtomically(flags.best, `${formatJson(best[0].plan)}\n`);
    else
      warn(
        `--best wrote nothing: ${counted(best.length, "input has", "inputs have")} a plan, and it takes one. --json has them all.`,
      );
  }
  return failed.length === 0;
}

export async function runSummary(files: string[], flags: SummaryFlags): Promise<void> {
  await checkSummaryOutputs(flags, files);
  const tally = new Tally(flags.svg !== undefined);
  const seen = new Set<string>();
  for (const file of files) {
    const warnIfCut = (cutAt?: number): void => {
      if (cutAt !== undefined) warn(`${printable(file)}: its last line is cut, and is left out.`);
    };
    for await (const line of jobLines(file, warnIfCut)) {
      if (!seen.has(line.key)) tally.add(line);
      seen.add(line.key);
    }
  }
  if (seen.size === 0) throw new InputError(printable(files[0]), "has no job's line yet. Run dtp batch first.");
  process.exitCode = (await reportBatch(tally, flags)) ? EXIT.ok : EXIT.negative;
}
