import type { MilpJob } from "../baselines/milp/run-highs.js";
import type { PartJob } from "../portfolio/part.js";
import { JobRunner } from "../threads/job-runner.js";
import { type Request, shipsOf, type WorkerMessage } from "../threads/platform.js";

/** The worker thread's side. Its first request is the setup. */
export function serve(post: (message: WorkerMessage) => void): (request: Request) => Promise<void> {
  let runner: JobRunner;
  return async (request) => {
    if ("jobs" in request) return post({ response: runner.work(request) });
    if ("part" in request) {
      const parts = await import("../portfolio/part.js");
      return post({ response: await parts.searchPart(request.part as PartJob, { threads: 1, pause: async () => {} }) });
    }
    if ("milp" in request) {
      await (await import("../baselines/milp/run-highs.js")).runHighs(request.milp as MilpJob, (news) =>
        post({ news }),
      );
    } else {
      runner = new JobRunner(shipsOf(request), request.parameters);
    }
    post({ response: "done" });
  };
}
