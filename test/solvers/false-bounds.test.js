import { afterEach, expect, test, vi } from "vitest";
import { solve } from "../../src/index.js";
import { twoPorts } from "../support/instances.js";

const PLAN = {
  stops: [{ port: "Amsterdam" }, { port: "Lisbon", buy: { pepper: 10 } }, { port: "Amsterdam", sell: { pepper: 10 } }],
};

/** The plan earns 190, and the best 365. */
const LIARS = [
  { name: "before", solve: (_, context) => [context.bound(189), context.offer(PLAN), context.bound(190)] },
  { name: "after", solve: (_, context) => [context.offer(PLAN), context.bound(189), context.bound(190)] },
];

afterEach(() => vi.unstubAllEnvs());

test.each(LIARS)("in tests, a false bound claimed $name the plan is an error", (solver) =>
  expect(solve(twoPorts(), { solver })).rejects.toThrow("claimed a bound of 189, but a valid plan reaches 190"),
);

test.each(LIARS)(
  "for users, one claimed $name the plan is dropped with a warning, as are later ones",
  async (solver) => {
    vi.stubEnv("DUTCH_TRADER_STRICT_BOUNDS", "");
    vi.resetModules();
    const forUsers = await import("../../src/solvers/entry/solve.js");
    const result = await forUsers.solveOn({ threads: 1, pause: async () => {} }, twoPorts(), { solver });
    expect(result).toMatchObject({
      status: "feasible",
      profit: 190,
      warnings: [expect.stringContaining("bound of 189")],
    });
    expect(result.upperBound).toBeGreaterThanOrEqual(365);
  },
);
