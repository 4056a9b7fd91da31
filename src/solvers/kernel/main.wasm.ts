// The WebAssembly module's imports and exports, in AssemblyScript. `solvers/kernel/compiled-kernel.ts` is the other side.
import type { Host } from "../runtime/host.js";
import { emptyMessage, Message } from "../runtime/message.js";
import { Kernel } from "./kernel.js";

declare function hostLegTime(way: i32, from: i32, to: i32): number;
declare function hostLegCost(way: i32, from: i32, to: i32): number;
declare function hostProgress(iterations: number): number;
/** These make an array ready, and return its length; `hostCopy` then copies it. */
declare function hostNearest(way: i32, node: i32, count: i32, isFrom: boolean): i32;
declare function hostTimesTo(target: i32): i32;
declare function hostNext(isInts: boolean): i32;
declare function hostCopy(address: usize): void;

function copied<List>(list: List): List {
  hostCopy(changetype<usize>(list));
  return list;
}

class ImportedHost implements Host {
  constructor(private readonly way: i32) {}

  along(way: i32): Host {
    return new ImportedHost(way);
  }

  legTime(from: i32, to: i32): number {
    return hostLegTime(this.way, from, to);
  }

  legCost(from: i32, to: i32): number {
    return hostLegCost(this.way, from, to);
  }

  progress(iterations: number): number {
    return hostProgress(iterations);
  }

  nearest(node: i32, count: i32, isFrom: boolean): Int32Array {
    return copied(new Int32Array(hostNearest(this.way, node, count, isFrom)));
  }

  timesTo(target: i32): Float64Array {
    return copied(new Float64Array(hostTimesTo(target)));
  }

  nextInts(): Int32Array {
    return copied(new Int32Array(hostNext(true)));
  }

  nextFloats(): Float64Array {
    return copied(new Float64Array(hostNext(false)));
  }
}

let kernel: Kernel | null = null;
let message = emptyMessage();

/** Garbage is collected only between jobs, when all that is in use hangs from `kernel`. */
export function collect(): void {
  message = emptyMessage();
  __collect();
}

/** Makes room for the next message. */
export function expect(length: i32): void {
  message = new Message(new Float64Array(length), length, true);
}

export function messageAt(): usize {
  return changetype<usize>(message.numbers);
}

export function open(): void {
  kernel = new Kernel(new ImportedHost(0), message);
}

/** Replaces the job by its reply, and returns that one's length. */
export function work(): i32 {
  message = (kernel as Kernel).work(message);
  return message.length;
}
