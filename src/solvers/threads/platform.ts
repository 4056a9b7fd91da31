import type { Instance } from "../../model/instance.js";
import type { SolverParameters } from "../interface/parameters.js";
import { Books } from "../problem/books.js";
import type { CompiledProblem } from "../problem/compiled.js";
import { type KnownLegs, Legs } from "../problem/legs.js";
import type { Batch, BatchReply } from "./job-runner.js";

/** A problem as plain data. Its legs are made again from the instance, whose markets need not travel. */
interface Setup {
  readonly problem: Omit<CompiledProblem, "legs">;
  readonly legs: KnownLegs;
  readonly parameters: SolverParameters;
  readonly geography: Instance;
}

export type Request = Setup | Batch | { readonly milp: object };
export type Response = BatchReply | "done";
/** What a worker posts: one response to each request, and before it any news of the work. */
export type WorkerMessage = { readonly response: Response } | { readonly news: object };

/** Another thread, which answers each request with what `serve` makes of it. */
export interface Thread {
  ask(request: Request, hear?: (news: object) => void): Promise<Response>;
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

export function setupOf(
  instance: Instance,
  { legs, ...problem }: CompiledProblem,
  parameters: SolverParameters,
): Setup {
  return {
    problem,
    legs: { table: legs.table, isMetric: legs.isMetric },
    parameters,
    geography: { ...instance, ports: instance.ports.map(({ market: _, ...port }) => port) },
  };
}

export function problemOf({ problem, legs, geography }: Setup): CompiledProblem {
  const { books, price } = problem.market;
  const market = { ...problem.market, books: new Books(books.entry, books.terms, price) };
  return { ...problem, market, legs: new Legs(geography, problem.portOf, legs) };
}

/** The solving thread's side, over any channel to a worker. Give `receive` each message, and `fail` any error. */
export function connect(send: (request: Request) => void, terminate: () => void) {
  const waiting: { resolve(response: Response): void; reject(error: unknown): void; hear?(news: object): void }[] = [];
  let failure: Error | undefined;
  const thread: Thread = {
    ask: (request, hear) =>
      new Promise((resolve, reject) => {
        if (failure) return reject(failure);
        waiting.push({ resolve, reject, hear });
        send(request);
      }),
    close: () => {
      waiting.length = 0;
      terminate();
    },
  };
  const fail = (error: Error): void => {
    failure ??= error;
    for (const { reject } of waiting.splice(0)) reject(failure);
  };
  const receive = (message: WorkerMessage): void => {
    try {
      if ("news" in message) waiting[0]?.hear?.(message.news);
      else waiting.shift()?.resolve(message.response);
    } catch (error) {
      fail(error as Error);
    }
  };
  return { thread, receive, fail };
}
