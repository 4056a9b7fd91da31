import { InputError } from "../model/input-error.js";
import { counted, figure } from "../model/wording.js";
import type { Dispatch, Job } from "../node/batch/job.js";
import { onThisMachine } from "../node/batch/lane.js";
import { jobLines, openResults, type ResultsFile } from "../node/batch/results-file.js";
import { checkOutput } from "../node/files.js";
import { VERSION } from "../node/version.js";
import type { JobLine } from "../study/job-line.js";
import { type BatchFlags, laneCountFor } from "./batch.js";
import { contendersFrom, type PlannedJob, plannedJobs, sourcesFrom } from "./batch-jobs.js";
import { checkSummaryOutputs, reportBatch } from "./batch-summary.js";
import { seedsIn, solverNamesIn } from "./compare.js";
import { EXIT, tell, warn, withStatusLine } from "./output.js";
import { sweepFrom } from "./sweep.js";

const MS_BETWEEN_LOG_LINES = 10_000;
const MS_BETWEEN_REDRAWS = 200;

export async function runBatch(inputs: string[], flags: BatchFlags): Promise<void> {
  if (inputs.some((input) => /^rediss?:/i.test(input))) throw new InputError("", "a Redis URL goes after --queue.");
  const contenders = await contendersFrom(solverNamesIn(flags, "auto"), flags);
  if (flags.queue && contenders.some(({ solver }) => solver.startsWith("file:")))
    throw new InputError("--solver", "workers run only the built-in solvers. Run your own without --queue.");
  const laneCount = laneCountFor(flags.jobs, contenders[0].options.threads ?? 1);
  const [seeds, sweep] = [seedsIn(flags), sweepFrom(flags)];
  await checkOutput(flags.out, inputs);
  await checkSummaryOutputs(flags, [...inputs, flags.out]);

  const connection = flags.queue && (await (await import("../node/queue/connection.js")).connect(flags.queue, warn));
  let planned: () => Iterable<PlannedJob>;
  let left: number;
  try {
    const sources = await sourcesFrom(inputs, sweep, flags);
    planned = () => plannedJobs(sources, contenders, seeds);
    const file = await openResults(flags.out);
    const dispatch = connection
      ? (await import("../node/queue/dispatcher.js")).onQueue(connection, file.realPath, warn)
      : onThisMachine(laneCount);
    const where = connection ? `on the queue at ${connection.address}` : `${laneCount} at a time`;
    left = await doMissing(planned, file, dispatch, where).finally(file.close);
  } finally {
    if (connection) connection.redis.disconnect();
  }

  // The file may hold other batches too, and may know these jobs by an input's earlier name.
  const names = new Map<string, Pick<JobLine, "input" | "swept">>();
  for (const { line } of planned()) names.set(line.key, { input: line.input, swept: line.swept });
  const isClean = await reportBatch(async function* () {
    for await (const line of jobLines(flags.out)) if (names.has(line.key)) yield { ...line, ...names.get(line.key) };
  }, flags);
  if (left > 0) warn(`stopped with ${counted(left, "job")} to do. The same command goes on from here.`);
  process.exitCode = isClean && left === 0 ? EXIT.ok : EXIT.negative;
}

/** Returns how many jobs an interruption left undone. */
async function doMissing(
  planned: () => Iterable<PlannedJob>,
  file: ResultsFile,
  dispatch: Dispatch,
  where: string,
): Promise<number> {
  let [total, left] = [0, 0];
  for (const { line } of planned()) {
    total++;
    if (!file.keys.has(line.key)) left++;
  }
  tell(
    `${counted(total, "job")}: ${figure(total - left)} in the file, ${figure(left)} to do${left ? `, ${where}` : ""}.`,
  );

  function* missing(): Generator<Job> {
    for (const { source, order, line } of planned()) {
      if (file.keys.has(line.key)) continue;
      const record: Job["record"] = (outcome) => {
        file.append({ ...line, ...outcome });
        left--;
      };
      if (source.error === undefined) yield { order, json: source.json, record };
      else record({ version: VERSION, error: source.error });
    }
  }

  const [began, leftAtFirst] = [performance.now(), left];
  const progress = (): string => {
    const secondsEach = (performance.now() - began) / 1000 / (leftAtFirst - left);
    const estimate = left < leftAtFirst ? `, about ${roughly(secondsEach * left)} left` : "";
    return `${figure(total - left)} of ${counted(total, "job")} done${estimate}`;
  };
  await withStatusLine(async (show, signal) => {
    const timer = setInterval(() => (show ?? tell)(progress()), show ? MS_BETWEEN_REDRAWS : MS_BETWEEN_LOG_LINES);
    await dispatch(missing(), signal).finally(() => clearInterval(timer));
  });
  return left;
}

function roughly(seconds: number): string {
  if (seconds < 100) return `${Math.ceil(seconds)} s`;
  return seconds < 6000 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}
