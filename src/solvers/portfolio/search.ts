import { Random } from "../../math/random.js";
import type { Plan } from "../../model/plan.js";
import { applies } from "../problem/assumptions.js";
import { ANY } from "../problem/problem.js";
import { scoreOfSolution } from "../route/clock.js";
import { Elite, type ScoredRoute, scoredRouteOf } from "../route/elite-routes.js";
import { toHint } from "../route/plans.js";
import type { Solution } from "../route/solution.js";
import { Allowance, LONGEST_ROUND_MS } from "../run/allowance.js";
import type { Run } from "../run/run.js";
import type { Chain, Find } from "../search/annealing/anneal-job.js";
import { BY_GREEDY_TRADES, BY_LEG_GAINS, BY_LP, BY_REWARDS } from "../search/state/ship-state.js";
import { buildByBeam } from "./beam.js";
import { FirstRoute, freeEndsOf } from "./first-route.js";
import { type Phase, Population } from "./population.js";
import { hasRegions } from "./regions.js";
import { INTENSIFY, type Restart, Restarts } from "./restarts.js";
import { mainPhaseOf, withContracts } from "./structure.js";
import { SuccessiveHalving } from "./successive-halving.js";

/** Other cycles than those of short hauls need this share of the time: with moves alone, and with ruin and recreate. */
const CYCLE_SHARE = { moves: 0.016, rebuilds: 0.3 };
const MENDING_MS = 3;
const ENTRANTS = 8;
/** Screening passes on one chain in this many. */
const SCREENED_PER_CHAIN = 6;

/** What a search over a side run's whole budget scores, or -Infinity without a valid plan. */
export async function shortSearch(run: Run): Promise<number> {
  await new Search(run).work(new Allowance(run, run.budget.msLeft()));
  return run.bestScore;
}

/** Multi-start population annealing over one ship's routes. Its cycles are the algorithm. */
export class Search {
  private readonly random: Random;
  private readonly firstRoute: FirstRoute;
  private readonly population: Population;
  private readonly halving: SuccessiveHalving;
  private readonly restarts: Restarts;
  private readonly screens: boolean;
  private readonly main: Phase;

  constructor(private readonly run: Run) {
    this.random = new Random(run.seed);
    this.firstRoute = new FirstRoute(run, this.random);
    this.population = new Population(run, run.threads, this.random, ([solution]) => run.offerSolution(solution));
    this.halving = new SuccessiveHalving(run);
    this.restarts = new Restarts(run);
    this.main = this.phaseOf(mainPhaseOf(run.threads), 4);
    const { screeningShare, neighbourPool, regionGap } = run.parameters.search;
    this.screens = screeningShare > 0 && run.problem.nodeCount > neighbourPool && hasRegions(run.problem, regionGap);
  }

  /** Finds a first legal route, and a first plan from it. */
  async begin(allowance: Allowance): Promise<Solution | undefined> {
    const origin = await this.firstRoute.find(allowance);
    if (origin && !this.run.solution) await this.population.climb([origin], this.main);
    return origin;
  }

  /** One cycle, or several if the time is more than one can use. */
  async work(allowance: Allowance): Promise<void> {
    const { restarts, main } = this;
    const origin = await this.begin(allowance);
    if (!origin || allowance.left() === 0) return;
    const isPlain = this.hasShortHauls;
    const cycle = (restart: Restart, time: Allowance) =>
      isPlain ? this.shortHaulCycle(origin, restart, time) : this.cycle(origin, time);
    const share = isPlain ? 1 : main.rebuildShare === 0 ? CYCLE_SHARE.moves : CYCLE_SHARE.rebuilds;
    const cyclesLeft = (): number => restarts.fullCyclesIn(allowance.left(), share);
    if (cyclesLeft() === 0) await cycle(INTENSIFY, allowance);
    for (let cycles = cyclesLeft(); cycles > 0; cycles = cyclesLeft())
      restarts.note(await cycle(restarts.next, allowance.part(1 / cycles)));
  }

  /** Anneals fresh chains beside the best route. Fixed rewards are valued exactly, and trades are made exact afterwards. */
  private async cycle(origin: Solution, allowance: Allowance): Promise<undefined> {
    const { population, main, halving } = this;
    const { solution } = this.run;
    if (solution) population.calibrate([solution]);
    const fresh = population.freshChains([origin], main, allowance);
    const halvingMs = main.valuation === BY_REWARDS ? 0 : halving.shareOf(allowance.left());
    const time = new Allowance(this.run, allowance.left() - halvingMs);
    const { finds } = await population.cool(main, time, fresh, solution ? [population.chainAt([solution])] : []);
    if (halvingMs > 0) await halving.select(finds.map(scoredRouteIn), allowance);
  }

  /** Constructs routes, anneals them on greedy trades, refines the winners on their linear programs, and makes their trades exact. */
  private async shortHaulCycle(
    origin: Solution,
    restart: Restart,
    allowance: Allowance,
  ): Promise<ScoredRoute | undefined> {
    const { run, population, halving } = this;
    const { constructionShare, explorationShare } = run.parameters.search;
    const entrants = await this.construct(restart, allowance.part(constructionShare));
    const phase = { ...this.main, penalties: restart.penalties };
    const fresh = await this.screen(origin, restart, allowance);
    const explored = await population.cool(phase, allowance.part(explorationShare), fresh, entrants);
    if (explored.finds.length === 0) return undefined;
    const chains = explored.chains.with(0, { ...explored.chains[0], solutions: explored.finds[0].solutions });
    const halvingMs = halving.shareOf(allowance.left());
    const time = new Allowance(run, allowance.left() - halvingMs);
    const refined = (await this.refine(chains, restart, halving.entriesFor(halvingMs), time)).map(scoredRouteIn);
    await halving.select(interleaved(explored.finds.map(scoredRouteIn), refined), allowance);
    return refined[0];
  }

  /** Fresh chains. Where there are regions to choose from, they are the best of many that were annealed on their legs' gains. */
  private async screen(origin: Solution, { penalties }: Restart, allowance: Allowance): Promise<Chain[]> {
    const { population } = this;
    const { screening, screeningShare } = this.run.parameters.search;
    if (!this.screens) return population.freshChains([origin], this.main, allowance);
    const many = population.freshChains([origin], screening, allowance);
    const phase: Phase = { ...screening, valuation: BY_LEG_GAINS, finds: 1, penalties };
    const { chains } = await population.cool(phase, allowance.part(screeningShare), many);
    return chains.slice(0, Math.ceil(many.length / SCREENED_PER_CHAIN));
  }

  /** Where several plans are asked for, more finds are kept. */
  private phaseOf(phase: Omit<Phase, "finds">, finds: number): Phase {
    return { ...phase, finds: (phase.valuation === BY_REWARDS ? 1 : finds) + 3 * (this.run.pool.size - 1) };
  }

  get hasShortHauls(): boolean {
    return this.main.valuation === BY_GREEDY_TRADES;
  }

  /** For a route too long for a population: one chain on each thread is shaped by its legs' gains for a share of the time, and then anneals with its trades. */
  async anneal(allowance: Allowance, sketchShare: number): Promise<void> {
    const { population, run, main } = this;
    const { sketching, longRoute } = run.parameters.search;
    const origin = population.chainAt([run.solution as Solution]);
    const { chains } = await population.cool(
      { ...sketching, valuation: BY_LEG_GAINS, finds: 1 },
      allowance.part(sketchShare),
      [origin],
    );
    const sketched = await population.climb(chains[0].solutions, main);
    await population.cool({ ...main, ...longRoute }, allowance.part(1), [sketched]);
  }

  /** Refines the caller's plan, and looks for no other. */
  async polish(allowance: Allowance): Promise<void> {
    const { population, halving } = this;
    const origin = await this.begin(allowance);
    if (!origin || !this.hasShortHauls) return this.work(allowance.part(1));
    const halvingMs = halving.shareOf(allowance.left()) / 2;
    const time = new Allowance(this.run, allowance.left() - halvingMs);
    const refined = await this.refine([population.chainAt([origin])], INTENSIFY, halving.entriesFor(halvingMs), time);
    await halving.select(refined.map(scoredRouteIn), allowance);
  }

  /** Makes what it can of a plan that may break rules. */
  async mend(plan: Plan): Promise<void> {
    const { run, population, random } = this;
    const hint = toHint(run.instance, run.problem, plan, freeEndsOf(run.problem, random));
    await population.climb([hint], this.main, MENDING_MS);
  }

  /** Goes on with the exact trades of the last cycle's best routes, if time ran out on them. */
  finish(allowance: Allowance): Promise<void> {
    return this.halving.resume(allowance);
  }

  /** Good routes for the population to take in, the best so far among them. */
  private async construct({ constructs, penalties }: Restart, allowance: Allowance): Promise<Chain[]> {
    const { run, population } = this;
    const best = new Elite<ScoredRoute>(ENTRANTS, -Infinity);
    const add = (solution: Solution): void => best.add(scoredRouteOf(solution, scoreOfSolution(run.problem, solution)));
    const rounds = constructs ? Math.ceil(allowance.ms / LONGEST_ROUND_MS) : 0;
    const mostRounds = run.goal.isCyclic ? rounds : Math.min(rounds, run.parameters.search.constructionRounds);
    for (let round = 0; round < mostRounds && allowance.left() > 0; round++) {
      (await this.build(allowance.ms / rounds)).flat().forEach(add);
      run.offerSolution(best.list[0]?.solution);
      await run.pause();
    }
    if (run.solution && !penalties) add(run.solution);
    if (run.solution) population.calibrate([run.solution]);
    return best.list.map(({ solution }) => population.chainAt([solution]));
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
    return buildByBeam(threads, { ship: 0, taken: new Float64Array(0), count: ENTRANTS }, solution, this.random, ms);
  }

  /** Penalties also fall on nodes that every good route needs, so they are lifted halfway, when chains are too cool to leave their region. */
  private async refine(
    chains: readonly Chain[],
    { penalties }: Restart,
    finds: number,
    allowance: Allowance,
  ): Promise<Find[]> {
    const { population } = this;
    const { sharesStock, market } = this.run.problem;
    // Shared books rule out warm starts, and then more greedy trades do better than a few linear programs.
    const valuation = sharesStock && market.books.hasAny ? BY_GREEDY_TRADES : BY_LP;
    const { refinement } = this.run.parameters.search;
    const phase = this.phaseOf(withContracts(this.run.problem, { ...refinement, valuation }), finds);
    if (!penalties) return (await population.cool(phase, allowance, chains)).finds;
    const halfway = Math.sqrt(phase.hot * phase.cold);
    const diversifying = { ...phase, cold: halfway, survivors: 3, finds: 1, penalties };
    const diversified = await population.cool(diversifying, allowance.part(0.45), chains);
    return (await population.cool({ ...phase, hot: halfway }, allowance.part(1), diversified.chains)).finds;
  }
}

function scoredRouteIn({ key, value, solutions }: Find): ScoredRoute {
  return { key, value, solution: solutions[0] };
}

/** The first of each list, then the second of each, and so on, with no route twice. */
function interleaved(...lists: (readonly ScoredRoute[])[]): ScoredRoute[] {
  const ranked = lists.flatMap((list) => list.map((entry, rank) => ({ entry, rank }))).sort((a, b) => a.rank - b.rank);
  return ranked
    .map(({ entry }) => entry)
    .filter(({ key }, index, all) => all.findIndex((other) => other.key === key) === index);
}
