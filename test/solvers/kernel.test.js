// The kernel as JavaScript, against a build of it as WebAssembly that checks every index and every cast.
import { beforeAll, describe, expect, test, vi } from "vitest";
import { compileKernel, kernelSources } from "../../scripts/kernel.js";
import { generate } from "../../src/generate/generate.js";
import { DEFAULT_PARAMETERS } from "../../src/solvers/interface/parameters.js";
import { CompiledKernel } from "../../src/solvers/kernel/compiled-kernel.js";
import { withoutTrades } from "../../src/solvers/route/solution.js";
import { TRADES } from "../../src/solvers/runtime/task.js";
import { JobRunner } from "../../src/solvers/threads/job-runner.js";
import { TradeSearch } from "../../src/solvers/trading/exact/trade-search.js";
import { forSeeds, RULES, someRoute, tinyFleet, tinyInstance, tinyLoop, VOYAGE_RULES } from "../support/arbitraries.js";
import { twoPorts } from "../support/instances.js";
import { fleetResultOf, problemOf, resultOf } from "../support/solving.js";

beforeAll(async () => {
  const checked = new WebAssembly.Module(await compileKernel(kernelSources(), { isChecked: true }));
  vi.spyOn(WebAssembly, "Module").mockImplementation(function instead() {
    return checked;
  });
});

/** Under a limit on iterations both take the same path, to the same plan and bound. */
async function expectBothAgree(solve) {
  const withoutTime = ({ seconds, ...result }) => JSON.parse(JSON.stringify(result, roundedFigures));
  const compiled = withoutTime(await solve());
  expect(WebAssembly.Module).toHaveBeenCalled();
  const barred = vi.spyOn(CompiledKernel, "open").mockReturnValue(undefined);
  try {
    expect(withoutTime(await solve())).toEqual(compiled);
  } finally {
    barred.mockRestore();
  }
}

/** The two have logarithms and powers of their own, which may differ in the last bit. */
const roundedFigures = (_, value) => (typeof value === "number" ? Number(value.toPrecision(9)) : value);

describe.each([
  ...RULES.map((rule) => [rule, { rules: [rule] }]),
  ...VOYAGE_RULES.map((rule) => [rule, { rules: "all", also: [rule] }]),
])("under %s", (_, rules) => {
  test("the search, the proof and a given route agree", () =>
    forSeeds(3, async (seed) => {
      const instance = tinyInstance(seed, rules);
      for (const options of [{ solver: "search" }, { solver: "exact" }, { route: someRoute(instance, seed) }])
        await expectBothAgree(() => resultOf(instance, { ...options, iterations: 1000 }));
    }));
});

test("loops agree", () =>
  forSeeds(10, (seed) => expectBothAgree(() => resultOf(tinyLoop(seed), { loop: true, iterations: 1000 }))));

test("fleets agree", () =>
  forSeeds(10, (seed) => expectBothAgree(() => fleetResultOf(tinyFleet(seed), { iterations: 2000 }))));

test("a larger map with contracts agrees, and a long route on it", async () => {
  const instance = generate({ family: "spatial", ports: 30, goods: 6, contracts: 40, seed: 2 });
  await expectBothAgree(() => resultOf(instance, { iterations: 3000 }));
  Object.assign(instance.voyage, { maxTime: undefined, maxVisits: 9, restock: true, capital: 1e5, end: "*" });
  const route = Array.from({ length: 120 }, (_, stop) => instance.ports[stop % 30].name);
  await expectBothAgree(() => resultOf(instance, { route, iterations: 3000 }));
});

test("an abort gives its cause and its place", () => {
  const { kernel } = new JobRunner([problemOf(twoPorts())], DEFAULT_PARAMETERS);
  const search = new TradeSearch(kernel, TRADES, { solution: withoutTrades([0, 99, 0]), threshold: 0 });
  expect(() => search.step()).toThrow(/The search stopped: Index out of range, at \S+\.ts:\d+/);
});
