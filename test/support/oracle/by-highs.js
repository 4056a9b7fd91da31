import loadHighs from "highs";
import { coursesOn } from "./course.js";
import { brokenDuty } from "./fleet.js";
import { bestFleetPlan } from "./fleet-optimum.js";
import { Routes } from "./routes.js";
import { fromExact } from "./rules.js";
import { eventsOf, startingUnits, stopsOf } from "./trades.js";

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
 * The best trades on the ships' courses by HiGHS, on a textbook model of purchases and sales. It takes more units than the
 * exhaustive search, but only numbers of ordinary size.
 */
function tradesByHighs(courses) {
  const { instance, isLoop } = courses[0].routes;
  const events = eventsOf(courses);
  const trades = events.filter(({ side }) => side);
  const columns = trades.flatMap((trade) => {
    const sharers = trade.stock ? trades.filter(({ stock }) => stock === trade.stock) : [trade];
    const reach = sharers.reduce((total, { most }) => total + most, 0);
    return ordersOf(trade, reach).map((order, rank) => ({
      ...trade,
      ...order,
      trade,
      rank,
      at: events.indexOf(trade),
    }));
  });
  const lapCargo = isLoop ? instance.goods.map((_, good) => ({ ship: 0, good, at: -1, sign: 1, price: 0 })) : [];
  const sum = (coefficient) => {
    const terms = [...columns, ...lapCargo]
      .map((column, index) => [Number(coefficient(column)), index])
      .filter(([value]) => value);
    return `0 nothing ${terms.map(([value, index]) => `${value < 0 ? "-" : "+"} ${Math.abs(value)} x${index}`).join(" ")}`;
  };

  const rows = events.flatMap(({ ship, side, good, least, received, load }, at) => {
    const { routes } = courses[ship];
    const { capital, capacity, maxVolume = Infinity } = routes.instance.voyage;
    const soFar = (coefficient) => sum((column) => column.ship === ship && column.at <= at && coefficient(column));
    if (side === "sell")
      return `${soFar((column) => column.good === good && column.sign)} >= ${-startingUnits(routes, good)}`;
    const holdRow = (limit, size, usual) => {
      const sizes = instance.goods.map((each) => each[size] ?? usual);
      const aboard = sizes.reduce((total, each, index) => total + each * startingUnits(routes, index), load[size]);
      return limit < Infinity ? `${soFar((column) => column.sign * sizes[column.good])} <= ${limit - aboard}` : [];
    };
    const cashRow = side
      ? []
      : `${soFar(({ sign, price }) => -sign * price)} >= ${least - capital - fromExact(received)}`;
    return [holdRow(capacity, "weight", 1), holdRow(maxVolume, "volume", 0), cashRow].flat();
  });
  for (const { good } of lapCargo)
    rows.push(`${sum((column) => column.good === good && column.trade && column.sign)} = 0`);
  for (const trade of trades.filter(({ most }) => most < Infinity))
    rows.push(`${sum((column) => column.trade === trade)} <= ${trade.most}`);
  const switches = [];
  for (const [index, { stock, rank, units, at, ship }] of columns.entries()) {
    if (!stock || units === Infinity) continue;
    const sharers = columns.filter((column) => column.stock === stock);
    rows.push(`${sum((column) => column.stock === stock && column.rank === rank)} <= ${units}`);
    if (rank === 0 || sharers.every((column) => column.ship === ship)) continue;
    // Each ship has its own purse, so none may leave the better orders to another.
    const better = sharers.filter((column) => column.at === at && column.rank < rank);
    const takenByThen = sum((column) => column.stock === stock && column.at <= at && column.rank < rank);
    switches.push(`y${index}`);
    rows.push(`x${index} - ${units} y${index} <= 0`);
    rows.push(`${takenByThen} - ${better.reduce((total, column) => total + column.units, 0)} y${index} >= 0`);
  }

  const bounds = columns.flatMap(({ units }, index) => (units < Infinity ? [`x${index} <= ${units}`] : []));
  const model = [
    `Maximize\n gain: ${sum(({ sign, price }) => -sign * price)}`,
    `Subject To\n${["nothing >= 0", ...rows].map((row, index) => ` r${index}: ${row}`).join("\n")}`,
    `Bounds\n nothing <= 1\n ${[...bounds, ...switches.map((name) => `${name} <= 1`)].join("\n ")}`,
    `Generals\n nothing ${[...[...columns, ...lapCargo].map((_, index) => `x${index}`), ...switches].join(" ")}`,
    "End",
  ].join("\n");
  const answer = highs.solve(model, { output_flag: false, mip_rel_gap: 0, mip_feasibility_tolerance: 1e-8 });
  if (answer.Status === "Infeasible") return undefined;
  if (answer.Status !== "Optimal") throw new Error(`HiGHS ended with the status ${answer.Status}.`);

  const fills = columns.map((column, index) => ({ ...column, units: Math.round(answer.Columns[`x${index}`].Primal) }));
  const ships = courses.map((course, ship) => {
    const own = fills.filter((fill) => fill.ship === ship);
    const profit = own.reduce(
      (total, { sign, price, units }) => total - sign * price * units,
      fromExact(course.received),
    );
    return { profit, stops: stopsOf(course, own) };
  });
  return { profit: ships.reduce((total, { profit }) => total + profit, 0), ships };
}

/** The best score on a route of port names, or null. */
export function routeByHighs(instance, names, { loop = false } = {}) {
  const routes = new Routes(instance, loop);
  const route = names.map(routes.indexOf);
  if (routes.brokenRule(route)) return null;
  const scores = coursesOn(routes, route).flatMap((course) => {
    const best = !brokenDuty(instance, [course]) && tradesByHighs([course]);
    return best ? routes.score(best.profit, course.time) : [];
  });
  return scores.length > 0 ? Math.max(...scores) : null;
}

/** The best score of all routes, each valued by HiGHS; null if there is no plan, or no loop gains. */
export function optimumByHighs(instance, { loop = false } = {}) {
  if (instance.fleet) return bestFleetPlan(instance, tradesByHighs)?.score ?? null;
  const routes = new Routes(instance, loop).all().map((route) => route.map((port) => instance.ports[port].name));
  const best = Math.max(...routes.map((route) => routeByHighs(instance, route, { loop }) ?? -Infinity));
  return best > (loop ? 0 : -Infinity) ? best : null;
}
