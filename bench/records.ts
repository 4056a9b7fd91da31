// This run beside the figures of earlier ones.
import { figure } from "../src/model/wording.js";
import { duration, left, right, type Section } from "../src/report/table.js";
import { groupBy } from "../src/study/summary.js";
import { average, percent } from "./figures.js";
import type { Lab, Table, Trial } from "./lab.js";
import { reaches } from "./outcome.js";
import type { InstanceSet } from "./sets.js";

export async function peers(lab: Lab, set: InstanceSet, seconds?: number): Promise<Table> {
  const records = set.entries.flatMap((entry) =>
    Object.entries(entry.known?.peers ?? {}).map(([peer, score]) => ({ peer, entry, score })),
  );
  const ours = records.length > 0 ? await lab.runSet(set, { seconds }) : [];
  const meanAndWorst = (runs: readonly Pick<Trial, "entry" | "score">[]): string[] => {
    const gaps = runs.map((run) => lab.shortfallOf(run));
    return [average(gaps), Math.max(...gaps)].map(percent);
  };
  return () => ({
    title: "Shortfall of other tools, as recorded in a separate run",
    columns: [...left("tool", "instances"), ...right("its mean", "worst", "mean of auto", "worst", "at")],
    rows: [...groupBy(records, ({ peer }) => peer)].map(([peer, runs]) => [
      peer,
      `${runs.length} of ${set.title}`,
      ...meanAndWorst(runs),
      ...meanAndWorst(ours.filter(({ entry }) => runs.some((run) => run.entry === entry))),
      duration(lab.limit(seconds)),
    ]),
  });
}

export function newBests(lab: Lab): Section {
  const entries = [...new Set(lab.trials.map(({ entry }) => entry))];
  return {
    title: "New bests",
    columns: [...left("instance"), ...right("best before", "found", "gain")],
    rows: entries.flatMap((entry) => {
      const [before, found] = [lab.record(entry), lab.reference(entry)];
      if (before === -Infinity || reaches(before, found)) return [];
      return [[entry.name, figure(before), figure(found), percent((100 * (found - before)) / Math.abs(before))]];
    }),
  };
}
