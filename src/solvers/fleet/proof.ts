import type { IntegerProgram } from "../../math/integer/program.js";
import { type Instance, indexByName, portIndexOf, someQuote } from "../../model/instance.js";
import { turnsOf } from "../../model/replay-fleet.js";
import { applies } from "../problem/assumptions.js";
import { compile } from "../problem/compile.js";
import { contractOf } from "../problem/contracts.js";
import type { Allowance } from "../run/allowance.js";
import { ITERATIONS_PER_MS } from "../runtime/meter.js";
import { type BooksByPort, booksOf, type Course } from "./draws.js";
import type { FleetRun } from "./fleet-run.js";
import { Itineraries, type Steps, TooLarge } from "./itineraries.js";
import { JointTrades } from "./joint-trades.js";
import { maximise } from "./maximise.js";
import { dutiesLeftBy } from "./rest-of-fleet.js";
import { shipKinds } from "./ship-kinds.js";

/** Beyond these, a proof is not even begun. */
const MOST_PORTS = 100;
const MOST_SHIPS = 30;
/** Where only a bound is needed, whole units get so many steps. */
const STEPS_FOR_A_BOUND = 1;
/** After so many courses, the work on the rest can be foreseen. */
const SAMPLE = 100;

/** A course that a ship might take. */
interface Option extends Course {
  /** On what it earns alone, and so in any fleet. */
  readonly bound: number;
  /** A bit for each contract that it carries, and above those for each required port that it stops at. */
  readonly duties: bigint;
}

/**
 * The exact method for a small fleet: branch and bound over one itinerary for each ship, with their trades solved together.
 * More ships only make prices worse, so what some ships earn together and the rest each alone bounds the whole.
 */
export class FleetProof {
  isOver: boolean;
  private readonly steps = this.prove();
  private books: BooksByPort = [];
  /** By ship: its options, the highest bound first; an earlier ship that it may swap with, or -1; and what it and later ships can do. */
  private readonly options: Option[][] = [];
  private readonly twins: number[] = [];
  private readonly dutiesFrom: bigint[] = [];
  private contractBits = 0n;
  private owed = 0n;
  /** Bounds on the choices that are still to come, and on those that are done with. */
  private open = Infinity;
  private closed = -Infinity;

  constructor(private readonly run: FleetRun) {
    this.isOver = run.instance.ports.length > MOST_PORTS || run.ships.length > MOST_SHIPS;
  }

  /** Goes on where it left off. */
  async work(allowance: Allowance): Promise<void> {
    const { run } = this;
    while (!this.isOver && allowance.left() > 0) {
      try {
        const { done, value } = this.steps.next();
        if (done) [this.isOver, this.open] = [true, -Infinity];
        else run.budget.charge(value * run.budget.threads);
      } catch (error) {
        if (!(error instanceof TooLarge)) throw error;
        this.isOver = true;
      }
      this.closed = Math.max(this.closed, run.cutoff);
      run.bound(Math.max(this.open, this.closed));
      if (run.isPauseDue) await run.pause();
    }
  }

  private *prove(): Steps<void> {
    const { instance, ships } = this.run;
    const duties = dutiesLeftBy(instance, []);
    const bits = new DutyBits(instance, duties.ports);
    this.books = booksOf(instance);
    this.contractBits = bits.allContracts;
    this.owed = bits.of(
      duties.contracts,
      duties.ports.map((name) => portIndexOf(instance).get(name) as number),
    );
    for (const kind of shipKinds(instance)) {
      const options = yield* this.optionsOf(ships[kind[0]], bits);
      // Of two ships that begin a stop together, the first in the fleet gets the better orders.
      const maySwap = !hasSharedBooks(instance);
      kind.forEach((ship, place) => {
        this.options[ship] = options;
        this.twins[ship] = maySwap ? (kind[place - 1] ?? -1) : -1;
      });
    }
    for (let ship = ships.length; ship >= 0; ship--) {
      const later = this.dutiesFrom[ship + 1] ?? 0n;
      this.dutiesFrom[ship] = (this.options[ship] ?? []).reduce((all, { duties }) => all | duties, later);
    }
    yield* this.branch([], 0, 0n);
  }

  /** Leaves out each course that can earn no more than another with the same duties does without any trade. */
  private *optionsOf(ship: Instance, bits: DutyBits): Steps<Option[]> {
    const { budget } = this.run;
    const problem = compile(ship);
    if (!applies("fleetProof", problem)) throw new TooLarge();
    const itineraries = yield* new Itineraries(ship, problem).all();
    const options: Option[] = [];
    const surest = new Map<bigint, { profit: number; option: Option }>();
    let work = 0;
    for (const [done, itinerary] of itineraries.sort((a, b) => a.route.length - b.route.length).entries()) {
      if (done === SAMPLE && (work / done) * itineraries.length > ITERATIONS_PER_MS * budget.msLeft())
        throw new TooLarge();
      const course = { ...itinerary, ship, problem };
      const { program, fixedProfit } = new JointTrades([course], this.books);
      if (!program) continue;
      work -= budget.iterations / budget.threads;
      const bound = fixedProfit + (yield* maximise(program, -Infinity, STEPS_FOR_A_BOUND)).bound;
      work += budget.iterations / budget.threads;
      const carried = course.handlings.map(({ step }) => ship.contracts?.[contractOf(step)].name as string);
      const option = {
        ...course,
        bound,
        duties: bits.of(
          carried,
          course.route.map((node) => problem.portOf[node]),
        ),
      };
      options.push(option);
      const needsNoTrade = program.rightSide.every((limit) => limit >= 0);
      if (needsNoTrade && fixedProfit > (surest.get(option.duties)?.profit ?? -Infinity))
        surest.set(option.duties, { profit: fixedProfit, option });
    }
    const isOfUse = (option: Option): boolean => {
      const rival = surest.get(option.duties);
      return option === rival?.option || option.bound > (rival?.profit ?? -Infinity);
    };
    return options.filter(isOfUse).sort((a, b) => b.bound - a.bound);
  }

  /** Tries each option of the next ship beside the `chosen` ones, which earn at most `earned` together. */
  private *branch(chosen: readonly number[], earned: number, taken: bigint): Steps<void> {
    const { run } = this;
    const ship = chosen.length;
    const options = this.options[ship];
    const mostLater = this.mostFrom(ship + 1, chosen, taken);
    for (let index = chosen[this.twins[ship]] ?? 0; index < options.length; index++) {
      const { bound, duties } = options[index];
      if (ship === 0) this.open = bound + mostLater;
      if (earned + bound + mostLater <= run.cutoff) break;
      const done = taken | duties;
      if (duties & taken & this.contractBits || this.owed & ~(done | this.dutiesFrom[ship + 1])) continue;
      const choice = [...chosen, index];
      const later = this.mostFrom(ship + 1, choice, done);
      if (earned + bound + later <= run.cutoff) continue;
      const courses = choice.map((option, at) => ({ ...this.options[at][option], ship: run.ships[at] }));
      const trades = new JointTrades(courses, this.books);
      const { program, fixedProfit } = trades;
      if (!program) continue;
      if (choice.length === run.ships.length) yield* this.settle(trades, program);
      else {
        const together = yield* maximise(program, run.cutoff - later - fixedProfit, STEPS_FOR_A_BOUND);
        yield* this.branch(choice, Math.min(earned + bound, fixedProfit + together.bound), done);
      }
    }
    yield 1 + options.length / 500;
  }

  /** What the ships from one on could earn, each alone, without the contracts that are taken. */
  private mostFrom(first: number, chosen: readonly number[], taken: bigint): number {
    const barred = taken & this.contractBits;
    const indexes = [...chosen];
    let total = 0;
    for (let ship = first; ship < this.options.length; ship++) {
      const options = this.options[ship];
      let index = indexes[this.twins[ship]] ?? 0;
      while (index < options.length && options[index].duties & barred) index++;
      indexes[ship] = index;
      total += options[index]?.bound ?? -Infinity;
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

/** Numbers the contracts, and after them the required ports. */
class DutyBits {
  readonly allContracts: bigint;
  private readonly contracts: Map<string, number>;
  private readonly ports: Map<number, number>;

  constructor(instance: Instance, required: readonly string[]) {
    this.contracts = indexByName(instance.contracts ?? []);
    const index = portIndexOf(instance);
    this.ports = new Map(required.map((name, at) => [index.get(name) as number, this.contracts.size + at]));
    this.allContracts = (1n << BigInt(this.contracts.size)) - 1n;
  }

  of(contracts: readonly string[], ports: readonly number[]): bigint {
    const bits = [...contracts.map((name) => this.contracts.get(name)), ...ports.map((port) => this.ports.get(port))];
    return bits.reduce((all, bit) => (bit === undefined ? all : all | (1n << BigInt(bit))), 0n);
  }
}

function hasSharedBooks(instance: Instance): boolean {
  const { restock, impact } = instance.voyage;
  return !restock && someQuote(instance, (quote) => Boolean(quote.asks ?? quote.bids ?? quote.impact ?? impact));
}
