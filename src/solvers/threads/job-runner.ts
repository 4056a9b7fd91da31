import { crossDualJob, crossDualReply, type DualJob, type DualReply } from "../bounds/dual-job.js";
import type { SolverParameters } from "../interface/parameters.js";
import { KernelLink } from "../kernel/kernel-link.js";
import type { CompiledProblem } from "../problem/compiled.js";
import { crossSolutions, type Solution } from "../route/solution.js";
import type { Message } from "../runtime/message.js";
import { Meter, type Slice } from "../runtime/meter.js";
import { ANNEAL, ANNEAL_PRIZES, BEAM, DUAL, SCAN_PAIRS } from "../runtime/task.js";
import { putAnnealJob, takeAnnealReply } from "../search/annealing/annealing.js";
import { putBeamJob } from "../search/construction/beam-search.js";
import { FeasibilitySearch } from "../search/construction/feasibility-search.js";
import { putPairScanJob } from "../search/construction/pair-scan.js";
import { ExactTrades } from "../trading/exact/trades-job.js";
import { BranchAndBound } from "../tree/branch-and-bound.js";

interface JobHandler<Job = unknown, Reply = unknown> {
  work(job: Job, meter: Meter): Reply;
}

/** The kinds of job that any thread can do, each with the way to make the handler that does it. */
const HANDLERS = {
  anneal: inKernel(ANNEAL, putAnnealJob, takeAnnealReply),
  annealPrizes: inKernel(ANNEAL_PRIZES, putAnnealJob, takeAnnealReply),
  beam: inKernel(BEAM, putBeamJob, (reply) => reply.read<Solution[]>(crossSolutions)),
  scanPairs: inKernel(SCAN_PAIRS, putPairScanJob, (reply) => reply.read<Solution[]>(crossSolutions)),
  findRoute: ({ problem, kernel }: JobRunner) => new FeasibilitySearch(problem, kernel),
  trades: ({ problem, kernel }: JobRunner) => new ExactTrades(problem, kernel),
  dual: ({ kernel }: JobRunner): JobHandler<DualJob & { relaxation: Float64Array }, DualReply> => ({
    work: (job, meter) => kernel.relax(job.relaxation).run(DUAL, crossDualJob, job, meter).read(crossDualReply),
  }),
  branch: ({ problem, kernel }: JobRunner) => new BranchAndBound(problem, kernel),
};

function inKernel<Job, Reply>(
  kind: number,
  put: (message: Message, job: Job) => void,
  take: (message: Message) => Reply,
) {
  return ({ kernel }: JobRunner): JobHandler<Job, Reply> => ({
    work: (job, meter) => take(kernel.run(kind, put, job, meter)),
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
    readonly problem: CompiledProblem,
    readonly parameters: SolverParameters,
  ) {}

  get kernel(): KernelLink {
    this.link ??= new KernelLink(this.problem, this.parameters);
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
