import { greater } from "../../../math/numbers.js";
import type { Int } from "../../../math/primitives.js";
import { Random } from "../../../math/random.js";
import type { Engine } from "../../kernel/engine.js";
import type { Message } from "../../kernel/message.js";
import type { Guides } from "../moves/search-space.js";
import { Moves } from "../moves/moves.js";
import { Tour } from "../moves/schedule.js";

const MOVES_PER_ITERATION = 100;
/** A missing leg counts as this many average ones. */
const GAP_WEIGHT = 4;

export interface UntangleJob {
  /** It has the required nodes, and no more stops than are allowed. */
  readonly route: readonly Int[];
  readonly seed: number;
  /** From 0 to 1: how freely worse routes are accepted. */
  readonly heat: number;
}

export function putUntangleJob(message: Message, job: UntangleJob): void {
  message.putRoute(job.route).put(job.seed).put(job.heat);
}

/** Anneals a route until all its legs exist and it is back in time, whatever it earns. The reply is the route. */
export class Untangler implements Engine {
  private readonly random: Random;
  private readonly tour: Tour;
  private readonly moves: Moves;

  constructor(private readonly guides: Guides) {
    const random = new Random(0);
    const tour = new Tour(guides);
    this.random = random;
    this.tour = tour;
    this.moves = new Moves(guides, tour, random);
  }

  work(job: Message, reply: Message): void {
    this.tour.assign(job.takeRoute());
    this.random.reseed(job.take());
    const heat = job.take();
    while (!this.isLegal() && this.guides.host.progress(1) < 1) this.shorten(heat);
    reply.putRoute(this.tour.route.toArray());
  }

  private isLegal(): boolean {
    return this.tour.gaps === 0 && this.tour.time <= this.guides.problem.maxTime;
  }

  private shorten(heat: number): void {
    const { tour, moves, random } = this;
    const isLate = tour.time > this.guides.problem.maxTime;
    const timeWeight = (isLate ? greater(1, tour.route.last - tour.gaps) : 0) / (tour.time + 1e-300);
    for (let move = 0; move < MOVES_PER_ITERATION && !this.isLegal(); move++) {
      if (!moves.draft()) continue;
      const worsening = timeWeight * (tour.draftTime - tour.time) + GAP_WEIGHT * (tour.draftGaps - tour.gaps);
      if (worsening > -0.5 * heat * Math.log(random.next() + 1e-12)) continue;
      tour.writeDraft();
      tour.adoptDraft();
    }
  }
}
