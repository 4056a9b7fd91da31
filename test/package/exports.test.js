import { expect, test } from "vitest";
import * as anywhere from "../../dist/index.js";
import * as inNode from "../../dist/node.js";

const EXPORTS = [
  "InputError",
  "bestLoop",
  "check",
  "compete",
  "explain",
  "generate",
  "parseInstance",
  "readInstance",
  "replan",
  "simulate",
  "solve",
  "solveAverse",
  "solveFleet",
  "whyNot",
];

test("nothing is exported but on purpose", () => {
  expect(Object.keys(anywhere).sort()).toEqual(EXPORTS);
  expect(Object.keys(inNode).sort()).toEqual([...EXPORTS, "loadInstance"].sort());
});
