// Kernel file: it keeps to the dialect in docs/architecture.md.
import type { Int } from "../../math/primitives.js";

const MOMENTUM = 0.7;
const MEMORY = 0.95;
const STRIDE_RATE = 0.2;
/** The stride grows while the gradient keeps its sign at least this steadily. */
const STEADY = 0.4;
const LONGEST_STRIDE: number = 10;

/** Subgradient steps in which each variable's step is scaled to its own recent gradients, as in Adam. */
export class AdaptiveStep {
  readonly gradient: Float64Array;
  private readonly mean: Float64Array;
  private readonly square: Float64Array;
  private readonly stride: Float64Array;

  constructor(size: Int) {
    this.gradient = new Float64Array(size);
    this.mean = new Float64Array(size);
    this.square = new Float64Array(size);
    this.stride = new Float64Array(size).fill(1);
  }

  /** Uses up a variable's gradient, and returns a step of the order of 1. A gradient well below `faint` moves it little. */
  step(index: Int, faint: number): number {
    const gradient = Number.isFinite(this.gradient[index]) ? this.gradient[index] : 0;
    const mean = this.mean[index] + (1 - MOMENTUM) * (gradient - this.mean[index]);
    const square = Math.max(mean * mean, MEMORY * this.square[index] + (1 - MEMORY) * gradient * gradient);
    const steadiness = mean / (Math.sqrt(square) + faint + 1e-100);
    const stride = this.stride[index] * (1 + STRIDE_RATE * (Math.abs(steadiness) - STEADY));
    this.gradient[index] = 0;
    this.mean[index] = mean;
    this.square[index] = square;
    this.stride[index] = Math.min(LONGEST_STRIDE, Math.max(1, stride));
    return -steadiness * this.stride[index];
  }
}
