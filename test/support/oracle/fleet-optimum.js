import { coursesOn } from "./course.js";
import { brokenDuty, shipsOf } from "./fleet.js";
import { traded } from "./replay.js";
import { fromExact } from "./rules.js";
import { bestTrades, tradesOn } from "./trades.js";

const sum = (items, figure) => items.reduce((total, item) => total + figure(item), 0);

/** Keeping several purses apart is slow, and so is left until the best trades on credit prove to be too dear. */
function byExhaustion(courses, mayBeat) {
  if (courses.length === 1) return bestTrades(courses)[0];
  const [relaxed] = bestTrades(courses, { onCredit: true });
  if (!relaxed || !mayBeat(relaxed.profit)) return undefined;
  return traded(courses, relaxed.ships).broken ? bestTrades(courses)[0] : relaxed;
}

/**
 * The fleet's best plans, with their `score`, `profit` and `ships`, or null. Other ships only make a ship's prices worse,
 * so what its courses earn alone bounds each choice of a course for every ship. `value` finds the best trades on a choice.
 */
export function bestFleetPlan(instance, value = byExhaustion) {
  const fleet = shipsOf(instance);
  const options = fleet.map((routes) =>
    routes
      .all()
      .flatMap((route) => coursesOn(routes, route))
      .map((course) => ({ course, trades: tradesOn(course), alone: value([course]) }))
      .filter(({ alone }) => alone)
      .sort((a, b) => b.alone.profit - a.alone.profit),
  );
  if (options.some((courses) => courses.length === 0)) return null;

  let best = null;
  const mayBeat = (ceiling) => best === null || ceiling > best.profit + 1e-9 * Math.max(1, Math.abs(best.profit));
  const profitAlone = ({ alone }) => alone.profit;
  const extend = (chosen) => {
    const [next, ...later] = options.slice(chosen.length);
    const others = sum([...chosen, ...later.map(([first]) => first)], profitAlone);
    for (const option of next) {
      if (!mayBeat(others + profitAlone(option))) break;
      const choice = [...chosen, option];
      const courses = choice.map(({ course }) => course);
      const carried = courses.flatMap((course) => course.carried);
      if (new Set(carried).size < carried.length) continue;
      if (later.length > 0) extend(choice);
      else if (!brokenDuty(instance, courses) && mayBeat(marketCeiling(choice))) {
        const plans = unhindered(choice) ?? value(courses, mayBeat);
        if (plans && mayBeat(plans.profit)) best = plans;
      }
    }
  };
  extend([]);
  const ships = best?.ships.map((plan, ship) => ({ name: fleet[ship].instance.name, ...plan }));
  return best && { score: best.profit, profit: best.profit, ships };
}

/** The ships' plans for sailing alone, if they earn the same together. */
function unhindered(choice) {
  const ships = choice.map(({ alone }) => alone.ships[0]);
  const together = traded(
    choice.map(({ course }) => course),
    ships,
  ).ships;
  const isSame = together?.every(({ profit }, ship) => profit === ships[ship].profit);
  return isSame ? { profit: sum(ships, ({ profit }) => profit), ships } : undefined;
}

/** No trades earn more than if each good's cheapest units, wherever they are, went to its best bids. */
function marketCeiling(choice) {
  const trades = choice.flatMap((option) => option.trades);
  const prices = (good, side) => {
    const reached = new Map();
    return trades
      .filter((trade) => trade.good === good && trade.side === side)
      .flatMap(({ stock, book, most }) => {
        const first = (stock && reached.get(stock)) || 0;
        reached.set(stock, first + most);
        return Array.from({ length: Math.min(most, book.depth - first) }, (_, unit) => book.priceOf(first + unit));
      });
  };
  const gains = choice[0].course.routes.instance.goods.map(({ name }, good) => {
    const cargo = sum(choice, ({ course }) => course.routes.instance.voyage.cargo?.[name] ?? 0);
    const asks = [...Array(cargo).fill(0), ...prices(good, "buy")].sort((a, b) => a - b);
    const bids = prices(good, "sell").sort((a, b) => b - a);
    return sum([...bids.entries()], ([unit, bid]) => Math.max(0, bid - (asks[unit] ?? Infinity)));
  });
  return sum(gains, (gain) => gain * (1 + 1e-12)) + sum(choice, ({ course }) => fromExact(course.received));
}
