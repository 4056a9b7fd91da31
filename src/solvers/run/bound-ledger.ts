import { profitTolerance } from "../../math/tolerance.js";

/** The tests set this, so that a false bound fails them. */
const IS_STRICT = Boolean(
  (globalThis as { process?: { env?: Record<string, string> } }).process?.env?.DUTCH_TRADER_STRICT_BOUNDS,
);

/** A series of ever lower upper bounds, each held against the plans that it claims to cover. */
export class BoundLedger {
  /** Set once a plan has beaten a bound. That bound is dropped, and no later one is believed. */
  warning: string | undefined;
  private claims: number[] = [];

  get value(): number {
    return this.claims.at(-1) ?? Infinity;
  }

  claim(bound: number): void {
    if (this.warning === undefined && bound < this.value) this.claims.push(bound);
  }

  checkAgainst(score: number): void {
    const holds = (bound: number): boolean => score === -Infinity || bound >= score - profitTolerance(score);
    if (holds(this.value)) return;
    const defect = `the solver claimed a bound of ${this.value}, but a valid plan reaches ${score}`;
    if (IS_STRICT) throw new Error(defect);
    this.warning ??= `${defect}. The plan stands, and the bound is dropped. Please report this, with the instance.`;
    this.claims = this.claims.filter(holds);
  }
}
