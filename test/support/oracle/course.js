// A course is a route with the steps of contracts at each stop: all of a plan but its trades.
import { holds, opening, toExact } from "./rules.js";

const NOTHING = { weight: 0, volume: 0 };

/** When a step `{ action, contract }` that may begin at `clock` is over; infinite if it is too late. */
function afterStep(clock, { action, contract }) {
  const begin = Math.max(clock, contract[`${action}From`] ?? 0);
  return holds(begin, contract[`${action}By`] ?? Infinity, begin) ? begin + (contract[`${action}Time`] ?? 0) : Infinity;
}

/** By stop, when it begins and when it is left. Both are infinite from a missing leg, a shut port or a late step on. */
export function timetable(routes, route, steps = []) {
  const { instance, isLoop, legs } = routes;
  let clock = routes.startTime;
  return route.map((to, stop) => {
    if (routes.staysHome(route)) return { begin: clock, leave: clock };
    const [from, port] = [route.at(stop - 1), instance.ports[to]];
    if (isLoop || stop > 0) clock += from === to ? Infinity : legs[from][to].time;
    const begin = opening(port, clock);
    clock = (steps[stop] ?? []).reduce(afterStep, begin);
    if (isLoop || (stop > 0 && stop < route.length - 1)) clock += port.stay ?? 0;
    return { begin, leave: clock };
  });
}

/**
 * What a course settles before any trade is chosen. Each stop has the `checks` of cash and hold that come `before` its
 * sales and `between` its sales and purchases, and the contracts' `load` as it is left. A check has the `least` cash, and
 * the money `received` and `turned` over by then.
 */
export function courseOf(routes, route, steps = []) {
  const { instance, isLoop, legs } = routes;
  const { reserve = 0, minCapital = 0 } = instance.voyage;
  const times = timetable(routes, route, steps);
  const aboard = new Set();
  let [received, turned] = [0n, 0];
  const total = (size) => [...aboard].reduce((sum, contract) => sum + (contract[size] ?? 0), 0);
  const load = () => (aboard.size === 0 ? NOTHING : { weight: total("weight"), volume: total("volume") });
  const check = (least) => ({ least, received, turned, load: load() });

  const stops = route.map((port, stop) => {
    const arrives = (isLoop || stop > 0) && !routes.staysHome(route);
    const due = arrives ? toExact(legs[route.at(stop - 1)][port].cost) + toExact(instance.ports[port].fee ?? 0) : 0n;
    received -= due;
    const before = arrives && !isLoop ? [check(reserve)] : [];
    const between = (steps[stop] ?? []).flatMap(({ action, contract }) => {
      const { collateral = 0, reward } = contract;
      if (action === "load") aboard.add(contract);
      else aboard.delete(contract);
      received += action === "load" ? -toExact(collateral) : toExact(collateral) + toExact(reward);
      turned += action === "load" ? collateral : collateral + reward;
      return action === "load" ? [check(reserve)] : [];
    });
    const after = !isLoop && stop === route.length - 1 ? [check(minCapital)] : [];
    return { port, due, begin: times[stop].begin, steps: steps[stop] ?? [], before, between, after, load: load() };
  });
  const carried = steps.flat().flatMap(({ action, contract }) => (action === "load" ? contract.name : []));
  return { routes, route, stops, received, turned, carried, time: times.at(-1).leave - routes.startTime };
}

/** The steps that a stop at a port can take next, after all those in `done`. */
function nextSteps({ instance }, port, done) {
  return (instance.contracts ?? []).flatMap((contract) => {
    const action = ["load", "unload"][done.filter((step) => step.contract === contract).length];
    const place = { load: contract.from, unload: contract.to }[action];
    return place === instance.ports[port].name ? { action, contract } : [];
  });
}

const leavesAboard = (done) => done.filter(({ action }) => action === "load").length * 2 > done.length;

/** The first rule of contracts that the steps break on a legal route, if any, apart from cash and hold. */
export function brokenStep(routes, route, steps) {
  const done = [];
  if (routes.staysHome(route) && steps.flat().length > 0) return "staying home handles no contract";
  for (const [stop, port] of route.entries()) {
    for (const step of steps[stop]) {
      const isPossible = ({ action, contract }) => action === step.action && contract === step.contract;
      if (!nextSteps(routes, port, done).some(isPossible)) return `stop ${stop}: a contract cannot be handled so`;
      done.push(step);
    }
  }
  if (leavesAboard(done)) return "a contract is never unloaded";
  return routes.isInTime(route, steps) ? undefined : "a step is too late, or takes too long";
}

/** Every legal course on a legal route: each choice of contracts, of stops for them, and of their order at a stop. */
export function coursesOn(routes, route) {
  if (routes.staysHome(route) || !routes.instance.contracts?.length) return [courseOf(routes, route)];
  const callsLater = (stop, name) => route.includes(routes.indexOf(name), stop + 1);
  const found = [];
  const extend = (steps) => {
    const stop = steps.length - 1;
    if (stop < route.length - 1) extend([...steps, []]);
    else if (!leavesAboard(steps.flat())) found.push(courseOf(routes, route, steps));
    for (const step of nextSteps(routes, route[stop], steps.flat())) {
      if (step.action === "load" && !callsLater(stop, step.contract.to)) continue;
      const longer = steps.with(stop, [...steps[stop], step]);
      if (routes.isInTime(route, longer)) extend(longer);
    }
  };
  extend([[]]);
  return found;
}

/** All ships' stops as `{ ship, stop }`, in the order in which they begin, and in the fleet's order where that is a tie. */
export function inTurn(courses) {
  const made = courses.map(() => 0);
  const begin = (ship) => courses[ship].stops[made[ship]]?.begin ?? Infinity;
  return courses
    .flatMap(({ stops }) => stops)
    .map(() => {
      const first = Math.min(...made.map((_, ship) => begin(ship)));
      const ship = made.findIndex((_, other) => holds(begin(other), first));
      return { ship, stop: made[ship]++ };
    });
}
