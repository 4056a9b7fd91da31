import { crossDualJob, crossDualReply, type DualJob, type DualReply } from "../bounds/dual-job.js";
import type { SolverParameters } from "../interface/parameters.js";
import { KernelLink } from "../kernel/kernel-link.js";
import type { CompiledProblem } from "../problem/compiled.js";
import { crossSolutions } from "../route/solution.js";
import type { Message } from "../runtime/message.js";
import { Meter, type Slice } from "../runtime/meter.js";
import { ANNEAL, BEAM, DUAL, SCAN_PAIRS } from "../runtime/task.js";
import { crossAnnealJob, crossAnnealReply } from "../search/annealing/anneal-job.js";
import { crossBeamJob } from "../search/construction/beam-search.js";
import { crossPairScanJob } from "../search/construction/pair-scan.js";
import { ExactTrades } from "../trading/exact/trades-job.js";
import { BranchAndBound } from "../tree/branch-and-bound.js";

interface JobHandler<Job = unknown, Reply = unknown> {
  work(job: Job, meter: Meter): Reply;
}

/** The kinds of job that any thread can do, each with the way to make the handler that does it. */
const HANDLERS = {
  anneal: inKernel(ANNEAL, crossAnnealJob, crossAnnealReply),
  beam: inKernel(BEAM, crossBeamJob, crossSolutions),
  scanPairs: inKernel(SCAN_PAIRS, crossPairScanJob, crossSolutions),
  trades: ({ problem, kernel }: JobRunner) => new ExactTrades(problem, kernel),
  dual: ({ kernel }: JobRunner): JobHandler<DualJob & { relaxation: Float64Array }, DualReply> => ({
    work: (job, meter) => kernel.relax(job.relaxation).run(DUAL, crossDualJob, job, meter).read(crossDualReply),
  }),
  branch: ({ problem, kernel }: JobRunner) => new BranchAndBound(problem, kernel),
};

function inKernel<Job, Reply>(
  kind: number,
  crossJob: (wire: Message, job: Job) => Job,
  crossReply: (wire: Message, reply: Reply) => Reply,
) {
  return ({ kernel }: JobRunner): JobHandler<Job, Reply> => ({
    work: (job, meter) => kernel.run(kind, crossJob, job, meter).read(crossReply),
  });
}

export type JobKind = keyof typeof HANDLERS;
type Work<Kind extends JobKind> = ReturnType<(typeof HANDLERS)[Kind]>["work"];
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

/** One thread's handlers. Each is built on first use and keeps its arrays from job to job. */
export class JobRunner {
  private readonly handlers = new Map<JobKind, JobHandler>();

  private link: KernelLink | undefined;

  constructor(
    readonly ships: readonly CompiledProblem[],
    readonly parameters: SolverParameters,
  ) {}

  /** All jobs but annealing are for a ship on its own. */
  get problem(): CompiledProblem {
    return this.ships[0];
  }

  get kernel(): KernelLink {
    this.link ??= new KernelLink(this.ships, this.parameters);
    return this.link;
  }

  close(): void {
    this.link?.close();
    this.link = undefined;
    this.handlers.clear();
  }

  work<Kind extends JobKind>({ kind, jobs, slice }: Batch<Kind>): BatchReply<Kind> {
    const handler: JobHandler = this.handlers.get(kind) ?? HANDLERS[kind](this);
    this.handlers.set(kind, handler);
    let iterations = 0;
    const replies = jobs.map((job) => {
      const meter = new Meter(slice);
      const reply = handler.work(job, meter) as Reply<Kind>;
      iterations += meter.iterations;
      return reply;
    });
    return { replies, iterations };
  }
}
