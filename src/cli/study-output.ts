import { counted, printable } from "../model/wording.js";
import { writeAtomically } from "../node/files.js";
import { summaryText } from "../report/summary-tables.js";
import { type SummaryRow, summarise } from "../study/summary.js";
import type { Best } from "../study/tally.js";
import type { Trial } from "../study/trial.js";
import { print, warn } from "./output.js";
import type { SummaryFlags } from "./study-flags.js";

/** Prints the tables, writes the plot if the flags ask for one, and returns the rows. */
export async function showTrials(
  trials: readonly Trial[],
  { json, format = "text", svg }: SummaryFlags,
  best?: readonly Best[],
): Promise<SummaryRow[]> {
  const rows = summarise(trials);
  for (const { instance, solver, refuted } of rows) {
    const claims = `another run's plan refutes what ${solver} claims to prove on ${instance}`;
    if (refuted) warn(printable(`${claims}. That is left out for ${counted(refuted, "run")}.`));
  }
  if (rows.length > 0 || !best) print(summaryText(rows, json ? "json" : format, best));
  if (svg !== undefined) {
    const { plotAgainstTime } = await import("../report/time-plot.js");
    await writeAtomically(svg, plotAgainstTime(trials));
  }
  return rows;
}
