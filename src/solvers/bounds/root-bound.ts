import { ROUNDING_ERROR } from "../../math/tolerance.js";
import type { Problem } from "../problem/compiled.js";
import { ANY } from "../problem/problem.js";
import { callLimits } from "./call-limits.js";
import type { LegRelaxation } from "./leg-relaxation.js";
import { type Multipliers, stockRefunds, visitRefund } from "./multipliers.js";
import type { WalkDp } from "./walk-dp.js";

/** The best walk of a filled table that begins at a node, with its value before any refund. */
export interface Origin {
  readonly node: number;
  readonly anchor: number;
  readonly value: number;
}

/** The nodes at which a table's walks can begin, each with its best walk. */
export function originsOf(problem: Problem, legs: LegRelaxation, table: WalkDp): Origin[] {
  const { start, end, nodeCount, cash, isLoop } = problem;
  const { anchor, totalSteps, multipliers } = table;
  const { first, firstFinal } = table.gains.arcs;
  const worth = multipliers.cashWorth[totalSteps];
  const nodes =
    start !== ANY ? [start] : anchor !== ANY ? [anchor] : Array.from({ length: nodeCount }, (_, node) => node);
  return nodes.map((node) => {
    let best = -Infinity;
    for (const [firstArc, afterArc] of [
      [first[node], firstFinal[node]],
      [table.firstFinal[node], table.afterFinal[node]],
    ])
      for (let arc = firstArc; arc < afterArc; arc++)
        best = Math.max(best, table.through(node, arc, totalSteps, !isLoop));
    const means = worth * legs.startingIncome(node) + (worth > 1 ? (worth - 1) * cash : 0);
    const charge = start === ANY && node !== end ? multipliers.visit[node] : 0;
    return { node, anchor, value: best + means - charge + ROUNDING_ERROR * (Math.abs(means) + Math.abs(charge)) };
  });
}

/** What the multipliers give back for all that the rules allow, time aside. */
export function fullRefund(
  problem: Problem,
  legs: LegRelaxation,
  { visit, perCall, pricesStock }: Multipliers,
): number {
  const limits = callLimits(problem);
  const refunds = [
    ...visit.map((multiplier, node) => visitRefund(multiplier, limits[node], true)),
    perCall * problem.maxCalls,
  ];
  if (pricesStock) refunds.push(...stockRefunds(problem, legs));
  return refunds.reduce((sum, refund) => sum + refund + ROUNDING_ERROR * Math.abs(refund), 0);
}

/** No route takes less time. */
export function leastRouteTime({ legs, stay, isLoop }: Problem): number {
  return isLoop
    ? 2 * stay.reduce((least, time, node) => Math.min(least, time + legs.inbound.leastTime[node]), Infinity)
    : 0;
}
