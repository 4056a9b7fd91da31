// One script for both kinds of worker: the one that runs the page's tasks, and the helpers that it starts for a solve.
import { InputError } from "../src/model/input-error.js";
import { serve } from "../src/solvers/entry/worker-side.js";
import { connect, type Thread } from "../src/solvers/threads/platform.js";
import { singleThread } from "../src/solvers/threads/single-thread.js";
import { type FromWorker, type ToWorker, tasksOn } from "./solver/tasks.js";

const HELPER = "helper";
const MOST_THREADS = 8;

function startThread(): Thread {
  const worker = new Worker(self.location.href, { type: "module", name: HELPER });
  const { thread, receive, fail } = connect(
    (request) => worker.postMessage(request),
    () => worker.terminate(),
  );
  worker.onmessage = ({ data }) => receive(data);
  worker.onerror = ({ message }) => fail(new Error(message));
  return thread;
}

function runTasks(): (request: ToWorker) => Promise<void> {
  // One core is left to the page where there are several.
  const threads = Math.min(MOST_THREADS, Math.max(2, navigator.hardwareConcurrency - 1));
  const tasks = tasksOn({
    ...singleThread,
    threads,
    startThread: typeof Worker === "undefined" ? undefined : startThread,
  });
  const running = new Map<number, AbortController>();
  const post = (message: FromWorker): void => self.postMessage(message);
  return async (request) => {
    const { id } = request;
    if (request.task === "abort") return running.get(id)?.abort();
    const controller = new AbortController();
    running.set(id, controller);
    try {
      const control = { signal: controller.signal, onProgress: (news: unknown) => post({ id, news }) };
      post({ id, output: await tasks[request.task](request.input as never, control) });
    } catch (error) {
      const { place, problem } = error instanceof InputError ? error : { place: "", problem: (error as Error).message };
      post({ id, place, problem });
    }
    running.delete(id);
  };
}

const answer = self.name === HELPER ? serve((message) => self.postMessage(message)) : runTasks();
self.onmessage = ({ data }) => answer(data).catch(reportError);
