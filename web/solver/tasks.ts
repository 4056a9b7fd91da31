// What the page asks of a worker. Everything slow happens here, so that the page keeps answering.

import { fleetOf } from "../../src/model/fleet.js";
import type { Instance } from "../../src/model/instance.js";
import type { FleetPlan, LoggedShip, LoggedStop, Loop, Plan } from "../../src/model/plan.js";
import { replay } from "../../src/model/replay.js";
import { replayFleet } from "../../src/model/replay-fleet.js";
import { replayLoop } from "../../src/model/replay-loop.js";
import { validateFleetInstance, validateInstance, validateLoopInstance } from "../../src/model/validate.js";
import { suspectPrices, warningsAbout } from "../../src/model/warnings.js";
import { allStops } from "../../src/report/report.js";
import { explainFleetOn } from "../../src/scenarios/ship-worth.js";
import { type SimulateOptions, simulateOn } from "../../src/scenarios/simulate.js";
import { explainOn } from "../../src/scenarios/what-if.js";
import { type AnySubject, whyNotOn } from "../../src/scenarios/why-not.js";
import { fleetOn } from "../../src/solvers/entry/fleet.js";
import { loopOn, solveOn } from "../../src/solvers/entry/solve.js";
import type { FleetProgress, Standing } from "../../src/solvers/interface/options.js";
import type {
  FleetResult,
  LoopResult,
  Result,
  Solved,
  SolvedFleet,
  SolvedLoop,
} from "../../src/solvers/interface/result.js";
import type { Platform } from "../../src/solvers/threads/platform.js";
import type { Reading } from "../state/work.js";
import type { Known } from "./plans.js";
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
  readonly options: { solver?: string; seconds?: number; top?: number; route?: readonly string[] };
}

export interface Outcome {
  readonly result: (Result | LoopResult | FleetResult) & Partial<Rest>;
  readonly warnings: readonly string[];
}

export type Found = (Solved | SolvedLoop | SolvedFleet) & Partial<Rest>;

/** The best so far. `stops` are those of all ships. */
export interface News extends Standing {
  readonly stops: readonly LoggedStop[];
  readonly ships?: readonly LoggedShip[];
}

function checked({ instance, isLoop }: Question): Instance {
  return (isLoop ? validateLoopInstance : instance.fleet ? validateFleetInstance : validateInstance)(instance);
}

function outcome(instance: Instance, result: Outcome["result"]): Outcome {
  const warnings = [
    ...warningsAbout(instance),
    ...suspectPrices(instance, allStops(result)),
    ...(result.warnings ?? []),
  ];
  return { result, warnings };
}

/** The best of the earlier plans that is still valid; else the latest, whose route is a hint. */
function bestOf<Start>(
  earlier: readonly Start[],
  judge: (plan: Start) => { valid: boolean; profit: number; rate?: number },
) {
  const scores = earlier.map(judge).map(({ valid, profit, rate }) => (valid ? (rate ?? profit) : -Infinity));
  return earlier[scores.indexOf(Math.max(...scores))] as Start | undefined;
}

const hasStops = (known: Known): known is Loop => known.stops !== undefined;

export function tasksOn(platform: Platform) {
  type About = Question & { result: Found };
  return {
    /** `earlier` is how the same files were read so far. */
    read: async (
      { reading, context, earlier }: { reading: Reading; context: Context; earlier?: Reading },
      _: Control,
    ): Promise<Understood & { before?: Understood }> =>
      earlier ? { ...(await readWhole(reading)), before: await readWhole(earlier) } : understand(reading, context),

    solve: async (question: Question & { earlier?: readonly Known[] }, control: Control<News>) => {
      const { isLoop, options, earlier = [] } = question;
      const instance = checked(question);
      if (!instance.fleet) {
        const initial = bestOf(earlier.filter(hasStops), (plan) => (isLoop ? replayLoop : replay)(instance, plan));
        return outcome(
          instance,
          await (isLoop ? loopOn : solveOn)(platform, instance, { ...options, ...control, initial }),
        );
      }
      const roster = ({ ships }: Known): string => JSON.stringify(ships?.map(({ name }) => name));
      const plans = earlier.filter(
        (known) => roster(known) === JSON.stringify(fleetOf(instance).map(({ name }) => name)),
      );
      const initial = bestOf(plans as FleetPlan[], (plan) => replayFleet(instance, plan));
      const onProgress = (news: FleetProgress): void =>
        control.onProgress({ ...news, stops: news.ships.flatMap(({ stops }) => stops) });
      return outcome(instance, await fleetOn(platform, instance, { ...options, ...control, onProgress, initial }));
    },

    replan: async (
      question: Question & Omit<UnderWay, "earlier"> & { earlier: readonly Known[] },
      control: Control<News>,
    ) => {
      const [instance, { signal, onProgress }] = [checked(question), control];
      const underWay = { ...question, earlier: question.earlier.filter(hasStops) };
      const onStart = (stops: LoggedStop[], profit: number): void =>
        onProgress({ seconds: 0, iterations: 0, profit, upperBound: null, stops });
      return outcome(instance, await restOn(platform, instance, underWay, { ...question.options, signal }, onStart));
    },

    explain: async ({ result, ...question }: About, { signal }: Control) => {
      const [instance, options] = [checked(question), { ...question.options, signal }];
      return "ships" in result
        ? explainFleetOn(platform, instance, result, options)
        : explainOn(platform, instance, result, options);
    },

    whyNot: async (question: About & { subject: AnySubject }, { signal }: Control) =>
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
