import { parentPort } from "node:worker_threads";
import { serve } from "../solvers/entry/worker-side.js";

parentPort?.on(
  "message",
  serve((message) => parentPort?.postMessage(message)),
);
