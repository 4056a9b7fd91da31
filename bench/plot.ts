import { scaleLog } from "d3-scale";
import { type Axis, plotAgainstTime } from "../src/report/time-plot.js";
import { curvesOf } from "../src/study/summary.js";
import type { Trace } from "../src/study/trial.js";
import { type Lab, SOLVERS } from "./lab.js";
import { shortfall } from "./outcome.js";
import { LONG_SEED, STEADY_SECONDS } from "./quality.js";
import { MILP_SECONDS } from "./race.js";
import { type Sets, union } from "./sets.js";

const TICKS = [0.01, 0.1, 1, 10, 100];

const SHORTFALL: Axis = {
  title: "Mean shortfall against time",
  scale: (_, range) => ({ place: scaleLog([TICKS[0], 100], range).clamp(true), ticks: TICKS }),
  label: (tick) => `${tick === TICKS[0] ? "≤ " : ""}${tick}%`,
};

/** How the mean shortfall falls during each solver's longer runs. */
export async function shortfallPlot(lab: Lab, { small, real, large }: Sets): Promise<string> {
  const runs = [];
  for (const set of [union(small, real), large]) {
    for (const solver of SOLVERS) {
      const seconds = solver === "milp" && set !== large ? MILP_SECONDS : STEADY_SECONDS;
      for (const trial of await lab.runSet(set, { solver, seconds, seed: LONG_SEED })) runs.push({ set, trial });
    }
  }
  const trials = runs.map(({ set, trial: { entry, order, trace } }) => {
    const falling: Trace = trace.map(([seconds, profit]) => [seconds, shortfall(profit, lab.reference(entry))]);
    // A run that ends early keeps its plan until the limit.
    const result = { status: "feasible" as const, profit: 0, upperBound: null, seconds: lab.limit(order.seconds) };
    return { ...order, input: set.title, result, trace: [[0, 100], ...falling] as Trace };
  });
  return plotAgainstTime(curvesOf(trials), SHORTFALL);
}
