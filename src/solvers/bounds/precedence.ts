// Kernel file: it keeps to the dialect in docs/architecture.md.
import type { Int } from "../../math/primitives.js";
import type { Problem } from "../problem/problem.js";
import { AdaptiveStep } from "./adaptive-step.js";
import type { Multipliers } from "./multipliers.js";
import type { OfferTable } from "./offer-table.js";
import type { Usage } from "./walk-sampler.js";

/** A good that only one node sells, and only another buys. */
interface Consignment {
  readonly ask: Int;
  readonly seller: Int;
  readonly units: number;
  readonly worth: number;
}

/**
 * Multipliers on the order of two nodes. If one consignment goes from a to b and another from b to a, a voyage that
 * calls once at each can carry only one of them, and neither unless it calls at both. So the shares carried of the two
 * sum to no more than the visits to a, and to b. Each such rule is charged on the units, and earned on the visit.
 */
export class Precedence {
  /** Opposed consignments stand side by side. Each has the multiplier of the rule on its seller. */
  private readonly consignments: Consignment[];
  private readonly multiplier: Float64Array;
  private readonly steps: AdaptiveStep;

  constructor(problem: Problem, offers: OfferTable) {
    const consignments = opposedConsignments(problem, offers);
    this.consignments = consignments;
    this.multiplier = new Float64Array(consignments.length);
    this.steps = new AdaptiveStep(consignments.length);
  }

  step(size: number, usage: Usage, multipliers: Multipliers): void {
    const { consignments, multiplier, steps } = this;
    const { stockPrice, visitBonus } = multipliers;
    visitBonus.fill(0);
    for (let index = 0; index < consignments.length; index++) {
      const one = consignments[index];
      const other = consignments[index ^ 1];
      const carried = usage.drawn[one.ask] / one.units + usage.drawn[other.ask] / other.units;
      steps.gradient[index] = usage.visits[one.seller] - carried;
      multiplier[index] = Math.max(
        0,
        multiplier[index] + size * Math.min(one.worth, other.worth) * steps.step(index, 0.1),
      );
      visitBonus[one.seller] += multiplier[index] * (1 + 1e-12);
    }
    for (let index = 0; index < consignments.length; index++) {
      const { ask, units } = consignments[index];
      stockPrice[ask] = (multiplier[index] + multiplier[index ^ 1]) / units;
      multipliers.pricesStock = true;
    }
  }
}

/** A fixed start or end is no visit, which could earn a multiplier. And the first stop may also be the last. */
function opposedConsignments(problem: Problem, offers: OfferTable): Consignment[] {
  const { nodeCount, start, end } = problem;
  const { goodCount } = problem.market;
  const opposed: Consignment[] = [];
  const unmatched = new Map<Int, Consignment>();
  for (let good = 0; good < goodCount; good++) {
    const seller = offers.onlySeller[good];
    const buyer = offers.onlyBuyer[good];
    if (seller < 0 || buyer < 0 || seller === buyer || offers.most[good] === 0) continue;
    if (seller === start || buyer === start || seller === end || buyer === end) continue;
    const at = seller * goodCount + good;
    const units = offers.most[good];
    const worth = units * (offers.bidPrice[buyer * goodCount + good] - offers.askPrice[at]);
    const consignment: Consignment = { ask: offers.askAt[at], seller, units, worth };
    if (unmatched.has(buyer * nodeCount + seller)) {
      opposed.push(consignment);
      opposed.push(unmatched.get(buyer * nodeCount + seller) as Consignment);
      unmatched.delete(buyer * nodeCount + seller);
    } else {
      unmatched.set(seller * nodeCount + buyer, consignment);
    }
  }
  return opposed;
}
