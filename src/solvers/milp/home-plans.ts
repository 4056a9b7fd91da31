import type { Instance } from "../../model/instance.js";
import { orderBook } from "../../model/order-book.js";
import { replay, type Verdict } from "../../model/replay.js";
import { planOf } from "../plan-of-trades.js";
import { routeLimitsOf, startingCargo } from "../route-limits.js";
import { unitsBetterThan } from "./wares.js";

/** The ways of staying home that are allowed, one for each port where a voyage may start, the best first. */
export function homePlans(instance: Instance): Verdict[] {
  const { voyage, goods, ports } = instance;
  const cargo = startingCargo(instance, false);
  const plans = routeLimitsOf(instance, false).firsts.map((port) => {
    const sales = cargo.map((aboard, good) => {
      const book = aboard > 0 && orderBook(voyage, ports[port], goods[good].name, "sell");
      return {
        stop: 0,
        side: "sell" as const,
        good,
        units: book ? Math.min(aboard, unitsBetterThan(book, "sell", 0)) : 0,
      };
    });
    return replay(instance, planOf(instance, [port, port], sales, false));
  });
  return plans.filter(({ valid }) => valid).sort((a, b) => b.profit - a.profit);
}
