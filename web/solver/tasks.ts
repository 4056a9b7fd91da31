// What the page asks of a worker. Everything slow happens here, so that the page keeps answering.
import type { Instance } from "../../src/model/instance.js";
import type { LoggedStop, Loop, Plan } from "../../src/model/plan.js";
import { replay } from "../../src/model/replay.js";
import { replayLoop } from "../../src/model/replay-loop.js";
import { validateInstance, validateLoopInstance } from "../../src/model/validate.js";
import { suspectPrices, warningsAbout } from "../../src/model/warnings.js";
import { type SimulateOptions, simulateOn } from "../../src/scenarios/simulate.js";
import { explainOn } from "../../src/scenarios/what-if.js";
import { type Subject, whyNotOn } from "../../src/scenarios/why-not.js";
import { loopOn, solveOn } from "../../src/solvers/entry/solve.js";
import type { Progress, SolveOptions } from "../../src/solvers/interface/options.js";
import type { LoopResult, Result, Solved, SolvedLoop } from "../../src/solvers/interface/result.js";
import type { Platform } from "../../src/solvers/threads/platform.js";
import type { Reading } from "../state/work.js";
import { type Context, readWhole, type Understood, understand } from "./reading.js";
import { type Rest, restOn, type UnderWay } from "./rest.js";

export interface Control<News = never> {
  readonly signal: AbortSignal;
  onProgress(news: News): void;
}

/** An instance that is not yet checked, and what is sought in it. */
export interface Question {
  readonly instance: Instance;
  readonly isLoop: boolean;
  readonly options: SolveOptions;
}

export interface Outcome {
  readonly result: (Result | LoopResult) & Partial<Rest>;
  readonly warnings: readonly string[];
}

function checked({ instance, isLoop }: Question): Instance {
  return isLoop ? validateLoopInstance(instance) : validateInstance(instance);
}

function outcome(instance: Instance, result: Outcome["result"]): Outcome {
  const warnings = [...warningsAbout(instance), ...suspectPrices(instance, result.stops), ...(result.warnings ?? [])];
  return { result, warnings };
}

/** The best of the earlier plans that is still valid; else the latest, whose route is a hint. */
function bestStart(instance: Instance, isLoop: boolean, earlier: readonly Loop[]): Plan | undefined {
  const scores = earlier.map((plan) => {
    const verdict = isLoop ? replayLoop(instance, plan) : replay(instance, plan);
    return !verdict.valid ? -Infinity : "rate" in verdict ? verdict.rate : verdict.profit;
  });
  return earlier[scores.indexOf(Math.max(...scores))];
}

export function tasksOn(platform: Platform) {
  type About = Question & { result: Solved | SolvedLoop };
  return {
    /** `earlier` is how the same files were read so far. */
    read: async (
      { reading, context, earlier }: { reading: Reading; context: Context; earlier?: Reading },
      _: Control,
    ): Promise<Understood & { before?: Understood }> =>
      earlier ? { ...(await readWhole(reading)), before: await readWhole(earlier) } : understand(reading, context),

    solve: async (question: Question & { earlier?: readonly Loop[] }, control: Control<Progress>) => {
      const { isLoop, options, earlier = [] } = question;
      const instance = checked(question);
      const all = { ...options, ...control, initial: bestStart(instance, isLoop, earlier) };
      return outcome(instance, await (isLoop ? loopOn : solveOn)(platform, instance, all));
    },

    replan: async (question: Question & UnderWay, { signal, onProgress }: Control<Progress>) => {
      const instance = checked(question);
      const onStart = (stops: LoggedStop[], profit: number): void =>
        onProgress({ seconds: 0, iterations: 0, profit, upperBound: null, stops });
      return outcome(instance, await restOn(platform, instance, question, { ...question.options, signal }, onStart));
    },

    explain: async (question: About, { signal }: Control) =>
      explainOn(platform, checked(question), question.result, { ...question.options, signal }),

    whyNot: async (question: About & { subject: Subject }, { signal }: Control) =>
      whyNotOn(platform, checked(question), question.result, question.subject, { ...question.options, signal }),

    simulate: async (
      { instance, plan, options }: { instance: Instance; plan: Plan; options: SimulateOptions },
      control: Control<{ done: number; runs: number }>,
    ) => simulateOn(platform, validateInstance(instance), plan, { ...options, ...control }),
  };
}

type Tasks = ReturnType<typeof tasksOn>;
export type TaskName = keyof Tasks;
export type TaskInput<Name extends TaskName> = Parameters<Tasks[Name]>[0];
export type TaskOutput<Name extends TaskName> = Awaited<ReturnType<Tasks[Name]>>;
export type TaskNews<Name extends TaskName> = Parameters<Parameters<Tasks[Name]>[1]["onProgress"]>[0];

export type ToWorker = { id: number; task: TaskName; input: unknown } | { id: number; task: "abort" };
export type FromWorker = { id: number } & (
  | { news: unknown }
  | { output: unknown }
  | { place: string; problem: string }
);
