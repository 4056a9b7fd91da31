import type { SolverParameters } from "../interface/parameters.js";
import type { CompiledProblem } from "../problem/compiled.js";
import type { Host } from "../runtime/host.js";
import type { KernelCaller } from "../runtime/kernel-caller.js";
import { emptyMessage, type Message } from "../runtime/message.js";
import type { Meter } from "../runtime/meter.js";
import { RELAX } from "../runtime/task.js";
import { putSearchSetting } from "../search/moves/search-space.js";
import { prizesOf } from "../trading/prizes.js";
import { CompiledKernel } from "./compiled-kernel.js";
import { Kernel } from "./kernel.js";
import { type ArrayChannel, crossProblem } from "./problem-transfer.js";

/** Keeps the arrays until the kernel asks its host for them. */
class ArrayQueue implements ArrayChannel {
  readonly queued: (Int32Array | Float64Array)[] = [];

  ints(values: Int32Array): Int32Array {
    this.queued.push(values);
    return values;
  }

  floats(values: Float64Array): Float64Array {
    this.queued.push(values);
    return values;
  }
}

/** Runs one problem's jobs in the kernel: as WebAssembly, or as JavaScript where that is not allowed. */
export class KernelLink implements KernelCaller {
  private readonly kernel: Kernel | CompiledKernel;
  private readonly job = emptyMessage();
  private isRelaxed = false;
  private meter: Meter | undefined;

  constructor(problem: CompiledProblem, { search }: SolverParameters) {
    const { legs, nodeCount } = problem;
    const arrays = new ArrayQueue();
    const host: Host = {
      nextInts: () => arrays.queued.shift() as Int32Array,
      nextFloats: () => arrays.queued.shift() as Float64Array,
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
    const setting = emptyMessage().put(nodeCount);
    crossProblem(setting, arrays, problem, legs);
    const { neighbours, neighbourPool, missRate } = search;
    const prizes = prizesOf(problem) ?? new Float64Array(0);
    putSearchSetting(setting, { neighbours, neighbourPool, missRate, prizes });
    this.kernel = CompiledKernel.open(host, setting) ?? new Kernel(host, setting.rewind());
  }

  run<Input>(kind: number, put: (message: Message, job: Input) => unknown, job: Input, meter?: Meter): Message {
    const message = this.job.clear().put(kind);
    put(message, job);
    this.meter = meter;
    return this.kernel.work(message.rewind()).rewind();
  }

  relax(relaxation: Float64Array): KernelLink {
    if (!this.isRelaxed) this.run(RELAX, (message) => message.putAll(relaxation), undefined);
    this.isRelaxed = true;
    return this;
  }

  close(): void {
    if (this.kernel instanceof CompiledKernel) this.kernel.close();
  }
}
