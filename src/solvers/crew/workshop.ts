import type { Problem } from "../../model/problem.js";
import { Relaxation } from "../bounds/relaxation.js";
import { Tree } from "../exact/tree.js";
import { Annealer } from "../search/annealer.js";
import { Beam } from "../search/beam.js";
import { Pathfinder } from "../search/pathfinder.js";
import { Polisher } from "../search/polisher.js";
import { PrizeAnnealer } from "../search/prize-annealer.js";
import { Meter, type Slice } from "./meter.js";

/** The kinds of job that any thread can do, each by the engine that does it. */
const ENGINES = {
  anneal: Annealer,
  annealPrizes: PrizeAnnealer,
  beam: Beam,
  branch: Tree,
  relax: Relaxation,
  findPath: Pathfinder,
  polish: Polisher,
};

export type JobKind = keyof typeof ENGINES;
type Work<Kind extends JobKind> = InstanceType<(typeof ENGINES)[Kind]>["work"];
export type Job<Kind extends JobKind> = Parameters<Work<Kind>>[0];
export type Reply<Kind extends JobKind> = ReturnType<Work<Kind>>;

/** Jobs for one thread, each with a slice of the same size. It is plain data, to cross between threads. */
export interface Batch<Kind extends JobKind = JobKind> {
  readonly kind: Kind;
  readonly jobs: readonly Job<Kind>[];
  readonly slice: Slice;
}

export interface BatchReply<Kind extends JobKind = JobKind> {
  readonly replies: Reply<Kind>[];
  readonly iterations: number;
}

interface Engine {
  work(job: unknown, meter: Meter): unknown;
}

/** One thread's engines. Each is built on first use and keeps its arrays from job to job. */
export class Workshop {
  private readonly engines = new Map<JobKind, Engine>();

  constructor(private readonly problem: Problem) {}

  work<Kind extends JobKind>({ kind, jobs, slice }: Batch<Kind>): BatchReply<Kind> {
    const engine: Engine = this.engines.get(kind) ?? new ENGINES[kind](this.problem);
    this.engines.set(kind, engine);
    let iterations = 0;
    const replies = jobs.map((job) => {
      const meter = new Meter(slice);
      const reply = engine.work(job, meter) as Reply<Kind>;
      iterations += meter.iterations;
      return reply;
    });
    return { replies, iterations };
  }
}
