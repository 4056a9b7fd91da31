import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import type { Platform, Response, Thread } from "../solvers/crew/helper.js";

export const nodePlatform: Platform = {
  threads: availableParallelism(),
  startThread,
  pause: () => new Promise((resolve) => setImmediate(resolve)),
};

function startThread(): Thread {
  // The host's flags are left out: some, such as --input-type, would stop a worker from starting.
  const worker = new Worker(new URL("./worker.js", import.meta.url), { execArgv: [] });
  const waiting: { resolve(response: Response): void; reject(error: unknown): void }[] = [];
  let failure: Error | undefined;
  const fail = (error: Error): void => {
    failure ??= error;
    for (const { reject } of waiting.splice(0)) reject(failure);
  };
  worker.on("message", (response: Response) => waiting.shift()?.resolve(response));
  worker.on("error", fail);
  worker.on("exit", () => fail(new Error("A helper thread stopped.")));
  return {
    ask: (request) =>
      new Promise((resolve, reject) => {
        if (failure) return reject(failure);
        waiting.push({ resolve, reject });
        worker.postMessage(request);
      }),
    close: () => {
      waiting.length = 0;
      void worker.terminate();
    },
  };
}
