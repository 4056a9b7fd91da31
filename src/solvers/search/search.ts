import { Random } from "../../kernel/random.js";
import { type Find, Finds, findOf } from "../../kernel/search/finds.js";
import type { Walker } from "../../kernel/search/walker.js";
import type { Solution } from "../../kernel/solution.js";
import { prizesOf } from "../../model/prizes.js";
import type { Problem } from "../../model/problem.js";
import { timesToEnd } from "../../model/shortest-paths.js";
import { Allowance, LONGEST_ROUND_MS, turnOf } from "../allowance.js";
import type { Run } from "../run.js";
import { Finals } from "./finals.js";
import { Origin } from "./origin.js";
import { type Cooling, Population } from "./population.js";
import { Rotation } from "./rotation.js";

const FIRST_CYCLE_MS = 10;
const CYCLE_GROWTH = 8;

/** Each phase's share of the time that the phases before it left. Polishing gets the rest. */
const BEAM_SHARE = 0.25;
const UNITS_SHARE = 0.3;
const MOST_BEAM_ROUNDS = 3;
const ENTRANTS = 6;
const CROWDING = 2;
const PRIZE_CROWDING = 4;
const MOST_WALKERS = 2000;

const STRAY_SHARE = 0.45;
const SETTLE_HOT = 0.08;
const XHOT = 0.4;
const XCOLD = 0.04;
const XENTRY = 0.4;
const XROUNDS = 12;
const XFIN = 5;
const XFINDS = 4;
const RFIN = 1;
const PHOT = 2.5;
const PCOLD = 0.06;
const PENTRY = 0.1;
const PROUNDS = 20;
const PFIN = 3;
const PGRACE = 0.4;
const RHOT = 0.25;
const RCOLD = 0.03;
const RROUNDS = 8;
const EXPLORING: Cooling = {
  valuer: "units",
  hot: XHOT,
  cold: XCOLD,
  entry: XENTRY,
  rounds: XROUNDS,
  finalists: XFIN,
  finds: XFINDS,
  grace: 0,
};
const COLLECTING: Cooling = {
  valuer: "prizes",
  hot: PHOT,
  cold: PCOLD,
  entry: PENTRY,
  rounds: PROUNDS,
  finalists: PFIN,
  finds: 1,
  grace: PGRACE,
};
/** The prize annealer keeps a table of all legs. */
const MOST_PRIZE_NODES = 1500;
const REFINING: Omit<Cooling, "finds"> = {
  valuer: "lp",
  hot: RHOT,
  cold: RCOLD,
  entry: 0,
  rounds: RROUNDS,
  finalists: RFIN,
  grace: 0,
};

const STRAYING: Cooling = { ...REFINING, cold: SETTLE_HOT, finalists: 3, finds: 1 };
const SETTLING = { ...REFINING, hot: SETTLE_HOT };

/** Runs ever longer cycles, so that a good plan is at hand whenever the run is stopped. */
export async function search(run: Run): Promise<void> {
  const searcher = new Searcher(run);
  for (let ms = FIRST_CYCLE_MS; !run.shouldStop(); ms *= CYCLE_GROWTH) {
    await run.crew.hireIfWorthIt();
    await searcher.work(turnOf(run, ms, CYCLE_GROWTH));
    if (run.budget.msLeft() < 1 || (run.budget.isDefault && searcher.hasTriedEverything())) return;
  }
}

/**
 * A cycle of the search has four phases. A beam builds routes all over the map. A population anneals them, and fresh
 * routes, on whole-unit trades. The winners are refined on the linear program, and their trades are then made exact.
 */
export class Searcher {
  private readonly random: Random;
  private readonly origin: Origin;
  private readonly population: Population;
  private readonly finals: Finals;
  private readonly rotation: Rotation;
  private timeToEnd: Float64Array | undefined;

  constructor(private readonly run: Run) {
    this.random = new Random(run.seed);
    this.origin = new Origin(run, this.random);
    this.population = new Population(run, this.random);
    this.rotation = new Rotation(run);
    this.finals = new Finals(run);
  }

  get routesValued(): number {
    return this.population.routesValued;
  }

  /** Not a proof: only that many times more routes were valued than there are. */
  hasTriedEverything(): boolean {
    return this.routesValued > 20 * routeCount(this.run.problem);
  }

  /** One cycle, or several if the time is more than one can use. */
  async work(allowance: Allowance): Promise<void> {
    const { rotation } = this;
    let ripeCycles = rotation.ripeCyclesIn(allowance.left());
    if (ripeCycles === 0) await this.cycle(allowance, false);
    for (; ripeCycles > 0; ripeCycles = rotation.ripeCyclesIn(allowance.left())) {
      rotation.note(await this.cycle(allowance.part(1 / ripeCycles), rotation.isStraying));
    }
  }

  /** Returns the route with the best linear program. */
  private async cycle(allowance: Allowance, strays: boolean): Promise<Find | undefined> {
    const { run, population } = this;
    const route = await this.origin.find(allowance);
    if (!route || (run.solution && allowance.left() === 0)) return;
    const origin = { route, hauls: [], profit: 0 };
    if (!run.solution) await population.climb(origin);
    // Fixed prizes are valued exactly from the first, and leave nothing to refine.
    const hasPrizes = prizesOf(run.problem) !== undefined && run.problem.nodeCount <= MOST_PRIZE_NODES;
    const built = await this.build(allowance.part(hasPrizes ? 0 : BEAM_SHARE), strays);
    if (run.solution) population.calibrate(run.solution);

    const effortPerStop = (allowance.left() * run.budget.threads) / ((run.solution?.route.length ?? 10) + 5);
    const count = Math.min(
      MOST_WALKERS,
      Math.ceil((hasPrizes ? PRIZE_CROWDING : CROWDING) * effortPerStop ** 0.6 + 1e-9),
    );
    const fresh = Array.from({ length: count }, () => population.walkerAt(origin));
    const entrants = built.map((solution) => population.walkerAt(solution));
    if (hasPrizes) return void (await population.cool(COLLECTING, allowance, fresh, entrants));

    const handicaps = strays ? this.rotation.handicaps : undefined;
    const explored = await population.cool({ ...EXPLORING, handicaps }, allowance.part(UNITS_SHARE), fresh, entrants);
    if (explored.finds.length === 0) return;
    const finalsMs = this.finals.shareOf(allowance.left());
    const finds = this.finals.entriesFor(finalsMs);
    const refining = new Allowance(run, allowance.left() - finalsMs);
    let walkers: readonly Walker[] = [
      { ...explored.walkers[0], solution: explored.finds[0].solution },
      ...explored.walkers.slice(1),
    ];
    // Handicaps also fall on nodes that every good route needs, so they are lifted once the walkers are too cool to leave.
    if (strays)
      walkers = (await population.cool({ ...STRAYING, handicaps }, refining.part(STRAY_SHARE), walkers)).walkers;
    const refined = await population.cool({ ...(strays ? SETTLING : REFINING), finds }, refining.part(1), walkers);
    await this.finals.hold(interleaved(explored.finds, refined.finds), allowance);
    return refined.finds[0];
  }

  /** The beam's best routes and the best so far. The beam cannot aim for required ports, so it leaves those to annealing. */
  private async build(allowance: Allowance, strays: boolean): Promise<Solution[]> {
    const { run } = this;
    const built = new Finds(ENTRANTS, -Infinity);
    const rounds = run.problem.requiredCount > 0 ? 0 : Math.ceil(allowance.ms / LONGEST_ROUND_MS);
    for (let round = 0; round < Math.min(rounds, MOST_BEAM_ROUNDS) && allowance.left() > 0; round++) {
      this.timeToEnd ??= timesToEnd(run.problem);
      const job = {
        timeToEnd: this.timeToEnd,
        legs: run.solution?.route.length ?? 0,
        profit: run.solution?.profit ?? 0,
        count: ENTRANTS,
      };
      const jobs = Array.from({ length: run.crew.size }, () => ({ ...job, seed: this.random.bits() }));
      for (const solution of (await run.crew.run("beam", jobs, allowance.ms / rounds)).flat())
        built.add(findOf(solution, solution.profit));
      run.offerSolution(built.list[0]?.solution);
      await run.pause();
    }
    if (run.solution && !strays) built.add(findOf(run.solution, run.solution.profit));
    return built.list.map(({ solution }) => solution);
  }
}

/** The first of each list, then the second of each, and so on, with no route twice. */
function interleaved(...lists: (readonly Find[])[]): Find[] {
  const ranked = lists.flatMap((list) => list.map((find, rank) => ({ find, rank }))).sort((a, b) => a.rank - b.rank);
  return ranked
    .map(({ find }) => find)
    .filter(({ key }, index, all) => all.findIndex((find) => find.key === key) === index);
}

/** How many routes there are, legal or not. */
function routeCount({ end, maxCalls }: Problem): number {
  let total = 1;
  for (let calls = 1, orders = 1; calls <= maxCalls; calls++) {
    orders *= end - calls;
    total += orders;
  }
  return total;
}

/** What one cycle over a side run's whole budget earns, or -Infinity without a valid plan. */
export async function profitInBrief(run: Run): Promise<number> {
  await new Searcher(run).work(new Allowance(run, run.budget.msLeft()));
  return run.bestProfit;
}
