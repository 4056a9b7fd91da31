import { Random } from "../../math/random.js";
import type { FleetVerdict } from "../../model/replay-fleet.js";
import { LEAST_PART_MS } from "../portfolio/part.js";
import type { Allowance } from "../run/allowance.js";
import type { FleetRun } from "./fleet-run.js";
import { JointSearch } from "./joint-search.js";
import { fleetAtHome } from "./rest-of-fleet.js";
import { ShipByShip } from "./ship-by-ship.js";

/** Each step's share of the time that those before it left: the first plans by search or by beam, and joint annealing. */
const SHARES = { search: 0.4, beam: 0.2, joint: 0.3 };
/** A ship's own search pays from so many milliseconds for each node on. */
const MS_PER_NODE = 0.7;

/**
 * A fleet's search. Ships with fixed rewards are annealed together. Ships that trade are first planned one after another, then
 * annealed together, and last refined one by one. It sets itself up only once it has time to work.
 */
export class FleetSearch {
  private readonly random: Random;
  private joint: JointSearch | undefined;

  constructor(private readonly run: FleetRun) {
    this.random = new Random(run.seed);
  }

  async work(allowance: Allowance): Promise<void> {
    const { run, random } = this;
    if (allowance.left() === 0) return;
    this.joint ??= new JointSearch(run, random);
    const { joint } = this;
    const known = run.best ?? run.options.initial;
    await joint.threads.startIfWorthIt();
    if (!joint.trades) return void (await joint.work(allowance, known));
    const single = new ShipByShip(run, joint.threads, random);
    const first = run.options.initial && known ? run.offer(known) : await this.firstPlans(joint, single, allowance);
    const annealed = await joint.work(allowance.part(SHARES.joint), first.valid ? first : (known ?? first));
    let plans = annealed?.valid ? annealed : (run.best ?? first);
    while (allowance.left() > 0)
      plans = await single.pass(plans, allowance.part(this.isAmple(allowance, 0.5) ? 0.5 : 1));
  }

  close(): void {
    this.joint?.threads.close();
  }

  private firstPlans(joint: JointSearch, single: ShipByShip, allowance: Allowance): Promise<FleetVerdict> {
    const { run } = this;
    if (joint.canConstruct && !this.isAmple(allowance, SHARES.search))
      return joint.construct(allowance.part(SHARES.beam));
    return single.pass(run.offer(fleetAtHome(run.instance)), allowance.part(SHARES.search));
  }

  /** Whether a share of the time is enough to search for each ship on its own. */
  private isAmple(allowance: Allowance, share: number): boolean {
    const { problems } = this.run;
    return (share * allowance.left()) / problems.length > Math.max(LEAST_PART_MS, MS_PER_NODE * problems[0].nodeCount);
  }
}
