// This run beside the figures in `best-known.json`.
import { figure } from "../src/model/wording.js";
import { duration, left, right, type Section } from "../src/report/table.js";
import { groupBy } from "../src/study/summary.js";
import { average, percent } from "./figures.js";
import type { Lab, Trial } from "./lab.js";
import { reaches, shortfall } from "./outcome.js";
import type { InstanceSet } from "./sets.js";

export async function peers(lab: Lab, set: InstanceSet, seconds: number): Promise<Section> {
  const records = set.entries.flatMap((entry) =>
    Object.entries(entry.known?.peers ?? {}).map(([peer, profit]) => ({ peer, entry, profit })),
  );
  const ours = records.length > 0 ? await lab.runSet(set, "auto", seconds) : [];
  const meanShortfall = (runs: readonly Pick<Trial, "entry" | "profit">[]): string =>
    percent(average(runs.map(({ entry, profit }) => shortfall(profit, lab.reference(entry)))));
  return {
    title: `Mean shortfall of other tools on ${set.title}, as recorded in a separate run`,
    columns: [...left("tool"), ...right("instances", "its shortfall", `auto at ${duration(lab.limit(seconds))}`)],
    rows: [...groupBy(records, ({ peer }) => peer)].map(([peer, runs]) => [
      peer,
      `${runs.length}`,
      meanShortfall(runs),
      meanShortfall(ours.filter(({ entry }) => runs.some((run) => run.entry === entry))),
    ]),
  };
}

export function newBests(lab: Lab): Section {
  const entries = [...new Set(lab.trials.map(({ entry }) => entry))];
  return {
    title: "Profits above the best known",
    columns: [...left("instance"), ...right("best known", "found", "gain")],
    rows: entries.flatMap((entry) => {
      const [known, found] = [lab.reference(entry), lab.bestFound(entry)];
      if (reaches(known, found)) return [];
      return [[entry.name, figure(known), figure(found), percent((100 * (found - known)) / Math.abs(known))]];
    }),
  };
}
