// Kernel file: it keeps to the dialect in docs/architecture.md.
import { blank, type Int } from "../../math/primitives.js";
import { ArcScan } from "../bounds/arcs.js";
import { contractsAsGoods } from "../bounds/contracts-as-goods.js";
import { LagrangianDual } from "../bounds/lagrangian-dual.js";
import { crossRelaxation, type Relaxation } from "../bounds/relaxation.js";
import { LegCache, MOST_CACHED_LEGS } from "../problem/leg-cache.js";
import type { Problem } from "../problem/problem.js";
import type { Host } from "../runtime/host.js";
import { emptyMessage, type Message } from "../runtime/message.js";
import { ANNEAL, BEAM, DUAL, EXPAND, RELAX, SCAN_PAIRS, type Task } from "../runtime/task.js";
import { Annealing } from "../search/annealing/annealing.js";
import { BeamTask } from "../search/construction/beam-search.js";
import { PairScan } from "../search/construction/pair-scan.js";
import { SearchSpaces } from "../search/space/search-space.js";
import { TradesTask } from "../trading/trades-task.js";
import { Expansion } from "../tree/expansion.js";
import { crossKernelSetting, crossProblem, HostArrays, type KernelSetting } from "./problem-transfer.js";

/** The ways of a fleet share the room for legs, down to this much each. */
const LEAST_CACHED_LEGS: Int = 1 << 11;

/** The hot loops, for one problem, or in the search for those of a fleet. Each task is built on first use and keeps its arrays from job to job. */
export class Kernel {
  private readonly problem: Problem;
  private readonly spaces: SearchSpaces;
  private readonly tasks: Map<Int, Task> = new Map<Int, Task>();
  private readonly reply: Message = emptyMessage();
  private scan: ArcScan | null = null;

  constructor(
    private readonly host: Host,
    wire: Message,
  ) {
    const setting = wire.read<KernelSetting>(crossKernelSetting);
    const { wayOf } = setting;
    const arrays = new HostArrays(host, wire);
    const legs: LegCache[] = [];
    const ships: Problem[] = [];
    let slots = MOST_CACHED_LEGS;
    for (let ways = 2; wayOf.includes(ways - 1) && slots > LEAST_CACHED_LEGS; ways *= 2) slots >>= 1;
    for (let ship = 0; ship < wayOf.length; ship++) {
      if (wayOf[ship] === legs.length) legs.push(new LegCache(host.along(legs.length), setting.nodeCount, slots));
      ships.push(crossProblem(wire, arrays, blank<Problem>(), legs[wayOf[ship]]));
    }
    this.problem = ships[0];
    this.spaces = new SearchSpaces(host, ships, wayOf, legs, setting.search);
  }

  work(job: Message): Message {
    const kind = job.takeInt();
    const reply = this.reply.clear();
    if (kind === RELAX) this.relax(job);
    else this.taskFor(kind).work(job, reply);
    return reply;
  }

  private relax(job: Message): void {
    const { host, problem } = this;
    this.scan = new ArcScan(host, contractsAsGoods(problem), job.read<Relaxation>(crossRelaxation));
  }

  private taskFor(kind: Int): Task {
    if (!this.tasks.has(kind)) this.tasks.set(kind, this.build(kind));
    return this.tasks.get(kind) as Task;
  }

  private build(kind: Int): Task {
    const { host, problem } = this;
    if (kind === DUAL) return new LagrangianDual(host, this.scan as ArcScan);
    if (kind === EXPAND) return new Expansion(host, this.scan as ArcScan);
    if (kind === ANNEAL) return new Annealing(this.spaces);
    if (kind === BEAM) return new BeamTask(this.spaces);
    if (kind === SCAN_PAIRS) return new PairScan(host, this.spaces.of(0, true));
    return new TradesTask(problem);
  }
}
