// Kernel file: it keeps to the dialect in docs/architecture.md.
import { toInt } from "../../../math/numbers.js";
import type { Int } from "../../../math/primitives.js";
import { Random } from "../../../math/random.js";
import { scoreDivisor } from "../../problem/objective.js";
import type { Problem } from "../../problem/problem.js";
import { isInTime, routeTime } from "../../route/clock.js";
import { Elite, type ScoredRoute, scoredRouteOf } from "../../route/elite-routes.js";
import { Route } from "../../route/route.js";
import { crossSolutions, type Solution } from "../../route/solution.js";
import type { Host } from "../../runtime/host.js";
import type { Message } from "../../runtime/message.js";
import type { Task } from "../../runtime/task.js";
import { GreedyLoader } from "../../trading/greedy-loader.js";
import { HaulList } from "../../trading/haul-list.js";
import { LoadPlan } from "../../trading/load-plan.js";
import type { SearchSpace } from "../space/search-space.js";

const ITERATIONS_PER_PAIR = 0.1;

export interface PairScanJob {
  readonly seed: number;
  /** The job looks at the nodes whose rank has a remainder by `jobCount` of `index`, and returns `count` loops. */
  readonly index: Int;
  readonly jobCount: Int;
  readonly count: Int;
}

export function crossPairScanJob(wire: Message, job: PairScanJob): PairScanJob {
  const { seed, index, jobCount, count } = job;
  return { seed: wire.float(seed), index: wire.int(index), jobCount: wire.int(jobCount), count: wire.int(count) };
}

/** Finds the best loops of two stops, node by node from the most promising, each with its pool of neighbours. Each job goes on from the last. */
export class PairScan implements Task {
  private readonly random: Random;
  private readonly route: Route;
  private readonly plan: LoadPlan;
  private readonly loader: GreedyLoader;
  private best: Elite<ScoredRoute> | null = null;
  private readonly sellers: Seller[];
  private scanned: Int = 0;

  constructor(
    private readonly host: Host,
    private readonly space: SearchSpace,
  ) {
    const random = new Random(0);
    const route = new Route(space.problem);
    const plan = new LoadPlan(space.problem, route);
    this.sellers = rankedSellers(space.problem);
    this.random = random;
    this.route = route;
    this.plan = plan;
    this.loader = new GreedyLoader(plan, random);
  }

  work(wire: Message, reply: Message): void {
    const { host } = this;
    const { problem } = this.space;
    const job = wire.read<PairScanJob>(crossPairScanJob);
    const { index, jobCount } = job;
    this.random.reseed(job.seed);
    if (!this.best) this.best = new Elite<ScoredRoute>(job.count, 0);
    const best = this.best as Elite<ScoredRoute>;
    for (let progress: number = 0; progress < 1 && this.scanned * jobCount + index < problem.nodeCount; )
      progress = host.progress(
        ITERATIONS_PER_PAIR * this.scan(this.sellers[this.scanned++ * jobCount + index].node, best),
      );
    const solutions: Solution[] = [];
    for (let rank = 0; rank < best.list.length; rank++) solutions.push(best.list[rank].solution);
    crossSolutions(reply, solutions);
  }

  /** One of a loop's two legs earns half of its profit, so the way back is valued only after a good way out. */
  private scan(node: Int, best: Elite<ScoredRoute>): Int {
    const { problem, links, successors } = this.space;
    const pool = successors.pool(node);
    for (let rank = 0; rank < pool.length; rank++) {
      const other = pool[rank];
      const route = node < other ? [node, other, node] : [other, node, other];
      const out = links.gain(node, other);
      const divisor = scoreDivisor(problem.objective, routeTime(problem, route));
      if (2 * out <= best.threshold * divisor || out + links.gain(other, node) <= best.threshold * divisor) continue;
      this.loader.complete(this.route.assign(route), new HaulList());
      if (isInTime(problem, route) && this.plan.isFeasible())
        best.add(scoredRouteOf(this.plan.toSolution(), this.plan.profit / divisor));
    }
    return pool.length;
  }
}

interface Seller {
  readonly node: Int;
  readonly estimatedRate: number;
}

/** By what a node's best ask would earn at the best bid anywhere, for the time of a stay there and an average one. */
function rankedSellers(problem: Problem): Seller[] {
  const { nodeCount, stay } = problem;
  const { firstBid, firstAsk, good, price, stock, goodCount } = problem.market;
  const highestBid = new Float64Array(goodCount);
  let usualStay: number = 1e-100;
  for (let node = 0; node < nodeCount; node++) {
    usualStay += stay[node] / nodeCount;
    for (let bid = firstBid[node]; bid < firstAsk[node]; bid++)
      highestBid[good[bid]] = Math.max(highestBid[good[bid]], price[bid]);
  }
  const sellers: Seller[] = [];
  for (let node = 0; node < nodeCount; node++) {
    let gain: number = 0;
    for (let ask = firstAsk[node]; ask < firstBid[node + 1]; ask++)
      gain = Math.max(gain, stock[ask] * (highestBid[good[ask]] - price[ask]));
    sellers.push({ node, estimatedRate: Math.min(1e100, gain) / (stay[node] + usualStay) });
  }
  return sellers.sort((one: Seller, other: Seller): Int => toInt(Math.sign(other.estimatedRate - one.estimatedRate)));
}
