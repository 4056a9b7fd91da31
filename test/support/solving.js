// Ways to run the solvers' parts alone, on one thread.
import { expect } from "vitest";
import { validateFleetInstance, validateInstance, validateLoopInstance } from "../../src/model/validate.js";
import { fleetOn } from "../../src/solvers/entry/fleet.js";
import { loopOn, solveOn } from "../../src/solvers/entry/solve.js";
import { DEFAULT_PARAMETERS } from "../../src/solvers/interface/parameters.js";
import { ExactMethod } from "../../src/solvers/portfolio/exact-method.js";
import { compile } from "../../src/solvers/problem/compile.js";
import { Allowance } from "../../src/solvers/run/allowance.js";
import { tinyInstance, tinyLoop } from "./arbitraries.js";
import { faultsOf } from "./oracles.js";

export const ONE_THREAD = { threads: 1, pause: async () => {} };

export const KINDS = [
  { kind: "voyages", loop: false, make: (seed, size) => tinyInstance(seed, { rules: "all", ...size }) },
  { kind: "loops", loop: true, make: tinyLoop },
];

export const ALL_KINDS = [
  ...KINDS,
  {
    kind: "voyages with windows, contracts or regions",
    loop: false,
    make: (seed, size) =>
      tinyInstance(seed, { rules: "all", also: ["some", seed % 2 ? "windows" : "contracts"], mostPorts: 4, ...size }),
  },
];

/** Switches on, at any size, what only large maps, deep books and full trees otherwise do. */
export const AS_IF_LARGE = {
  search: { ...DEFAULT_PARAMETERS.search, neighbours: 2, neighbourPool: 3, regionGap: 0 },
  bound: { ...DEFAULT_PARAMETERS.bound, workingArcs: 1, bookOrders: 1, stepsPerLeg: 3 },
  tree: { ...DEFAULT_PARAMETERS.tree, mostOpen: 2 },
  portfolio: DEFAULT_PARAMETERS.portfolio,
};

/** The proof without any search, so that it has to find the optimum itself, in turns of a few iterations. */
export const PROOF_ALONE = {
  name: "proof",
  async solve(_, run) {
    const proof = ExactMethod.of(run);
    for (let ms = 0.2; proof && !proof.isExhausted && !run.shouldStop(); ms *= 1.5) {
      await proof.root.tighten(Infinity, new Allowance(run, ms / 2));
      await proof.branch(new Allowance(run, ms));
    }
  },
};

const validated = (instance, loop) => (loop ? validateLoopInstance : validateInstance)(instance);

export const problemOf = (instance, loop = false) => compile(validated(instance, loop), { isCyclic: loop });

export const isProved = ({ status }) => status === "optimal" || status === "infeasible";

/** Takes the options of `solve`, and also `loop` and `parameters`. */
export function resultOf(instance, { loop = false, parameters, ...options } = {}) {
  const limited = { iterations: 200_000, ...options };
  return (loop ? loopOn : solveOn)(ONE_THREAD, validated(instance, loop), limited, parameters);
}

export const fleetResultOf = (instance, options = {}) =>
  fleetOn(ONE_THREAD, validateFleetInstance(instance), { iterations: 200_000, ...options });

/** As `resultOf`, once the oracle has found nothing untrue in it. */
export async function trueResult(instance, options = {}) {
  const result = await resultOf(instance, options);
  expect(faultsOf(instance, result, options)).toEqual([]);
  return result;
}

/** The best profit or rate as the solver proves it; -Infinity if it proves that there is no plan. */
export async function provedScore(instance, options = {}) {
  const result = await resultOf(instance, options);
  expect(result).toSatisfy(isProved);
  return (options.loop ? result.rate : result.profit) ?? -Infinity;
}

/** Lower than a score by ten times the tolerance. */
export const justBelow = (score) => score - 1e-5 * Math.max(1, Math.abs(score));
