import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import { connect, type Platform, type Thread } from "../solvers/threads/platform.js";

export const nodePlatform: Platform = {
  threads: availableParallelism(),
  startThread,
  pause: () => new Promise((resolve) => setImmediate(resolve)),
};

function startThread(): Thread {
  // The host's flags are left out: some, such as --input-type, would stop a worker from starting.
  const worker = new Worker(new URL("./worker.js", import.meta.url), { execArgv: [] });
  const { thread, receive, fail } = connect(
    (request) => worker.postMessage(request),
    () => void worker.terminate(),
  );
  worker.on("message", receive).on("error", fail);
  worker.on("exit", () => fail(new Error("A helper thread stopped.")));
  return thread;
}
