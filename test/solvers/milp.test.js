import { spawnSync } from "node:child_process";
import { pathToFileURL } from "node:url";
import loadHighs from "highs";
import { expect, test } from "vitest";
import { generate } from "../../src/generate/generate.js";
import { solve } from "../../src/index.js";
import { modelFile } from "../../src/report/model-file.js";
import { forSeeds, tinyInstance } from "../support/arbitraries.js";
import { dtp, dtpHere, scratch } from "../support/cli.js";
import { edited, ROOT, twoPorts } from "../support/instances.js";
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
  forSeeds(15, (seed) => {
    const instance = tinyInstance(format === "lp" ? seed : seed + 1, { rules: "all", mostPorts: 4, mostGoods: 2 });
    expectSameProfit(optimumInFile(modelFile(instance, format), format), optimumOf(instance));
  }),
);

test.each(["lp", "mps"])("names cannot break the %s file", async (format) => {
  const file = save(
    "odd.json",
    JSON.stringify(twoPorts()).replace(/"(Lisbon|pepper)"/g, JSON.stringify("é\nEnd\nENDATA\n: x >= 1")),
  );
  const { stdout } = await dtpHere(["convert", file, "--to", format]);
  expect(stdout).toMatch(/^[ -~\n]*$/);
  expectSameProfit(optimumInFile(stdout, format), 365);
});

test("milp runs in a thread of the command, with or without a start", async () => {
  const instance = generate({ family: "uniform", ports: 5, goods: 3, seed: 2 });
  const file = save("market.json", instance);
  const { profit } = await solve(instance, { seconds: 100 });
  for (const flags of [[], ["--mip-start"]]) {
    const result = dtp(["solve", file, "--json", "--solver", "milp", "--seconds", "100", ...flags]).json();
    expect(result.status).toBe("optimal");
    expectSameProfit(result.profit, profit);
  }
});

test("milp refuses a model that is too large, and says so", async () => {
  const instance = generate({ family: "spatial", ports: 400, goods: 20 });
  await expect(solve(instance, { solver: "milp" })).rejects.toThrow("more than 500,000 variables");
  expect(() => modelFile(instance, "lp")).toThrow("more than 1,000,000 variables");
});

test("a book too deep for a model is refused, and one that soon stops paying is not", async () => {
  const withImpact = (impact) =>
    edited(twoPorts({ capital: 1e9, capacity: 1e7, impact }), ({ ports }) => delete ports[1].market.pepper.supply);
  expect(() => modelFile(withImpact(1e-9), "lp")).toThrow("for each order");
  const gains = Array.from({ length: 200 }, (_, unit) => Math.max(0, 60 * 0.99 ** unit - 25 * 1.01 ** unit));
  const { profit } = await solve(withImpact(0.01), { solver: "milp", seconds: 100 });
  expectSameProfit(profit, gains.reduce((a, b) => a + b) - 160);
});

test("milp asks for a limit on stops where revisits take no time", () => {
  const instance = twoPorts({ maxVisits: "*" });
  Object.assign(instance.ports[1], { x: 0, y: 0, stay: 0 });
  expect(() => modelFile(instance, "lp")).toThrow("Set maxStops");
});

test.each([1e-4, 1e7, 1e11])("milp proves the optimum with all money multiplied by %d", async (factor) => {
  const instance = edited(twoPorts({ capital: 300 * factor }), ({ travel, ports: [amsterdam, lisbon] }) => {
    travel.costPerDistance *= factor;
    amsterdam.market.pepper.bid *= factor;
    lisbon.market.pepper.ask *= factor;
    lisbon.fee *= factor;
  });
  const { status, profit } = await solve(instance, { solver: "milp", iterations: 1000 });
  expect(status).toBe("optimal");
  expectSameProfit(profit / factor, 15);
});

test("a hold too large for HiGHS's coefficients is no limit", async () => {
  const result = await solve(twoPorts({ capital: 300, capacity: 1e15 }), { solver: "milp", seconds: 100 });
  expect(result).toMatchObject({ status: "optimal", profit: 15 });
});

test("only milp loads HiGHS", () => {
  const program = (solver) => `
    WebAssembly.instantiate = () => process.exit(99);
    const { solve } = await import(${JSON.stringify(pathToFileURL(`${ROOT}dist/index.js`))});
    await solve(${JSON.stringify(twoPorts({ capital: 300 }))}, { solver: "${solver}", seconds: 100 });`;
  const statusOf = (solver) => spawnSync(process.execPath, ["--input-type=module", "-e", program(solver)]).status;
  expect([statusOf("auto"), statusOf("milp")]).toEqual([0, 99]);
});
