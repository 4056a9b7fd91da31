import { Random } from "../../math/random.js";
import { applies } from "../problem/assumptions.js";
import type { CompiledProblem } from "../problem/compiled.js";
import { ANY, endFrom } from "../problem/problem.js";
import { scoreOfSolution } from "../route/clock.js";
import { EliteRoutes, type ScoredRoute, scoredRouteOf } from "../route/elite-routes.js";
import type { Solution } from "../route/solution.js";
import { Allowance, LONGEST_ROUND_MS, turnOf } from "../run/allowance.js";
import type { Run } from "../run/run.js";
import type { Chain } from "../search/annealing/chain.js";
import { prizesOf } from "../trading/prizes.js";
import { FirstRoute } from "./first-route.js";
import { type Phase, Population } from "./population.js";
import { hasRegions } from "./regions.js";
import { INTENSIFY, type Restart, Restarts } from "./restarts.js";
import { SuccessiveHalving } from "./successive-halving.js";

const FIRST_TURN_MS = 10;
const TURN_GROWTH = 8;
const ENTRANTS = 8;
const MOST_CHAINS = 2000;
/** Where nodes have fixed prizes, moves are so cheap that this many times more chains pay. */
const PRIZE_POPULATION = 11.5;
/** Screening begins with this many times the chains that it passes on. */
const SCREENED_PER_CHAIN = 6;

/** `search`: takes ever longer turns, so that a good plan is at hand whenever the run is stopped. */
export async function search(run: Run): Promise<void> {
  const searcher = new Search(run);
  for (let ms = FIRST_TURN_MS; !run.shouldStop(); ms *= TURN_GROWTH) {
    await run.threads.startIfWorthIt();
    await searcher.work(turnOf(run, ms, TURN_GROWTH));
    // Not a proof: only that many times more routes were valued than there are.
    if (run.budget.msLeft() < 1 || (run.budget.isDefault && run.routesValued > 20 * routeCount(run.problem))) return;
  }
}

/** What a search over a side run's whole budget scores, or -Infinity without a valid plan. */
export async function shortSearch(run: Run): Promise<number> {
  await new Search(run).work(new Allowance(run, run.budget.msLeft()));
  return run.bestScore;
}

/** Multi-start population annealing over routes. `cycle` is the algorithm. */
export class Search {
  private readonly random: Random;
  private readonly firstRoute: FirstRoute;
  private readonly population: Population;
  private readonly halving: SuccessiveHalving;
  private readonly restarts: Restarts;
  private readonly screens: boolean;

  constructor(private readonly run: Run) {
    this.random = new Random(run.seed);
    this.firstRoute = new FirstRoute(run, this.random);
    this.population = new Population(run, this.random);
    this.halving = new SuccessiveHalving(run);
    this.restarts = new Restarts(run);
    const { screeningShare, neighbourPool, regionGap } = run.parameters.search;
    this.screens = screeningShare > 0 && run.problem.nodeCount > neighbourPool && hasRegions(run.problem, regionGap);
  }

  /** Constructs routes, anneals them on greedy trades, refines the winners on their linear programs, and makes their trades exact. */
  private async cycle(origin: Solution, restart: Restart, allowance: Allowance): Promise<ScoredRoute | undefined> {
    const { run, population, halving } = this;
    const { constructionShare, explorationShare, exploration } = run.parameters.search;
    const entrants = await this.construct(restart, allowance.part(constructionShare));
    const phase: Phase = { ...exploration, evaluator: "greedy", candidates: 4, penalties: restart.penalties };
    const fresh = await this.screen(origin, restart, allowance);
    const explored = await population.cool(phase, allowance.part(explorationShare), fresh, entrants);
    if (explored.candidates.length === 0) return undefined;
    const chains = explored.chains.with(0, { ...explored.chains[0], solution: explored.candidates[0].solution });
    const halvingMs = halving.shareOf(allowance.left());
    const refined = await this.refine(
      chains,
      restart,
      halving.entriesFor(halvingMs),
      new Allowance(run, allowance.left() - halvingMs),
    );
    await halving.select(interleaved(explored.candidates, refined), allowance);
    return refined[0];
  }

  /** Fresh chains. Where there are regions to choose from, they are the best of many that were annealed on their legs' gains. */
  private async screen(origin: Solution, { penalties }: Restart, allowance: Allowance): Promise<Chain[]> {
    const { screening, screeningShare, populationFactor } = this.run.parameters.search;
    if (!this.screens) return this.freshChains(origin, populationFactor, allowance);
    const many = this.freshChains(origin, SCREENED_PER_CHAIN * populationFactor, allowance);
    const phase: Phase = { ...screening, evaluator: "legs", candidates: 1, penalties };
    const { chains } = await this.population.cool(phase, allowance.part(screeningShare), many);
    return chains.slice(0, Math.ceil(many.length / SCREENED_PER_CHAIN));
  }

  /** Fixed prizes are valued exactly from the first, and leave nothing to refine. */
  private async prizeCycle(origin: Solution, allowance: Allowance): Promise<undefined> {
    const { population } = this;
    const { solution, parameters } = this.run;
    if (solution) population.calibrate(solution);
    const fresh = this.freshChains(origin, PRIZE_POPULATION * parameters.search.populationFactor, allowance);
    const phase: Phase = { ...parameters.search.orienteering, evaluator: "prizes", candidates: 1 };
    await population.cool(phase, allowance, fresh, solution ? [population.chainAt(solution)] : []);
  }

  /** One cycle, or several if the time is more than one can use. */
  async work(allowance: Allowance): Promise<void> {
    const { run, restarts, population } = this;
    const route = await this.firstRoute.find(allowance);
    if (!route || (run.solution && allowance.left() === 0)) return;
    const origin = { route, handlings: [], hauls: [], profit: 0 };
    if (!run.solution) await population.climb(origin);
    const hasPrizes =
      run.problem.nodeCount <= run.parameters.search.mostPrizeNodes && prizesOf(run.problem) !== undefined;
    const cycle = (restart: Restart, time: Allowance) =>
      hasPrizes ? this.prizeCycle(origin, time) : this.cycle(origin, restart, time);
    const cyclesLeft = (): number => restarts.fullCyclesIn(allowance.left(), hasPrizes);
    if (cyclesLeft() === 0) await cycle(INTENSIFY, allowance);
    for (let cycles = cyclesLeft(); cycles > 0; cycles = cyclesLeft())
      restarts.note(await cycle(restarts.next, allowance.part(1 / cycles)));
  }

  /** Goes on with the exact trades of the last cycle's best routes, if time ran out on them. */
  finish(allowance: Allowance): Promise<void> {
    return this.halving.resume(allowance);
  }

  /** Good routes for the population to take in, the best so far among them. */
  private async construct({ constructs, penalties }: Restart, allowance: Allowance): Promise<Chain[]> {
    const { run, population } = this;
    const best = new EliteRoutes(ENTRANTS, -Infinity);
    const add = (solution: Solution): void => best.add(scoredRouteOf(solution, scoreOfSolution(run.problem, solution)));
    const rounds = constructs ? Math.ceil(allowance.ms / LONGEST_ROUND_MS) : 0;
    const mostRounds = run.goal.isCyclic ? rounds : Math.min(rounds, run.parameters.search.constructionRounds);
    for (let round = 0; round < mostRounds && allowance.left() > 0; round++) {
      (await this.build(allowance.ms / rounds)).flat().forEach(add);
      run.offerSolution(best.list[0]?.solution);
      await run.pause();
    }
    if (run.solution && !penalties) add(run.solution);
    if (run.solution) population.calibrate(run.solution);
    return best.list.map(({ solution }) => population.chainAt(solution));
  }

  /** Neither the beam nor the pairs can aim for required ports, so they leave those to annealing. */
  private async build(ms: number): Promise<Solution[][]> {
    const { problem, solution, threads } = this.run;
    const jobs = Array.from({ length: threads.size }, (_, index) => ({
      index,
      seed: this.random.bits(),
      count: ENTRANTS,
    }));
    if (problem.isCyclic && problem.start === ANY && applies("pairScan", problem))
      return threads.run(
        "scanPairs",
        jobs.map((job) => ({ ...job, jobCount: jobs.length })),
        ms,
      );
    if (!applies("beamSearch", problem)) return [];
    const end = endFrom(problem, problem.start);
    const timeToEnd = end === ANY ? new Float64Array(0) : problem.legs.timesTo(end);
    const guide = { timeToEnd, legs: solution?.route.length ?? 0, profit: solution?.profit ?? 0 };
    return threads.run(
      "beam",
      jobs.map((job) => ({ ...job, ...guide })),
      ms,
    );
  }

  private freshChains(origin: Solution, populationFactor: number, allowance: Allowance): Chain[] {
    const { budget, solution, parameters } = this.run;
    const effortPerStop = (allowance.left() * budget.threads) / ((solution?.route.length ?? 10) + 5);
    const count = Math.min(MOST_CHAINS, Math.ceil(populationFactor * effortPerStop ** 0.6 + 1e-9));
    return Array.from({ length: count }, () =>
      this.population.chainAt(origin, this.random.next() < parameters.search.randomStartShare),
    );
  }

  /** Penalties also fall on nodes that every good route needs, so they are lifted halfway, when chains are too cool to leave their region. */
  private async refine(
    chains: readonly Chain[],
    { penalties }: Restart,
    candidates: number,
    allowance: Allowance,
  ): Promise<ScoredRoute[]> {
    const { population } = this;
    const { sharesStock, market } = this.run.problem;
    // Shared books rule out warm starts, and then more greedy trades do better than a few linear programs.
    const evaluator = sharesStock && market.books.hasAny ? "greedy" : "lp";
    const phase: Phase = { ...this.run.parameters.search.refinement, evaluator, candidates };
    if (!penalties) return (await population.cool(phase, allowance, chains)).candidates;
    const halfway = Math.sqrt(phase.hot * phase.cold);
    const diversified = await population.cool(
      { ...phase, cold: halfway, survivors: 3, candidates: 1, penalties },
      allowance.part(0.45),
      chains,
    );
    return (await population.cool({ ...phase, hot: halfway }, allowance.part(1), diversified.chains)).candidates;
  }
}

/** The first of each list, then the second of each, and so on, with no route twice. */
function interleaved(...lists: (readonly ScoredRoute[])[]): ScoredRoute[] {
  const ranked = lists.flatMap((list) => list.map((entry, rank) => ({ entry, rank }))).sort((a, b) => a.rank - b.rank);
  return ranked
    .map(({ entry }) => entry)
    .filter(({ key }, index, all) => all.findIndex((other) => other.key === key) === index);
}

/** About how many routes there are, legal or not. */
function routeCount({ nodeCount, maxCalls, maxVisits, start, end }: CompiledProblem): number {
  let total = 1;
  for (let calls = 1, orders = 1; calls <= maxCalls && total < 1e15; calls++) {
    orders *= Math.max(1, nodeCount - (maxVisits > 1 ? 1 : calls));
    total += orders;
  }
  return total * (start === ANY ? nodeCount : 1) * (end === ANY ? nodeCount : 1);
}
