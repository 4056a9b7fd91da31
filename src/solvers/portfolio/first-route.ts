import type { Random } from "../../math/random.js";
import { isInTime } from "../route/clock.js";
import { toNodes } from "../route/plans.js";
import { type Allowance, LONGEST_ROUND_MS } from "../run/allowance.js";
import type { Run } from "../run/run.js";

const ROUNDS_PER_COOLING = 10;
const ROUNDS_PER_RESTART = 30;

/** The search for a first legal route, from the caller's plan if there is one. It can go on over several calls. */
export class FirstRoute {
  private routes: (readonly number[])[];
  private round = 0;
  private found: readonly number[] | undefined;

  constructor(
    private readonly run: Run,
    private readonly random: Random,
  ) {
    const hint = run.initial?.stops.map(({ port }) => port) ?? [];
    this.routes = [toNodes(run.instance, run.problem, hint)];
  }

  async find(allowance: Allowance): Promise<readonly number[] | undefined> {
    const { run } = this;
    while (!this.found && allowance.left() > 0) {
      const round = this.round++;
      const restarts = (round + 1) % ROUNDS_PER_RESTART === 0;
      const jobs = Array.from({ length: run.threads.size }, (_, thread) => ({
        route: restarts ? [] : this.routes[thread % this.routes.length],
        seed: this.random.bits(),
        heat: 0.7 ** (round % ROUNDS_PER_COOLING),
      }));
      this.routes = await run.threads.run("findRoute", jobs, Math.min(allowance.left(), 1 + round, LONGEST_ROUND_MS));
      this.found = this.routes.find((route) => route.length > 0 && isInTime(run.problem, route));
      await run.pause();
    }
    return this.found;
  }
}
