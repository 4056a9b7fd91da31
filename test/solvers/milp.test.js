import { spawnSync } from "node:child_process";
import { pathToFileURL } from "node:url";
import loadHighs from "highs";
import { expect, test } from "vitest";
import { generate } from "../../src/generate/generate.js";
import { solve } from "../../src/index.js";
import { modelFile } from "../../src/report/model-file.js";
import { forSeeds, tinyInstance } from "../support/arbitraries.js";
import { dtp, scratch } from "../support/cli.js";
import { ROOT, twoPorts } from "../support/instances.js";
import { expectSameProfit, optimumOf } from "../support/oracles.js";

const highs = await loadHighs();
const { save } = scratch();

function optimumInFile(data, format) {
  return highs.withModel({ format, data: format === "lp" ? data : Buffer.from(data) }, (model) => {
    model.options.set({ output_flag: false, mip_rel_gap: 0, mip_feasibility_tolerance: 1e-8 });
    model.run();
    if (model.getModelStatus() === highs.constants.modelStatus.infeasible) return null;
    return (format === "lp" ? 1 : -1) * model.getObjectiveValue();
  });
}

test.each(["lp", "mps"])("the %s file has the instance's optimum", (format) =>
  forSeeds(60, async (seed) => {
    const instance = tinyInstance(seed);
    expectSameProfit(optimumInFile(modelFile(instance, format), format), await optimumOf(instance));
  }),
);

test.each(["lp", "mps"])("names cannot break the %s file", (format) => {
  const file = save(
    "odd.json",
    JSON.stringify(twoPorts()).replace(/"(Lisbon|pepper)"/g, JSON.stringify("é\nEnd\nENDATA\n: x >= 1")),
  );
  const { stdout } = dtp(["convert", file, "--to", format]);
  expect(stdout).toMatch(/^[ -~\n]*$/);
  expectSameProfit(optimumInFile(stdout, format), 365);
});

test("milp runs in a thread of the command, with or without a start", () => {
  const file = save("market.json", generate({ family: "uniform", ports: 6, goods: 3, seed: 2 }));
  const { profit } = dtp(["solve", file, "--json", "--seconds", "100"]).json();
  for (const flags of [[], ["--mip-start"]]) {
    const result = dtp(["solve", file, "--json", "--solver", "milp", "--seconds", "100", ...flags]).json();
    expect(result.status).toBe("optimal");
    expectSameProfit(result.profit, profit);
  }
});

test("milp is right on a case that HiGHS gets wrong without presolve", async () => {
  const seed = 129411;
  const result = await solve(tinyInstance(seed), { solver: "milp", seconds: 100 });
  expect(result.status).toBe("optimal");
  expectSameProfit(result.profit, await optimumOf(tinyInstance(seed)));
});

test("milp refuses a model that is too large, and says so", async () => {
  const instance = generate({ family: "spatial", ports: 400, goods: 20 });
  await expect(solve(instance, { solver: "milp" })).rejects.toThrow("more than 1,000,000 variables");
});

test("only milp loads HiGHS", () => {
  const program = (solver) => `
    WebAssembly.instantiate = () => process.exit(99);
    const { solve } = await import(${JSON.stringify(pathToFileURL(`${ROOT}dist/index.js`))});
    await solve(${JSON.stringify(twoPorts({ capital: 300 }))}, { solver: "${solver}", seconds: 100 });`;
  const statusOf = (solver) => spawnSync(process.execPath, ["--input-type=module", "-e", program(solver)]).status;
  expect([statusOf("auto"), statusOf("milp")]).toEqual([0, 99]);
});
