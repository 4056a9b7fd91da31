// One solve in a process of its own, as cold as a user's. The entry and the order are the argument, and the outcome is printed.
import { InputError } from "../src/model/input-error.js";
import { loadInstance } from "../src/node/index.js";
import { nodePlatform } from "../src/node/threads.js";
import { solverNamed } from "../src/solvers/entry/registry.js";
import type { Solver } from "../src/solvers/interface/solver.js";
import type { Run } from "../src/solvers/run/run.js";
import { type AnyOptions, kindSought, scoreOf, solveKindOn, type Trace } from "../src/study/trial.js";
import { NO_ANSWER, type Order, type Outcome, reaches } from "./outcome.js";
import { bare, replayedScore } from "./plans.js";
import type { Entry } from "./sets.js";

async function attempt({ path, isLoop }: Entry, order: Order): Promise<Outcome> {
  const { solver: name, stopAt = Infinity, ...limits } = order;
  const instance = await loadInstance(path, { loop: isLoop });
  const trace: Trace = [];
  const stop = new AbortController();
  let routesValued = 0;
  const counting: Solver<Run> = {
    name,
    solve: async (given, run) => {
      await solverNamed(name).solve(given, run);
      routesValued += run.routesValued;
    },
  };
  const options: AnyOptions = {
    ...limits,
    // Only the search is asked for its speed, and a fleet takes no solver but by name.
    solver: name === "search" ? (counting as Solver) : name,
    signal: stop.signal,
    onProgress: ({ seconds, profit }) => {
      if (profit === null || profit === trace.at(-1)?.[1]) return;
      trace.push([seconds, profit]);
      if (reaches(profit, stopAt)) stop.abort();
    },
  };
  const result = await solveKindOn(nodePlatform, instance, kindSought(instance, isLoop), options);
  const { status, upperBound, seconds } = result;
  const [score, plan] = [scoreOf(result), bare(result)];
  if (score !== null && replayedScore(instance, plan, isLoop) !== score) throw new Error("The plan does not replay.");
  const [ports, peakBytes] = [instance.ports.length, 1024 * process.resourceUsage().maxRSS];
  return { status, score, upperBound, seconds, plan, trace, ports, routesValued, peakBytes };
}

const [entry, order]: [Entry, Order] = JSON.parse(process.argv[2]);
const outcome = await attempt(entry, order).catch((error) => {
  if (error instanceof InputError && order.solver !== "auto") return NO_ANSWER;
  throw error;
});
console.log(JSON.stringify(outcome));
