import { expect, test } from "vitest";
import { Route } from "../../src/solvers/problem/route.js";
import { RouteLp } from "../../src/solvers/trading/lp/route-lp.js";
import { compile, routeTime } from "../../src/solvers/problem/compile.js";
import { toRoute } from "../../src/solvers/problem/plans.js";
import { forSeeds, someRoute, tinyInstance } from "../support/arbitraries.js";

test("a warm start, kept or rolled back, gives the value of a cold one", () =>
  forSeeds(200, async (seed) => {
    const instance = tinyInstance(seed, { mostPorts: 9, mostGoods: 4, scale: 5 });
    const problem = compile(instance);
    const [first, ...others] = Array.from({ length: 12 }, (_, step) =>
      toRoute(instance, problem, someRoute(instance, seed + step)),
    )
      .filter((nodes) => routeTime(problem, nodes) < Infinity)
      .map((nodes) => new Route(problem).assign(nodes));
    const [warm, cold] = [new RouteLp(problem), new RouteLp(problem)];
    if (first) warm.solveAfresh(first);
    for (const [step, route] of others.entries()) {
      warm.program.save();
      expect(warm.solve(route, -Infinity)).toBeCloseTo(cold.solveAfresh(route), 5);
      if (step % 2) warm.program.keep();
      else warm.program.restore();
    }
  }));
