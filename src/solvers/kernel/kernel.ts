// Kernel file: it keeps to the dialect in docs/architecture.md.
import { blank, type Int } from "../../math/primitives.js";
import { ArcScan } from "../bounds/arcs.js";
import { contractsAsGoods } from "../bounds/contracts-as-goods.js";
import { LagrangianDual } from "../bounds/lagrangian-dual.js";
import { crossRelaxation, type Relaxation } from "../bounds/relaxation.js";
import { LegCache } from "../problem/leg-cache.js";
import type { Problem } from "../problem/problem.js";
import type { Host } from "../runtime/host.js";
import { emptyMessage, type Message } from "../runtime/message.js";
import { ANNEAL, ANNEAL_PRIZES, BEAM, DUAL, EXPAND, RELAX, REPAIR, SCAN_PAIRS, type Task } from "../runtime/task.js";
import { Annealer } from "../search/annealing/annealer.js";
import { BeamSearch } from "../search/construction/beam-search.js";
import { PairScan } from "../search/construction/pair-scan.js";
import { RouteRepair } from "../search/construction/route-repair.js";
import { SearchSpace, takeSearchSetting } from "../search/moves/search-space.js";
import { PrizeAnnealer } from "../search/orienteering/prize-annealer.js";
import { TradesTask } from "../trading/trades-task.js";
import { Expansion } from "../tree/expansion.js";
import { crossProblem, HostArrays } from "./problem-transfer.js";

/** The hot loops, for one problem. Each task is built on first use and keeps its arrays from job to job. */
export class Kernel {
  private readonly space: SearchSpace;
  private readonly tasks: Map<Int, Task> = new Map<Int, Task>();
  private readonly reply: Message = emptyMessage();
  private scan: ArcScan | null = null;

  /** The setting is the number of nodes, the problem, and the search's own. */
  constructor(host: Host, setting: Message) {
    const legs = new LegCache(host, setting.takeInt());
    const problem = crossProblem(setting, new HostArrays(host), blank<Problem>(), legs);
    this.space = new SearchSpace(host, problem, legs, takeSearchSetting(setting));
  }

  work(job: Message): Message {
    const kind = job.takeInt();
    const reply = this.reply.clear();
    if (kind === RELAX) this.relax(job);
    else this.taskFor(kind).work(job, reply);
    return reply;
  }

  private relax(job: Message): void {
    const { host, problem } = this.space;
    this.scan = new ArcScan(host, contractsAsGoods(problem), job.read<Relaxation>(crossRelaxation));
  }

  private taskFor(kind: Int): Task {
    if (!this.tasks.has(kind)) this.tasks.set(kind, this.build(kind));
    return this.tasks.get(kind) as Task;
  }

  private build(kind: Int): Task {
    const { host, problem } = this.space;
    if (kind === DUAL) return new LagrangianDual(host, this.scan as ArcScan);
    if (kind === EXPAND) return new Expansion(host, this.scan as ArcScan);
    if (kind === ANNEAL) return new Annealer(this.space);
    if (kind === ANNEAL_PRIZES) return new PrizeAnnealer(this.space);
    if (kind === BEAM) return new BeamSearch(this.space);
    if (kind === SCAN_PAIRS) return new PairScan(this.space);
    if (kind === REPAIR) return new RouteRepair(this.space);
    return new TradesTask(problem);
  }
}
