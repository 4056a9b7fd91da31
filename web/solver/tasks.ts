// What the page asks of a worker. Everything slow happens here, so that the page keeps answering.
import { inspectInput } from "../../src/formats/inspect.js";
import type { Inspection } from "../../src/formats/inspection.js";
import { readNamed } from "../../src/formats/read.js";
import { standInsFor } from "../../src/formats/stand-ins.js";
import { InputError } from "../../src/model/input-error.js";
import type { Instance } from "../../src/model/instance.js";
import type { Loop, Plan } from "../../src/model/plan.js";
import { replay } from "../../src/model/replay.js";
import { replayLoop } from "../../src/model/replay-loop.js";
import { validateInstance, validateLoopInstance } from "../../src/model/validate.js";
import { suspectPrices, warningsAbout } from "../../src/model/warnings.js";
import { type ReplanOptions, replanOn } from "../../src/scenarios/replan.js";
import { type SimulateOptions, simulateOn } from "../../src/scenarios/simulate.js";
import { explainOn } from "../../src/scenarios/what-if.js";
import { type Subject, whyNotOn } from "../../src/scenarios/why-not.js";
import { loopOn, solveOn } from "../../src/solvers/entry/solve.js";
import type { Progress, SolveOptions } from "../../src/solvers/interface/options.js";
import type { LoopResult, Result, Solved, SolvedLoop } from "../../src/solvers/interface/result.js";
import type { Platform } from "../../src/solvers/threads/platform.js";
import type { Reading, Source } from "../state/work.js";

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
  readonly result: (Result | LoopResult) & { readonly at?: number; readonly gain?: number | null };
  readonly warnings: readonly string[];
}

export interface Understood {
  readonly inspection: Inspection;
  /** Absent after a refusal. Stand-ins take the place of the settings that are missing. */
  readonly source?: Source;
  readonly hasNoMap?: boolean;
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

async function read({ name, files, options }: Reading): Promise<Understood> {
  const inspection = await inspectInput(name, files, options);
  if (inspection.refusal) return { inspection };
  const notices: string[] = [];
  let known: Pick<Source, "oldPrices"> & Pick<Understood, "hasNoMap"> = {};
  try {
    const instance = await readNamed(name, files, { ...options, onWarning: (text) => notices.push(text) }, (draft) => {
      known = draft;
      return standInsFor(draft, {}, () => {});
    });
    // Each solve warns of the instance as it then is, so only the reader's own warnings are kept.
    const ofInstance = warningsAbout(instance);
    const warnings = notices.filter((text) => !ofInstance.includes(text));
    return { inspection, source: { name, instance, warnings, oldPrices: known.oldPrices }, hasNoMap: known.hasNoMap };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { inspection: { ...inspection, refusal: { message: error.message, remedies: [] } } };
  }
}

export function tasksOn(platform: Platform) {
  type About = Question & { result: Solved | SolvedLoop };
  return {
    read: (reading: Reading, _: Control) => read(reading),

    solve: async (question: Question & { earlier?: readonly Loop[] }, control: Control<Progress>) => {
      const { isLoop, options, earlier = [] } = question;
      const instance = checked(question);
      const all = { ...options, ...control, initial: bestStart(instance, isLoop, earlier) };
      return outcome(instance, await (isLoop ? loopOn : solveOn)(platform, instance, all));
    },

    replan: async (question: Question & { plan: Plan; present: ReplanOptions }, { signal }: Control) => {
      const { plan, options, present } = question;
      const instance = checked(question);
      return outcome(instance, await replanOn(platform, instance, plan, { ...options, ...present, signal }));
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
