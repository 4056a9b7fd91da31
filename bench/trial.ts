// One solve in a process of its own, as cold as a user's. The order is the argument, and the outcome is printed.
import { InputError } from "../src/model/input-error.js";
import { replay } from "../src/model/replay.js";
import { loadInstance, solve } from "../src/node/index.js";
import { solverNamed } from "../src/solvers/registry.js";
import type { Run } from "../src/solvers/run/run.js";
import type { Solver } from "../src/solvers/solver.js";
import type { Trace } from "../src/study/trial.js";
import { type Order, type Outcome, reaches } from "./outcome.js";

async function attempt(path: string, { solver: name, stopAt = Infinity, ...limits }: Order): Promise<Outcome> {
  const instance = await loadInstance(path);
  const trace: Trace = [];
  const stop = new AbortController();
  let routesValued = 0;
  const counting: Solver<Run> = {
    name,
    solve: async (_, run) => {
      await solverNamed(name).solve(instance, run);
      routesValued = run.routesValued;
    },
  };
  const result = await solve(instance, {
    ...limits,
    solver: counting as Solver,
    signal: stop.signal,
    onProgress: ({ seconds, profit }) => {
      if (profit === null || profit === trace.at(-1)?.[1]) return;
      trace.push([seconds, profit]);
      if (reaches(profit, stopAt)) stop.abort();
    },
  });
  const { status, profit, upperBound, seconds } = result;
  const verdict = profit === null ? undefined : replay(instance, result);
  if (verdict && !(verdict.valid && verdict.profit === profit)) throw new Error("The plan does not replay.");
  return { status, profit, upperBound, seconds, trace, routesValued, peakBytes: 1024 * process.resourceUsage().maxRSS };
}

const REFUSAL: Outcome = {
  status: "refused",
  profit: null,
  upperBound: null,
  seconds: 0,
  trace: [],
  routesValued: 0,
  peakBytes: 0,
};

const [path, order] = process.argv.slice(2);
const outcome = await attempt(path, JSON.parse(order)).catch((error) => {
  if (error instanceof InputError && JSON.parse(order).solver !== "auto") return REFUSAL;
  throw error;
});
console.log(JSON.stringify(outcome));
