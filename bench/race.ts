import { figure } from "../src/model/wording.js";
import { duration, left, right } from "../src/report/table.js";
import { geometricMean, times } from "./figures.js";
import type { Lab, Table } from "./lab.js";
import { secondsToReach } from "./outcome.js";
import type { InstanceSet } from "./sets.js";

const SECONDS = 60;
const SEEDS = 3;

/** How much sooner than `milp` itself `auto` has the profit that `milp` ends with. One miss brings the mean to 0. */
export async function race(lab: Lab, set: InstanceSet): Promise<Table> {
  const rows: string[][] = [];
  const ratios: number[] = [];
  for (const milp of await lab.runSet(set, { solver: "milp", seconds: SECONDS })) {
    const { entry, score: profit } = milp;
    if (profit === null || profit <= 0) continue;
    const autoTimes: number[] = [];
    for (const seed of lab.seeds(SEEDS)) {
      const auto = await lab.run(entry, { solver: "auto", seed, seconds: SECONDS, stopAt: profit });
      autoTimes.push(secondsToReach(auto, profit) ?? Infinity);
    }
    const [milpTime, autoTime] = [secondsToReach(milp, profit) ?? milp.seconds, geometricMean(autoTimes)];
    ratios.push(milpTime / autoTime);
    const autoCell = autoTime < Infinity ? duration(autoTime) : "missed";
    rows.push([entry.name, figure(profit), duration(milpTime), autoCell, times(milpTime / autoTime)]);
  }
  if (ratios.length > 0) rows.push(["geometric mean", "", "", "", times(geometricMean(ratios))]);
  return () => ({
    title: `Time to the profit that milp has after ${duration(lab.limit(SECONDS))}, on ${set.title}`,
    columns: [...left("instance"), ...right("profit", "milp", "auto", "sooner")],
    rows,
  });
}
