// Exhaustive answers. With `{ loop: true }` they speak of loops, and a plan's `score` is its rate and not its profit.
import { Routes } from "./routes.js";
import { fromExact } from "./rules.js";
import { bestTrades, mostGain, tradesOn } from "./trades.js";

const isSame = (a, b) => Math.abs(a - b) <= 1e-6 * Math.max(1, Math.abs(b));

/** The ports at which a plan trades, as one text. */
export function tradingPorts({ stops }) {
  const trades = ({ sell = {}, buy = {} }) => [sell, buy].flatMap(Object.values).some((units) => units > 0);
  return [...new Set(stops.filter(trades).map(({ port }) => port))].sort().join();
}

function candidate(routes, route) {
  const trades = tradesOn(routes, route);
  const { time, dues } = routes.passage(route);
  const scored = (plan) => ({ ...plan, time, score: routes.score(plan.profit, time) });
  return {
    ceiling: routes.score(mostGain(routes, trades) - fromExact(dues.reduce((a, b) => a + b)), time),
    plans: (byPorts) => bestTrades(routes, route, trades, byPorts).map(scored),
  };
}

/** The best plan on a route of port names, even at a loss, or null. */
export function bestOnRoute(instance, names, { loop = false } = {}) {
  const routes = new Routes(instance, loop);
  const route = names.map(routes.indexOf);
  return routes.brokenRule(route) ? null : (candidate(routes, route).plans()[0] ?? null);
}

/** The best plan, with its `score`, `profit`, `time`, `stops` and `cargo`; null if there is none, or no loop gains. */
export function bestPlan(instance, { loop = false } = {}) {
  const routes = new Routes(instance, loop);
  const candidates = routes.all().map((route) => candidate(routes, route));
  let best = null;
  for (const { ceiling, plans } of candidates.sort((a, b) => b.ceiling - a.ceiling)) {
    const toBeat = best?.score ?? (loop ? 0 : -Infinity);
    if (ceiling <= toBeat) break;
    best = plans().find(({ score }) => score > toBeat) ?? best;
  }
  return best;
}

/**
 * For each route that has a plan (or gains, of loops), the highest first: its best `score`, and as `sets` the trading
 * ports of all the plans that reach it.
 */
export function routeOptima(instance, { loop = false } = {}) {
  const routes = new Routes(instance, loop);
  const optima = routes.all().map((route) => {
    const plans = candidate(routes, route).plans(true);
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
