// What each thread of the pool runs.
import { parentPort } from "node:worker_threads";
import { InputError } from "../../model/input-error.js";
import type { Outcome } from "../../study/job-line.js";
import { tracedSolve } from "../../study/trial.js";
import { nodePlatform } from "../threads.js";
import { VERSION } from "../version.js";
import { instanceMaker, type JobSpec } from "./job.js";

const instanceFor = instanceMaker();
let json = "";

async function outcomeOf(spec: JobSpec): Promise<Outcome> {
  try {
    const solver = spec.solver.startsWith("file:") ? (await import(spec.solver)).default : spec.solver;
    const solved = await tracedSolve(nodePlatform, instanceFor(spec, json), { ...spec.options, solver }, spec);
    return { version: VERSION, ...solved };
  } catch (error) {
    return { version: VERSION, error: error instanceof InputError ? error.message : `the solver failed: ${error}` };
  }
}

parentPort?.on("message", async (message: { spec: JobSpec; json?: string }) => {
  json = message.json ?? json;
  parentPort?.postMessage(await outcomeOf(message.spec));
});
