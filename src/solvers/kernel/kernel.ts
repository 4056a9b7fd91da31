import type { Int } from "../../math/primitives.js";
import { takeProblem } from "./problem-transfer.js";
import type { Engine } from "./engine.js";
import type { Host } from "./host.js";
import { LegCache } from "./leg-cache.js";
import { emptyMessage, type Message } from "./message.js";
import { Annealer } from "../search/annealing/annealer.js";
import { Beam } from "../search/construction/beam-search.js";
import { Guides } from "../search/moves/search-space.js";
import { PrizeAnnealer } from "../search/orienteering/prize-annealer.js";
import { Untangler } from "../search/construction/route-repair.js";
import { BestTrades } from "../trading/exact/core-algorithm.js";

/** The kinds of job. A job's message begins with its kind. */
export const ANNEAL: Int = 0;
export const ANNEAL_PRIZES: Int = 1;
export const BEAM: Int = 2;
export const UNTANGLE: Int = 3;
export const TRADES: Int = 4;
/** The same, for the proof, whose search of a route must outlast other jobs. */
export const PROOF_TRADES: Int = 5;

/** One problem's engines. Each is built on first use and keeps its arrays from job to job. */
export class Kernel {
  private readonly guides: Guides;
  private readonly engines: Map<Int, Engine> = new Map<Int, Engine>();

  /** The briefing is the number of nodes, the problem, and the nodes' prizes if they have any. */
  constructor(host: Host, briefing: Message) {
    const legs = new LegCache(host, briefing.takeInt());
    const problem = takeProblem(briefing, legs);
    this.guides = new Guides(host, problem, legs, briefing.takeFloats());
  }

  work(job: Message): Message {
    const kind = job.takeInt();
    if (!this.engines.has(kind)) this.engines.set(kind, this.build(kind));
    const reply = emptyMessage();
    (this.engines.get(kind) as Engine).work(job, reply);
    return reply;
  }

  private build(kind: Int): Engine {
    if (kind === ANNEAL) return new Annealer(this.guides);
    if (kind === ANNEAL_PRIZES) return new PrizeAnnealer(this.guides);
    if (kind === BEAM) return new Beam(this.guides);
    if (kind === UNTANGLE) return new Untangler(this.guides);
    return new BestTrades(this.guides.problem);
  }
}
