// Ant System. Unlike in the paper's own code, a route's deposit grows with its profit.
import { Random } from "../../../math/random.js";
import type { AcoParameters } from "../../interface/classic-parameters.js";
import type { CompiledProblem } from "../../problem/compiled.js";
import { ANY } from "../../problem/problem.js";
import type { Run } from "../../run/run.js";
import { type LegScore, legScore } from "./leg-scores.js";
import { NextPortTrader, type ValuedRoute } from "./next-port-trader.js";
import { type PartialVoyage, VoyageBuilder } from "./partial-voyage.js";

const DEFAULTS: Required<AcoParameters> = { ants: 10, alpha: 1, beta: 2, evaporation: 0.5, deposit: 100 };
const DEFAULT_ITERATIONS = 50;
/** Pheromone never falls below its first level times this, over the number of nodes, so no leg is ruled out for good. */
const FAINTEST_TRAIL = 3;
/** What ants have added to a leg is dropped once it is this share of what every leg has. */
const FORGOTTEN_SHARE = 1e-4;

export async function aco(run: Run): Promise<void> {
  const parameters = { ...DEFAULTS, ...run.options.aco };
  const builder = new VoyageBuilder(run, "aco");
  const unbegun = await builder.begin();
  if (!unbegun) return;
  const colony = new Colony(run.problem, builder, parameters, new Random(run.seed));
  for (let iteration = 0; iteration < (run.iterations ?? DEFAULT_ITERATIONS); iteration++) {
    const voyages: ValuedRoute[] = [];
    for (let ant = 0; ant < parameters.ants; ant++) {
      const voyage = colony.walk(unbegun);
      if (voyage) voyages.push(voyage);
      if (voyage && voyage.profit > run.toBeat) run.offerSolution(colony.trader.solutionOf(voyage));
      if (run.shouldStop()) return;
      if (run.isPauseDue) await run.pause();
    }
    colony.layTrails(voyages);
  }
}

/** A plain loop, since `reduce` on a typed array is several times slower. */
function sumOf(values: Float64Array): number {
  let sum = 0;
  for (let at = 0; at < values.length; at++) sum += values[at];
  return sum;
}

class Colony {
  readonly trader: NextPortTrader;
  private readonly score: LegScore;
  /** The pheromone on every leg, and by node and next node, what ants have added to it. */
  private baseTrail: number;
  private readonly trails = new Map<number, Map<number, number>>();
  private readonly visited: Uint8Array;
  private readonly odds: Float64Array;

  constructor(
    private readonly problem: CompiledProblem,
    private readonly builder: VoyageBuilder,
    private readonly parameters: Required<AcoParameters>,
    private readonly random: Random,
  ) {
    this.trader = new NextPortTrader(problem);
    this.score = legScore(problem, "combined");
    this.baseTrail = parameters.deposit;
    this.visited = new Uint8Array(problem.nodeCount);
    this.odds = new Float64Array(builder.lastCall + 1);
  }

  /** One ant goes on while any port is in reach. Its voyage is finished from the point where that paid best. */
  walk(unbegun: PartialVoyage): ValuedRoute | undefined {
    const { required, legs } = this.problem;
    let best: ValuedRoute | undefined;
    this.visited.fill(0);
    for (let voyage: PartialVoyage | undefined = unbegun; voyage; voyage = this.drawStep(voyage)) {
      const { node, completion } = voyage;
      this.visited[node] = 1;
      // Required ports are left to the ant's own choices, unless they are all that is left.
      if (best && legs.isMetric && completion.length > 2 && required[completion[0]]) continue;
      const finished = this.trader.bestOf(this.builder.wholeRoutes(voyage));
      if (finished && finished.profit > (best?.profit ?? -Infinity)) best = finished;
    }
    return best;
  }

  /** Evaporates, and shares out the deposit by how far each voyage's profit is above the iteration's worst. */
  layTrails(voyages: readonly ValuedRoute[]): void {
    const { evaporation, deposit } = this.parameters;
    this.baseTrail = Math.max(
      Math.min(0.5, FAINTEST_TRAIL / this.problem.nodeCount) * deposit,
      this.baseTrail * (1 - evaporation),
    );
    for (const trails of this.trails.values()) {
      for (const [to, trail] of trails) {
        if (trail < FORGOTTEN_SHARE * this.baseTrail) trails.delete(to);
        else trails.set(to, trail * (1 - evaporation));
      }
    }

    const poorest = voyages.reduce((least, { profit }) => Math.min(least, profit), Infinity);
    const total = voyages.reduce((sum, { profit }) => sum + (profit - poorest) ** 2, 0);
    for (const { route, profit } of voyages) {
      const share = total > 0 ? (profit - poorest) ** 2 / total : 1 / voyages.length;
      for (let stop = 1; stop < route.length; stop++) {
        const [from, to] = [route[stop - 1], route[stop]];
        const trails = this.trails.get(from) ?? new Map<number, number>();
        this.trails.set(from, trails.set(to, (trails.get(to) ?? 0) + deposit * share));
      }
    }
  }

  /** Roulette among the unvisited ports, drawn again while the choice leaves no completion or cannot be paid for. */
  private drawStep(voyage: PartialVoyage): PartialVoyage | undefined {
    const { odds } = this;
    for (let total = this.weighPorts(voyage); total > 0; total = sumOf(odds)) {
      let node = 0;
      let draw = this.random.next() * total;
      while (node < odds.length && (draw >= odds[node] || odds[node] === 0)) draw -= odds[node++];
      if (node === odds.length) continue;
      const next = this.builder.extend(voyage, node);
      if (next && this.trader.profitOf(next.route) > -Infinity) return next;
      odds[node] = 0;
    }
    return undefined;
  }

  private weighPorts(voyage: PartialVoyage): number {
    const { odds, builder } = this;
    const { node: from, route } = voyage;
    const { alpha, beta, deposit } = this.parameters;
    if (route.length > this.problem.maxCalls + Number(builder.end === ANY)) return 0;
    const trails = this.trails.get(from);
    let total = 0;
    for (let to = 1; to < odds.length; to++) {
      odds[to] = 0;
      if (this.visited[to] || !builder.mayReach(voyage, to)) continue;
      const trail = (this.baseTrail + (trails?.get(to) ?? 0)) / deposit;
      const appeal = 1 / (this.score(from, to) / 2 + 1e-6);
      odds[to] = Math.min(1e300, Math.max(1e-300, trail ** alpha * appeal ** beta || 0));
      total += odds[to];
    }
    return total;
  }
}
