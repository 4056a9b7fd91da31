import { expect, test, vi } from "vitest";
import { solve } from "../../src/index.js";
import { twoPorts } from "../support/instances.js";

const aborting = {
  constants: { objectiveSense: {} },
  withModel: () => {
    throw new WebAssembly.RuntimeError("Aborted()");
  },
};

vi.mock("highs", async (original) => ({
  default: vi.fn((await original()).default).mockImplementationOnce(async () => aborting),
}));

test("when HiGHS aborts, the result claims nothing, and the next solve loads it anew", async () => {
  const milp = () => solve(twoPorts({ capital: 300 }), { solver: "milp", seconds: 100 });
  expect(await milp()).toMatchObject({ status: "feasible", profit: 0 });
  expect((await milp()).status).toBe("optimal");
});
