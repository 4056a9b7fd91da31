// What the page asks of a worker. Everything slow happens here, so that the page keeps answering.
import { apiOn } from "../src/api.js";
import type { SourceFile } from "../src/formats/draft.js";
import { readNamed } from "../src/formats/read.js";
import { standInsFor } from "../src/formats/stand-ins.js";
import type { TableOptions } from "../src/formats/table-options.js";
import type { Instance } from "../src/model/instance.js";
import type { Plan } from "../src/model/plan.js";
import type { SimulateOptions } from "../src/scenarios/simulate.js";
import type { Progress, SolveOptions } from "../src/solvers/options.js";
import type { Solved } from "../src/solvers/result.js";
import type { Platform } from "../src/solvers/threads/platform.js";

interface Control<News> {
  readonly signal: AbortSignal;
  onProgress(news: News): void;
}

export function tasksOn(platform: Platform) {
  const api = apiOn(platform);
  return {
    read: async (
      { name, files, options }: { name: string; files: SourceFile[]; options: TableOptions },
      _: Control<never>,
    ) => {
      const warnings: string[] = [];
      const onWarning = (message: string): void => void warnings.push(message);
      const instance = await readNamed(name, files, { ...options, onWarning }, (draft) =>
        standInsFor(draft, {}, onWarning),
      );
      return { name, instance, warnings };
    },
    solve: ({ instance, options }: { instance: Instance; options: SolveOptions }, control: Control<Progress>) =>
      api.solve(instance, { ...options, ...control }),
    explain: (
      { instance, result, options }: { instance: Instance; result: Solved; options: SolveOptions },
      { signal }: Control<never>,
    ) => api.explain(instance, result, { ...options, signal }),
    simulate: (
      { instance, plan, options }: { instance: Instance; plan: Plan; options: SimulateOptions },
      control: Control<{ done: number; runs: number }>,
    ) => api.simulate(instance, plan, { ...options, ...control }),
  };
}

type Tasks = ReturnType<typeof tasksOn>;
export type TaskName = keyof Tasks;
export type TaskInput<Name extends TaskName> = Parameters<Tasks[Name]>[0];
export type TaskOutput<Name extends TaskName> = Awaited<ReturnType<Tasks[Name]>>;
export type TaskNews<Name extends TaskName> = Parameters<Parameters<Tasks[Name]>[1]["onProgress"]>[0];

export type ToWorker = { id: number; task: TaskName; input: unknown } | { id: number; task: "abort" };
export type FromWorker = { id: number } & ({ news: unknown } | { output: unknown } | { error: string });
