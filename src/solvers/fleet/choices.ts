import { type Instance, indexByName, requiredPorts, someQuote } from "../../model/instance.js";
import { applies } from "../problem/assumptions.js";
import { compile } from "../problem/compile.js";
import { contractOf } from "../problem/contracts.js";
import { ITERATIONS_PER_MS } from "../runtime/meter.js";
import { Detours } from "./detours.js";
import { type BooksByPort, booksOf, type Course } from "./draws.js";
import type { FleetRun } from "./fleet-run.js";
import { Itineraries } from "./itineraries.js";
import { JointTrades } from "./joint-trades.js";
import { boundOn } from "./maximise.js";
import { BeyondProof, type Steps } from "./steps.js";

/** After so many courses, the work on the rest can be foreseen. */
const SAMPLE = 100;

/** A course that a ship might take. */
export interface Choice extends Course {
  /** On what it earns alone, and so in any fleet. */
  readonly bound: number;
  readonly mayTrade: boolean;
  /** A bit for each contract that it carries, and for each required port that it stops at. */
  readonly deeds: bigint;
}

/** Lists the courses that a fleet's ships have to choose from. */
export class Choices {
  readonly books: BooksByPort;
  /** Whether it can matter which ship comes first to a port. */
  readonly isRace: boolean;
  /** The deeds that can be done only once, and those that must be done. */
  readonly exclusive: bigint;
  readonly owed: bigint;
  private readonly contracts: Map<string, number>;
  /** By port: its bit, if it is required. */
  private readonly portBits: bigint[];

  constructor(private readonly run: FleetRun) {
    const { instance } = run;
    const { contracts = [], ports, voyage } = instance;
    const required = requiredPorts(instance);
    this.books = booksOf(instance);
    this.isRace =
      !voyage.restock &&
      someQuote(instance, ({ asks, bids, impact }) => Boolean(asks ?? bids ?? impact ?? voyage.impact));
    this.contracts = indexByName(contracts);
    this.portBits = ports.map(({ name }, port) => (required.has(name) ? bit(contracts.length + port) : 0n));
    this.exclusive = bit(contracts.length) - 1n;
    this.owed = union([...this.portBits, ...contracts.map(({ required }, index) => (required ? bit(index) : 0n))]);
  }

  /** The highest bound first. A course is left out if another with the same deeds earns as much without any trade. */
  *of(ship: Instance): Steps<Choice[]> {
    const { budget } = this.run;
    const courses = yield* this.coursesOf(ship);
    const choices: Choice[] = [];
    const surest = new Map<bigint, { profit: number; choice: Choice }>();
    let work = 0;
    for (const [done, course] of courses.entries()) {
      if (done >= SAMPLE && (work / done) * (courses.length - done) > ITERATIONS_PER_MS * budget.msLeft())
        throw new BeyondProof();
      const { program, fixedProfit, iterations } = new JointTrades([course], this.books);
      const [most, solving] = program ? boundOn(program, -Infinity) : [-Infinity, 0];
      work += iterations + solving;
      yield iterations + solving;
      if (!program) continue;
      const mayTrade = program.objective.length > 0;
      const choice = { ...course, bound: fixedProfit + most, mayTrade, deeds: this.deedsOf(course) };
      choices.push(choice);
      const needsNoTrade = program.rightSide.every((limit) => limit >= 0);
      if (needsNoTrade && fixedProfit > (surest.get(choice.deeds)?.profit ?? -Infinity))
        surest.set(choice.deeds, { profit: fixedProfit, choice });
    }
    const isOfUse = (choice: Choice): boolean => {
      const rival = surest.get(choice.deeds);
      return choice === rival?.choice || choice.bound > (rival?.profit ?? -Infinity);
    };
    return choices.filter(isOfUse).sort((a, b) => b.bound - a.bound);
  }

  /** The shortest first, so that they win ties. */
  private *coursesOf(ship: Instance): Steps<Course[]> {
    const { books, isRace, portBits } = this;
    const problem = compile(ship);
    if (!applies("fleetProof", problem)) throw new BeyondProof();
    // In a race, a ship may lose time on purpose, to leave the best orders to a poorer one.
    const isBare = (port: number): boolean =>
      !isRace && !portBits[port] && books[port].buy.length + books[port].sell.length === 0;
    const detours = new Detours(problem, Array.from(problem.portOf, isBare));
    const itineraries = yield* new Itineraries(ship, problem, detours).all();
    return itineraries
      .map((itinerary) => ({ ...itinerary, ship, problem }))
      .sort((a, b) => a.route.length - b.route.length);
  }

  private deedsOf({ ship: { contracts = [] }, problem, route, handlings }: Course): bigint {
    return union([
      ...handlings.map(({ step }) => bit(this.contracts.get(contracts[contractOf(step)].name) as number)),
      ...route.map((node) => this.portBits[problem.portOf[node]]),
    ]);
  }
}

function bit(index: number): bigint {
  return 1n << BigInt(index);
}

export function union(sets: readonly bigint[]): bigint {
  return sets.reduce((all, set) => all | set, 0n);
}
