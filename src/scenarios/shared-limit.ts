import type { SolveOptions } from "../solvers/interface/options.js";

/** Under a limit on iterations, what a solve that ends in a proof is taken to use. */
const ITERATIONS_PER_PROOF = 100;
const LEAST_SECONDS = 0.001;

/** One limit on seconds and iterations for several solves. A solve that ends early leaves its share to the later ones. */
export class SharedLimit {
  private readonly deadline: number;
  private iterationsLeft: number;

  constructor(
    private readonly options: SolveOptions,
    defaultSeconds: number,
  ) {
    this.iterationsLeft = options.iterations ?? Infinity;
    this.deadline = performance.now() + 1000 * (options.seconds ?? (options.iterations ? Infinity : defaultSeconds));
  }

  get isSpent(): boolean {
    return this.iterationsLeft <= 0 || performance.now() >= this.deadline || Boolean(this.options.signal?.aborted);
  }

  /** Runs a solve with the caller's options, and this share of what is left. */
  async spend<Found extends { status: string }>(
    share: number,
    solve: (options: SolveOptions) => Promise<Found>,
  ): Promise<Found> {
    const options = this.optionsFor(share);
    const found = await solve(options);
    const isProof = found.status === "optimal" || found.status === "infeasible";
    this.iterationsLeft -= Math.min(options.iterations ?? 0, isProof ? ITERATIONS_PER_PROOF : Infinity);
    return found;
  }

  /** Runs several solves within a share of what is left. */
  async within<Outcome>(share: number, work: (part: SharedLimit) => Promise<Outcome>): Promise<Outcome> {
    const options = this.optionsFor(share);
    const part = new SharedLimit(options, Infinity);
    const outcome = await work(part);
    if (options.iterations) this.iterationsLeft -= options.iterations - part.iterationsLeft;
    return outcome;
  }

  private optionsFor(share: number): SolveOptions {
    const seconds = Math.max(LEAST_SECONDS, (share * (this.deadline - performance.now())) / 1000);
    const iterations = Math.max(1, Math.ceil(share * this.iterationsLeft));
    const finite = (limit: number): number | undefined => (limit < Infinity ? limit : undefined);
    return { ...this.options, seconds: finite(seconds), iterations: finite(iterations) };
  }
}
