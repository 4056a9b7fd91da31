import { expect, test } from "vitest";
import { Random } from "../../src/math/random.js";
import { replay } from "../../src/model/replay.js";
import { validateInstance } from "../../src/model/validate.js";
import { compile } from "../../src/solvers/problem/compile.js";
import { Coverage } from "../../src/solvers/route/coverage.js";
import { Insertion } from "../../src/solvers/route/insertion.js";
import { Links } from "../../src/solvers/route/links.js";
import { toPlan } from "../../src/solvers/route/plans.js";
import { withoutTrades } from "../../src/solvers/route/solution.js";
import { TimedRoute } from "../../src/solvers/route/timed-route.js";
import { NO_STEP, Visits } from "../../src/solvers/route/visits.js";
import { forSeeds } from "../support/arbitraries.js";

const PORTS = 7;

/** Ports on a plane with stays and every kind of window, and contracts with times. Cash is ample. */
function timetable(random, end) {
  const maybe = (value) => (random.below(2) ? value : undefined);
  const window = (from = random.below(50)) => ({ from, to: from + 5 + random.below(25), every: maybe(45) });
  const ports = Array.from({ length: PORTS }, (_, port) => ({
    name: `p${port}`,
    x: 12 * random.next(),
    y: 12 * random.next(),
    stay: random.below(3),
    windows: port === 0 ? undefined : maybe([window(), window()]),
  }));
  const contracts = Array.from({ length: 5 }, (_, index) => {
    const from = random.below(PORTS);
    const [loadFrom, to] = [random.below(30), (from + 1 + random.below(PORTS - 1)) % PORTS];
    const times = { loadFrom, loadBy: maybe(loadFrom + 30), loadTime: random.below(3), unloadBy: maybe(70) };
    return { name: `c${index}`, from: `p${from}`, to: `p${to}`, reward: 40, weight: 1 + random.below(3), ...times };
  });
  const voyage = { capital: 1e4, capacity: 4, startTime: 3, maxTime: 70, maxVisits: "*", end };
  const instance = { version: 1, voyage, travel: { speed: 1, costPerDistance: 1 }, goods: [], ports, contracts };
  return validateInstance(JSON.parse(JSON.stringify(instance)));
}

function routeOn(instance, nodes) {
  const problem = compile(instance);
  const coverage = new Coverage(problem, new Float64Array(0));
  const route = new TimedRoute(problem, new Links(problem, null, 1024), coverage, 0, false, false);
  route.follow(withoutTrades(nodes));
  route.retime();
  return route;
}

const replayOf = (instance, route) => replay(instance, toPlan(instance, route.problem, route.toSolution([], 0)));

/** The replay of a route with some more visits, each a node and a step, after the given visits. */
function replayWith(instance, route, ...added) {
  const before = new Visits();
  before.copyFrom(route);
  for (const [visit, node, step] of added.toReversed()) {
    const one = new Visits();
    one.push(node, step, -1);
    route.replace(visit, visit + 1, one);
  }
  const verdict = replayOf(instance, route);
  route.assign(before);
  route.retime();
  return verdict;
}

/** A legal route with a few calls and contracts. */
function someRoute(instance, random) {
  const route = routeOn(instance, instance.voyage.end ? [0, 1] : [0, 1, 0]);
  const insertion = new Insertion(random);
  for (const contract of [0, 1]) {
    insertion.begin();
    if (route.breaches === 0 && insertion.findContract(route, contract)) insertion.insertContract(route, contract);
  }
  return route;
}

const ENDS = [undefined, "*"];
const splitsFirstStop = (route, visit) => route.nodes.slice(0, visit + 2).every((node) => node === 0);

test.each(ENDS)("with end %s, its time, gain and legality are the replay's", (end) =>
  forSeeds(60, (seed) => {
    const random = new Random(seed);
    const instance = timetable(random, end);
    const route = someRoute(instance, random);
    const { valid, profit, stops } = replayOf(instance, route);
    expect(route.breaches === 0 && route.time <= route.problem.maxTime).toBe(valid);
    if (!valid) return;
    expect(route.time + instance.voyage.startTime).toBeCloseTo(stops.at(-1).time, 9);
    expect(route.gain).toBeCloseTo(profit, 9);
  }),
);

test.each(ENDS)("with end %s, a call fits exactly where the replay allows it", async (end) => {
  const answers = new Set();
  await forSeeds(25, (seed) => {
    const random = new Random(seed);
    const instance = timetable(random, end);
    const route = someRoute(instance, random);
    if (!replayOf(instance, route).valid) return;
    for (let visit = 0; visit < route.last; visit++) {
      for (let node = 0; node < PORTS && !splitsFirstStop(route, visit); node++) {
        if (node === route.nodes[visit] || node === route.nodes[visit + 1]) continue;
        const { valid } = replayWith(instance, route, [visit, node, NO_STEP]);
        route.lookBack();
        expect(route.fits(visit, node, NO_STEP)).toBe(valid);
        answers.add(valid);
      }
    }
  });
  expect(answers.size).toBe(2);
});

test.each(ENDS)("with end %s, a contract's best place is the best of all that the replay allows", async (end) => {
  let placed = 0;
  await forSeeds(25, (seed) => {
    const random = new Random(seed);
    const instance = timetable(random, end);
    const route = someRoute(instance, random);
    const { valid, profit } = replayOf(instance, route);
    if (!valid || splitsFirstStop(route, 0)) return;
    const [origin, target] = route.problem.contracts.node.slice(8);
    let best = -Infinity;
    for (let first = 0; first < route.last; first++) {
      for (let second = first; second < route.last; second++) {
        const verdict = replayWith(instance, route, [first, origin, 8], [second, target, 9]);
        if (verdict.valid) best = Math.max(best, verdict.profit - profit);
      }
    }
    const insertion = new Insertion(random);
    insertion.begin();
    expect(insertion.findContract(route, 4)).toBe(best > -Infinity);
    if (best > -Infinity) expect(insertion.gain).toBeCloseTo(best, 9);
    placed += Number(best > -Infinity);
  });
  expect(placed).toBeGreaterThan(3);
});
