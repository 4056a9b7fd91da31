import type { FromWorker, TaskInput, TaskName, TaskNews, TaskOutput, ToWorker } from "./tasks.js";

interface Waiting {
  resolve(output: never): void;
  reject(error: Error): void;
  hear?(news: never): void;
}

/** A worker that runs tasks. It starts when first needed. */
export class Engine {
  private worker: Worker | undefined;
  private readonly waiting = new Map<number, Waiting>();
  private lastId = 0;

  /** Aborting asks the task to wrap up; it still answers. */
  run<Name extends TaskName>(
    task: Name,
    input: TaskInput<Name>,
    signal?: AbortSignal,
    hear?: (news: TaskNews<Name>) => void,
  ): Promise<TaskOutput<Name>> {
    const id = ++this.lastId;
    const send = (message: ToWorker): void => this.start().postMessage(message);
    return new Promise((resolve, reject) => {
      this.waiting.set(id, { resolve, reject, hear });
      send({ id, task, input });
      signal?.addEventListener("abort", () => send({ id, task: "abort" }));
    });
  }

  start(): Worker {
    if (this.worker) return this.worker;
    this.worker = new Worker(new URL("./worker.js", import.meta.url), { type: "module" });
    this.worker.onmessage = ({ data }: MessageEvent<FromWorker>) => {
      const waiting = this.waiting.get(data.id);
      if ("news" in data) return waiting?.hear?.(data.news as never);
      this.waiting.delete(data.id);
      return "error" in data ? waiting?.reject(new Error(data.error)) : waiting?.resolve(data.output as never);
    };
    this.worker.onerror = () => {
      for (const { reject } of this.waiting.values()) reject(new Error("The solver could not run. Reload the page."));
      this.waiting.clear();
    };
    return this.worker;
  }
}
