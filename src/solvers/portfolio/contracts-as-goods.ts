import { type Instance, indexByName, portIndexOf } from "../../model/instance.js";
import { taxFactor } from "../../model/order-book.js";
import type { Plan, Stop } from "../../model/plan.js";
import { dummyName } from "../../model/submap.js";
import { shareSailing } from "../../model/travel.js";
import type { CompiledProblem } from "../problem/compiled.js";
import type { Part } from "./part.js";

/**
 * Contracts without times are goods of one unit, bought for their collateral and sold for that and their reward. So stated, they
 * get the beam and the moves of whole stops, which find a good shape sooner than inserting one contract at a time does.
 */
export class ContractsAsGoods implements Part {
  readonly instance: Instance;
  /** By good: the contract that it stands for. */
  private readonly contractOf = new Map<string, string>();

  static suits(problem: CompiledProblem): boolean {
    const { contracts, restocks, maxVisits } = problem;
    const hasTimes = contracts.latest.some(
      (by, step) => by < Infinity || contracts.earliest[step] + contracts.duration[step] > 0,
    );
    return contracts.count > 0 && contracts.requiredCount === 0 && !hasTimes && !(restocks && maxVisits > 1);
  }

  constructor(whole: Instance) {
    const { voyage, contracts = [] } = whole;
    const [index, taken] = [portIndexOf(whole), indexByName(whole.goods)];
    const ports = whole.ports.map((port) => ({ ...port, market: { ...port.market } }));
    const goods = contracts.map(({ name, from, to, reward, collateral = 0, weight = 0, volume }) => {
      const good = dummyName(taken, `contract ${name}`);
      const [origin, target] = [from, to].map((port) => ports[index.get(port) as number]);
      origin.market[good] = { ask: collateral / taxFactor(voyage, origin, "buy"), supply: 1 };
      target.market[good] = {
        bid: Math.max(0, collateral + reward) / (taxFactor(voyage, target, "sell") || 1),
        demand: 1,
      };
      this.contractOf.set(good, name);
      return { name: good, weight, volume };
    });
    this.instance = { ...whole, ports, goods: [...whole.goods, ...goods], contracts: undefined };
    shareSailing(this.instance, whole);
  }

  /** A plan for these goods as one for the contracts. */
  restore({ stops }: Plan): Plan {
    const { contractOf } = this;
    const trades = (units: Stop["buy"] = {}) =>
      Object.fromEntries(Object.entries(units).filter(([good]) => !contractOf.has(good)));
    const handled = (units: Stop["buy"] = {}) => Object.keys(units).flatMap((good) => contractOf.get(good) ?? []);
    return {
      stops: stops.map(({ port, sell, buy }) => ({
        port,
        sell: trades(sell),
        contracts: [...handled(sell).map((unload) => ({ unload })), ...handled(buy).map((load) => ({ load }))],
        buy: trades(buy),
      })),
    };
  }
}
