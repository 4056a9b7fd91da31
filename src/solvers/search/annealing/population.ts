import type { AnnealJob } from "./annealing.js";
import { Finds } from "../candidates.js";
import type { Walker } from "./chain.js";
import type { Solution } from "../../problem/solution.js";
import type { Random } from "../../../math/random.js";
import { prizeHauls } from "../../problem/prizes.js";
import { stakeOf } from "../../problem/plans.js";
import { type Allowance, LONGEST_ROUND_MS } from "../../run/allowance.js";
import type { Run } from "../../run/run.js";
import type { Cooling } from "../coolings.js";

/** Overtime starts this much dearer than the average earnings per unit of time. */
const TIME_MARKUP = 2;
/** Of the places added for entrants, this share is left after each round. */
const ENTRANT_SURVIVAL = 0.8;
const SHORTEST_ROUND_MS = 0.5;
const NO_HANDICAPS = new Float64Array(0);

/** Anneals many walkers side by side, and drops the worse ones as they cool, so that time goes to the best regions. */
export class Population {
  private stake = 1;
  private legs = 1;

  constructor(
    private readonly run: Run,
    private readonly random: Random,
  ) {}

  /** Takes the scale of temperatures and prices from a good solution. */
  calibrate(solution: Solution): void {
    this.legs = solution.route.length - 1;
    this.stake = stakeOf(this.run.problem, solution) || this.stake;
  }

  walkerAt(solution: Solution): Walker {
    const timePrice = Math.min(1e90, (TIME_MARKUP * this.stake * this.legs) / this.run.problem.maxTime);
    return { solution, timePrice, debtPrice: 4, doubt: this.stake, score: 0 };
  }

  /** A short climb that is never late, for a first plan and a first scale. */
  async climb(solution: Solution): Promise<void> {
    const walker = { ...this.walkerAt(solution), timePrice: 1e90, doubt: 1e50 };
    const heat = { firstTemperature: 1e-9, lastTemperature: 1e-9, grace: 0, handicaps: NO_HANDICAPS };
    const [climber] = await this.anneal("units", [walker], heat, new Finds(1, -Infinity), SHORTEST_ROUND_MS);
    this.calibrate(climber.solution);
  }

  /** Returns the last walkers, best first, and the best routes seen. */
  async cool(cooling: Cooling, allowance: Allowance, first: readonly Walker[], entrants: readonly Walker[] = []) {
    const { run } = this;
    const { valuer, hot, cold, finalists, entry = 0, grace = 0 } = cooling;
    const heat = (progress: number): number => hot * (cold / hot) ** progress;
    const roundMs = Math.min(LONGEST_ROUND_MS, Math.max(SHORTEST_ROUND_MS, allowance.ms / cooling.rounds));
    const finds = new Finds(cooling.finds + 3 * (run.pool.size - 1), -Infinity);
    let [walkers, waiting, extraPlaces] = [first, entrants, 0];
    for (let left = allowance.left(); left > 0.2 * roundMs; left = allowance.left()) {
      const ms = Math.min(roundMs, left);
      const [from, to] = [1 - left / allowance.ms, 1 - (left - ms) / allowance.ms];
      extraPlaces = Math.floor(extraPlaces * ENTRANT_SURVIVAL);
      if (waiting.length > 0 && heat(to) <= entry) {
        [walkers, waiting, extraPlaces] = [[...waiting, ...walkers], [], waiting.length];
      }
      const places = Math.max(finalists, first.length * (finalists / first.length) ** from) + extraPlaces;
      const count = run.threads.size * Math.ceil(places / run.threads.size);
      const starters = Array.from({ length: count }, (_, rank) => walkers[rank % walkers.length]);
      const step = {
        handicaps: cooling.handicaps ?? NO_HANDICAPS,
        grace: grace * Math.max(0, heat(to) - heat(0.85)),
        firstTemperature: this.stake * heat(from),
        lastTemperature: this.stake * heat(to),
      };
      walkers = await this.anneal(valuer, starters, step, finds, ms);
      const { solution } = walkers[0];
      this.stake = (this.stake + (stakeOf(run.problem, solution) || this.stake)) / 2;
      this.legs = solution.route.length - 1;
      await run.pause();
    }
    return { walkers, finds: finds.list };
  }

  /** One round, shared among the threads. Returns the walkers, best first, and offers what they found to the run. */
  private async anneal(
    valuer: Cooling["valuer"],
    walkers: readonly Walker[],
    step: Pick<AnnealJob, "grace" | "handicaps" | "firstTemperature" | "lastTemperature">,
    finds: Finds,
    ms: number,
  ): Promise<Walker[]> {
    const { run } = this;
    const lanes = Math.min(run.threads.size, walkers.length);
    const jobs = Array.from({ length: lanes }, (_, lane) => ({
      ...step,
      seed: this.random.bits(),
      splitsUnits: valuer === "lp",
      findCount: finds.size,
      worthwhile: finds.threshold,
      walkers: walkers.filter((_, index) => index % lanes === lane),
    }));
    const replies = await run.threads.run(valuer === "prizes" ? "annealPrizes" : "anneal", jobs, ms);
    for (const reply of replies) run.routesValued += reply.routesValued;
    const found = replies.flatMap((reply) => reply.finds).sort((a, b) => b.solution.profit - a.solution.profit);
    for (const find of found) {
      const { solution } = find;
      finds.add(find);
      run.offerSolution(
        valuer === "prizes" ? { ...solution, hauls: prizeHauls(run.problem, solution.route) } : solution,
      );
    }
    return replies.flatMap((reply) => reply.walkers).sort((a, b) => b.score - a.score || 0);
  }
}
