import type { Message } from "../../kernel/message.js";
import type { Solution } from "../../problem/solution.js";

/** Where one line of the search stands. Its route has all its legs, but may be late or in debt. */
export interface Walker {
  readonly solution: Solution;
  /** The prices of overtime and of debt. They adapt, so that the walker keeps near the limits. */
  readonly timePrice: number;
  readonly debtPrice: number;
  /** How far the legs' gains may misjudge a move: the level of a `Doubt`. */
  readonly doubt: number;
  /** How well it did in its last job, with overtime and debt priced dearly. */
  readonly score: number;
}

export function putWalker(message: Message, walker: Walker): void {
  const { solution, timePrice, debtPrice, doubt, score } = walker;
  message.putSolution(solution).put(timePrice).put(debtPrice).put(doubt).put(score);
}

export function takeWalker(message: Message): Walker {
  const solution = message.takeSolution();
  const timePrice = message.take();
  const debtPrice = message.take();
  const doubt = message.take();
  return { solution, timePrice, debtPrice, doubt, score: message.take() };
}
