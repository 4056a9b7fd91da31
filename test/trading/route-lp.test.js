import { expect, test } from "vitest";
import { isInTime } from "../../src/solvers/route/clock.js";
import { toNodes } from "../../src/solvers/route/plans.js";
import { NO_STOP, Route } from "../../src/solvers/route/route.js";
import { HaulList } from "../../src/solvers/trading/haul-list.js";
import { DualBound } from "../../src/solvers/trading/lp/dual-bound.js";
import { RouteLp } from "../../src/solvers/trading/lp/route-lp.js";
import { forSeeds, someLap, someRoute, tinyInstance } from "../support/arbitraries.js";
import { bestOnRoute } from "../support/oracles.js";
import { justBelow, KINDS, problemOf } from "../support/solving.js";

const solveCold = (lp, route) => lp.solve(route, new HaulList());

/** Where each stop of one route is in another: the ends stay, and calls are matched by their ports. */
function newStops(before, after) {
  const unmatched = after.map((node, stop) => (stop === 0 || stop === after.length - 1 ? undefined : node));
  return Int32Array.from(before, (node, stop) => {
    if (stop === before.length - 1) return node === after.at(-1) ? after.length - 1 : NO_STOP;
    if (stop === 0) return node === after[0] ? 0 : NO_STOP;
    const match = unmatched.indexOf(node);
    if (match >= 0) unmatched[match] = undefined;
    return match >= 0 ? match : NO_STOP;
  });
}

test.each([
  [[], 9],
  [["books", "impact", "volume"], 9],
  [["revisits", "volume"], 4],
  [["restock", "books"], 4],
])("a warm start, kept or rolled back, gives the value of a cold one, with %j", async (rules, mostPorts) => {
  let warmStarts = 0;
  await forSeeds(30, (seed) => {
    const instance = tinyInstance(seed, { rules, mostPorts, mostGoods: 4, scale: 5 });
    const problem = problemOf(instance);
    let [current, ...others] = Array.from({ length: 10 }, (_, step) => someRoute(instance, seed + step))
      .map((ports) => toNodes(instance, problem, ports))
      .filter((nodes) => nodes.length > 1 && nodes.length <= problem.mostStops && isInTime(problem, nodes))
      .map((nodes) => new Route(problem).assign(nodes));
    if (!current) return;
    const [warm, cold] = [new RouteLp(problem, current), new RouteLp(problem, current)];
    solveCold(warm, current);
    for (const [step, route] of others.entries()) {
      const newStop = newStops(current.toArray(), route.toArray());
      if (!warm.program.canFollow(route, newStop)) continue;
      warm.program.save();
      expect(warm.resolve(route, newStop, -Infinity)).toBeCloseTo(solveCold(cold, route), 4);
      warmStarts++;
      if (step % 2) current = route;
      else warm.program.restore();
    }
  });
  expect(warmStarts).toBeGreaterThan(30);
});

test.each(KINDS)("the dual bound covers the best trades of $kind, even if told that there are none", ({ loop, make }) =>
  forSeeds(150, (seed) => {
    const instance = make(seed);
    const ports = (loop ? someLap : someRoute)(instance, seed);
    const best = new Set(ports).size > 1 && bestOnRoute(instance, ports, { loop });
    if (!best) return;
    const problem = problemOf(instance, loop);
    const route = new Route(problem).assign(toNodes(instance, problem, ports));
    const lp = new RouteLp(problem, route);
    const dual = new DualBound(lp);
    for (const value of [solveCold(lp, route), -Infinity]) {
      dual.read(value, route.last);
      expect(dual.profit).toBeGreaterThan(justBelow(best.profit));
    }
  }),
);
