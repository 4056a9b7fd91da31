import { Random } from "../../math/random.js";
import type { FleetPlan } from "../../model/plan.js";
import { parametersFor } from "../interface/parameters.js";
import { freeEndsOf } from "../portfolio/first-route.js";
import { type Phase, Population } from "../portfolio/population.js";
import { mainPhaseOf } from "../portfolio/structure.js";
import { stayingHome } from "../problem/staying-home.js";
import { toHint, toPlan } from "../route/plans.js";
import type { Solution } from "../route/solution.js";
import { type Allowance, LONGEST_ROUND_MS } from "../run/allowance.js";
import { BY_REWARDS } from "../search/state/ship-state.js";
import { ThreadPool } from "../threads/thread-pool.js";
import type { FleetRun } from "./fleet-run.js";
import { offerMended } from "./mend.js";
import { ShipByShip } from "./ship-by-ship.js";

/** A fleet's search. It sets itself up only once it has time to work. */
export class FleetSearch {
  private joint: JointSearch | undefined;

  constructor(private readonly run: FleetRun) {}

  async work(allowance: Allowance): Promise<void> {
    if (allowance.left() === 0) return;
    this.joint ??= new JointSearch(this.run);
    const { tune } = this.joint.threads.parameters.search;
    if (!this.joint.trades) return this.joint.work(allowance);
    await this.joint.threads.startIfWorthIt();
    const single = new ShipByShip(
      this.run,
      this.joint.threads,
      new Random(this.run.seed + Math.round(this.run.budget.iterations)),
    );
    if (tune.x > 0) await single.pass(allowance.part(tune.x));
    await this.joint.work(allowance.part(1 - tune.y));
    await single.pass(allowance.part(1));
  }

  close(): void {
    this.joint?.threads.close();
  }
}

/** The search over all ships' routes at once. */
class JointSearch {
  readonly threads: ThreadPool;
  private readonly random: Random;
  private readonly population: Population;
  private readonly phase: Phase;

  constructor(private readonly run: FleetRun) {
    const ships = run.problems;
    const parameters = parametersFor(ships[0].nodeCount, run.options.search);
    this.random = new Random(run.seed);
    this.threads = new ThreadPool(ships, parameters, run.budget, run.platform);
    this.population = new Population(run, this.threads, this.random, (solutions) => this.offer(solutions));
    this.phase = { ...mainPhaseOf(this.threads), finds: 1 };
  }

  get trades(): boolean {
    return this.phase.valuation !== BY_REWARDS;
  }

  async work(allowance: Allowance): Promise<void> {
    const { population, phase, run } = this;
    await this.threads.startIfWorthIt();
    let origin: readonly Solution[] = this.hintOf(run.best ?? run.options.initial);
    if (!run.best)
      [{ solutions: origin }] = await population.legalise(
        [origin],
        0.1,
        Math.min(LONGEST_ROUND_MS, 0.3 * allowance.left()),
      );
    const { solutions } = await population.climb(origin, phase, Math.min(20, 0.02 * allowance.left()));
    const chains = population
      .freshChains(solutions, phase, allowance)
      .map((chain) => ({ ...chain, needsRandomStart: false }));
    await population.cool(phase, allowance.part(1), chains);
  }

  private hintOf(plans: FleetPlan | undefined): Solution[] {
    const { run, threads, random } = this;
    return threads.ships.map((problem, ship) =>
      toHint(run.instance, problem, plans?.ships[ship] ?? { stops: [] }, freeEndsOf(problem, random)),
    );
  }

  private offer(solutions: readonly Solution[]): void {
    const { run, threads } = this;
    const ships = solutions.map((solution, index) => {
      const ship = run.ships[index];
      const { stops } = toPlan(run.instance, threads.ships[index], solution);
      const atHome = { ...ship, voyage: { ...ship.voyage, start: stops[0].port, end: undefined } };
      return { name: ship.name as string, stops: stops[0].port === stops[1].port ? stayingHome(atHome).stops : stops };
    });
    offerMended(run, { ships });
  }
}
