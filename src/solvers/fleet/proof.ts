import type { IntegerProgram } from "../../math/integer/program.js";
import { shipKinds } from "../../model/fleet.js";
import { turnsOf } from "../../model/replay-fleet.js";
import type { Allowance } from "../run/allowance.js";
import { type Choice, Choices, union } from "./choices.js";
import type { FleetRun } from "./fleet-run.js";
import { JointTrades } from "./joint-trades.js";
import { boundOn, maximise } from "./maximise.js";
import { BeyondProof, type Steps } from "./steps.js";

/** Beyond these, a proof is not even begun. */
const MOST_PORTS = 100;
const MOST_SHIPS = 30;
const CHOICES_PER_ITERATION = 300;
const CHOICES_PER_STEP = 10 * CHOICES_PER_ITERATION;

/** The exact method for a small fleet. It can be put down and taken up again. */
export class FleetProof {
  isOver: boolean;
  private tree: FleetTree | undefined;
  private readonly steps = this.prove();

  constructor(private readonly run: FleetRun) {
    this.isOver = run.instance.ports.length > MOST_PORTS || run.ships.length > MOST_SHIPS;
  }

  async work(allowance: Allowance): Promise<void> {
    const { run } = this;
    while (!this.isOver && allowance.left() > 0) {
      try {
        const step = this.steps.next();
        if (step.done) this.isOver = true;
        else run.budget.charge(step.value * run.budget.threads);
      } catch (error) {
        if (!(error instanceof BeyondProof)) throw error;
        this.isOver = true;
      }
      if (this.tree) run.bound(this.tree.bound());
      if (run.isPauseDue) await run.pause();
    }
  }

  private *prove(): Steps<void> {
    const { run } = this;
    const choices = new Choices(run);
    const levels: Level[] = [];
    for (const kind of shipKinds(run.instance)) {
      const ofKind = yield* choices.of(run.ships[kind[0]]);
      // In a race, like ships that begin a stop together trade in the fleet's order, and so cannot swap their courses.
      for (const [place, ship] of kind.entries())
        levels[ship] = { choices: ofKind, twin: choices.isRace ? NO_TWIN : (kind[place - 1] ?? NO_TWIN) };
    }
    this.tree = new FleetTree(run, choices, levels);
    yield* this.tree.search();
  }
}

const NO_TWIN = -1;

/** What one ship may choose. It takes no earlier choice than its twin, an earlier ship that it could swap with. */
interface Level {
  readonly choices: readonly Choice[];
  readonly twin: number;
}

/**
 * Branch and bound over one course for each ship. More ships only make prices worse, so what some ships earn together and
 * the rest each alone bounds the whole.
 */
class FleetTree {
  /** Bounds on what is still to come, and on what is done with. */
  private open = Infinity;
  private closed = -Infinity;
  /** By ship: the deeds that the ships after it could do. */
  private readonly laterDeeds: bigint[];
  private looks = 0;

  constructor(
    private readonly run: FleetRun,
    private readonly shared: Choices,
    private readonly levels: readonly Level[],
  ) {
    const deeds = levels.map(({ choices }) => union(choices.map((choice) => choice.deeds)));
    this.laterDeeds = deeds.map((_, ship) => union(deeds.slice(ship + 1)));
  }

  bound(): number {
    this.closed = Math.max(this.closed, this.run.cutoff);
    return Math.max(this.open, this.closed);
  }

  *search(): Steps<void> {
    yield* this.branch([], 0, 0n);
    this.open = -Infinity;
  }

  /** Tries each choice of the next ship beside the `chosen` ones, which earn at most `earned` together. */
  private *branch(chosen: readonly number[], earned: number, done: bigint): Steps<void> {
    const { run, shared, levels } = this;
    const ship = chosen.length;
    const { choices, twin } = levels[ship];
    const mostLater = this.mostFrom(ship + 1, chosen, done);
    for (let index = chosen[twin] ?? 0; index < choices.length; index++) {
      const { bound, deeds, mayTrade } = choices[index];
      if (ship === 0) this.open = bound + mostLater;
      if (earned + bound + mostLater <= run.cutoff) break;
      if (++this.looks > CHOICES_PER_STEP) {
        yield this.looks / CHOICES_PER_ITERATION;
        this.looks = 0;
      }
      if (deeds & done & shared.exclusive || shared.owed & ~(done | deeds | this.laterDeeds[ship])) continue;
      const more = [...chosen, index];
      const later = this.mostFrom(ship + 1, more, done | deeds);
      let together = earned + bound;
      if (together + later <= run.cutoff) continue;
      const isLast = more.length === levels.length;
      if (isLast || (mayTrade && ship > 0)) {
        const courses = more.map((choice, at) => ({ ...levels[at].choices[choice], ship: run.ships[at] }));
        const trades = new JointTrades(courses, shared.books);
        const { program, fixedProfit } = trades;
        yield trades.iterations;
        if (program && isLast) yield* this.settle(trades, program);
        if (!program || isLast) continue;
        const [most, iterations] = boundOn(program, run.cutoff - later - fixedProfit);
        together = Math.min(together, fixedProfit + most);
        yield iterations;
      }
      yield* this.branch(more, together, done | deeds);
    }
  }

  /** What the ships from one on could earn, each alone, without the contracts that are taken. */
  private mostFrom(first: number, chosen: readonly number[], done: bigint): number {
    const taken = done & this.shared.exclusive;
    const indexes = [...chosen];
    let total = 0;
    for (let ship = first; ship < this.levels.length; ship++) {
      const { choices, twin } = this.levels[ship];
      let index = indexes[twin] ?? 0;
      for (; index < choices.length && choices[index].deeds & taken; index++) this.looks++;
      indexes[ship] = index;
      total += choices[index]?.bound ?? -Infinity;
    }
    return total;
  }

  /** Finds the best trades on a course for every ship. */
  private *settle(trades: JointTrades, program: IntegerProgram): Steps<void> {
    const { run } = this;
    const { units, bound } = yield* maximise(program, run.cutoff - trades.fixedProfit);
    const plans = units && trades.plansOf(units);
    const cases = plans && !run.offer(plans).valid && trades.untangle(units, turnsOf(run.instance, plans));
    if (!cases) this.closed = Math.max(this.closed, trades.fixedProfit + bound);
    for (const columns of cases || []) {
      const most = program.most.slice();
      for (const column of columns) most[column] = 0;
      yield* this.settle(trades, { ...program, most });
    }
  }
}
