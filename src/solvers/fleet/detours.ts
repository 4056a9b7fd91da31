import type { Problem } from "../problem/problem.js";
import { legDuration } from "../route/clock.js";

/** Tells which calls without a trade or a contract can be worth making: those on a way that no direct leg is as good as. */
export class Detours {
  private readonly known = new Map<number, boolean>();

  constructor(
    private readonly problem: Problem,
    /** By node: whether nothing but contracts could be a reason to stop there, or to stop there twice. */
    readonly isBare: readonly boolean[],
  ) {}

  /** Two stops at a bare node with only an idle call between them could as well be one. */
  mayPay(from: number, by: number, to: number): boolean {
    const { problem } = this;
    const { legs } = problem;
    if (from === to) return !this.isBare[from];
    const time = legDuration(problem, from, by, false) + legDuration(problem, by, to, true);
    return time < legDuration(problem, from, to, true) || legs.cost(from, by) + legs.cost(by, to) < legs.cost(from, to);
  }

  mayLeadOn(from: number, by: number): boolean {
    const key = from * this.problem.nodeCount + by;
    const answer = this.known.get(key) ?? this.isBare.some((_, to) => this.mayPay(from, by, to));
    this.known.set(key, answer);
    return answer;
  }
}
