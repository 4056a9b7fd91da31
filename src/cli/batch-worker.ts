import { connect } from "../node/queue/connection.js";
import { work } from "../node/queue/queue-worker.js";
import { tell, warn } from "./output.js";
import { withStopSignal } from "./stop-signal.js";
import { concurrencyFor } from "./study-flags.js";

export async function runWorker({ queue, jobs }: { queue: string; jobs?: number }): Promise<void> {
  const concurrency = concurrencyFor(jobs, 1);
  await withStopSignal(async (signal) => {
    const connection = await connect(queue, warn);
    tell(`Working for the queue at ${connection.address}, ${concurrency} at a time.`);
    await work(connection, concurrency, signal, warn);
  });
  // With Redis away, BullMQ's own connection would go on trying.
  process.exit();
}
