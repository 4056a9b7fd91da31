import type { Random } from "../../model/random.js";
import type { Solution } from "../../model/solution.js";
import { type Allowance, LONGEST_ROUND_MS } from "../allowance.js";
import type { Run } from "../run.js";
import { Finds } from "./finds.js";
import { type AnnealJob, type AnnealReply, stakeOf, type Walker } from "./walker.js";

const FINDS_PER_COOLING = 12;
/** Overtime starts this much dearer than the average earnings per unit of time. */
const TIME_MARKUP = 1.2;
/** Of the places added for entrants, this share is left after each round. */
const ENTRANT_SURVIVAL = 0.8;
const SHORTEST_ROUND_MS = 0.5;

/** How a population cools. Temperatures are in stakes: the money that changes hands on an average leg. */
export interface Cooling {
  readonly valuer: AnnealJob["valuer"];
  readonly hot: number;
  readonly cold: number;
  readonly rounds: number;
  readonly finalists: number;
  /** How far the time limit is stretched for each stake of temperature. */
  readonly grace: number;
  /** Good routes join at this temperature; any hotter, and they would melt. */
  readonly entry: number;
}

/** Anneals many walkers side by side, and drops the worse ones as they cool, so that time goes to the best regions. */
export class Population {
  routesValued = 0;
  private stake = 1;
  private legs = 1;

  constructor(
    private readonly run: Run,
    private readonly random: Random,
  ) {}

  /** Takes the scale of temperatures and prices from a good solution. */
  calibrate({ route, profit }: Solution): void {
    this.legs = route.length - 1;
    this.stake = stakeOf(this.run.problem, route, profit) || this.stake;
  }

  walkerAt(route: readonly number[], hauls: Solution["hauls"] = []): Walker {
    const timePrice = Math.min(1e90, (TIME_MARKUP * this.stake * this.legs) / this.run.problem.maxTime);
    return { route, hauls, timePrice, debtPrice: 4, misjudgement: this.stake };
  }

  /** A short climb that is never late, for a first plan and a first scale. */
  async climb(route: readonly number[]): Promise<void> {
    const walker = { ...this.walkerAt(route), timePrice: 1e90, misjudgement: 1e50 };
    const job = {
      walker,
      seed: this.random.bits(),
      valuer: "units",
      firstTemperature: 1e-9,
      lastTemperature: 1e-9,
      grace: 0,
    } as const;
    this.learn(await this.run.crew.run("anneal", [job], SHORTEST_ROUND_MS), new Finds(1), 1);
  }

  /** Returns the last walkers, best first, and the best routes seen. */
  async cool(cooling: Cooling, allowance: Allowance, first: readonly Walker[], entrants: readonly Walker[] = []) {
    const { run } = this;
    const { valuer, hot, cold, finalists } = cooling;
    const heat = (progress: number): number => hot * (cold / hot) ** progress;
    const roundMs = Math.min(LONGEST_ROUND_MS, Math.max(SHORTEST_ROUND_MS, allowance.ms / cooling.rounds));
    const finds = new Finds(FINDS_PER_COOLING + 3 * (run.podium.size - 1));
    let [walkers, waiting, extraPlaces] = [first, entrants, 0];
    for (let left = allowance.left(); left > 0.2 * roundMs; left = allowance.left()) {
      const ms = Math.min(roundMs, left);
      const [from, to] = [1 - left / allowance.ms, 1 - (left - ms) / allowance.ms];
      extraPlaces = Math.floor(extraPlaces * ENTRANT_SURVIVAL);
      if (waiting.length > 0 && heat(to) <= cooling.entry) {
        [walkers, waiting, extraPlaces] = [[...waiting, ...walkers], [], waiting.length];
      }
      const places = Math.max(finalists, first.length * (finalists / first.length) ** from) + extraPlaces;
      const jobs = Array.from({ length: run.crew.size * Math.ceil(places / run.crew.size) }, (_, rank) => ({
        walker: walkers[rank % walkers.length],
        seed: this.random.bits(),
        valuer,
        grace: cooling.grace * Math.max(0, heat(to) - heat(0.85)),
        firstTemperature: this.stake * heat(from),
        lastTemperature: this.stake * heat(to),
      }));
      const ranked = (await run.crew.run(valuer === "prizes" ? "annealPrizes" : "anneal", jobs, ms)).sort(
        (a, b) => b.score - a.score || 0,
      );
      this.learn(ranked, finds, 0.5);
      walkers = ranked.map(({ walker }) => walker);
      await run.pause();
    }
    return { walkers, finds: finds.list };
  }

  private learn(ranked: readonly AnnealReply[], finds: Finds, trust: number): void {
    for (const reply of ranked) {
      this.routesValued += reply.routesValued;
      for (const find of reply.finds) finds.add(find);
    }
    const solutions = ranked.flatMap((reply) => reply.finds.map(({ solution }) => solution));
    for (const solution of solutions.sort((a, b) => b.profit - a.profit)) this.run.offerSolution(solution);
    const [{ stake, walker }] = ranked;
    if (stake > 0) this.stake += trust * (stake - this.stake);
    this.legs = walker.route.length - 1;
  }
}
