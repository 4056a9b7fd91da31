import { expect, test } from "vitest";
import { BranchAndBound } from "../../src/math/integer/branch-and-bound.js";
import { Knapsack } from "../../src/math/integer/knapsack.js";
import { ProgramBuilder } from "../../src/math/integer/program.js";
import { Random } from "../../src/math/random.js";
import { forSeeds } from "../support/arbitraries.js";

const dot = (row, units) => row.reduce((sum, entry, column) => sum + entry * units[column], 0);

/** Values nearly follow weights, so that many loads come close to the best. Some load meets each limit exactly. */
function randomProgram(seed, rowCount) {
  const random = new Random(seed);
  const most = Array.from({ length: 5 }, () => 1 + random.below(3));
  const rows = Array.from({ length: rowCount }, () => most.map(() => 100 + random.below(200)));
  const values = rows[0].map((weight) => weight + random.below(30));
  const someLoad = most.map((units) => random.below(units));
  return { most, rows, values, limits: rows.map((row) => dot(row, someLoad) + random.below(2) * random.below(200)) };
}

const fits = ({ rows, limits }, units) => rows.every((row, index) => dot(row, units) <= limits[index]);

function bestByEnumeration(program, units = []) {
  if (units.length === program.most.length) return fits(program, units) ? dot(program.values, units) : -Infinity;
  const counts = Array.from({ length: program.most[units.length] + 1 }, (_, count) => count);
  return Math.max(...counts.map((count) => bestByEnumeration(program, [...units, count])));
}

function bestBy(Solver, program, toBeat) {
  const builder = new ProgramBuilder();
  for (const [column, value] of program.values.entries()) builder.addColumn(value, program.most[column]);
  for (const [index, row] of program.rows.entries())
    builder.addIfBinding(Float64Array.from(row), program.limits[index], true);
  let best = toBeat;
  const solver = new Solver(builder.build(program.most.length, builder.rowCount), {
    cutoff: () => best + 1e-3,
    consider(units) {
      if (fits(program, units)) best = Math.max(best, dot(program.values, units));
    },
  });
  while (!solver.isDone()) solver.advance(1000);
  return best;
}

test.each([
  ["the knapsack solver", 1, Knapsack],
  ["branch and bound", 1, BranchAndBound],
  ["branch and bound", 3, BranchAndBound],
])("%s finds the optimum of %i rows, from nothing and from just below it", (_, rowCount, Solver) =>
  forSeeds(120, (seed) => {
    const program = randomProgram(seed, rowCount);
    const optimum = bestByEnumeration(program);
    expect([-1, optimum - 0.01].map((toBeat) => bestBy(Solver, program, toBeat))).toEqual([optimum, optimum]);
  }),
);
