// The WebAssembly module's imports and exports, in AssemblyScript. `solvers/kernel/compiled-kernel.ts` is the other side.
import type { Host } from "./host.js";
import { Kernel } from "./kernel.js";
import { emptyMessage, Message } from "./message.js";

declare function hostLegTime(from: i32, to: i32): number;
declare function hostLegCost(from: i32, to: i32): number;
declare function hostProgress(iterations: number): number;

class ImportedHost implements Host {
  legTime(from: i32, to: i32): number {
    return hostLegTime(from, to);
  }

  legCost(from: i32, to: i32): number {
    return hostLegCost(from, to);
  }

  progress(iterations: number): number {
    return hostProgress(iterations);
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
  message = new Message(new Float64Array(length), length);
}

export function messageAt(): usize {
  return changetype<usize>(message.numbers);
}

export function brief(): void {
  kernel = new Kernel(new ImportedHost(), message);
}

/** Replaces the job by its reply, and returns that one's length. */
export function work(): i32 {
  message = (kernel as Kernel).work(message);
  return message.length;
}
