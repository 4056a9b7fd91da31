import type { Instance } from "../../model/instance.js";
import { Legs } from "../../model/legs.js";
import type { Problem } from "../../model/problem.js";
import { type Batch, type BatchReply, Workshop } from "./workshop.js";

/** A problem as plain data. Its legs are made again from the instance, whose markets need not travel. */
interface Briefing {
  readonly problem: Omit<Problem, "legs">;
  readonly geography: Instance;
}

export type Request = Briefing | Batch;
export type Response = BatchReply | "ready";

/** Another thread, which answers each request with what `serve` makes of it. */
export interface Thread {
  ask(request: Request): Promise<Response>;
  close(): void;
}

/** What differs between Node and a browser. */
export interface Platform {
  /** The default number of threads. */
  readonly threads: number;
  /** Absent where all work stays on the calling thread. */
  startThread?(): Thread;
  /** Lets waiting events run: messages, timers, an abort. */
  pause(): Promise<void>;
}

export function briefing(instance: Instance, { legs: _, ...problem }: Problem): Briefing {
  return { problem, geography: { ...instance, ports: instance.ports.map(({ market: _, ...port }) => port) } };
}

/** The helper thread's side. Its first request is the briefing. */
export function serve(): (request: Request) => Response {
  let workshop: Workshop;
  return (request) => {
    if ("jobs" in request) return workshop.work(request);
    workshop = new Workshop({ ...request.problem, legs: new Legs(request.geography, request.problem.portOf) });
    return "ready";
  };
}
