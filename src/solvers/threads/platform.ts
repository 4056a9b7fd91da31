import type { Instance } from "../../model/instance.js";
import type { SolverParameters } from "../interface/parameters.js";
import { Books } from "../problem/books.js";
import type { CompiledProblem } from "../problem/compiled.js";
import { type KnownLegs, Legs } from "../problem/legs.js";
import type { Batch } from "./job-runner.js";

/** Ships' problems as plain data. Their legs are made again from an instance, whose markets need not travel. */
interface Setup {
  readonly ships: readonly (Omit<CompiledProblem, "legs"> & { readonly way: number })[];
  readonly ways: readonly { readonly geography: Instance; readonly known: KnownLegs }[];
  readonly parameters: SolverParameters;
}

export type Request = Setup | Batch | { readonly milp: object } | { readonly part: object };
export type Response = object | "done";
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

export function setupOf(ships: readonly CompiledProblem[], parameters: SolverParameters): Setup {
  const ways = [...new Set(ships.map(({ legs }) => legs))];
  const ports = ways[0].instance.ports.map(({ market: _, ...port }) => port);
  const plain = new Map(
    [...new Set(ships)].map((ship) => [ship, { ...ship, legs: undefined, way: ways.indexOf(ship.legs) }]),
  );
  return {
    ships: ships.flatMap((ship) => plain.get(ship) ?? []),
    ways: ways.map(({ instance, table, isMetric }) => ({
      geography: { ...instance, ports, contracts: undefined },
      known: { table, isMetric },
    })),
    parameters,
  };
}

export function shipsOf({ ships, ways }: Setup): CompiledProblem[] {
  const legs = ways.map(({ geography, known }) => new Legs(geography, ships[0].portOf, known));
  const { books, price } = ships[0].market;
  const restored = new Books(books.entry, books.terms, price);
  const problems = new Map(
    [...new Set(ships)].map((ship) => [
      ship,
      { ...ship, market: { ...ship.market, books: restored }, legs: legs[ship.way] },
    ]),
  );
  return ships.flatMap((ship) => problems.get(ship) ?? []);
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
