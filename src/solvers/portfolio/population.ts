import type { Random } from "../../math/random.js";
import type { Cooling } from "../interface/parameters.js";
import { EliteRoutes } from "../route/elite-routes.js";
import { legTurnoverOf, type Solution } from "../route/solution.js";
import { type Allowance, LONGEST_ROUND_MS } from "../run/allowance.js";
import type { Run } from "../run/run.js";
import { type AnnealJob, BY_GREEDY_TRADES, BY_LEGS, BY_LP } from "../search/annealing/annealing.js";
import type { Chain } from "../search/annealing/chain.js";
import { prizeHauls } from "../trading/prizes.js";

/** Overtime starts this much dearer than the average earnings per unit of time. */
const TIME_MARKUP = 2;
/** Of the places added for entrants, this share is left after each round. */
const ENTRANT_SURVIVAL = 0.8;
const SHORTEST_ROUND_MS = 0.5;
const NO_PENALTIES = new Float64Array(0);
/** By evaluator: the rounds between which chains are dropped, and how far the time limit is stretched for each unit of temperature. */
const EVALUATORS = {
  legs: { valuation: BY_LEGS, rounds: 4, timeSlack: 0 },
  greedy: { valuation: BY_GREEDY_TRADES, rounds: 10, timeSlack: 0 },
  lp: { valuation: BY_LP, rounds: 8, timeSlack: 0 },
  prizes: { valuation: BY_LEGS, rounds: 20, timeSlack: 0.4 },
};

export interface Phase extends Cooling {
  readonly evaluator: keyof typeof EVALUATORS;
  /** How many of the best routes to return, if one plan is asked for. */
  readonly candidates: number;
  readonly penalties?: Float64Array;
}

/** Population annealing: many chains cool side by side, and the worse ones are dropped, so that time goes to the best regions. */
export class Population {
  private legTurnover = 1;
  private legs = 1;

  constructor(
    private readonly run: Run,
    private readonly random: Random,
  ) {}

  /** Takes the scale of temperatures and penalties from a good solution. */
  calibrate(solution: Solution): void {
    this.legs = solution.route.length - 1;
    this.legTurnover = legTurnoverOf(this.run.problem, solution) || this.legTurnover;
  }

  chainAt(solution: Solution, needsRandomStart = false): Chain {
    const timePenalty = Math.min(1e90, (TIME_MARKUP * this.legTurnover * this.legs) / this.run.problem.maxTime);
    return { solution, needsRandomStart, timePenalty, debtPenalty: 4, filterLevel: this.legTurnover, fitness: 0 };
  }

  /** A short hill climb that is never late, for a first plan and a first scale. */
  async climb(solution: Solution): Promise<void> {
    const chain = { ...this.chainAt(solution), timePenalty: 1e90, filterLevel: 1e50 };
    const round = { firstTemperature: 1e-9, lastTemperature: 1e-9, timeSlack: 0, penalties: NO_PENALTIES };
    const [climber] = await this.anneal("greedy", [chain], round, new EliteRoutes(1, -Infinity), SHORTEST_ROUND_MS);
    this.calibrate(climber.solution);
  }

  /** Returns the last chains, best first, and the best routes seen. The entrants join once it is cool enough. */
  async cool(phase: Phase, allowance: Allowance, first: readonly Chain[], entrants: readonly Chain[] = []) {
    const { run } = this;
    const { evaluator, hot, cold, survivors, penalties = NO_PENALTIES } = phase;
    const { rounds, timeSlack } = EVALUATORS[evaluator];
    const temperatureAt = (progress: number): number => hot * (cold / hot) ** progress;
    const roundMs = Math.min(LONGEST_ROUND_MS, Math.max(SHORTEST_ROUND_MS, allowance.ms / rounds));
    const candidates = new EliteRoutes(phase.candidates + 3 * (run.pool.size - 1), -Infinity);
    let [chains, waiting, extraPlaces] = [first, entrants, 0];
    for (let left = allowance.left(); left > 0.2 * roundMs; left = allowance.left()) {
      const ms = Math.min(roundMs, left);
      const [from, to] = [1 - left / allowance.ms, 1 - (left - ms) / allowance.ms];
      extraPlaces = Math.floor(extraPlaces * ENTRANT_SURVIVAL);
      if (waiting.length > 0 && temperatureAt(to) <= run.parameters.search.entryTemperature)
        [chains, waiting, extraPlaces] = [[...waiting, ...chains], [], waiting.length];
      const places = Math.max(survivors, first.length * (survivors / first.length) ** from) + extraPlaces;
      const count = run.threads.size * Math.ceil(places / run.threads.size);
      const starters = Array.from({ length: count }, (_, rank) => chains[rank % chains.length]);
      const round = {
        penalties,
        timeSlack: timeSlack * Math.max(0, temperatureAt(to) - temperatureAt(0.85)),
        firstTemperature: this.legTurnover * temperatureAt(from),
        lastTemperature: this.legTurnover * temperatureAt(to),
      };
      chains = await this.anneal(evaluator, starters, round, candidates, ms);
      const before = this.legTurnover;
      this.calibrate(chains[0].solution);
      this.legTurnover = (this.legTurnover + before) / 2;
      await run.pause();
    }
    return { chains, candidates: candidates.list };
  }

  /** One round, shared among the threads. Returns the chains, best first, and offers what they found to the run. */
  private async anneal(
    evaluator: Phase["evaluator"],
    chains: readonly Chain[],
    round: Pick<AnnealJob, "timeSlack" | "penalties" | "firstTemperature" | "lastTemperature">,
    candidates: EliteRoutes,
    ms: number,
  ): Promise<Chain[]> {
    const { run } = this;
    const threads = Math.min(run.threads.size, chains.length);
    const jobs = Array.from({ length: threads }, (_, thread) => ({
      ...round,
      seed: this.random.bits(),
      valuation: EVALUATORS[evaluator].valuation,
      candidateCount: candidates.size,
      threshold: candidates.threshold,
      chains: chains.filter((_, index) => index % threads === thread),
    }));
    const replies = await run.threads.run(evaluator === "prizes" ? "annealPrizes" : "anneal", jobs, ms);
    for (const reply of replies) run.routesValued += reply.routesValued;
    for (const candidate of replies.flatMap((reply) => reply.candidates).sort((a, b) => b.value - a.value)) {
      const { solution } = candidate;
      candidates.add(candidate);
      run.offerSolution(
        evaluator === "prizes" ? { ...solution, hauls: prizeHauls(run.problem, solution.route) } : solution,
      );
    }
    return replies.flatMap((reply) => reply.chains).sort((a, b) => b.fitness - a.fitness || 0);
  }
}
