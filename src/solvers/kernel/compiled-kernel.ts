import type { Host } from "../runtime/host.js";
import { Message } from "../runtime/message.js";
import { now } from "../runtime/meter.js";
import { KERNEL_BASE64 } from "./kernel-bytes.js";

/** A module that has grown beyond this is let go, since its memory never shrinks. */
const MOST_IDLE_BYTES = 16_000_000;

const MS_BETWEEN_COLLECTIONS = 10;

/** As `main.wasm.ts` has them. */
interface Exports {
  readonly memory: { readonly buffer: ArrayBuffer };
  collect(): void;
  expect(length: number): void;
  messageAt(): number;
  open(): void;
  work(): number;
}

declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: Exports };
};

let module: object | undefined;
let isRefused = false;
/** Starting a module takes longer than solving a tiny problem, so the last one waits for the next. */
let idle: CompiledKernel | undefined;

/** The kernel as WebAssembly. It is quick from its first moment, where JavaScript takes half a second to warm up. */
export class CompiledKernel {
  private readonly exports: Exports;
  private collectsAt = 0;
  private hasFailed = false;
  /** The bytes of the array that the module is about to take. */
  private held: Uint8Array = new Uint8Array(0);

  private constructor(private host: Host | undefined) {
    module ??= new WebAssembly.Module(decoded(KERNEL_BASE64));
    this.exports = new WebAssembly.Instance(module, {
      "main.wasm": {
        hostLegTime: (way: number, from: number, to: number) => this.host?.along(way).legTime(from, to),
        hostLegCost: (way: number, from: number, to: number) => this.host?.along(way).legCost(from, to),
        hostProgress: (iterations: number) => this.host?.progress(iterations),
        hostNearest: (way: number, node: number, count: number, isFrom: number) =>
          this.hold(this.host?.along(way).nearest(node, count, isFrom > 0)),
        hostTimesTo: (target: number) => this.hold(this.host?.timesTo(target)),
        hostNext: (isInts: number) => this.hold(isInts ? this.host?.nextInts() : this.host?.nextFloats()),
        hostCopy: (address: number) => new Uint8Array(this.exports.memory.buffer).set(this.held, address >>> 0),
      },
      env: {
        abort: (cause: number, file: number, line: number) => {
          throw new Error(
            `The search stopped: ${this.textAt(cause) || "a check failed"}, at ${this.textAt(file)}:${line}.`,
          );
        },
      },
    }).exports;
  }

  /** Gives nothing where WebAssembly is absent, is barred by a page's policy, or gets no memory. */
  static open(host: Host, setting: Message): CompiledKernel | undefined {
    let kernel = idle;
    idle = undefined;
    try {
      if (!isRefused) kernel ??= new CompiledKernel(host);
    } catch (error) {
      // A missing import is a defect, which the slower JavaScript would hide.
      if (module && !(error instanceof RangeError) && (error as Error).name !== "CompileError") throw error;
      isRefused = module === undefined;
    }
    if (!kernel) return undefined;
    kernel.host = host;
    kernel.send(setting);
    kernel.call(kernel.exports.open);
    return kernel;
  }

  /** The reply lies in the module's memory, and must be read before the next job. */
  work(job: Message): Message {
    this.send(job);
    const length = this.call(this.exports.work);
    return new Message(this.view(length), length, true);
  }

  close(): void {
    this.host = undefined;
    this.hold();
    if (!this.hasFailed && this.exports.memory.buffer.byteLength <= MOST_IDLE_BYTES) idle = this;
  }

  private call<Answer>(exported: () => Answer): Answer {
    try {
      return exported();
    } catch (error) {
      this.hasFailed = true;
      // The allocator traps without a word when it is refused more memory.
      const isTrap = (error as Error).name === "RuntimeError" && /unreachable/i.test((error as Error).message);
      throw isTrap ? new Error("The search ran out of memory.", { cause: error }) : error;
    }
  }

  /** A string of AssemblyScript's is UTF-16, after its length in bytes. */
  private textAt(address: number): string {
    if (address === 0) return "";
    const { buffer } = this.exports.memory;
    const bytes = new DataView(buffer).getUint32((address >>> 0) - 4, true);
    return String.fromCharCode(...new Uint16Array(buffer, address >>> 0, bytes / 2));
  }

  private hold(array: Int32Array | Float64Array = new Int32Array(0)): number {
    this.held = new Uint8Array(array.buffer, array.byteOffset, array.byteLength);
    return array.length;
  }

  private send({ numbers, length }: Message): void {
    if (now() >= this.collectsAt) {
      this.exports.collect();
      this.collectsAt = now() + MS_BETWEEN_COLLECTIONS;
    }
    this.call(() => this.exports.expect(length));
    this.view(length).set(numbers.subarray(0, length));
  }

  private view(length: number): Float64Array {
    return new Float64Array(this.exports.memory.buffer, this.exports.messageAt() >>> 0, length);
  }
}

function decoded(base64: string): Uint8Array {
  // Cold, the loop takes longer than compiling the module.
  const { Buffer } = globalThis as { Buffer?: { from(text: string, encoding: "base64"): Uint8Array } };
  if (Buffer) return Buffer.from(base64, "base64");
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return bytes;
}
