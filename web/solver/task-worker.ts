import { InputError } from "../../src/model/input-error.js";
import type { FromWorker, TaskInput, TaskName, TaskNews, TaskOutput, ToWorker } from "./tasks.js";

interface Waiting {
  resolve(output: never): void;
  reject(error: Error): void;
  onProgress?(news: never): void;
}

/** A worker that runs tasks. It starts when first needed. */
class TaskWorker {
  private worker: Worker | undefined;
  private readonly waiting = new Map<number, Waiting>();
  private lastId = 0;

  /** Aborting asks the task to wrap up; it still answers. */
  run<Name extends TaskName>(
    task: Name,
    input: TaskInput<Name>,
    { signal, onProgress }: { signal?: AbortSignal; onProgress?(news: TaskNews<Name>): void } = {},
  ): Promise<TaskOutput<Name>> {
    const id = ++this.lastId;
    const send = (message: ToWorker): void => this.start().postMessage(message);
    return new Promise((resolve, reject) => {
      this.waiting.set(id, { resolve, reject, onProgress });
      send({ id, task, input });
      signal?.addEventListener("abort", () => send({ id, task: "abort" }));
    });
  }

  start(): Worker {
    if (this.worker) return this.worker;
    this.worker = new Worker(new URL("./worker.js", import.meta.url), { type: "module" });
    this.worker.onmessage = ({ data }: MessageEvent<FromWorker>) => {
      const waiting = this.waiting.get(data.id);
      if ("news" in data) return waiting?.onProgress?.(data.news as never);
      this.waiting.delete(data.id);
      if ("output" in data) return waiting?.resolve(data.output as never);
      return waiting?.reject(new InputError(data.place, data.problem));
    };
    this.worker.onerror = () => {
      for (const { reject } of this.waiting.values()) reject(new Error("The solver could not run. Reload the page."));
      this.waiting.clear();
    };
    return this.worker;
  }
}

/** The search for the plan has a worker to itself, so that files and questions need not wait for it. */
export const taskWorkers = { main: new TaskWorker(), side: new TaskWorker() };
