import { type LoadOptions, readDraft, settle } from "../formats/parse.js";
import type { Instance } from "../model/instance.js";
import { validateInstance } from "../model/validate.js";
import type { SolveOptions } from "../solvers/options.js";
import type { Result } from "../solvers/result.js";
import { solveOn } from "../solvers/solve.js";
import { inFile, readBytes } from "./files.js";
import { nodePlatform } from "./threads.js";

export * from "../index.js";

/**
 * Finds the most profitable plan that it can within the limits, on all cores. Every plan that it returns has passed `check`.
 * @throws InputError for a bad instance or option.
 */
export async function solve(instance: Instance, options: SolveOptions = {}): Promise<Result> {
  return solveOn(nodePlatform, validateInstance(instance), options);
}

/**
 * Reads an instance from a file.
 * @throws InputError with the file and the place of the first fault.
 */
export async function loadInstance(path: string | URL, options: LoadOptions = {}): Promise<Instance> {
  const bytes = await readBytes(path);
  return inFile(String(path), () => settle(readDraft(bytes, options.onWarning ?? (() => {}), String(path)), options));
}
