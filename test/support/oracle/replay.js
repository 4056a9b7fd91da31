import { brokenStep, courseOf, inTurn } from "./course.js";
import { brokenDuty, shipsOf } from "./fleet.js";
import { Routes } from "./routes.js";
import { bookOf, entry, fits, fromExact, hasCash, purchaseCap, SIDES, toExact } from "./rules.js";

/** Replays a plan or a loop: `{ broken }` names the first broken rule; else `{ profit, time, score, turnover }`. */
export function replayed(instance, plan, { loop = false } = {}) {
  const routes = new Routes(instance, loop);
  const { broken, ships } = replayedTogether(instance, [routes], [plan]);
  return broken ? { broken } : { ...ships[0], score: routes.score(ships[0].profit, ships[0].time) };
}

/** The same for a fleet's plans, with the figures of each of its `ships`. */
export function replayedFleet(instance, plans) {
  const fleet = shipsOf(instance);
  if (plans.ships.map(({ name }) => name).join() !== fleet.map(({ instance }) => instance.name).join())
    return { broken: "not one plan for each ship, in order" };
  const { broken, ships } = replayedTogether(instance, fleet, plans.ships);
  const profit = ships?.reduce((sum, ship) => sum + ship.profit, 0);
  return broken ? { broken } : { profit, score: profit, ships };
}

function replayedTogether(instance, fleet, plans) {
  const courses = [];
  for (const [ship, routes] of fleet.entries()) {
    const stepOf = ({ load, unload }) => ({
      action: load === undefined ? "unload" : "load",
      contract: routes.instance.contracts?.find(({ name }) => name === (load ?? unload)),
    });
    const route = plans[ship].stops.map(({ port }) => routes.indexOf(port));
    const steps = plans[ship].stops.map(({ contracts = [] }) => contracts.map(stepOf));
    const broken = routes.brokenRule(route) ?? brokenStep(routes, route, steps);
    if (broken) return { broken };
    courses.push(courseOf(routes, route, steps));
  }
  const broken = brokenDuty(instance, courses);
  return broken ? { broken } : traded(courses, plans);
}

/** Carries out the plans' trades on legal courses: `{ broken }`, or the figures of the `ships`. */
export function traded(courses, plans) {
  const taken = new Map();
  const traders = courses.map((course, ship) => new Trader(course, plans[ship], taken));
  for (const { ship, stop } of inTurn(courses)) {
    const broken = traders[ship].makeStop(stop);
    if (broken) return { broken: `${courses.length > 1 ? `ship ${ship}, ` : ""}stop ${stop}: ${broken}` };
  }
  const figures = ({ gain, turnover, course }) => ({
    profit: fromExact(gain + course.received),
    time: course.time,
    turnover: turnover + course.turned,
  });
  return { ships: traders.map(figures) };
}

/** Each method gives the rule that it finds broken, if any. */
class Trader {
  gain = 0n;
  turnover = 0;

  constructor(course, plan, taken) {
    const { instance, isLoop } = course.routes;
    const cargo = instance.goods.map(({ name }) => entry(isLoop ? plan.cargo : instance.voyage.cargo, name) ?? 0);
    Object.assign(this, { course, plan, taken, instance, isLoop, cargo, aboard: [...cargo] });
  }

  makeStop(stop) {
    const { before, between, after, load } = this.course.stops[stop];
    const endsLap = this.isLoop && stop === this.course.route.length - 1;
    const hasOtherCargo = () => this.aboard.some((units, good) => units !== this.cargo[good]);
    return (
      this.pass(before) ??
      this.deal(stop, "sell") ??
      this.pass(between) ??
      this.deal(stop, "buy") ??
      this.overload(load) ??
      this.pass(after) ??
      (endsLap && hasOtherCargo() ? "a lap ends with other cargo" : undefined)
    );
  }

  overload(load) {
    return fits(this.instance, (good) => this.aboard[good], load) ? undefined : "the hold is too full";
  }

  pass(checks) {
    const isShort = ({ least, received, turned }) =>
      !hasCash(this.instance, least, this.gain + received, this.turnover + turned);
    return checks.some(isShort) ? "too little cash" : checks.map(({ load }) => this.overload(load)).find(Boolean);
  }

  deal(stop, side) {
    const { instance, isLoop, aboard, taken } = this;
    const { route, routes } = this.course;
    const [port, { sign }] = [route[stop], SIDES[side]];
    const [isLast, staysHome] = [!isLoop && stop === route.length - 1, routes.staysHome(route)];
    for (const [name, units] of Object.entries(this.plan.stops[stop][side] ?? {})) {
      if (units === 0) continue;
      const good = instance.goods.findIndex((other) => other.name === name);
      if (good < 0 || !Number.isInteger(units) || units < 0) return `${units} of ${name} is no quantity`;
      if (side === "buy" ? isLast || staysHome : isLast && staysHome) return `no ${side} is allowed here`;
      if (side === "buy" && units > purchaseCap(instance, name)) return `too much ${name} in one purchase`;
      const [book, stock] = [bookOf(instance, instance.ports[port], name, side), `${port} ${good} ${side}`];
      const isShared = !instance.voyage.restock && (isLoop || stop > 0 || side === "buy");
      const gone = (isShared && taken.get(stock)) || 0;
      if (gone + units > book.depth) return `cannot ${side} ${units} of ${name}`;
      if (isShared) taken.set(stock, gone + units);
      aboard[good] += sign * units;
      if (aboard[good] < 0) return `sells more ${name} than is on board`;
      const batch = book.isFlat ? units : 1;
      for (let done = 0; done < units; done += batch) {
        const price = book.priceOf(gone + done);
        this.gain -= BigInt(sign * batch) * toExact(price);
        this.turnover += batch * price;
      }
    }
  }
}
