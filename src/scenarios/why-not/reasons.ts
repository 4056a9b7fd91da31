// How the best plan that has the subject differs from the best of all, in words.
import { profitTolerance } from "../../math/tolerance.js";
import { contractsOf, type Instance } from "../../model/instance.js";
import type { Side } from "../../model/order-book.js";
import { isIdle } from "../../model/plan.js";
import { fillsOf } from "../../model/replay.js";
import { fleetFillsOf } from "../../model/replay-fleet.js";
import { lapFillsOf } from "../../model/replay-loop.js";
import type { Fill } from "../../model/ship.js";
import { counted, figure, listed, quoted } from "../../model/wording.js";
import { contractsHandled } from "../position.js";
import { shipsOf, type ValidPlan, voyagesOf } from "../solved.js";

type Comparison = (instance: Instance, best: ValidPlan, other: ValidPlan, name: string) => string[];

export const DIFFERENCES: Record<"port" | "good" | "contract", Comparison> = {
  port(instance, best, other, port) {
    const isUsed = voyagesOf(other).some((stops) => stops.some((stop) => stop.port === port && !isIdle(stop)));
    return [
      ...replacing(port, portsOf(best), portsOf(other)),
      ...(isUsed ? [] : [`the best plan that calls at ${quoted(port)} trades nothing there`]),
      ...changes(accountOf(instance, best), accountOf(instance, other), {}),
    ];
  },

  good(instance, best, other, good) {
    const fills = allFills(instance, other).filter((fill) => fill.good === good);
    const total = (side: Side, field: "units" | "amount"): number =>
      fills.reduce((sum, fill) => sum + (fill.side === side ? fill[field] : 0), 0);
    const [units, cost, revenue] = [total("sell", "units"), total("buy", "amount"), total("sell", "amount")];
    const outcome = `${revenue < cost ? "loses" : "earns"} ${figure(Math.abs(revenue - cost))}`;
    const prices = `bought at ${figure(cost / units)} and sold at ${figure(revenue / units)}`;
    const after = accountOf(instance, other);
    after.trading -= revenue - cost;
    return [
      `${quoted(good)} ${outcome} on ${counted(units, "unit")}, ${prices}`,
      ...changes(accountOf(instance, best), after, { trading: "the other goods earn" }),
    ];
  },

  contract(instance, best, other, contract) {
    const [before, after] = [rewardsOf(instance, best), rewardsOf(instance, other)];
    const [reward, account] = [after.get(contract) as number, accountOf(instance, other)];
    account.rewards -= reward;
    return [
      `${quoted(contract)} earns ${figure(reward)}`,
      ...replacing(contract, new Set(before.keys()), new Set(after.keys())),
      ...changes(accountOf(instance, best), account, { rewards: "the other contracts earn" }),
    ];
  },
};

function replacing(name: string, before: ReadonlySet<string>, after: ReadonlySet<string>): string[] {
  const dropped = [...before].filter((other) => !after.has(other));
  return dropped.length > 0 ? [`${quoted(name)} takes the place of ${listed(dropped.map(quoted))}`] : [];
}

function allFills(instance: Instance, plan: ValidPlan): Fill[] {
  if ("ships" in plan) return fleetFillsOf(instance, plan).flat(2);
  return (plan.rate === undefined ? fillsOf(instance, plan.stops) : lapFillsOf(instance, plan)).flat();
}

function portsOf(plan: ValidPlan): Set<string> {
  return new Set(voyagesOf(plan).flatMap((stops) => stops.map(({ port }) => port)));
}

/** By contract carried. */
function rewardsOf(instance: Instance, plan: ValidPlan): Map<string, number> {
  const rewards = voyagesOf(plan).flatMap((stops, ship) => {
    const terms = contractsOf(shipsOf(instance)[ship]);
    return [...contractsHandled(stops, "unload")].map((name) => [name, terms.get(name)?.reward ?? 0] as const);
  });
  return new Map(rewards);
}

const HEADINGS = {
  trading: "trading earns",
  rewards: "contracts earn",
  fares: "legs and fees cost",
  time: "a lap takes",
};
type Heading = keyof typeof HEADINGS;

function accountOf(instance: Instance, plan: ValidPlan): Record<Heading, number> {
  const fills = allFills(instance, plan);
  const trading = fills.reduce((sum, { side, amount }) => sum + (side === "sell" ? amount : -amount), 0);
  const rewards = [...rewardsOf(instance, plan).values()].reduce((sum, reward) => sum + reward, 0);
  return { trading, rewards, fares: trading + rewards - plan.profit, time: plan.time ?? 0 };
}

function changes(before: Record<Heading, number>, after: Record<Heading, number>, words: Partial<typeof HEADINGS>) {
  return (Object.keys(HEADINGS) as Heading[]).flatMap((heading) => {
    const change = after[heading] - before[heading];
    if (Math.abs(change) <= 1e-3 * profitTolerance(before.trading + before.rewards)) return [];
    return `${words[heading] ?? HEADINGS[heading]} ${figure(Math.abs(change))} ${change > 0 ? "more" : "less"}`;
  });
}
