// Exhaustive answers. With `{ loop: true }` they speak of loops, and a plan's `score` is its rate and not its profit.
import { coursesOn } from "./course.js";
import { brokenDuty } from "./fleet.js";
import { Routes } from "./routes.js";
import { fromExact } from "./rules.js";
import { bestTrades, mostGain, tradesOn } from "./trades.js";

const isSame = (a, b) => Math.abs(a - b) <= 1e-6 * Math.max(1, Math.abs(b));

/** The ports at which a plan trades or handles contracts, as one text. */
export function tradingPorts({ stops }) {
  const trades = ({ sell = {}, buy = {}, contracts = [] }) =>
    contracts.length > 0 || [sell, buy].flatMap(Object.values).some((units) => units > 0);
  return [...new Set(stops.filter(trades).map(({ port }) => port))].sort().join();
}

/** For each course on a route: a `ceiling` on its score, and a way to find its best `plans`. */
function candidatesOn(routes, route) {
  const mostTraded = mostGain(routes, tradesOn({ routes, route }));
  return coursesOn(routes, route)
    .filter((course) => !brokenDuty(routes.instance, [course]))
    .map((course) => {
      const { time, received } = course;
      const scored = ({ ships: [plan] }) => ({ ...plan, time, score: routes.score(plan.profit, time) });
      return {
        ceiling: routes.score(mostTraded + fromExact(received), time),
        plans: (byPorts) => bestTrades([course], { byPorts }).map(scored),
      };
    });
}

function bestOf(candidates, floor) {
  let best = null;
  for (const { ceiling, plans } of candidates.sort((a, b) => b.ceiling - a.ceiling)) {
    const toBeat = best?.score ?? floor;
    if (toBeat !== undefined && ceiling <= toBeat) break;
    best = plans().find(({ score }) => toBeat === undefined || score > toBeat) ?? best;
  }
  return best;
}

/** The best plan on a route of port names, even at a loss, or null. */
export function bestOnRoute(instance, names, { loop = false } = {}) {
  const routes = new Routes(instance, loop);
  const route = names.map(routes.indexOf);
  return routes.brokenRule(route) ? null : bestOf(candidatesOn(routes, route));
}

/** The best plan, with its `score`, `profit`, `time`, `stops` and `cargo`; null if there is none, or no loop gains. */
export function bestPlan(instance, { loop = false } = {}) {
  const routes = new Routes(instance, loop);
  return bestOf(
    routes.all().flatMap((route) => candidatesOn(routes, route)),
    loop ? 0 : undefined,
  );
}

/**
 * For each route that has a plan (or gains, of loops), the highest first: its best `score`, and as `sets` the trading
 * ports of all the plans that reach it.
 */
export function routeOptima(instance, { loop = false } = {}) {
  const routes = new Routes(instance, loop);
  const optima = routes.all().map((route) => {
    const plans = candidatesOn(routes, route).flatMap(({ plans }) => plans(true));
    const score = Math.max(...plans.map((plan) => plan.score));
    const sets = plans.filter((plan) => isSame(plan.score, score)).map(tradingPorts);
    return { route: route.map((port) => instance.ports[port].name), score, sets };
  });
  return optima.filter(({ score }) => score > (loop ? 0 : -Infinity)).sort((a, b) => b.score - a.score);
}

/** By set of trading ports, the highest first: the best score of a plan whose trades are the best on its route. */
export function bestByTradingPorts(instance, options) {
  const best = new Map();
  for (const { score, sets } of routeOptima(instance, options)) {
    for (const set of sets) if (!best.has(set)) best.set(set, score);
  }
  return best;
}
