import { START } from "../problem/problem.js";
import type { Haul, Solution } from "../problem/solution.js";
import type { Problem } from "../problem/compile.js";

/** A voyage under way, just after the sales at its latest stop. */
export interface Trek {
  readonly before: Trek | undefined;
  readonly node: number;
  readonly legs: number;
  readonly time: number;
  readonly cash: number;
  readonly room: number;
  /** The unsold units of each starting cargo. */
  readonly cargo: readonly number[];
  /** What was sold here. */
  readonly hauls: readonly Haul[];
}

/** The paper's trading (Algorithm 5): keep the next leg's cost in reserve, fill the hold greedily, sell all at the next port. */
export class NextPortTrader {
  readonly start: Trek;
  /** By leg: the hauls that gain on it, the best per weight first. */
  private readonly deals = new Map<number, { ask: number; bid: number }[]>();

  constructor(private readonly problem: Problem) {
    const { market, cash, room } = problem;
    const cargo: number[] = [];
    for (let offer = market.firstCargo; offer < market.count; offer++) cargo.push(market.limit[offer]);
    this.start = this.sellCargo({ before: undefined, node: START, legs: 0, time: 0, cash, room, cargo, hauls: [] });
  }

  /** Returns nothing if the leg is missing, too long or too dear. */
  sail(trek: Trek, node: number): Trek | undefined {
    const { legs, market, maxTime } = this.problem;
    const { price, weight, limit } = market;
    const time = trek.time + legs.time(trek.node, node);
    let spare = trek.cash - legs.cost(trek.node, node);
    if (spare < 0 || time > maxTime) return undefined;
    let { room } = trek;
    let income = 0;
    const hauls: Haul[] = [];
    for (const { ask, bid } of this.dealsOn(trek.node, node)) {
      const fitting = Math.min(
        price[ask] > 0 ? spare / price[ask] : Infinity,
        weight[ask] > 0 ? room / weight[ask] : Infinity,
      );
      const units = Math.floor(Math.min(limit[ask], limit[bid], fitting));
      if (units <= 0) continue;
      hauls.push({ ask, bid, units });
      spare -= units * price[ask];
      room -= units * weight[ask];
      income += units * price[bid];
    }
    return this.sellCargo({
      before: trek,
      node,
      legs: trek.legs + 1,
      time,
      cash: spare + income,
      room: trek.room,
      cargo: trek.cargo,
      hauls,
    });
  }

  sailAll(trek: Trek, nodes: readonly number[]): Trek | undefined {
    let latest: Trek | undefined = trek;
    for (let stop = 0; latest && stop < nodes.length; stop++) latest = this.sail(latest, nodes[stop]);
    return latest;
  }

  solutionOf(last: Trek): Solution {
    const route: number[] = [];
    const hauls: Haul[] = [];
    for (let trek: Trek | undefined = last; trek; trek = trek.before) {
      route.push(trek.node);
      hauls.push(...trek.hauls);
    }
    return { route: route.reverse(), hauls, profit: last.cash - this.problem.cash };
  }

  private dealsOn(from: number, to: number): { ask: number; bid: number }[] {
    const key = from * this.problem.nodeCount + to;
    const known = this.deals.get(key);
    if (known) return known;
    const { firstBid, firstAsk, good, price, weight } = this.problem.market;
    const deals: { ask: number; bid: number }[] = [];
    for (let ask = firstAsk[from]; ask < firstBid[from + 1]; ask++) {
      for (let bid = firstBid[to]; bid < firstAsk[to]; bid++)
        if (good[bid] === good[ask] && price[bid] > price[ask]) deals.push({ ask, bid });
    }
    const burden = ({ ask, bid }: (typeof deals)[number]): number => weight[ask] / (price[bid] - price[ask]);
    this.deals.set(key, deals.length > 1 ? deals.sort((a, b) => burden(a) - burden(b)) : deals);
    return deals;
  }

  /** Starting cargo goes to the first ports that take it. */
  private sellCargo(trek: Trek): Trek {
    if (trek.cargo.length === 0) return trek;
    const { firstBid, firstAsk, firstCargo, good, price, weight, limit } = this.problem.market;
    const hauls = [...trek.hauls];
    let { cash, room } = trek;
    const cargo = trek.cargo.map((aboard, index) => {
      const ask = firstCargo + index;
      const bid = good.indexOf(good[ask], firstBid[trek.node]);
      if (bid >= firstAsk[trek.node]) return aboard;
      const units = Math.min(aboard, limit[bid] - (trek.hauls.find((haul) => haul.bid === bid)?.units ?? 0));
      if (units > 0) hauls.push({ ask, bid, units });
      cash += units * price[bid];
      room += units * weight[bid];
      return aboard - units;
    });
    return { ...trek, cash, room, cargo, hauls };
  }
}
