import type { Int } from "../../math/primitives.js";
import { ArcScan } from "../bounds/arcs.js";
import { LagrangianDual } from "../bounds/lagrangian-dual.js";
import { takeRelaxation } from "../bounds/relaxation.js";
import { LegCache } from "../problem/leg-cache.js";
import type { Host } from "../runtime/host.js";
import { emptyMessage, type Message } from "../runtime/message.js";
import type { Engine } from "../runtime/task.js";
import { Annealer } from "../search/annealing/annealer.js";
import { BeamSearch } from "../search/construction/beam-search.js";
import { PairScan } from "../search/construction/pair-scan.js";
import { RouteRepair } from "../search/construction/route-repair.js";
import { SearchSpace, takeSearchSetting } from "../search/moves/search-space.js";
import { PrizeAnnealer } from "../search/orienteering/prize-annealer.js";
import { CoreAlgorithm } from "../trading/exact/core-algorithm.js";
import { Expansion } from "../tree/expansion.js";
import { takeProblem } from "./problem-transfer.js";

/** The kinds of job. A job's message begins with its kind. */
export const ANNEAL: Int = 0;
export const ANNEAL_PRIZES: Int = 1;
export const BEAM: Int = 2;
export const SCAN_PAIRS: Int = 3;
export const REPAIR: Int = 4;
export const TRADES: Int = 5;
/** The same, for the tree, whose search of a route must outlast other jobs. */
export const TREE_TRADES: Int = 6;
/** This sets the relaxation that the next two work on. */
export const RELAX: Int = 7;
export const DUAL: Int = 8;
export const EXPAND: Int = 9;

/** The hot loops, for one problem. Each engine is built on first use and keeps its arrays from job to job. */
export class Kernel {
  private readonly space: SearchSpace;
  private readonly engines: Map<Int, Engine> = new Map<Int, Engine>();
  private readonly reply: Message = emptyMessage();
  private scan: ArcScan | null = null;

  /** The setting is the number of nodes, the problem, and the search's own. */
  constructor(host: Host, setting: Message) {
    const legs = new LegCache(host, setting.takeInt());
    const problem = takeProblem(setting, host, legs);
    this.space = new SearchSpace(host, problem, legs, takeSearchSetting(setting));
  }

  work(job: Message): Message {
    const kind = job.takeInt();
    const reply = this.reply.clear();
    if (kind === RELAX) this.relax(job);
    else this.engineFor(kind).work(job, reply);
    return reply;
  }

  private relax(job: Message): void {
    const { host, problem } = this.space;
    this.scan = new ArcScan(host, problem, takeRelaxation(job, problem));
  }

  private engineFor(kind: Int): Engine {
    if (!this.engines.has(kind)) this.engines.set(kind, this.build(kind));
    return this.engines.get(kind) as Engine;
  }

  private build(kind: Int): Engine {
    const { host, problem } = this.space;
    if (kind === DUAL) return new LagrangianDual(host, problem, this.scan as ArcScan);
    if (kind === EXPAND) return new Expansion(host, problem, this.scan as ArcScan);
    if (kind === ANNEAL) return new Annealer(this.space);
    if (kind === ANNEAL_PRIZES) return new PrizeAnnealer(this.space);
    if (kind === BEAM) return new BeamSearch(this.space);
    if (kind === SCAN_PAIRS) return new PairScan(this.space);
    if (kind === REPAIR) return new RouteRepair(this.space);
    return new CoreAlgorithm(problem);
  }
}
