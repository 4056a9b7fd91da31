// Kernel file: it keeps to the dialect in docs/architecture.md.
import type { Int } from "../../../math/primitives.js";
import type { Random } from "../../../math/random.js";
import type { Problem } from "../../problem/problem.js";
import { EliteRoutes, type ScoredRoute, scoredRouteOf } from "../../route/elite-routes.js";
import { crossSolution, type Solution, withoutTrades } from "../../route/solution.js";
import type { Message } from "../../runtime/message.js";
import type { Task } from "../../runtime/task.js";
import { RandomInsertion } from "../construction/random-insertion.js";
import type { SearchSpace } from "../moves/search-space.js";
import { type Chain, putChain, takeChain } from "./chain.js";

/** How routes are valued: by their legs' gains alone, by greedy trades, or by their linear program. */
export const BY_LEGS: Int = 0;
export const BY_GREEDY_TRADES: Int = 1;
export const BY_LP: Int = 2;

export interface AnnealJob {
  readonly seed: number;
  readonly valuation: Int;
  readonly firstTemperature: number;
  readonly lastTemperature: number;
  /** The time limit is stretched by this share: a hot route wastes time that cooling will win back. */
  readonly timeSlack: number;
  /** How many routes to report, and the score that they must beat. */
  readonly candidateCount: Int;
  readonly threshold: number;
  /** By node: the diversification penalty on a call there. It may be empty. */
  readonly penalties: Float64Array;
  /** They take equal turns, each from the first temperature to the last. */
  readonly chains: readonly Chain[];
}

export interface AnnealReply {
  readonly chains: readonly Chain[];
  readonly candidates: readonly ScoredRoute[];
  readonly routesValued: number;
}

export function putAnnealJob(message: Message, job: AnnealJob): void {
  message.put(job.seed).put(job.valuation).put(job.firstTemperature).put(job.lastTemperature).put(job.timeSlack);
  message.put(job.candidateCount).put(job.threshold).putFloats(job.penalties).put(job.chains.length);
  for (let index = 0; index < job.chains.length; index++) putChain(message, job.chains[index]);
}

export function takeAnnealReply(message: Message): AnnealReply {
  const chains: Chain[] = [];
  for (let left = message.takeInt(); left > 0; left--) chains.push(takeChain(message));
  const candidates: ScoredRoute[] = [];
  for (let left = message.takeInt(); left > 0; left--) {
    const solution = message.read<Solution>(crossSolution);
    candidates.push(scoredRouteOf(solution, message.take()));
  }
  return { chains, candidates, routesValued: message.take() };
}

/** The one cooling loop. A job depends on nothing but its input, so any thread can do it. */
export abstract class Annealing implements Task {
  protected readonly problem: Problem;
  protected candidates: EliteRoutes = new EliteRoutes(1, 0);
  protected penalties: Float64Array = new Float64Array(0);
  protected valuation: Int = BY_LEGS;
  protected temperature: number = 0;
  protected timeLimit: number = 0;
  protected timePenalty: number = 0;
  protected routesValued: number = 0;
  private readonly insertion: RandomInsertion;

  constructor(
    protected readonly space: SearchSpace,
    protected readonly random: Random,
  ) {
    this.problem = space.problem;
    this.insertion = new RandomInsertion(space, random);
  }

  work(job: Message, reply: Message): void {
    const { host } = this.space;
    this.random.reseed(job.take());
    this.valuation = job.takeInt();
    const firstTemperature = job.take();
    const cooling = job.take() / firstTemperature;
    this.timeLimit = this.problem.maxTime * (1 + job.take());
    const candidateCount = job.takeInt();
    this.candidates = new EliteRoutes(candidateCount, job.take());
    this.penalties = job.takeFloats();
    this.routesValued = 0;
    const count = job.takeInt();
    reply.put(count);
    for (let turn = 0; turn < count; turn++) {
      const chain = takeChain(job);
      this.timePenalty = chain.timePenalty;
      const began = host.progress(this.takeOver(chain, this.firstSolution(chain)));
      const share = (1 - began) / (count - turn);
      let progress: number = 0;
      do {
        this.temperature = firstTemperature * cooling ** progress;
        progress = (host.progress(this.round()) - began) / share;
      } while (progress < 1 - 1e-9);
      putChain(reply, this.handBack(chain));
    }
    const { list } = this.candidates;
    reply.put(list.length);
    for (let rank = 0; rank < list.length; rank++) {
      crossSolution(reply, list[rank].solution);
      reply.put(list[rank].value);
    }
    reply.put(this.routesValued);
  }

  /** Raises the penalty while the chain is late and lowers it while not, so that it is on time for a share of its rounds. */
  protected adaptTimePenalty(time: number, step: number, onTimeShare: number): void {
    const factor = time > this.timeLimit ? 1 + step * onTimeShare : 1 - step * (1 - onTimeShare);
    this.timePenalty = Math.min(1e90, Math.max(this.temperature / this.timeLimit, this.timePenalty * factor));
  }

  /** This and `round` return the iterations that they took. */
  protected abstract takeOver(chain: Chain, solution: Solution): number;
  protected abstract round(): number;
  /** Where the chain that was taken over stands now. */
  protected abstract handBack(chain: Chain): Chain;

  private firstSolution(chain: Chain): Solution {
    if (!chain.needsRandomStart) return chain.solution;
    return withoutTrades(this.insertion.extend(chain.solution.route));
  }
}
