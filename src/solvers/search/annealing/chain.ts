// Kernel file: it keeps to the dialect in docs/architecture.md.
import { crossSolution, type Solution } from "../../route/solution.js";
import type { Message } from "../../runtime/message.js";

/** Where one annealing chain stands. Its route has all its legs, but may be late or in debt. */
export interface Chain {
  readonly solution: Solution;
  /** Whether its route is first to be extended through random places. */
  readonly needsRandomStart: boolean;
  /** The penalties on overtime and on debt. They adapt, so that the chain keeps near the limits. */
  readonly timePenalty: number;
  readonly debtPenalty: number;
  /** How far the legs' gains may misjudge a move: the level of a `MoveFilter`. */
  readonly filterLevel: number;
  /** How well it did in its last job, with overtime and debt priced dearly. */
  readonly fitness: number;
}

export function putChain(message: Message, chain: Chain): void {
  const { solution, needsRandomStart, timePenalty, debtPenalty, filterLevel, fitness } = chain;
  crossSolution(message, solution);
  message.putFlag(needsRandomStart).put(timePenalty).put(debtPenalty).put(filterLevel).put(fitness);
}

export function takeChain(message: Message): Chain {
  const solution = message.read<Solution>(crossSolution);
  const needsRandomStart = message.takeFlag();
  const timePenalty = message.take();
  const debtPenalty = message.take();
  const filterLevel = message.take();
  return { solution, needsRandomStart, timePenalty, debtPenalty, filterLevel, fitness: message.take() };
}
