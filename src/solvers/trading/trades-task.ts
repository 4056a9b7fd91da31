// Kernel file: it keeps to the dialect in docs/architecture.md.
import type { Problem } from "../problem/problem.js";
import { crossSolution, crossSolutions, type Solution } from "../route/solution.js";
import type { Message } from "../runtime/message.js";
import type { Task } from "../runtime/task.js";
import { ContractSearch } from "./contracts/contract-search.js";
import { CoreAlgorithm } from "./exact/core-algorithm.js";
import type { RouteSearch } from "./exact/route-search.js";

/** A search's first job. Each later one is empty, and takes its next step. */
export interface TradesJob {
  /** The route, with the best plan known on it; its profit is -Infinity if there is none. */
  readonly solution: Solution;
  /** Plans that earn no more than this are not sought, so the bound ends no lower. */
  readonly threshold: number;
  /** Whether the search chooses the contracts too. If not, it keeps the solution's handlings. */
  readonly choosesContracts: boolean;
}

export interface TradesReply {
  readonly iterations: number;
  readonly isDone: boolean;
  readonly bound: number;
  /** The best plan, if this step improved it. */
  readonly better: readonly Solution[];
}

export function crossTradesJob(wire: Message, job: TradesJob): TradesJob {
  return {
    solution: crossSolution(wire, job.solution),
    threshold: wire.float(job.threshold),
    choosesContracts: wire.flag(job.choosesContracts),
  };
}

export function crossTradesReply(wire: Message, reply: TradesReply): TradesReply {
  return {
    iterations: wire.float(reply.iterations),
    isDone: wire.flag(reply.isDone),
    bound: wire.float(reply.bound),
    better: crossSolutions(wire, reply.better),
  };
}

/** The kernel's side of a `TradeSearch`. */
export class TradesTask implements Task {
  private readonly trades: CoreAlgorithm;
  private contracts: ContractSearch | null = null;
  private search: RouteSearch;

  constructor(private readonly problem: Problem) {
    const trades = new CoreAlgorithm(problem);
    this.trades = trades;
    this.search = trades;
  }

  work(job: Message, reply: Message): void {
    if (job.hasMore) this.begin(job.read<TradesJob>(crossTradesJob));
    const { search } = this;
    const before = search.profit();
    const iterations = search.isDone() ? 1 : search.step();
    const better: Solution[] = [];
    if (search.profit() > before) better.push(search.solution());
    crossTradesReply(reply, { iterations, isDone: search.isDone(), bound: search.bound(), better });
  }

  private begin(job: TradesJob): void {
    this.search = this.trades;
    if (job.choosesContracts && this.problem.contracts.count > 0) {
      if (!this.contracts) this.contracts = new ContractSearch(this.problem, this.trades);
      this.search = this.contracts as ContractSearch;
    }
    this.search.begin(job.solution, job.threshold);
  }
}
