import type { Message } from "./message.js";
import type { Meter } from "./meter.js";

/** The way into the kernel, for code that runs outside it. */
export interface KernelCaller {
  /** Every job but a step of trades or of the tree needs a meter. The reply must be read before the next job. */
  run<Input>(kind: number, write: (wire: Message, job: Input) => unknown, job: Input, meter?: Meter): Message;
  /** Takes a relaxation as `putRelaxation` puts it. The first stays in force. */
  relax(relaxation: Float64Array): KernelCaller;
}
