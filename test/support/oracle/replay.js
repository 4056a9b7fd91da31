import { Routes } from "./routes.js";
import { bookOf, entry, fits, fromExact, hasCash, purchaseCap, SIDES, toExact } from "./rules.js";

/** Replays a plan or a loop: `{ broken }` names the first broken rule; else `{ profit, time, score, turnover }`. */
export function replayed(instance, plan, { loop = false } = {}) {
  const routes = new Routes(instance, loop);
  const { voyage, goods, ports } = instance;
  const route = plan.stops.map(({ port }) => routes.indexOf(port));
  const broken = routes.brokenRule(route);
  if (broken) return { broken };

  const { time, dues } = routes.passage(route);
  const staysHome = routes.staysHome(route);
  const cargo = goods.map(({ name }) => entry(loop ? plan.cargo : voyage.cargo, name) ?? 0);
  const aboard = [...cargo];
  const taken = new Map();
  let [gain, turnover] = [0n, 0];

  for (const [stop, port] of route.entries()) {
    const fault = (rule) => ({ broken: `stop ${stop}: ${rule}` });
    const isLast = !loop && stop === route.length - 1;
    gain -= dues[stop];
    const arrives = !loop && stop > 0 && !staysHome;
    if (arrives && !hasCash(instance, voyage.reserve ?? 0, gain, turnover)) return fault("too little cash on arrival");
    for (const [side, { sign }] of Object.entries(SIDES)) {
      for (const [name, units] of Object.entries(plan.stops[stop][side] ?? {})) {
        if (units === 0) continue;
        const good = goods.findIndex((other) => other.name === name);
        if (good < 0 || !Number.isInteger(units) || units < 0) return fault(`${units} of ${name} is no quantity`);
        if (side === "buy" ? isLast || staysHome : isLast && staysHome) return fault(`no ${side} is allowed here`);
        if (side === "buy" && units > purchaseCap(instance, name)) return fault(`too much ${name} in one purchase`);
        const [book, stock] = [bookOf(instance, ports[port], name, side), `${port} ${good} ${side}`];
        const gone = taken.get(stock) ?? 0;
        if (gone + units > book.depth) return fault(`cannot ${side} ${units} of ${name}`);
        if (!voyage.restock && (loop || stop > 0 || side === "buy")) taken.set(stock, gone + units);
        aboard[good] += sign * units;
        if (aboard[good] < 0) return fault(`sells more ${name} than is on board`);
        const batch = book.isFlat ? units : 1;
        for (let done = 0; done < units; done += batch) {
          const price = book.priceOf(gone + done);
          gain -= BigInt(sign * batch) * toExact(price);
          turnover += batch * price;
        }
      }
    }
    if (!fits(instance, (good) => aboard[good])) return fault("the hold is too full");
  }
  if (loop && aboard.some((units, good) => units !== cargo[good])) return { broken: "a lap ends with other cargo" };
  if (!loop && !hasCash(instance, voyage.minCapital ?? 0, gain, turnover))
    return { broken: "too little final capital" };
  const profit = fromExact(gain);
  return { profit, time, score: routes.score(profit, time), turnover };
}
