import { parentPort } from "node:worker_threads";
import { serve } from "../solvers/threads/platform.js";

parentPort?.on(
  "message",
  serve((message) => parentPort?.postMessage(message)),
);
