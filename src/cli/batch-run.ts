import { InputError } from "../model/input-error.js";
import { counted, figure } from "../model/wording.js";
import type { Dispatch, Job } from "../node/batch/job.js";
import { openResults } from "../node/batch/results-file.js";
import { onThisMachine } from "../node/batch/trial-threads.js";
import { checkOutput } from "../node/files.js";
import type { Connection } from "../node/queue/connection.js";
import { VERSION } from "../node/version.js";
import type { JobLine, Outcome } from "../study/job-line.js";
import { Tally } from "../study/tally.js";
import { batchInputsFrom } from "./batch-inputs.js";
import { batchSolversFrom, lineOf, type PlannedJob, planJobs } from "./batch-jobs.js";
import { checkSummaryOutputs, reportBatch } from "./batch-summary.js";
import { warnOfIdleFlags } from "./idle-flags.js";
import { EXIT, tell, warn, withStatusLine } from "./output.js";
import { withStopSignal } from "./stop-signal.js";
import { concurrencyFor, type StudyFlags, seedsIn, solverNamesIn } from "./study-flags.js";
import { sweepFrom } from "./sweep.js";

export interface BatchFlags extends StudyFlags {
  out: string;
  jobs?: number;
  queue?: string;
}

const MS_BETWEEN_LOG_LINES = 10_000;
const MS_BETWEEN_REDRAWS = 200;

export async function runBatch(paths: string[], flags: BatchFlags): Promise<void> {
  if (paths.some((path) => /^rediss?:/i.test(path))) throw new InputError("", "a Redis URL goes after --queue.");
  const solvers = await batchSolversFrom(solverNamesIn(flags, "auto"), flags);
  if (flags.queue && solvers.some(({ solver }) => solver.startsWith("file:")))
    throw new InputError("--solver", "workers run only the built-in solvers. Run your own without --queue.");
  const concurrency = concurrencyFor(flags.jobs, solvers[0].options.threads ?? 1);
  const [seeds, sweep] = [seedsIn(flags), sweepFrom(flags)];
  warnOfIdleFlags(flags, flags.loop ? "loop" : "voyage");
  if (flags.queue && flags.jobs !== undefined) warn("--jobs has no effect with a queue. Give it to dtp worker.");
  await checkOutput(flags.out, paths);
  await checkSummaryOutputs(flags, [...paths, flags.out]);

  const connection = flags.queue
    ? await (await import("../node/queue/connection.js")).connect(flags.queue, warn)
    : undefined;
  try {
    const batch = new Batch(planJobs(await batchInputsFrom(paths, sweep, flags), solvers, seeds), flags);
    await withStopSignal((signal) => complete(batch, flags.out, connection ?? concurrency, signal));
    const isClean = await reportBatch(batch.tally, flags);
    const { left } = batch;
    if (left > 0) warn(`stopped with ${counted(left, "job")} to do. The same command goes on from here.`);
    process.exitCode = isClean && left === 0 ? EXIT.ok : EXIT.negative;
  } finally {
    connection?.redis.disconnect();
  }
}

/** Which of a batch's jobs have no line yet, and the sum of those that have. */
class Batch {
  readonly total: number;
  readonly tally: Tally;

  constructor(
    private readonly missing: Map<string, PlannedJob>,
    { svg }: BatchFlags,
  ) {
    this.total = missing.size;
    this.tally = new Tally(svg !== undefined);
  }

  get left(): number {
    return this.missing.size;
  }

  /** The file may hold other batches too, and may know these jobs by an input's earlier name. */
  count(line: JobLine): void {
    const job = this.missing.get(line.key);
    if (job) this.tally.add({ ...line, input: job.input.name, swept: Object.keys(job.point.swept) });
    this.missing.delete(line.key);
  }

  *jobsToDo(append: (line: JobLine) => void): Generator<Job> {
    for (const [key, job] of this.missing) {
      const record = (outcome: Outcome): void => {
        const line = { ...lineOf(key, job), ...outcome };
        append(line);
        this.count(line);
      };
      const { input, point, solver, seed } = job;
      if ("error" in point.task) {
        record({ version: VERSION, ...point.task });
      } else {
        const { json, ...problem } = point.task;
        const options = { seed, ...solver.options };
        yield { spec: { key, ...problem, loop: input.loop, solver: solver.solver, options }, json, record };
      }
    }
  }
}

/** Does what the results file lacks, on a queue or on so many threads. */
async function complete(batch: Batch, path: string, on: Connection | number, signal: AbortSignal): Promise<void> {
  const file = await openResults(path, (line) => batch.count(line));
  try {
    const { total, left } = batch;
    const where = typeof on === "number" ? `${on} at a time` : `on the queue at ${on.address}`;
    tell(
      `${counted(total, "job")}: ${figure(total - left)} in the file, ${figure(left)} to do${left ? `, ${where}` : ""}.`,
    );
    const dispatch: Dispatch =
      typeof on === "number"
        ? onThisMachine(on)
        : (await import("../node/queue/dispatcher.js")).onQueue(on, file.realPath, warn);
    await showingProgress(batch, () => dispatch(batch.jobsToDo(file.append), signal));
  } finally {
    file.close();
  }
}

function showingProgress(batch: Batch, work: () => Promise<void>): Promise<void> {
  const [began, leftAtFirst] = [performance.now(), batch.left];
  const progress = ({ total, left }: Batch): string => {
    const secondsEach = (performance.now() - began) / 1000 / (leftAtFirst - left);
    const estimate = left < leftAtFirst ? `, about ${roughly(secondsEach * left)} left` : "";
    return `${figure(total - left)} of ${counted(total, "job")} done${estimate}`;
  };
  return withStatusLine((show) => {
    const timer = setInterval(() => (show ?? tell)(progress(batch)), show ? MS_BETWEEN_REDRAWS : MS_BETWEEN_LOG_LINES);
    return work().finally(() => clearInterval(timer));
  });
}

function roughly(seconds: number): string {
  if (seconds < 100) return `${Math.ceil(seconds)} s`;
  return seconds < 6000 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}
