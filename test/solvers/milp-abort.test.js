import { expect, test, vi } from "vitest";
import { solve } from "../../src/index.js";
import { twoPorts } from "../support/instances.js";

const withModel = vi.fn(() => {
  throw new WebAssembly.RuntimeError("Aborted()");
});

vi.mock("highs", async (original) => {
  const { default: load } = await original();
  const loaders = [async () => ({ constants: { objectiveSense: {} }, withModel })];
  return { default: () => (loaders.pop() ?? load)() };
});

test("when HiGHS aborts, it is loaded anew and runs again", async () => {
  const result = await solve(twoPorts({ capital: 300 }), { solver: "milp", seconds: 100 });
  expect(withModel).toHaveBeenCalledOnce();
  expect(result).toMatchObject({ status: "optimal", profit: 15 });
});
