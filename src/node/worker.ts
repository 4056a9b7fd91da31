import { parentPort } from "node:worker_threads";
import { type Request, serve } from "../solvers/crew/helper.js";

const answer = serve();
parentPort?.on("message", (request: Request) => parentPort?.postMessage(answer(request)));
