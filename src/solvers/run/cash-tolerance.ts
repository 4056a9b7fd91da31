import { slackFor } from "../../math/tolerance.js";
import type { Instance } from "../../model/instance.js";
import type { Run } from "./run.js";

/** The tolerance matters once it is this share of the smallest sum in the instance. */
const MATERIAL_SHARE = 0.1;

/**
 * Cash may fall short by a billionth of the capital plus all sums traded, and the solvers count only on the capital's part.
 * Where the rest could pay for something, a proof needs confirming. Returns the cash that covers it in any plan, or 0.
 */
export function uncountedTolerance(run: Run): number {
  const { cash, maxCalls, market, legs, contracts } = run.problem;
  if (cash === Infinity) return 0;
  // A contract's collateral changes hands twice, and its reward once.
  const byContracts = (wealth: number): number =>
    contracts.reward.reduce(
      (sum, reward, contract) => sum + Math.max(0, Math.min(3 * wealth, reward + 2 * contracts.collateral[contract])),
      0,
    );
  const toleranceAt = (wealth: number): number => 1.02 * slackFor(2 * (maxCalls + 2) * wealth + byContracts(wealth));
  const { capital, reserve = 0 } = run.instance.voyage;
  const sums = [
    market.price,
    legs.inbound.leastCost,
    contracts.reward,
    contracts.collateral,
    [reserve, Math.abs(capital - reserve)],
  ];
  const smallest = Math.min(...sums.map(leastPositive));
  const wealth = run.quickBound.wealth + reserve;
  const likelyWealth = run.best ? Math.min(wealth, capital + Math.abs(run.best.profit)) : wealth;
  return toleranceAt(likelyWealth) > Math.max(toleranceAt(0), MATERIAL_SHARE * smallest) ? toleranceAt(wealth) : 0;
}

export function withMoreCash(instance: Instance, extra: number): Instance {
  return { ...instance, voyage: { ...instance.voyage, capital: Math.min(1e30, instance.voyage.capital + extra) } };
}

function leastPositive(values: Iterable<number>): number {
  let least = Infinity;
  for (const value of values) if (value > 0 && value < least) least = value;
  return least;
}
