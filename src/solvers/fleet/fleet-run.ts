import { profitTolerance, roundingNoise } from "../../math/tolerance.js";
import { shipInstances } from "../../model/fleet.js";
import type { Instance } from "../../model/instance.js";
import { type FleetPlan, type Stop, unitsTraded } from "../../model/plan.js";
import { type FleetVerdict, replayFleet } from "../../model/replay-fleet.js";
import type { FleetOptions, Standing } from "../interface/options.js";
import { compileFleet } from "../problem/compile-fleet.js";
import type { CompiledProblem } from "../problem/compiled.js";
import { BaseRun } from "../run/base-run.js";
import { BoundLedger } from "../run/bound-ledger.js";
import { Run } from "../run/run.js";
import { ITERATIONS_PER_MS } from "../runtime/meter.js";
import type { Platform } from "../threads/platform.js";

/** One solve of a fleet: its budget, its best plans and its bound. */
export class FleetRun extends BaseRun<FleetOptions> {
  /** Each ship as an instance of its own, in the fleet's order. */
  readonly ships: readonly Instance[];
  /** The best valid plans so far. */
  best: FleetVerdict | undefined;
  /** Why there are no valid plans, where that is proved and has a plain reason. */
  obstacle: string | undefined;
  private readonly ledger = new BoundLedger();
  private compiled: CompiledProblem[] | undefined;

  constructor(
    readonly instance: Instance,
    options: FleetOptions,
    platform: Platform,
  ) {
    super(options, platform);
    this.ships = shipInstances(instance);
  }

  /** By ship, all with the same nodes and offers. */
  get problems(): CompiledProblem[] {
    this.compiled ??= compileFleet(this.instance);
    return this.compiled;
  }

  get bestScore(): number {
    return this.best?.profit ?? -Infinity;
  }

  get openBound(): number {
    return this.ledger.value;
  }

  get warnings(): string[] {
    return this.ledger.warning === undefined ? [] : [this.ledger.warning];
  }

  /** Plans that earn no more than this change nothing. */
  get cutoff(): number {
    return this.best ? this.cutoffAt(this.best.profit) : -Infinity;
  }

  settles(bound: number, profit: number): boolean {
    return profit > -Infinity ? bound - profit <= profitTolerance(profit) : bound === -Infinity;
  }

  shouldStop(): boolean {
    return this.settles(this.openBound - this.gapAt(this.bestScore), this.bestScore) || this.budget.msLeft() === 0;
  }

  /** Replays the plans, and keeps them if they are valid and the best so far. */
  offer({ ships }: FleetPlan): FleetVerdict {
    const verdict = replayFleet(this.instance, { ships: ships.map(({ name, stops }) => ({ name, stops })) });
    if (!verdict.valid) return verdict;
    this.ledger.checkAgainst(verdict.profit);
    if (this.best && !isBetter(verdict, this.best)) return verdict;
    this.best = verdict;
    this.report();
    return verdict;
  }

  /** Takes a proof that no plans earn more than this; -Infinity says that there are none. */
  bound(profit: number): void {
    this.claim(this.ledger, profit, this.bestScore);
  }

  ruleOut(obstacle: string): void {
    this.obstacle = obstacle;
    this.bound(-Infinity);
  }

  /** A run of one ship on this thread, for so many milliseconds of this run's budget. */
  async withShipRun<Answer>(ship: Instance, ms: number, task: (run: Run) => Promise<Answer>, seed = this.seed) {
    const { budget, options, platform } = this;
    const limits = budget.counted
      ? { iterations: Math.ceil(ms * ITERATIONS_PER_MS * budget.threads), seconds: budget.secondsLeft }
      : { seconds: Math.min(ms / 1000, budget.secondsLeft) };
    const run = new Run(ship, { ...limits, threads: 1, signal: options.signal, seed }, platform);
    try {
      return await task(run);
    } finally {
      run.close();
      // Even a run that does nothing costs something, so that a counted budget always comes to an end.
      budget.charge(Math.max(ITERATIONS_PER_MS, run.budget.iterations));
      await this.pause();
    }
  }

  protected announce(standing: Standing): void {
    this.options.onProgress?.({ ...standing, ships: this.best?.ships ?? [] });
  }
}

/** Of plans that earn the same, those with fewer stops are better, and then those that trade fewer units. */
function isBetter(one: FleetVerdict, other: FleetVerdict): boolean {
  const lead = one.profit - other.profit;
  if (Math.abs(lead) > 0.05 * roundingNoise(other.profit)) return lead > 0;
  const [stops, otherStops] = [one, other].map(({ ships }) => ships.flatMap((ship) => ship.stops));
  const unitsOf = (all: readonly Stop[]): number => all.reduce((sum, stop) => sum + unitsTraded(stop), 0);
  return (stops.length - otherStops.length || unitsOf(stops) - unitsOf(otherStops)) < 0;
}
