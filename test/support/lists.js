// The travelling purchaser, and its mirror image: cargo to sell.
import { Random } from "../../src/math/random.js";

const WORTH = 100;
const GOODS = ["g0", "g1", "g2", "g3", "g4", "g5"];
const UNITS = 5;

/** Five units of each good are to be bought for home, or are on board to be sold. One seed gives the same margins on both sides. */
export function listToTrade(side, seed, portCount, costPerDistance) {
  const random = new Random(seed);
  const byGood = (figure) => Object.fromEntries(GOODS.map((good) => [good, figure]));
  const quote = (price = 1 + 80 * random.next(), units = 1 + random.below(3)) =>
    side === "buy" ? { ask: price, supply: units } : { bid: WORTH - price, demand: units };
  const ports = Array.from({ length: portCount }, (_, port) => ({
    name: `p${port}`,
    x: 100 * random.next(),
    y: 100 * random.next(),
    market: Object.fromEntries(GOODS.filter(() => random.below(3) > 0).map((good) => [good, quote()])),
  }));
  ports[0].market = side === "buy" ? byGood({ bid: WORTH, demand: UNITS }) : {};
  const voyage = { capital: 1e6, capacity: UNITS * GOODS.length, ...(side === "sell" && { cargo: byGood(UNITS) }) };
  return { version: 1, voyage, travel: { costPerDistance }, goods: GOODS.map((name) => ({ name })), ports };
}

/** What the best trades at some ports earn, travel apart. */
export function marginOf({ ports }, calls) {
  const margins = (good) =>
    calls.flatMap((port) => {
      const { ask, bid = WORTH - ask, supply = 0, demand = supply } = ports[port].market[good] ?? {};
      return Array(demand).fill(bid);
    });
  return GOODS.flatMap((good) =>
    margins(good)
      .sort((a, b) => b - a)
      .slice(0, UNITS),
  ).reduce((sum, margin) => sum + margin, 0);
}

/** The best profit, by Held and Karp's table of the shortest tour through each set of ports. */
export function bestOfList(instance) {
  const { ports, travel } = instance;
  const cost = (a, b) => travel.costPerDistance * Math.hypot(ports[a].x - ports[b].x, ports[a].y - ports[b].y);
  const shortest = [];
  let best = 0;
  for (let set = 2; set < 2 ** ports.length; set += 2) {
    const calls = [...ports.keys()].filter((port) => set & (1 << port));
    shortest[set] = [];
    for (const last of calls) {
      const ways = calls
        .filter((port) => port !== last)
        .map((port) => shortest[set ^ (1 << last)][port] + cost(port, last));
      shortest[set][last] = ways.length > 0 ? Math.min(...ways) : cost(0, last);
    }
    best = Math.max(
      best,
      marginOf(instance, calls) - Math.min(...calls.map((last) => shortest[set][last] + cost(last, 0))),
    );
  }
  return best;
}
