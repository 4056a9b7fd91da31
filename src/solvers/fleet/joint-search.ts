import type { Random } from "../../math/random.js";
import type { FleetPlan } from "../../model/plan.js";
import type { FleetVerdict } from "../../model/replay-fleet.js";
import { parametersFor } from "../interface/parameters.js";
import { buildByBeam } from "../portfolio/beam.js";
import { freeEndsOf } from "../portfolio/first-route.js";
import { type Phase, Population } from "../portfolio/population.js";
import { mainPhaseOf } from "../portfolio/structure.js";
import { applies } from "../problem/assumptions.js";
import { stayingHome } from "../problem/staying-home.js";
import { toHint, toPlan } from "../route/plans.js";
import type { Solution } from "../route/solution.js";
import { type Allowance, LONGEST_ROUND_MS } from "../run/allowance.js";
import { BY_REWARDS } from "../search/state/ship-state.js";
import { ThreadPool } from "../threads/thread-pool.js";
import { HaulList } from "../trading/haul-list.js";
import { SharedStock } from "../trading/shared-stock.js";
import type { FleetRun } from "./fleet-run.js";
import { offerMended } from "./mend.js";

/** The share of the cooling after which finds count as its outcome. Before, the best may still be the plans that it began with. */
const SETTLED_SHARE = 0.75;
const REPAIR_HEAT = 0.1;
const CLIMB = { share: 0.02, mostMs: 20 };

/** The search over all ships' routes at once. */
export class JointSearch {
  readonly threads: ThreadPool;
  private readonly population: Population;
  private readonly phase: Phase;

  constructor(
    private readonly run: FleetRun,
    private readonly random: Random,
  ) {
    const ships = run.problems;
    const parameters = parametersFor(ships[0].nodeCount, run.options.search);
    this.threads = new ThreadPool(ships, parameters, run.budget, run.platform);
    this.population = new Population(run, this.threads, this.random, (solutions) => this.offer(solutions));
    this.phase = { ...mainPhaseOf(this.threads), finds: 1 };
  }

  /** Whether the beam suits every ship. */
  get canConstruct(): boolean {
    return this.threads.ships.every((ship) => applies("beamSearch", ship));
  }

  get trades(): boolean {
    return this.phase.valuation !== BY_REWARDS;
  }

  /** Anneals from some plans, which may break rules. For a fleet that trades, it returns the plans that it ends with. */
  async work(allowance: Allowance, from: FleetPlan | undefined): Promise<FleetVerdict | undefined> {
    const { population, phase, run } = this;
    let origin: readonly Solution[] = this.hintOf(from);
    if (!run.best)
      [{ solutions: origin }] = await population.legalise(
        [origin],
        REPAIR_HEAT,
        Math.min(LONGEST_ROUND_MS, 0.3 * allowance.left()),
      );
    const { solutions } = await population.climb(origin, phase, Math.min(CLIMB.mostMs, CLIMB.share * allowance.left()));
    const chains = population
      .freshChains(solutions, phase, allowance)
      .map((chain) => ({ ...chain, needsRandomStart: false }));
    const halfway = phase.hot * (phase.cold / phase.hot) ** SETTLED_SHARE;
    const hot = await population.cool({ ...phase, cold: halfway }, allowance.part(SETTLED_SHARE), chains);
    const { finds } = await population.cool({ ...phase, hot: halfway }, allowance.part(1), hot.chains);
    return this.trades && finds.length > 0 ? this.offer(finds[0].solutions) : undefined;
  }

  /** Builds one ship's route after another by beam search, on the stock that the earlier ones leave. */
  async construct(allowance: Allowance): Promise<FleetVerdict> {
    const { run, threads, random } = this;
    const [{ market, restocks }] = threads.ships;
    const stock = new SharedStock(market, restocks);
    const solutions = this.hintOf(undefined);
    let guide: Solution | undefined;
    // The first turn fills the tables, and finds out what a route can earn.
    for (let turn = -1; turn < solutions.length && allowance.left() > 0; turn++) {
      const ms = Math.min(LONGEST_ROUND_MS, allowance.left() / (solutions.length - turn));
      const wanted = { ship: Math.max(0, turn), taken: stock.taken, count: 1 };
      const [best] = (await buildByBeam(threads, wanted, guide, random, ms)).flat().sort((a, b) => b.profit - a.profit);
      await run.pause();
      guide = best ?? guide;
      if (turn < 0 || !best || best.profit <= 0) continue;
      solutions[turn] = best;
      stock.claim(new HaulList().assign(best.hauls), 1);
    }
    return this.offer(solutions);
  }

  private hintOf(plans: FleetPlan | undefined): Solution[] {
    const { run, threads, random } = this;
    return threads.ships.map((problem, ship) =>
      toHint(run.instance, problem, plans?.ships[ship] ?? { stops: [] }, freeEndsOf(problem, random)),
    );
  }

  private offer(solutions: readonly Solution[]): FleetVerdict {
    const { run, threads } = this;
    const ships = solutions.map((solution, index) => {
      const ship = run.ships[index];
      const { stops } = toPlan(run.instance, threads.ships[index], solution);
      const atHome = { ...ship, voyage: { ...ship.voyage, start: stops[0].port, end: undefined } };
      return { name: ship.name as string, stops: stops[0].port === stops[1].port ? stayingHome(atHome).stops : stops };
    });
    return offerMended(run, { ships });
  }
}
