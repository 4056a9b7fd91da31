import type { Random } from "../../math/random.js";
import type { Plan } from "../../model/plan.js";
import type { CompiledProblem } from "../problem/compiled.js";
import { scoredRouteOf } from "../route/elite-routes.js";
import { toHint } from "../route/plans.js";
import type { Solution } from "../route/solution.js";
import { type Allowance, LONGEST_ROUND_MS } from "../run/allowance.js";
import type { Run } from "../run/run.js";
import { bridged } from "../search/construction/bridging.js";
import { Population } from "./population.js";

const ROUNDS_PER_COOLING = 10;
const ROUNDS_PER_RESTART = 30;
/** A shortest path is an iteration's work for so many pairs of nodes. */
const PAIRS_PER_ITERATION = 4000;

/** The search for a first legal route, from the caller's plan if there is one. It can go on over several calls. */
export class FirstRoute {
  private readonly population: Population;
  private routes: Solution[];
  private round = 0;
  private found: Solution | undefined;

  constructor(
    private readonly run: Run,
    private readonly random: Random,
  ) {
    this.population = new Population(run, run.threads, random, () => {});
    this.routes = [this.hintOf(run.initial)];
  }

  async find(allowance: Allowance): Promise<Solution | undefined> {
    const { run, random } = this;
    const maySearch = (): boolean => {
      run.budget.charge(run.problem.nodeCount ** 2 / PAIRS_PER_ITERATION);
      return run.budget.msLeft() > 0;
    };
    while (!this.found && allowance.left() > 0) {
      const round = this.round++;
      const restarts = (round + 1) % ROUNDS_PER_RESTART === 0;
      const starts = Array.from({ length: round === 0 ? 1 : run.threads.size }, (_, thread) => {
        const route = restarts ? this.hintOf(undefined) : this.routes[thread % this.routes.length];
        return [round === 0 ? route : bridged(run.problem, route, random, maySearch)];
      });
      const heat = 0.5 * 0.7 ** (round % ROUNDS_PER_COOLING);
      const chains = await this.population.legalise(
        starts,
        heat,
        Math.min(allowance.left(), 1 + round, LONGEST_ROUND_MS),
      );
      this.routes = chains.map(({ solutions }) => solutions[0]);
      this.found = chains.find(({ isLegal }) => isLegal)?.solutions[0];
      // A hint that needed no repair keeps its trades.
      if (this.found && scoredRouteOf(this.found, 0).key === scoredRouteOf(starts[0][0], 0).key)
        this.found = starts[0][0];
      await run.pause();
    }
    return this.found;
  }

  private hintOf(plan: Plan = { stops: [] }): Solution {
    const { instance, problem } = this.run;
    return toHint(instance, problem, plan, freeEndsOf(problem, this.random));
  }
}

/** A start and an end for a route that may choose them: a required node, if one is allowed. */
export function freeEndsOf(
  { nodeCount, mayStart, mayEnd, required }: CompiledProblem,
  random: Random,
): [number, number] {
  const offset = random.below(nodeCount);
  const choose = (allowed: Int32Array): number => {
    const nodes = [...allowed.keys()].filter((node) => allowed[node]);
    const needed = nodes.filter((node) => required[node]);
    return (needed.length > 0 ? needed[offset % needed.length] : nodes[offset % nodes.length]) ?? 0;
  };
  return [choose(mayStart), choose(mayEnd)];
}
