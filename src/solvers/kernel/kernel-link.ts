import { putProblem } from "./problem-transfer.js";
import type { Host } from "./host.js";
import { Kernel } from "./kernel.js";
import { emptyMessage, type Message } from "./message.js";
import { prizesOf } from "../problem/prizes.js";
import type { Problem } from "../problem/compile.js";
import type { Meter } from "../threads/meter.js";
import { CompiledKernel } from "./compiled-kernel.js";

/** Runs one problem's jobs in the kernel: as WebAssembly, or as JavaScript where that is not allowed. */
export class KernelLink {
  private readonly kernel: Kernel | CompiledKernel;
  private meter: Meter | undefined;

  constructor(problem: Problem) {
    const { legs, nodeCount } = problem;
    const host: Host = {
      legTime: (from, to) => legs.time(from, to),
      legCost: (from, to) => legs.cost(from, to),
      progress: (iterations) => {
        const meter = this.meter as Meter;
        meter.iterations += iterations;
        return meter.progress();
      },
    };
    const prizes = prizesOf(problem) ?? new Float64Array(0);
    const briefing = putProblem(emptyMessage().put(nodeCount), problem).putFloats(prizes);
    this.kernel = CompiledKernel.open(host, briefing) ?? new Kernel(host, briefing);
  }

  /** Every job but a step of trades needs a meter. */
  run<Job>(kind: number, put: (message: Message, job: Job) => void, job: Job, meter?: Meter): Message {
    const message = emptyMessage().put(kind);
    put(message, job);
    this.meter = meter;
    return this.kernel.work(message);
  }

  close(): void {
    if (this.kernel instanceof CompiledKernel) this.kernel.close();
  }
}
