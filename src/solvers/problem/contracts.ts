// Kernel file: it keeps to the dialect in docs/architecture.md.
import type { Int } from "../../math/primitives.js";

/** The contracts, in the instance's order. Each has two steps: `2c` loads contract `c`, and `2c + 1` unloads it. */
export interface Contracts {
  readonly count: Int;
  /** By step: its node, when it may begin at the earliest and the latest on the clock of the windows, and how long it takes. */
  readonly node: Int32Array;
  readonly earliest: Float64Array;
  readonly latest: Float64Array;
  readonly duration: Float64Array;
  /** By contract. It is -Infinity, and the nodes mean nothing, if this ship may not carry it or cannot call at its ports. */
  readonly reward: Float64Array;
  readonly collateral: Float64Array;
  /** By contract and resource of the hold. */
  readonly size: Float64Array;
  /** By contract: 1 if it must be carried. */
  readonly required: Int32Array;
  readonly requiredCount: Int;
}

export function contractOf(step: Int): Int {
  return step >> 1;
}

export function loadingOf(contract: Int): Int {
  return 2 * contract;
}

export function unloadingOf(contract: Int): Int {
  return 2 * contract + 1;
}

export function isLoading(step: Int): boolean {
  return (step & 1) === 0;
}

export function mayCarry(contracts: Contracts, contract: Int): boolean {
  return contracts.reward[contract] > -Infinity;
}

/** What a step adds to the cash. */
export function cashFlowOf(contracts: Contracts, step: Int): number {
  const contract = contractOf(step);
  const collateral = contracts.collateral[contract];
  return isLoading(step) ? -collateral : collateral + contracts.reward[contract];
}
