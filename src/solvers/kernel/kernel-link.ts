import type { Parameters } from "../interface/parameters.js";
import type { Problem } from "../problem/compiled.js";
import type { Host } from "../runtime/host.js";
import { emptyMessage, type Message } from "../runtime/message.js";
import type { Meter } from "../runtime/meter.js";
import { putSearchSetting } from "../search/moves/search-space.js";
import { prizesOf } from "../trading/prizes.js";
import { CompiledKernel } from "./compiled-kernel.js";
import { Kernel, RELAX } from "./kernel.js";
import { putProblem } from "./problem-transfer.js";

/** Runs one problem's jobs in the kernel: as WebAssembly, or as JavaScript where that is not allowed. */
export class KernelLink {
  private readonly kernel: Kernel | CompiledKernel;
  private readonly job = emptyMessage();
  private isRelaxed = false;
  private meter: Meter | undefined;

  constructor(problem: Problem, { search }: Parameters) {
    const { legs, nodeCount } = problem;
    const [ints, floats]: [Int32Array[], Float64Array[]] = [[], []];
    const host: Host = {
      nextInts: () => ints.shift() as Int32Array,
      nextFloats: () => floats.shift() as Float64Array,
      nearest: (node, count, isFrom) => Int32Array.from(legs.nearest(node, count, isFrom ? "from" : "to")),
      timesTo: (target) => legs.timesTo(target),
      legTime: (from, to) => legs.time(from, to),
      legCost: (from, to) => legs.cost(from, to),
      progress: (iterations) => {
        const meter = this.meter as Meter;
        meter.iterations += iterations;
        return meter.progress();
      },
    };
    const setting = putProblem(emptyMessage().put(nodeCount), ints, floats, problem);
    const { neighbours, neighbourPool, missRate } = search;
    const prizes = prizesOf(problem) ?? new Float64Array(0);
    putSearchSetting(setting, { neighbours, neighbourPool, missRate, prizes });
    this.kernel = CompiledKernel.open(host, setting) ?? new Kernel(host, setting);
  }

  /** Every job but a step of trades or of the tree needs a meter. The reply must be read before the next job. */
  run<Job>(kind: number, put: (message: Message, job: Job) => void, job: Job, meter?: Meter): Message {
    const message = this.job.clear().put(kind);
    put(message, job);
    this.meter = meter;
    return this.kernel.work(message);
  }

  /** Takes a relaxation as `putRelaxation` puts it. The first stays in force. */
  relax(relaxation: Float64Array): KernelLink {
    if (!this.isRelaxed) this.run(RELAX, (message) => message.putAll(relaxation), undefined);
    this.isRelaxed = true;
    return this;
  }

  close(): void {
    if (this.kernel instanceof CompiledKernel) this.kernel.close();
  }
}
