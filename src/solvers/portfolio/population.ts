import type { Random } from "../../math/random.js";
import type { Cooling } from "../interface/parameters.js";
import { routeCost } from "../problem/problem.js";
import { isTimed, routeTime } from "../route/clock.js";
import { Elite } from "../route/elite-routes.js";
import type { Solution } from "../route/solution.js";
import { type Allowance, LONGEST_ROUND_MS } from "../run/allowance.js";
import type { BaseRun } from "../run/base-run.js";
import type { AnnealJob, Chain, Find, Method } from "../search/annealing/anneal-job.js";
import { BY_GREEDY_TRADES, BY_LEG_GAINS, BY_LP, BY_MARGINAL_PRICES, BY_REWARDS } from "../search/state/ship-state.js";
import type { ThreadPool } from "../threads/thread-pool.js";
import { withPrizeHauls } from "../trading/prizes.js";

/** Overtime starts this much dearer than the average earnings per unit of time. */
const TIME_MARKUP = 2;
/** Of the places added for entrants, this share is left after each round. */
const ENTRANT_SURVIVAL = 0.8;
const SHORTEST_ROUND_MS = 0.5;
const LOSS_SAMPLES = 256;
/** With fixed prizes, the time limit is stretched by this share for each unit of temperature. */
const SLACK_PER_DEGREE = 0.4;
const ON_TIME_SHARE = { exact: 0.2, rough: 0.55 };
const MOST_CHAINS = 2000;
const NO_PENALTIES = new Float64Array(0);
/** By valuation: the rounds between which chains are dropped. */
const ROUNDS = { [BY_REWARDS]: 20, [BY_LEG_GAINS]: 4, [BY_GREEDY_TRADES]: 10, [BY_MARGINAL_PRICES]: 10, [BY_LP]: 8 };

export interface Phase extends Cooling {
  readonly valuation: number;
  /** How many of the best finds to return. */
  readonly finds: number;
  readonly penalties?: Float64Array;
}

type Round = Pick<AnnealJob, "method" | "timeSlack" | "firstTemperature" | "lastTemperature">;

/** Population annealing: many chains cool side by side, and the worse ones are dropped, so that time goes to the best regions. */
export class Population {
  private legTurnover = 1;
  /** The latest samples of what ruin and recreate loses. */
  private losses: number[] = [];
  /** The legs of all ships' routes, where a contract's step counts as one if those are more. */
  legs = 10;

  /** `offer` gets each round's finds, the best first. */
  constructor(
    private readonly run: BaseRun,
    private readonly threads: ThreadPool,
    private readonly random: Random,
    private readonly offer: (solutions: readonly Solution[]) => void,
  ) {}

  /** Takes the scale of temperatures and penalties from good routes. */
  calibrate(solutions: readonly Solution[]): void {
    const sailed = solutions.flatMap((solution, ship) => {
      const { route, handlings, profit } = solution;
      const cost = route[0] === route[1] ? 0 : routeCost(this.threads.ships[ship], route);
      return cost < Infinity && profit > -Infinity
        ? { cost, profit, legs: Math.max(route.length - 1, handlings.length) }
        : [];
    });
    const [cost, profit, legs] = (["cost", "profit", "legs"] as const).map((term) =>
      sailed.reduce((sum, ship) => sum + ship[term], 0),
    );
    this.legs = legs || this.legs;
    this.legTurnover = Math.max(profit + cost, cost) / legs || this.legTurnover;
  }

  chainAt(solutions: readonly Solution[], needsRandomStart = false): Chain {
    const { legTurnover, legs } = this;
    const horizon = this.threads.ships.reduce((sum, { maxTime }) => sum + maxTime, 0);
    const timePenalty = Math.min(1e90, (TIME_MARKUP * legTurnover * legs) / horizon);
    return {
      solutions,
      needsRandomStart,
      timePenalty,
      debtPenalty: 4,
      filterLevel: legTurnover,
      fitness: 0,
      isLegal: false,
    };
  }

  /** As many chains as pay in this time, some of which begin at random places. */
  freshChains(origin: readonly Solution[], { population }: Cooling, allowance: Allowance): Chain[] {
    const effortPerLeg = (allowance.left() * this.run.budget.threads) / (this.legs + 6);
    const count = Math.min(MOST_CHAINS, Math.ceil(population * effortPerLeg ** 0.6 + 1e-9));
    const { randomStartShare } = this.threads.parameters.search;
    return Array.from({ length: count }, () => this.chainAt(origin, this.random.next() < randomStartShare));
  }

  /** A short hill climb that is never late, for a first plan and a first scale. */
  async climb(origin: readonly Solution[], phase: Phase, ms = SHORTEST_ROUND_MS): Promise<Chain> {
    const chain = { ...this.chainAt(origin), timePenalty: 1e90, filterLevel: 1e50 };
    const round = { method: this.methodOf(phase), firstTemperature: 1e-9, lastTemperature: 1e-9, timeSlack: 0 };
    const [climber] = await this.anneal([chain], round, new Elite(1, -Infinity), ms);
    this.calibrate(climber.solutions);
    return this.chainAt(climber.solutions);
  }

  /** Anneals routes until they keep every rule but that of cash, whatever they earn. `heat` is in average legs' times. */
  legalise(starts: readonly (readonly Solution[])[], heat: number, ms: number): Promise<Chain[]> {
    const [ship, { route }] = [this.threads.ships[0], starts[0][0]];
    const legTime = Math.min(ship.maxTime, routeTime(ship, route) || Infinity, 1e9) / route.length;
    const [timePenalty, temperature] = [1e60, 1e60 * heat * legTime + 1e-9];
    const method = {
      valuation: BY_REWARDS,
      rebuildShare: 0.5,
      onTimeShare: 1,
      seeksLegal: true,
      penalties: NO_PENALTIES,
    };
    const chains = starts.map((solutions) => ({ ...this.chainAt(solutions), timePenalty }));
    const round = { method, firstTemperature: temperature, lastTemperature: temperature, timeSlack: 0 };
    return this.anneal(chains, round, new Elite(1, Infinity), ms);
  }

  /** Returns the last chains, best first, and the best finds. The entrants join once it is cool enough. */
  async cool(phase: Phase, allowance: Allowance, first: readonly Chain[], entrants: readonly Chain[] = []) {
    const { run, threads } = this;
    const { valuation, hot, cold, survivors, rebuildShare } = phase;
    const { entryTemperature } = threads.parameters.search;
    const temperatureAt = (progress: number): number => hot * (cold / hot) ** progress;
    const roundMs = Math.min(LONGEST_ROUND_MS, Math.max(SHORTEST_ROUND_MS, allowance.ms / ROUNDS[valuation]));
    // Legs' gains are no profit, so they make no finds.
    const finds = new Elite<Find>(phase.finds, valuation === BY_LEG_GAINS ? Infinity : -Infinity);
    const method = this.methodOf(phase);
    const slackPerDegree =
      valuation === BY_REWARDS && rebuildShare < 0.5 && !isTimed(threads.ships[0]) ? SLACK_PER_DEGREE : 0;
    let [chains, waiting, extraPlaces] = [first, entrants, 0];
    for (let left = allowance.left(); left > 0.2 * roundMs; left = allowance.left()) {
      const ms = Math.min(roundMs, left);
      const [from, to] = [1 - left / allowance.ms, 1 - (left - ms) / allowance.ms];
      extraPlaces = Math.floor(extraPlaces * ENTRANT_SURVIVAL);
      if (
        waiting.length > 0 &&
        temperatureAt(to) <= (valuation === BY_GREEDY_TRADES ? entryTemperature * hot : temperatureAt(0.6))
      )
        [chains, waiting, extraPlaces] = [[...waiting, ...chains], [], waiting.length];
      const places = Math.max(survivors, first.length * (survivors / first.length) ** from) + extraPlaces;
      const count = threads.size * Math.ceil(places / threads.size);
      const starters = Array.from({ length: count }, (_, rank) => chains[rank % chains.length]);
      const scale = rebuildShare >= 0.5 ? this.typicalLoss : this.legTurnover;
      const round = {
        method,
        timeSlack: slackPerDegree * Math.max(0, temperatureAt(to) - temperatureAt(0.85)),
        firstTemperature: scale * temperatureAt(from),
        lastTemperature: scale * temperatureAt(to),
      };
      chains = await this.anneal(starters, round, finds, ms);
      const before = this.legTurnover;
      this.calibrate(chains[0].solutions);
      this.legTurnover = (this.legTurnover + before) / 2;
      await run.pause();
    }
    return { chains, finds: finds.list };
  }

  /** The lower quartile, since the larger losses are of changes that went wrong. Until there is one, chains only climb. */
  private get typicalLoss(): number {
    return this.losses.toSorted((a, b) => a - b)[this.losses.length >> 2] ?? 1e-9;
  }

  /** With exact values a chain does best mostly a little late: a late route is one removal from a good one, and an early one has wasted its time. */
  private methodOf({ valuation, rebuildShare, penalties = NO_PENALTIES }: Phase): Method {
    const onTimeShare = valuation === BY_REWARDS && rebuildShare < 0.5 ? ON_TIME_SHARE.exact : ON_TIME_SHARE.rough;
    return { valuation, rebuildShare, onTimeShare, seeksLegal: false, penalties };
  }

  /** One round, shared among the threads. Returns the chains, best first. */
  private async anneal(chains: readonly Chain[], round: Round, finds: Elite<Find>, ms: number): Promise<Chain[]> {
    const { run, threads } = this;
    const jobCount = Math.min(threads.size, chains.length);
    const jobs = Array.from({ length: jobCount }, (_, job) => ({
      ...round,
      seed: this.random.bits(),
      findCount: finds.size,
      threshold: finds.threshold,
      chains: chains.filter((_, index) => index % jobCount === job),
    }));
    const replies = await threads.run("anneal", jobs, ms);
    for (const { routesValued, statistics } of replies) {
      run.routesValued += routesValued;
      for (const [at, count] of statistics.entries()) run.operatorCounts[at] += count;
    }
    this.losses = [...this.losses, ...replies.flatMap(({ losses }) => [...losses].filter((loss) => loss > 0))].slice(
      -LOSS_SAMPLES,
    );
    const hasPrizes = round.method.valuation === BY_REWARDS && threads.ships[0].contracts.count === 0;
    for (const find of replies.flatMap((reply) => reply.finds).sort((a, b) => b.value - a.value)) {
      if (!finds.wants(find.key, find.value)) continue;
      finds.add(find);
      this.offer(hasPrizes ? withPrizeHauls(threads.ships, find.solutions) : find.solutions);
    }
    return replies.flatMap((reply) => reply.chains).sort((a, b) => b.fitness - a.fitness || 0);
  }
}
