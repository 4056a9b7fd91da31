import { existsSync } from "node:fs";
import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import { connect, type Platform, type Thread } from "../solvers/threads/platform.js";

/** A user's bundle may lack the file, or as CommonJS any URL of its own. All work then stays on the calling thread. */
const workerFile = import.meta.url ? new URL("./dtp-worker.js", import.meta.url) : undefined;

export const nodePlatform: Platform = {
  threads: availableParallelism(),
  startThread: workerFile && existsSync(workerFile) ? () => startThread(workerFile) : undefined,
  pause: () => new Promise((resolve) => setImmediate(resolve)),
};

function startThread(file: URL): Thread {
  // The host's flags are left out: some, such as --input-type, would stop a worker from starting.
  const worker = new Worker(file, { execArgv: [] });
  const { thread, receive, fail } = connect(
    (request) => worker.postMessage(request),
    () => void worker.terminate(),
  );
  worker.on("message", receive).on("error", fail);
  worker.on("exit", () => fail(new Error("A worker thread stopped.")));
  return thread;
}
