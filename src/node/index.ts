import { fileURLToPath } from "node:url";
import { type ReadOptions, readNamed } from "../formats/read.js";
import type { Instance } from "../model/instance.js";
import { validateInstance } from "../model/validate.js";
import { type Explanation, explainOn } from "../scenarios/what-if.js";
import type { SolveOptions } from "../solvers/options.js";
import type { Result, Solved } from "../solvers/result.js";
import { solveOn } from "../solvers/solve.js";
import { readSource } from "./files.js";
import { nodePlatform } from "./threads.js";

export * from "../index.js";

/**
 * Finds the most profitable plan that it can within the limits, on all cores. Every plan that it returns has passed `check`.
 * @throws InputError for a bad instance or option.
 */
export async function solve(instance: Instance, options: SolveOptions = {}): Promise<Result> {
  return solveOn(nodePlatform, validateInstance(instance), options);
}

/** As `explain` elsewhere, on all cores. */
export async function explain(instance: Instance, result: Solved, options: SolveOptions = {}): Promise<Explanation> {
  return explainOn(nodePlatform, validateInstance(instance), result, options);
}

/**
 * Reads an instance from a file of any format, or from a folder of tables.
 * @throws InputError with the file and the place of the first fault.
 */
export async function loadInstance(path: string | URL, options: ReadOptions = {}): Promise<Instance> {
  const name = typeof path === "string" ? path : fileURLToPath(path);
  return readNamed(name, await readSource(name), options);
}
