import loadHighs from "highs";
import { Routes } from "./routes.js";
import { fromExact } from "./rules.js";
import { startingUnits, tradesOn } from "./trades.js";

const highs = await loadHighs();

/** The orders that a trade can reach, even if all other stops at its port come first: runs of units at one price. */
function ordersOf({ book }, reach) {
  if (book.isFlat) return [{ price: book.priceOf(0), units: Math.min(reach, book.depth) }];
  const orders = [];
  for (let n = 0; n < Math.min(reach, book.depth); n++) {
    if (orders.at(-1)?.price === book.priceOf(n)) orders.at(-1).units++;
    else orders.push({ price: book.priceOf(n), units: 1 });
  }
  return orders;
}

/**
 * The best score on a route by HiGHS, on a textbook model of purchases and sales, or null. It takes more units than the
 * exhaustive search, but only numbers of ordinary size.
 */
export function routeByHighs(instance, names, { loop = false } = {}) {
  const routes = new Routes(instance, loop);
  const route = names.map(routes.indexOf);
  if (routes.brokenRule(route)) return null;
  const { capital, capacity, maxVolume, reserve = 0, minCapital = 0 } = instance.voyage;
  const { time, dues } = routes.passage(route);
  const paidBy = (stop) => fromExact(dues.slice(0, stop + 1).reduce((a, b) => a + b));
  const trades = tradesOn(routes, route);
  const columns = trades.flatMap((trade) => {
    const sharers = trade.stock ? trades.filter(({ stock }) => stock === trade.stock) : [trade];
    const reach = sharers.reduce((total, { most }) => total + most, 0);
    return ordersOf(trade, reach).map((order, rank) => ({
      ...trade,
      ...order,
      trade,
      order: `${trade.stock} ${rank}`,
    }));
  });
  if (loop) columns.push(...instance.goods.map((_, good) => ({ good, stop: -1, sign: 1, price: 0 })));
  const sum = (coefficient) => {
    const terms = columns.map((column, index) => [Number(coefficient(column)), index]).filter(([value]) => value !== 0);
    return `0 nothing ${terms.map(([value, index]) => `${value < 0 ? "-" : "+"} ${Math.abs(value)} x${index}`).join(" ")}`;
  };
  const gainBefore = (stop) => sum((column) => column.stop < stop && -column.sign * column.price);
  const rows = loop ? [] : [`${gainBefore(route.length)} >= ${minCapital - capital + paidBy(route.length)}`];
  for (const stop of route.keys()) {
    if (!loop && stop > 0 && !routes.staysHome(route))
      rows.push(`${gainBefore(stop)} >= ${reserve - capital + paidBy(stop)}`);
    const holdRow = (limit, sizes) => {
      const aboard = sizes.reduce((total, size, good) => total + size * startingUnits(routes, good), 0);
      rows.push(`${sum((column) => column.stop <= stop && column.sign * sizes[column.good])} <= ${limit - aboard}`);
    };
    holdRow(
      capacity,
      instance.goods.map(({ weight = 1 }) => weight),
    );
    if (maxVolume !== undefined)
      holdRow(
        maxVolume,
        instance.goods.map(({ volume = 0 }) => volume),
      );
    const comesBeforeBuying = (column) => column.stop < stop || (column.stop === stop && column.sign < 0);
    for (const good of instance.goods.keys()) {
      rows.push(
        `${sum((column) => column.good === good && comesBeforeBuying(column) && column.sign)} >= ${-startingUnits(routes, good)}`,
      );
    }
  }
  for (const good of loop ? instance.goods.keys() : []) {
    rows.push(`${sum((column) => column.good === good && column.stop >= 0 && column.sign)} = 0`);
  }
  for (const trade of trades.filter(({ most }) => most < Infinity))
    rows.push(`${sum((column) => column.trade === trade)} <= ${trade.most}`);
  for (const { stock, order, units } of columns.filter(({ units }) => units < Infinity)) {
    if (stock) rows.push(`${sum((column) => column.order === order)} <= ${units}`);
  }
  const bounds = columns.flatMap(({ units }, index) => (units < Infinity ? [`x${index} <= ${units}`] : []));
  const model = [
    `Maximize\n gain: ${gainBefore(route.length)}`,
    `Subject To\n${rows.map((row, index) => ` r${index}: ${row}`).join("\n")}`,
    `Bounds\n nothing <= 1\n ${bounds.join("\n ")}`,
    `Generals\n nothing ${columns.map((_, index) => `x${index}`).join(" ")}`,
    "End",
  ].join("\n");
  const answer = highs.solve(model, { output_flag: false, mip_rel_gap: 0, mip_feasibility_tolerance: 1e-8 });
  if (answer.Status === "Infeasible") return null;
  if (answer.Status !== "Optimal") throw new Error(`HiGHS ended with the status ${answer.Status}.`);
  return routes.score(answer.ObjectiveValue - paidBy(route.length), time);
}

/** The best score of all routes, each valued by HiGHS; null if there is no plan, or no loop gains. */
export function optimumByHighs(instance, { loop = false } = {}) {
  const routes = new Routes(instance, loop).all().map((route) => route.map((port) => instance.ports[port].name));
  const best = Math.max(...routes.map((route) => routeByHighs(instance, route, { loop }) ?? -Infinity));
  return best > (loop ? 0 : -Infinity) ? best : null;
}
