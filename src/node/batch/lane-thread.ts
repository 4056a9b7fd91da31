import { parentPort } from "node:worker_threads";
import { InputError } from "../../model/input-error.js";
import type { Outcome } from "../../study/job-line.js";
import { tracedSolve } from "../../study/trial.js";
import { nodePlatform } from "../threads.js";
import { VERSION } from "../version.js";
import { instanceMaker, type Order } from "./job.js";

const instanceFor = instanceMaker();
let json = "";

async function outcomeOf(order: Order): Promise<Outcome> {
  try {
    const solver = order.solver.startsWith("file:") ? (await import(order.solver)).default : order.solver;
    const solved = await tracedSolve(nodePlatform, instanceFor(order, json), { ...order.options, solver });
    return { version: VERSION, ...solved };
  } catch (error) {
    return { version: VERSION, error: error instanceof InputError ? error.message : `the solver failed: ${error}` };
  }
}

parentPort?.on("message", async (message: { order: Order; json?: string }) => {
  json = message.json ?? json;
  parentPort?.postMessage(await outcomeOf(message.order));
});
