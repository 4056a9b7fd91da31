import { parentPort } from "node:worker_threads";
import { serve } from "../solvers/crew/helper.js";

parentPort?.on(
  "message",
  serve((message) => parentPort?.postMessage(message)),
);
