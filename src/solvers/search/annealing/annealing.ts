import type { Int } from "../../../math/primitives.js";
import type { Random } from "../../../math/random.js";
import type { Engine } from "../../kernel/engine.js";
import type { Message } from "../../kernel/message.js";
import type { CoreProblem } from "../../problem/problem.js";
import { type Find, Finds, findOf } from "../candidates.js";
import type { Guides } from "../moves/search-space.js";
import { putWalker, takeWalker, type Walker } from "./chain.js";

export interface AnnealJob {
  readonly seed: number;
  /** Whether routes are valued by their linear program, and not by whole units. */
  readonly splitsUnits: boolean;
  readonly firstTemperature: number;
  readonly lastTemperature: number;
  /** The time limit is stretched by this share: a hot route wastes time that cooling will win back. */
  readonly grace: number;
  /** How many routes to report, and the value that they must beat. */
  readonly findCount: Int;
  readonly worthwhile: number;
  /** By node: what a call there takes off a route's value, to steer walkers elsewhere. It may be empty. */
  readonly handicaps: Float64Array;
  /** They take equal turns, each from the first temperature to the last. */
  readonly walkers: readonly Walker[];
}

export interface AnnealReply {
  readonly walkers: readonly Walker[];
  readonly finds: readonly Find[];
  readonly routesValued: number;
}

export function putAnnealJob(message: Message, job: AnnealJob): void {
  message.put(job.seed).put(job.splitsUnits ? 1 : 0);
  message.put(job.firstTemperature).put(job.lastTemperature).put(job.grace);
  message.put(job.findCount).put(job.worthwhile).putFloats(job.handicaps).put(job.walkers.length);
  for (let index = 0; index < job.walkers.length; index++) putWalker(message, job.walkers[index]);
}

export function takeAnnealReply(message: Message): AnnealReply {
  const walkers: Walker[] = [];
  for (let left = message.takeInt(); left > 0; left--) walkers.push(takeWalker(message));
  const finds: Find[] = [];
  for (let left = message.takeInt(); left > 0; left--) {
    const solution = message.takeSolution();
    finds.push(findOf(solution, message.take()));
  }
  return { walkers, finds, routesValued: message.take() };
}

/** The cooling that every kind of annealer shares. A job depends on nothing but its input, so any thread can do it. */
export abstract class Annealing implements Engine {
  protected readonly problem: CoreProblem;
  protected finds: Finds = new Finds(1, 0);
  protected handicaps: Float64Array = new Float64Array(0);
  protected splitsUnits: boolean = false;
  protected temperature: number = 0;
  protected timeLimit: number = 0;
  protected timePrice: number = 0;
  protected routesValued: number = 0;

  constructor(
    private readonly guides: Guides,
    protected readonly random: Random,
  ) {
    this.problem = guides.problem;
  }

  work(job: Message, reply: Message): void {
    this.random.reseed(job.take());
    this.splitsUnits = job.take() > 0;
    const firstTemperature = job.take();
    const cooling = job.take() / firstTemperature;
    this.timeLimit = this.problem.maxTime * (1 + job.take());
    const findCount = job.takeInt();
    this.finds = new Finds(findCount, job.take());
    this.handicaps = job.takeFloats();
    this.routesValued = 0;
    const count = job.takeInt();
    reply.put(count);
    for (let turn = 0; turn < count; turn++) {
      const walker = takeWalker(job);
      this.timePrice = walker.timePrice;
      const began = this.guides.host.progress(this.takeOver(walker));
      const share = (1 - began) / (count - turn);
      let progress: number = 0;
      do {
        this.temperature = firstTemperature * cooling ** progress;
        progress = (this.guides.host.progress(this.round()) - began) / share;
      } while (progress < 1 - 1e-9);
      putWalker(reply, this.handBack(walker));
    }
    const { list } = this.finds;
    reply.put(list.length);
    for (let rank = 0; rank < list.length; rank++) reply.putSolution(list[rank].solution).put(list[rank].value);
    reply.put(this.routesValued);
  }

  /** Raises the price while the walker is late and lowers it while not, so that it is on time for a share of its rounds. */
  protected adaptTimePrice(time: number, step: number, onTimeShare: number): void {
    const factor = time > this.timeLimit ? 1 + step * onTimeShare : 1 - step * (1 - onTimeShare);
    this.timePrice = Math.min(1e90, Math.max(this.temperature / this.timeLimit, this.timePrice * factor));
  }

  /** This and `round` return the iterations that they took. */
  protected abstract takeOver(walker: Walker): number;
  protected abstract round(): number;
  /** Where the walker that was taken over stands now. */
  protected abstract handBack(walker: Walker): Walker;
}
