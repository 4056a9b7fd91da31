// A page's policy can bar WebAssembly. The kernel then runs as JavaScript, and must do as well.
import { expect, test, vi } from "vitest";
import { generate, solve } from "../../src/index.js";
import { forSeeds, tinyInstance } from "../support/arbitraries.js";
import { dtp } from "../support/cli.js";
import { expectSameProfit, optimumOf } from "../support/oracles.js";

const compile = vi.spyOn(WebAssembly, "Module").mockImplementation(function barred() {
  throw new WebAssembly.CompileError("barred");
});

test("auto proves the optimum, and asks for WebAssembly only once", async () => {
  await forSeeds(15, async (seed) => {
    const instance = tinyInstance(seed, { rules: "all" });
    const { profit, status } = await solve(instance, { iterations: 1e6 });
    expectSameProfit(profit, optimumOf(instance));
    expect(["optimal", "infeasible"]).toContain(status);
  });
  expect(compile).toHaveBeenCalledOnce();
});

test.each(["spatial", "lumpy"])("the search takes the same path as in WebAssembly: %s", async (family) => {
  const instance = generate({ family, ports: 40, goods: 8 });
  const flags = ["--solver", "search", "--threads", "1", "--iterations", "8000", "--json"];
  const { stops } = dtp(["solve", "-", ...flags], JSON.stringify(instance)).json();
  expect((await solve(instance, { solver: "search", iterations: 8000 })).stops).toEqual(stops);
});
