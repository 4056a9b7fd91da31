import { type Find, Finds, findOf } from "./candidates.js";
import type { Walker } from "./annealing/chain.js";
import type { Solution } from "../problem/solution.js";
import { Random } from "../../math/random.js";
import { prizesOf } from "../problem/prizes.js";
import type { Problem } from "../problem/compile.js";
import { timesToEnd } from "../../math/shortest-paths.js";
import { Allowance, LONGEST_ROUND_MS, turnOf } from "../run/allowance.js";
import type { Run } from "../run/run.js";
import { COLLECTING, EXPLORING, REFINING, SETTLING, STRAYING } from "./coolings.js";
import { Finals } from "./successive-halving.js";
import { Origin } from "./construction/first-route.js";
import { Population } from "./annealing/population.js";
import { type Course, HOMING, Rotation } from "./restarts.js";

const FIRST_TURN_MS = 10;
const TURN_GROWTH = 8;

/** Each phase's share of the time that the phases before it left. */
const BEAM_SHARE = 0.2;
const EXPLORING_SHARE = 0.48;
const STRAYING_SHARE = 0.45;
const MOST_BEAM_ROUNDS = 3;
const ENTRANTS = 8;
/** How many fresh walkers a cycle begins with, for its effort. */
const CROWDING = 2;
const PRIZE_CROWDING = 16;
const MOST_WALKERS = 2000;
/** The prize annealer keeps a table of all legs. */
const MOST_PRIZE_NODES = 1500;

/** Takes ever longer turns, so that a good plan is at hand whenever the run is stopped. */
export async function search(run: Run): Promise<void> {
  const searcher = new Searcher(run);
  for (let ms = FIRST_TURN_MS; !run.shouldStop(); ms *= TURN_GROWTH) {
    await run.threads.startIfWorthIt();
    await searcher.work(turnOf(run, ms, TURN_GROWTH));
    if (run.budget.msLeft() < 1 || (run.budget.isDefault && searcher.hasTriedEverything())) return;
  }
}

/** What a search over a side run's whole budget earns, or -Infinity without a valid plan. */
export async function shortSearch(run: Run): Promise<number> {
  await new Searcher(run).work(new Allowance(run, run.budget.msLeft()));
  return run.bestProfit;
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
    this.finals = new Finals(run);
    this.rotation = new Rotation(run);
  }

  /** Not a proof: only that many times more routes were valued than there are. */
  hasTriedEverything(): boolean {
    return this.run.routesValued > 20 * routeCount(this.run.problem);
  }

  /** One cycle, or several if the time is more than one can use. */
  async work(allowance: Allowance): Promise<void> {
    const { run, rotation, population } = this;
    const route = await this.origin.find(allowance);
    if (!route || (run.solution && allowance.left() === 0)) return;
    const origin = { route, hauls: [], profit: 0 };
    if (!run.solution) await population.climb(origin);
    const hasPrizes = run.problem.nodeCount <= MOST_PRIZE_NODES && prizesOf(run.problem) !== undefined;
    const cycle = (course: Course, time: Allowance) =>
      hasPrizes ? this.collect(origin, time) : this.cycle(origin, course, time);
    const ripeCyclesLeft = (): number => rotation.ripeCyclesIn(allowance.left(), hasPrizes);

    if (ripeCyclesLeft() === 0) await cycle(HOMING, allowance);
    for (let cycles = ripeCyclesLeft(); cycles > 0; cycles = ripeCyclesLeft()) {
      rotation.note(await cycle(rotation.course, allowance.part(1 / cycles)));
    }
  }

  /** Goes on with the exact trades of the last cycle's best routes, if time ran out on them. */
  finish(allowance: Allowance): Promise<void> {
    return this.finals.resume(allowance);
  }

  /** Fixed prizes are valued exactly from the first, and leave nothing to refine. */
  private async collect(origin: Solution, allowance: Allowance): Promise<undefined> {
    const { population } = this;
    const { solution } = this.run;
    if (solution) population.calibrate(solution);
    const fresh = this.freshWalkers(origin, PRIZE_CROWDING, allowance);
    await population.cool(COLLECTING, allowance, fresh, solution ? [population.walkerAt(solution)] : []);
  }

  /** Returns the route with the best linear program. */
  private async cycle(origin: Solution, course: Course, allowance: Allowance): Promise<Find | undefined> {
    const { run, population, finals } = this;
    const { handicaps } = course;
    const built = new Finds(ENTRANTS, -Infinity);
    if (course.usesBeam) await this.build(built, allowance.part(BEAM_SHARE));
    if (run.solution && !handicaps) built.add(findOf(run.solution, run.solution.profit));
    if (run.solution) population.calibrate(run.solution);

    const fresh = this.freshWalkers(origin, CROWDING, allowance);
    const entrants = built.list.map(({ solution }) => population.walkerAt(solution));
    const explored = await population.cool(
      { ...EXPLORING, handicaps },
      allowance.part(EXPLORING_SHARE),
      fresh,
      entrants,
    );
    if (explored.finds.length === 0) return undefined;

    const [leader, ...others] = explored.walkers;
    const finalsMs = finals.shareOf(allowance.left());
    const refined = await this.refine(
      [{ ...leader, solution: explored.finds[0].solution }, ...others],
      course,
      finals.entriesFor(finalsMs),
      new Allowance(run, allowance.left() - finalsMs),
    );
    await finals.hold(interleaved(explored.finds, refined), allowance);
    return refined[0];
  }

  /** The beam cannot aim for required ports, so it leaves those to annealing. */
  private async build(built: Finds, allowance: Allowance): Promise<void> {
    const { run } = this;
    const rounds = run.problem.requiredCount > 0 ? 0 : Math.ceil(allowance.ms / LONGEST_ROUND_MS);
    for (let round = 0; round < Math.min(rounds, MOST_BEAM_ROUNDS) && allowance.left() > 0; round++) {
      this.timeToEnd ??= timesToEnd(run.problem);
      const job = {
        timeToEnd: this.timeToEnd,
        legs: run.solution?.route.length ?? 0,
        profit: run.solution?.profit ?? 0,
        count: ENTRANTS,
      };
      const jobs = Array.from({ length: run.threads.size }, () => ({ ...job, seed: this.random.bits() }));
      for (const solution of (await run.threads.run("beam", jobs, allowance.ms / rounds)).flat())
        built.add(findOf(solution, solution.profit));
      run.offerSolution(built.list[0]?.solution);
      await run.pause();
    }
  }

  private freshWalkers(origin: Solution, crowding: number, allowance: Allowance): Walker[] {
    const { budget, solution } = this.run;
    const effortPerStop = (allowance.left() * budget.threads) / ((solution?.route.length ?? 10) + 5);
    const count = Math.min(MOST_WALKERS, Math.ceil(crowding * effortPerStop ** 0.6 + 1e-9));
    return Array.from({ length: count }, () => this.population.walkerAt(origin));
  }

  /** Handicaps also fall on nodes that every good route needs, so they are lifted halfway. */
  private async refine(
    walkers: readonly Walker[],
    { handicaps }: Course,
    finds: number,
    allowance: Allowance,
  ): Promise<Find[]> {
    const { population } = this;
    if (!handicaps) return (await population.cool({ ...REFINING, finds }, allowance, walkers)).finds;
    const strayed = await population.cool({ ...STRAYING, handicaps }, allowance.part(STRAYING_SHARE), walkers);
    return (await population.cool({ ...SETTLING, finds }, allowance.part(1), strayed.walkers)).finds;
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
