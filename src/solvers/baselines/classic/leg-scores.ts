import type { PortRule } from "../../interface/classic-parameters.js";
import type { CompiledProblem } from "../../problem/compiled.js";
import { MOST_SCANNED_NODES } from "../../problem/legs.js";
import { legDuration } from "../../route/clock.js";

/** The lower, the better. */
export type LegScore = (from: number, to: number) => number;

/** The paper's measures of a leg: its cost, its time, or both, each as a share of the largest there is. */
export function legScore(problem: CompiledProblem, rule: PortRule): LegScore {
  const cost: LegScore = (from, to) => problem.legs.cost(from, to);
  const time: LegScore = (from, to) => legDuration(problem, from, to, false);
  if (rule !== "combined") return rule === "min-cost" ? cost : time;
  const [mostCost, mostTime] = [cost, time].map((score) => largest(problem.nodeCount, score) || 1);
  return (from, to) => cost(from, to) / mostCost + time(from, to) / mostTime;
}

/** On a large map, the legs from a sample of the nodes stand for all. */
function largest(nodeCount: number, score: LegScore): number {
  let most = 0;
  for (let from = 0; from < nodeCount; from += Math.ceil((nodeCount / MOST_SCANNED_NODES) ** 2)) {
    for (let to = 0; to < nodeCount; to++) {
      const value = score(from, to);
      if (value > most && value < Infinity) most = value;
    }
  }
  return most;
}
