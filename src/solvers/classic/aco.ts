// Ant System. Unlike in the paper's own code, a route's deposit grows with its profit.

import { START } from "../problem/problem.js";
import { Random } from "../../math/random.js";
import type { Problem } from "../problem/compile.js";
import type { Run } from "../run/run.js";
import { combinedScore } from "./leg-scores.js";
import type { AcoParameters } from "./parameters.js";
import { NextPortTrader, type Trek } from "./partial-voyage.js";
import { type Way, WayFinder } from "./way-home.js";

const DEFAULTS: Required<AcoParameters> = { ants: 10, alpha: 1, beta: 2, evaporation: 0.5, deposit: 100 };
const DEFAULT_ITERATIONS = 50;
/** Pheromone never falls below its first level times this, over the number of nodes, so no leg is ruled out for good. */
const FAINTEST_TRAIL = 3;

export async function aco(run: Run): Promise<void> {
  const parameters = { ...DEFAULTS, ...run.options.aco };
  const colony = new Colony(run.problem, parameters, new Random(run.seed));
  const way = await colony.ways.first(run);
  for (let iteration = 0; way && iteration < (run.iterations ?? DEFAULT_ITERATIONS); iteration++) {
    const voyages: Trek[] = [];
    for (let ant = 0; ant < parameters.ants; ant++) {
      const voyage = colony.walk(way);
      if (voyage) voyages.push(voyage);
      if (voyage && voyage.cash - run.problem.cash > run.toBeat) run.offerSolution(colony.trader.solutionOf(voyage));
      if (run.shouldStop()) return;
      if (run.isPauseDue) await run.pause();
    }
    colony.layTrails(voyages);
  }
}

class Colony {
  readonly trader: NextPortTrader;
  readonly ways: WayFinder;
  private readonly score: (from: number, to: number) => number;
  /** The pheromone on every leg, and by node and next node, what ants have added to it. */
  private baseTrail: number;
  private readonly trails = new Map<number, Map<number, number>>();
  private readonly visited: Uint8Array;
  private readonly odds: Float64Array;

  constructor(
    private readonly problem: Problem,
    private readonly parameters: Required<AcoParameters>,
    private readonly random: Random,
  ) {
    this.trader = new NextPortTrader(problem);
    this.ways = new WayFinder(problem);
    this.score = combinedScore(problem);
    this.baseTrail = parameters.deposit;
    this.visited = new Uint8Array(problem.nodeCount);
    this.odds = new Float64Array(problem.nodeCount);
  }

  /** One ant goes on while any port is in reach. Its voyage turns home at the point where that paid best. */
  walk(firstWay: Way): Trek | undefined {
    const { trader } = this;
    let best: Trek | undefined;
    this.visited.fill(0);
    for (
      let step: { trek: Trek; way: Way } | undefined = { trek: trader.start, way: firstWay };
      step;
      step = this.drawStep(step.trek, step.way)
    ) {
      this.visited[step.trek.node] = 1;
      // Required ports are left to the ant's own choices, unless they are all that is left.
      const mayTurnHome = !this.problem.required[step.way[0]] || !this.problem.legs.isMetric || step.way.length <= 2;
      const finished = mayTurnHome || !best ? trader.sailAll(step.trek, step.way) : undefined;
      if (finished && finished.cash > (best?.cash ?? -Infinity)) best = finished;
    }
    return best;
  }

  /** Evaporates, and shares out the deposit by how far each voyage's profit is above the iteration's worst. */
  layTrails(voyages: readonly Trek[]): void {
    const { evaporation, deposit } = this.parameters;
    this.baseTrail = Math.max(
      Math.min(0.5, FAINTEST_TRAIL / this.problem.nodeCount) * deposit,
      this.baseTrail * (1 - evaporation),
    );
    for (const trails of this.trails.values())
      for (const [to, trail] of trails) trails.set(to, trail * (1 - evaporation));

    const poorest = voyages.reduce((least, { cash }) => Math.min(least, cash), Infinity);
    const total = voyages.reduce((sum, { cash }) => sum + (cash - poorest) ** 2, 0);
    for (const voyage of voyages) {
      const share = total > 0 ? (voyage.cash - poorest) ** 2 / total : 1 / voyages.length;
      for (let trek = voyage; trek.before; trek = trek.before) {
        const trails = this.trails.get(trek.before.node) ?? new Map<number, number>();
        this.trails.set(trek.before.node, trails.set(trek.node, (trails.get(trek.node) ?? 0) + deposit * share));
      }
    }
  }

  /** Roulette among the unvisited ports, drawn again while the choice leaves no way home. */
  private drawStep(trek: Trek, way: Way): { trek: Trek; way: Way } | undefined {
    const { problem, odds, visited } = this;
    const isVisited = (node: number): boolean => visited[node] === 1;
    for (let total = this.weighPorts(trek); total > 0; total = odds.reduce((sum, odd) => sum + odd)) {
      let node = START;
      for (
        let draw = this.random.next() * total;
        node < problem.end && (draw >= odds[node] || odds[node] === 0);
        node++
      )
        draw -= odds[node];
      if (node === problem.end) continue;
      const onward = this.ways.after(
        node,
        trek.time + problem.legs.time(trek.node, node),
        trek.legs + 1,
        way,
        isVisited,
      );
      const next = onward && this.trader.sail(trek, node);
      if (onward && next) return { trek: next, way: onward };
      odds[node] = 0;
    }
    return undefined;
  }

  private weighPorts({ node: from, time, legs: calls }: Trek): number {
    const { odds, problem } = this;
    const { legs, end, maxTime, maxCalls } = problem;
    const { alpha, beta, deposit } = this.parameters;
    const trails = this.trails.get(from);
    let total = 0;
    for (let to = START + 1; to < end; to++) {
      const arrival = time + legs.time(from, to) + (legs.isMetric ? legs.time(to, end) : 0);
      odds[to] = 0;
      if (this.visited[to] || arrival === Infinity || arrival > maxTime || calls >= maxCalls) continue;
      const trail = (this.baseTrail + (trails?.get(to) ?? 0)) / deposit;
      const appeal = 1 / (this.score(from, to) / 2 + 1e-6);
      odds[to] = Math.min(1e300, Math.max(1e-300, trail ** alpha * appeal ** beta || 0));
      total += odds[to];
    }
    return total;
  }
}
