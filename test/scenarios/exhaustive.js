// An independent answer for questions that put a condition on the trades, which the shared oracle does not take.
import { courseOf } from "../support/oracle/course.js";
import { Routes } from "../support/oracle/routes.js";
import { bookOf, fits, fromExact, holds, purchaseCap } from "../support/oracle/rules.js";
import { replayed } from "../support/oracles.js";

/** The best profit of the voyages that begin with the stops `past`, go on to the port `at`, and sell `mustSell`; or null. */
export function bestProfit(instance, { past = [], at, mustSell }) {
  const beginning = [...past.map(({ port }) => port), ...(at ? [at] : [])];
  const routes = new Routes(instance, false);
  const profits = routes
    .all()
    .filter((route) => beginning.every((name, stop) => route[stop] === routes.indexOf(name)))
    .flatMap((route) => plansOn(routes, route, past, mustSell))
    .map((stops) => replayed(instance, { stops }))
    .flatMap(({ broken, profit }) => (broken ? [] : [profit]));
  return profits.length > 0 ? Math.max(...profits) : null;
}

/** Tries every quantity of every trade, and keeps the richest plan for each state of the hold and the books. */
function plansOn(routes, route, past, mustSell) {
  const { instance } = routes;
  const dues = courseOf(routes, route).stops.map(({ due }) => fromExact(due));
  const { goods, voyage } = instance;
  const hold = goods.map(({ name }) => voyage.cargo?.[name] ?? 0);
  let labels = [{ hold, gone: {}, hasSold: !mustSell, gain: 0, stops: [] }];
  for (const [stop, index] of route.entries()) {
    const port = instance.ports[index];
    labels = labels
      .map(({ gain, stops, ...state }) => ({
        ...state,
        gain: gain - dues[stop],
        stops: [...stops, { port: port.name }],
      }))
      .filter(({ gain }) => stop === 0 || routes.staysHome(route) || holds(voyage.reserve ?? 0, voyage.capital + gain));
    const returns = route.slice(stop + 1).includes(index);
    for (const [side, sign] of Object.entries({ sell: -1, buy: 1 })) {
      for (const [good, { name }] of goods.entries()) {
        const [book, stock] = [bookOf(instance, port, name, side), `${port.name} ${name} ${side}`];
        const isShared = returns && !voyage.restock && (stop > 0 || side === "buy");
        const isAllowed = routes.staysHome(route)
          ? stop === 0 && side === "sell"
          : stop < route.length - 1 || side === "sell";
        const most = !isAllowed ? 0 : side === "sell" ? Infinity : purchaseCap(instance, name);
        const next = new Map();
        for (const label of labels) {
          const { [stock]: gone = 0, ...others } = label.gone;
          for (let units = 0, { gain } = label; units <= Math.min(most, book.depth - gone); units++) {
            const hold = label.hold.with(good, label.hold[good] + sign * units);
            if (hold[good] < 0 || !fits(instance, (index) => hold[index])) break;
            if (units > 0) gain -= sign * book.priceOf(gone + units - 1);
            const hasSold = label.hasSold || (side === "sell" && name === mustSell && units > 0);
            const state = { hold, gone: isShared ? { ...others, [stock]: gone + units } : others, hasSold };
            const key = JSON.stringify(state);
            const differsFromPast = stop < past.length && units !== (past[stop][side][name] ?? 0);
            if (differsFromPast || next.get(key)?.gain >= gain) continue;
            const traded = { ...label.stops[stop], [side]: { ...label.stops[stop][side], [name]: units } };
            next.set(key, { ...state, gain, stops: label.stops.with(stop, traded) });
          }
        }
        labels = [...next.values()];
      }
    }
  }
  return labels.filter(({ hasSold }) => hasSold).map(({ stops }) => stops);
}
