// Kernel file: it keeps to the dialect in docs/architecture.md.
import { greater } from "../../../math/numbers.js";
import type { Int } from "../../../math/primitives.js";
import { Random } from "../../../math/random.js";
import type { Message } from "../../runtime/message.js";
import type { Task } from "../../runtime/task.js";
import { Moves } from "../moves/moves.js";
import { Schedule } from "../moves/schedule.js";
import type { SearchSpace } from "../moves/search-space.js";

const MOVES_PER_ITERATION = 100;
/** A missing leg counts as this many average ones. */
const GAP_WEIGHT = 4;

export interface RepairJob {
  /** It has the required nodes, and no more stops than are allowed. */
  readonly route: readonly Int[];
  readonly seed: number;
  /** From 0 to 1: how freely worse routes are accepted. */
  readonly heat: number;
}

export function putRepairJob(message: Message, job: RepairJob): void {
  message.putRoute(job.route).put(job.seed).put(job.heat);
}

/** Anneals a route until all its legs exist and it is back in time, whatever it earns. The reply is the route. */
export class RouteRepair implements Task {
  private readonly random: Random;
  private readonly schedule: Schedule;
  private readonly moves: Moves;

  constructor(private readonly space: SearchSpace) {
    const random = new Random(0);
    const schedule = new Schedule(space);
    this.random = random;
    this.schedule = schedule;
    this.moves = new Moves(space, schedule, random);
  }

  work(job: Message, reply: Message): void {
    this.schedule.assign(job.takeRoute());
    this.random.reseed(job.take());
    const heat = job.take();
    while (!this.isLegal() && this.space.host.progress(1) < 1) this.shorten(heat);
    reply.putRoute(this.schedule.route.toArray());
  }

  private isLegal(): boolean {
    return this.schedule.gaps === 0 && this.schedule.time <= this.space.problem.maxTime;
  }

  private shorten(heat: number): void {
    const { schedule, moves, random } = this;
    const isLate = schedule.time > this.space.problem.maxTime;
    const timeWeight = (isLate ? greater(1, schedule.route.last - schedule.gaps) : 0) / (schedule.time + 1e-300);
    for (let move = 0; move < MOVES_PER_ITERATION && !this.isLegal(); move++) {
      if (!moves.draft()) continue;
      const worsening =
        timeWeight * (schedule.draftTime - schedule.time) + GAP_WEIGHT * (schedule.draftGaps - schedule.gaps);
      if (worsening > -0.5 * heat * Math.log(random.next() + 1e-12)) continue;
      if (schedule.writeDraft()) schedule.adoptDraft();
    }
  }
}
