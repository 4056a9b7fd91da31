import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { parseInstance, solve } from "../../src/index.js";
import { Random } from "../../src/math/random.js";
import { forSeeds } from "../support/arbitraries.js";
import { dtp, scratch } from "../support/cli.js";
import { hasShared, SHARED } from "../support/instances.js";
import { expectSameProfit } from "../support/oracles.js";

const { save } = scratch();
const tsp = (header, section) => `NAME: t\nTYPE: TSP\n${header}\n${section}\nEOF\n`;
const twoPoints = (kind, a, b) => tsp(`DIMENSION: 2\nEDGE_WEIGHT_TYPE: ${kind}`, `NODE_COORD_SECTION\n1 ${a}\n2 ${b}`);
const explicit = (layout, numbers) =>
  tsp(`DIMENSION : 4\nEDGE_WEIGHT_TYPE : EXPLICIT\nEDGE_WEIGHT_FORMAT : ${layout}`, `EDGE_WEIGHT_SECTION\n${numbers}`);
const orienteering = (scores, limit) =>
  `TYPE : OP\nDIMENSION : 3\nCOST_LIMIT : ${limit}\nEDGE_WEIGHT_TYPE : EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 3 4\n3 -6 -8\nNODE_SCORE_SECTION\n${scores.map((score, node) => `${node + 1} ${score}`).join("\n")}\nDEPOT_SECTION\n1\n-1`;

test.each([
  ["EUC_2D", "0 0", "1.5 2", 3],
  ["EUC_3D", "0 0 0", "2 3 6", 7],
  ["CEIL_2D", "0 0", "1 1", 2],
  ["MAN_2D", "0 0", "1.2 -2.4", 4],
  ["MAX_2D", "0 0", "1.2 -2.4", 2],
  ["ATT", "0 0", "10 0", 4],
  // Thirty minutes of the equator are 55.66 km.
  ["GEO", "0 0", "0 0.30", 56],
])("%s distances are rounded as TSPLIB does", (kind, a, b, distance) => {
  expect(parseInstance(twoPoints(kind, a, b)).travel.time[0][1]).toBe(distance);
});

test.each([
  ["FULL_MATRIX", "9 1 2 3\n1 9 4 5 2 4\n9 6 3 5 6 9"],
  ["UPPER_ROW", "1 2 3 4 5 6"],
  ["LOWER_ROW", "1 2 4 3 5 6"],
  ["UPPER_DIAG_ROW", "0 1 2 3 0 4 5 0 6 0"],
  ["LOWER_DIAG_ROW", "0 1 0 2 4 0 3 5 6 0"],
  ["UPPER_COL", "1 2 4 3 5 6"],
  ["LOWER_COL", "1 2 3 4 5 6"],
  ["UPPER_DIAG_COL", "0 1 0 2 4 0 3 5 6 0"],
  ["LOWER_DIAG_COL", "0 1 2 3 0 4 5 0 6 0"],
])("the layout %s is read", (layout, numbers) => {
  expect(parseInstance(explicit(layout, numbers)).travel.time.map((row) => row.join(""))).toEqual([
    "0123",
    "1045",
    "2406",
    "3560",
  ]);
});

test.each([
  [explicit("UPPER_ROW", "1 2 3"), "line 6: EDGE_WEIGHT_SECTION has 3 numbers"],
  [explicit("UPPER_ROW", "1 2 3\n4 5,5 6"), 'line 8: expected a number such as 12 or 3.5, found "5,5"'],
  [twoPoints("XRAY1", "0 0", "1 1"), 'line 4: EDGE_WEIGHT_TYPE "XRAY1" is not read'],
  [twoPoints("EUC_2D", "0 0", "1 1").replace("2 1 1", "1 1 1"), "line 7: node 1 is out of range or given twice"],
  [twoPoints("EUC_2D", "0 0", "1 1\nFIXED_EDGES_SECTION\n1 2"), "FIXED_EDGES_SECTION has no counterpart"],
  ["TYPE: TSP\nDIMENSION: 85900\n", "line 2: DIMENSION: expected a number from 1 to 5000"],
  ["2 10\n1 2\n", "ends where the value and the weight of item 2 should be"],
  ["1 10\n1 2\n3 4\n", "line 3: the first line promises 1 item"],
])("fault %# is placed", (text, message) => expect(() => parseInstance(text)).toThrow(message));

test.each([
  [[2, 5, 7], 30, 14],
  [[2, 5, 7], 20, 9],
  [[2, 5, 7], 9, 2],
  [[0.5, 1.25, 1], 20, 1.75],
])("orienteering with scores %j and limit %i earns %d", async (scores, limit, score) => {
  expect(await solve(parseInstance(orienteering(scores, limit)), { iterations: 1e6 })).toMatchObject({
    status: "optimal",
    profit: score,
  });
});

test("knapsacks, strongly correlated ones too, are proved at the textbook table's optimum", () =>
  forSeeds(40, async (seed) => {
    const random = new Random(seed);
    const weights = Array.from({ length: 1 + random.below(150) }, () => random.below(60));
    const values = weights.map((weight) => (seed % 2 ? weight + 10 : random.below(60)));
    const capacity = random.below(15 * weights.length);
    const best = new Array(capacity + 1).fill(0);
    weights.forEach((weight, item) => {
      for (let room = capacity; room >= weight; room--)
        best[room] = Math.max(best[room], best[room - weight] + values[item]);
    });
    const text = `${weights.length} ${capacity}\n${weights.map((weight, item) => `${values[item]} ${weight}\n`).join("")}`;
    const result = await solve(parseInstance(text), { iterations: 1e8 });
    expect(result.status).toBe("optimal");
    expectSameProfit(result.profit, best[capacity]);
  }));

test("the text output answers in the problem's own terms", () => {
  const answer = (name, text) => dtp(["solve", save(name, text)]).stdout;
  expect(answer("a.kp", "3 10\n6 5\n7 6\n5 5\n1 0 1\n")).toContain(
    "Items   1 3\nValue   11, with weight 10 of at most 10",
  );
  expect(answer("a.tsp", twoPoints("EUC_2D", "0 0", "3 4"))).toContain("Tour    1 2 1\nLength  10");
  expect(answer("a.oplib", orienteering([2, 5, 7], 20))).toContain(
    "Tour    1 3 1\nScore   9, with length 20 of at most 20",
  );
});

test.skipIf(!hasShared).each([
  ["ulysses16.tsp", -6859],
  ["bays29.tsp", -2020],
  ["br17.atsp", -39],
  ["att48-gen3-50.oplib", 1049],
  ["knapPI_3_200_1000_1.kp", 2697],
])("%s reaches its published optimum", async (name, optimum) => {
  const result = await solve(parseInstance(readFileSync(`${SHARED}bench/classic/${name}`)), { iterations: 20_000 });
  expect(result.profit).toBe(optimum);
});
