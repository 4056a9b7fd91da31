import { fileURLToPath } from "node:url";
import { apiOn } from "../api.js";
import { type ReadOptions, readNamed } from "../formats/read.js";
import type { Instance } from "../model/instance.js";
import { readSource } from "./files.js";
import { nodePlatform } from "./threads.js";

export * from "../index.js";

export const { solve, bestLoop, solveFleet, explain, whyNot, simulate, solveAverse, replan, compete } =
  apiOn(nodePlatform);

/**
 * Reads an instance from a file of any format, or from a folder of tables.
 * @throws InputError with the file and the place of the first fault.
 */
export async function loadInstance(path: string | URL, options: ReadOptions = {}): Promise<Instance> {
  const name = typeof path === "string" ? path : fileURLToPath(path);
  return readNamed(name, await readSource(name), options);
}
