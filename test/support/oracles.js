// Independent answers for a fixed route. They use the instance and the replay, and none of the solvers' code.
import loadHighs from "highs";
import { expect } from "vitest";
import { check, solve } from "../../src/index.js";

const highs = await loadHighs();

export function expectSameProfit(actual, expected) {
  if (actual === null || expected === null) expect(actual).toBe(expected);
  else expect(Math.abs(actual - expected)).toBeLessThanOrEqual(1e-6 * Math.max(1, Math.abs(expected)));
}

export async function optimumOf(instance) {
  const result = await solve(instance, { solver: "brute-force", seconds: 100 });
  expect(["optimal", "infeasible"]).toContain(result.status);
  return result.profit;
}

/** The cash on arrival at each stop if nothing is traded, or null if no trades could make the route legal. */
function idleCash(instance, route) {
  const { violations, stops } = check(instance, { stops: route.map((port) => ({ port })) });
  return violations.some(({ rule }) => rule !== "cash" && rule !== "min-capital")
    ? null
    : stops.map(({ cash }) => cash);
}

/** Every trade that the route allows: its stop, its good, +1 to buy or -1 to sell, its price and its limit. */
function tradesOn(instance, route) {
  const staysHome = route.length === 2 && route[0] === route[1];
  const allowed = (good) => (instance.voyage.avoidGoods?.includes(good) ? 0 : (instance.voyage.maxUnits ?? Infinity));
  return route.flatMap((name, stop) => {
    const { market = {} } = instance.ports.find((port) => port.name === name);
    const isLast = stop === route.length - 1;
    const side = (sign, price, limit) =>
      instance.goods.flatMap(({ name: good, weight = 1 }) =>
        market[good]?.[price] === undefined
          ? []
          : [
              {
                stop,
                good,
                weight,
                sign,
                price: market[good][price],
                limit: Math.floor(Math.min(market[good][limit] ?? Infinity, sign > 0 ? allowed(good) : Infinity)),
              },
            ],
      );
    return [
      ...(staysHome && isLast ? [] : side(-1, "bid", "demand")),
      ...(staysHome || isLast ? [] : side(1, "ask", "supply")),
    ];
  });
}

/** The best profit on a route by trying every quantity of every trade, or null. */
export function routeByExhaustion(instance, route) {
  const idle = idleCash(instance, route);
  if (!idle) return null;
  const { capital, capacity, reserve = 0, minCapital = 0, cargo = {} } = instance.voyage;
  const weigh = (hold) => instance.goods.reduce((sum, { name, weight = 1 }) => sum + weight * hold[name], 0);
  const trades = tradesOn(instance, route);
  let states = [{ gain: 0, hold: Object.fromEntries(instance.goods.map(({ name }) => [name, cargo[name] ?? 0])) }];
  route.forEach((_, stop) => {
    if (stop > 0 && (route.length > 2 || route[0] !== route[1]))
      states = states.filter(({ gain }) => idle[stop] + gain >= reserve - 1e-9);
    for (const { good, sign, price, limit } of trades.filter((trade) => trade.stop === stop)) {
      const next = new Map();
      for (const state of states) {
        for (let units = 0; units <= limit; units++) {
          const hold = { ...state.hold, [good]: state.hold[good] + sign * units };
          if (hold[good] < 0 || weigh(hold) > capacity + 1e-9) break;
          const [key, gain] = [JSON.stringify(hold), state.gain - sign * units * price];
          if (!(next.get(key)?.gain >= gain)) next.set(key, { gain, hold });
        }
      }
      states = [...next.values()];
    }
  });
  const final = idle.at(-1) + Math.max(...states.map(({ gain }) => gain));
  return final >= minCapital - 1e-9 ? final - capital : null;
}

/** The best profit on a route by HiGHS, on a textbook model of purchases and sales, or null. */
export function routeByHighs(instance, route) {
  const idle = idleCash(instance, route);
  if (!idle) return null;
  const { capital, capacity, reserve = 0, minCapital = 0, cargo = {} } = instance.voyage;
  const trades = tradesOn(instance, route);
  const sum = (coefficient) =>
    `0 nothing ${trades
      .map((trade, index) => [coefficient(trade), index])
      .map(([value, index]) => `${value < 0 ? "-" : "+"} ${Math.abs(value)} x${index}`)
      .join(" ")}`;
  const gainBefore = (stop) => sum((trade) => (trade.stop < stop ? -trade.sign * trade.price : 0));
  const aboard = instance.goods.reduce((total, { name, weight = 1 }) => total + weight * (cargo[name] ?? 0), 0);
  const rows = [`${gainBefore(route.length)} >= ${minCapital - idle.at(-1)}`];
  route.forEach((_, stop) => {
    if (stop > 0 && (route.length > 2 || route[0] !== route[1]))
      rows.push(`${gainBefore(stop)} >= ${reserve - idle[stop]}`);
    rows.push(`${sum((trade) => (trade.stop <= stop ? trade.sign * trade.weight : 0))} <= ${capacity - aboard}`);
    for (const { name } of instance.goods) {
      const beforeBuying = (trade) =>
        trade.good === name && (trade.stop < stop || (trade.stop === stop && trade.sign < 0));
      rows.push(`${sum((trade) => (beforeBuying(trade) ? trade.sign : 0))} >= ${-(cargo[name] ?? 0)}`);
    }
  });
  const bounds = trades.flatMap(({ limit }, index) => (limit < Infinity ? [`x${index} <= ${limit}`] : []));
  const model = [
    `Maximize\n gain: ${gainBefore(route.length)}`,
    `Subject To\n${rows.map((row, index) => ` r${index}: ${row}`).join("\n")}`,
    `Bounds\n nothing <= 1\n ${bounds.join("\n ")}`,
    `Generals\n nothing ${trades.map((_, index) => `x${index}`).join(" ")}`,
    "End",
  ].join("\n");
  const answer = highs.solve(model, { output_flag: false, mip_rel_gap: 0, mip_feasibility_tolerance: 1e-8 });
  if (answer.Status === "Infeasible") return null;
  expect(answer.Status).toBe("Optimal");
  return idle.at(-1) + answer.ObjectiveValue - capital;
}
