import type { SolverParameters } from "../interface/parameters.js";
import type { CompiledProblem } from "../problem/compiled.js";
import type { Host } from "../runtime/host.js";
import type { KernelCaller } from "../runtime/kernel-caller.js";
import { emptyMessage, type Message } from "../runtime/message.js";
import type { Meter } from "../runtime/meter.js";
import { RELAX } from "../runtime/task.js";
import { fixedRewardsOf } from "../trading/prizes.js";
import { CompiledKernel } from "./compiled-kernel.js";
import { Kernel } from "./kernel.js";
import { type ArrayChannel, crossKernelSetting, crossProblem } from "./problem-transfer.js";

/** Keeps the arrays until the kernel asks its host for them. */
class ArrayQueue implements ArrayChannel {
  readonly queued: (Int32Array | Float64Array)[] = [];
  private readonly intsSent = new Map<Int32Array, number>();
  private readonly floatsSent = new Map<Float64Array, number>();

  constructor(private readonly wire: Message) {}

  ints(values: Int32Array): Int32Array {
    return this.send(values, this.intsSent);
  }

  floats(values: Float64Array): Float64Array {
    return this.send(values, this.floatsSent);
  }

  private send<Values extends Int32Array | Float64Array>(values: Values, sent: Map<Values, number>): Values {
    if (!sent.has(values)) this.queued.push(values);
    sent.set(values, this.wire.int(sent.get(values) ?? sent.size));
    return values;
  }
}

/** Runs one problem's jobs in the kernel: as WebAssembly, or as JavaScript where that is not allowed. */
export class KernelLink implements KernelCaller {
  private readonly kernel: Kernel | CompiledKernel;
  private readonly job = emptyMessage();
  private isRelaxed = false;
  private meter: Meter | undefined;

  constructor(ships: readonly CompiledProblem[], { search }: SolverParameters) {
    const wire = emptyMessage();
    const arrays = new ArrayQueue(wire);
    const ways = [...new Set(ships.map(({ legs }) => legs))];
    const hosts: Host[] = ways.map((legs) => ({
      along: (way) => hosts[way],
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
    }));
    const [{ nodeCount, restocks }, prizes] = [ships[0], fixedRewardsOf(ships)];
    crossKernelSetting(wire, {
      nodeCount,
      wayOf: ships.map(({ legs }) => ways.indexOf(legs)),
      search: {
        ...search,
        restocks,
        trades: !prizes,
        prizes: prizes ?? new Float64Array(0),
      },
    });
    for (const ship of ships) crossProblem(wire, arrays, ship, ship.legs);
    this.kernel = CompiledKernel.open(hosts[0], wire) ?? new Kernel(hosts[0], wire.rewind());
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
