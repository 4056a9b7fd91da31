// Kernel file: it keeps to the dialect in docs/architecture.md.
import { lesser } from "../../../math/numbers.js";
import type { Int } from "../../../math/primitives.js";
import { roundingNoise } from "../../../math/tolerance.js";
import { loadingOf, unloadingOf } from "../../problem/contracts.js";
import type { Problem } from "../../problem/problem.js";
import { Route } from "../../route/route.js";
import { type Handling, type Solution, withoutTrades } from "../../route/solution.js";
import type { CoreAlgorithm } from "../exact/core-algorithm.js";
import { LONG_ROUTE, type RouteSearch, WORK_PER_ITERATION } from "../exact/route-search.js";
import type { Carriage } from "../lp/carriages.js";
import { MOST_ROWS, rowsFor } from "../lp/route-lp.js";
import { listCarriages, MOST_CARRIAGES } from "./carriage-list.js";
import { CarriageTree } from "./carriage-tree.js";
import { GreedyChoice } from "./greedy-choice.js";
import { Timetable } from "./timetable.js";

/** The steps of the first round's search of the whole route. Each round has four times those of the last. */
const FIRST_STEP_LIMIT: number = 300;
/** The shares of that limit for one window, and of a pass's limit for the trades of one choice. */
const WINDOW_SHARE = 0.2;
const TRADES_SHARE = 0.2;
const FIRST_WINDOW_LEGS: Int = 4;
const FIRST_SEQUENCING_EFFORT: Int = 300;

/** The passes of a round. */
const WHOLE_ROUTE: Int = 0;
const WINDOW: Int = 1;
const BEST_CHOICE: Int = 2;
/** A long route begins with two greedy choices: of all contracts, and of the required alone, which leaves more to trade. */
const GREEDY: Int = 3;
const GREEDY_REQUIRED: Int = 4;

/**
 * Chooses the contracts on a route together with its trades. A round searches the tree of all choices, then those that
 * differ from the best within a window of legs, and then the best one's trades. Each pass has a limit, which grows from
 * round to round until the whole tree is searched within it.
 */
export class ContractSearch implements RouteSearch {
  private readonly route: Route;
  private readonly timetable: Timetable;
  private readonly tree: CarriageTree;
  private carriages: Carriage[] = [];
  private best: Solution = withoutTrades([]);
  private bestChoice: Int[] = [];
  private threshold: number = -Infinity;
  private proved: number = Infinity;
  private done: boolean = false;

  private round: Int = 0;
  private pass: Int = WHOLE_ROUTE;
  private windowFirst: Int = 0;
  private stepLimit: number = 0;
  private steps: number = 0;
  /** The highest bound of what this pass has left open, and whether a higher limit could close that. */
  private unresolved: number = -Infinity;
  private wasCutShort: boolean = false;
  /** The choice whose trades are being searched, and the step at which they are given up. */
  private choice: Int[] | null = null;
  private choiceUntil: number = 0;
  private greedy: GreedyChoice | null = null;

  constructor(
    private readonly problem: Problem,
    private readonly trades: CoreAlgorithm,
  ) {
    const route = new Route(problem);
    const timetable = new Timetable(problem, route);
    this.route = route;
    this.timetable = timetable;
    this.tree = new CarriageTree(problem, route, timetable);
  }

  begin(solution: Solution, threshold: number): void {
    const { timetable } = this;
    this.route.assign(solution.route);
    this.best = solution;
    this.threshold = threshold;
    this.bestChoice = [];
    this.done = !timetable.assign(this.carriages, this.bestChoice);
    this.proved = this.done ? -Infinity : Infinity;
    if (this.done) return;
    timetable.measureSlack();
    this.carriages = listCarriages(this.problem, this.route, timetable);
    this.tree.setCarriages(this.carriages);
    if (solution.profit > -Infinity) this.bestChoice = choiceWithin(this.carriages, solution.handlings);
    this.round = 0;
    this.beginPass(this.route.last > LONG_ROUTE ? GREEDY : WHOLE_ROUTE);
  }

  step(): number {
    const { tree } = this;
    const { sequencer } = this.timetable;
    let iterations: number = 0;
    this.steps++;
    const { nodeBound } = tree;
    if (this.choice) {
      iterations = this.stepTrades(this.choice as Int[]);
    } else if (this.greedy) {
      iterations = this.stepGreedily(this.greedy as GreedyChoice);
    } else {
      iterations = tree.step(this.cutoff()) / WORK_PER_ITERATION;
      if (tree.hasChoice) this.beginChoice(tree.choice);
    }
    if (sequencer.gaveUp) this.leaveOpen(nodeBound);
    sequencer.gaveUp = false;
    if (this.pass === WHOLE_ROUTE && this.carriages.length <= MOST_CARRIAGES)
      this.proved = Math.min(this.proved, Math.max(this.cutoff(), Math.max(tree.bound, this.unresolved)));
    const isSpent = this.steps > this.stepLimit && !tree.isPaused;
    if (!this.choice && !this.greedy && (tree.isDone || isSpent || this.pass >= BEST_CHOICE)) this.nextPass();
    return iterations;
  }

  isDone(): boolean {
    return this.done || this.proved <= this.cutoff();
  }

  bound(): number {
    return this.proved;
  }

  profit(): number {
    return this.best.profit;
  }

  solution(): Solution {
    return this.best;
  }

  private cutoff(): number {
    const toBeat = Math.max(this.threshold, this.best.profit);
    return toBeat === -Infinity ? toBeat : toBeat + roundingNoise(toBeat);
  }

  private windowLegs(): Int {
    return FIRST_WINDOW_LEGS * (1 + this.round);
  }

  private nextPass(): void {
    const { problem, pass, tree } = this;
    const { last } = this.route;
    const hasBest = this.best.profit > -Infinity;
    const hasTree = rowsFor(problem, last, this.best.hauls.length + this.bestChoice.length) <= MOST_ROWS;
    const isSearched = pass === WHOLE_ROUTE && tree.isDone;
    const stride = this.windowLegs() >> 1;
    this.windowFirst = pass === WINDOW ? this.windowFirst + stride : 0;
    const hasWindow = hasTree && this.windowLegs() < last && this.windowFirst + stride < last;
    if (pass === GREEDY) {
      this.beginPass(GREEDY_REQUIRED);
    } else if ((isSearched && !this.wasCutShort) || !(hasTree || hasBest)) {
      this.done = true;
    } else if (pass === GREEDY_REQUIRED && hasTree) {
      this.beginPass(WHOLE_ROUTE);
    } else if (pass === BEST_CHOICE || !hasBest) {
      this.round++;
      this.beginPass(hasTree ? WHOLE_ROUTE : BEST_CHOICE);
    } else {
      this.beginPass(hasWindow && !isSearched ? WINDOW : BEST_CHOICE);
    }
  }

  private beginPass(pass: Int): void {
    const { timetable, round, carriages } = this;
    this.pass = pass;
    this.steps = 0;
    this.stepLimit = FIRST_STEP_LIMIT * 4 ** round * (pass === WINDOW ? WINDOW_SHARE : 1);
    this.unresolved = -Infinity;
    this.wasCutShort = false;
    this.choice = null;
    this.greedy = null;
    timetable.sequencer.effort = FIRST_SEQUENCING_EFFORT << lesser(round, 20);
    if (pass === WINDOW) this.tree.begin(this.bestChoice, this.windowFirst, this.windowFirst + this.windowLegs());
    else this.tree.begin(this.bestChoice, 0, this.route.last);
    if (pass === BEST_CHOICE && timetable.assign(carriages, this.bestChoice)) this.beginChoice(this.bestChoice);
    if (pass < GREEDY) return;
    timetable.assign(carriages, []);
    timetable.measureSlack();
    this.greedy = new GreedyChoice(this.problem, this.route, carriages, timetable, pass === GREEDY_REQUIRED);
  }

  private stepGreedily(greedy: GreedyChoice): number {
    if (!greedy.step()) {
      this.greedy = null;
      if (greedy.hasAllRequired) this.beginChoice(greedy.choice);
    }
    return 0.01 * this.route.last;
  }

  private beginChoice(choice: Int[]): void {
    this.choice = choice;
    // The first trades on a long route take a step for every few legs.
    this.choiceUntil = this.steps + TRADES_SHARE * (this.stepLimit + 0.5 * this.route.last);
    this.beginOrder();
  }

  private beginOrder(): void {
    const { route, hauls, profit } = this.best;
    const handlings = this.timetable.firstOrder();
    this.trades.begin({ route, handlings, hauls, profit: -Infinity }, Math.max(this.threshold, profit));
  }

  private stepTrades(choice: Int[]): number {
    const { trades } = this;
    const iterations = trades.step();
    if (trades.profit() > this.best.profit) {
      this.best = trades.solution();
      this.bestChoice = choice;
    }
    const isSpent = this.steps > this.choiceUntil;
    if (!trades.isDone() && !isSpent) return iterations;
    if (!trades.isDone()) this.wasCutShort = true;
    this.unresolved = Math.max(this.unresolved, Math.min(trades.bound(), this.tree.nodeBound));
    const hasOrder = this.timetable.nextOrder();
    if (hasOrder && this.steps <= this.choiceUntil) {
      this.beginOrder();
    } else {
      this.choice = null;
      if (hasOrder) this.leaveOpen(this.tree.nodeBound);
    }
    return iterations;
  }

  private leaveOpen(bound: number): void {
    this.unresolved = Math.max(this.unresolved, bound);
    this.wasCutShort = true;
  }
}

/** For each contract that is handled, a carriage that lies between its two stops. */
function choiceWithin(carriages: readonly Carriage[], handlings: readonly Handling[]): Int[] {
  const stopOf = new Map<Int, Int>();
  for (let at = 0; at < handlings.length; at++) stopOf.set(handlings[at].step, handlings[at].stop);
  const choice: Int[] = [];
  for (let index = 0; index < carriages.length; index++) {
    const { contract, from, to } = carriages[index];
    const loading = loadingOf(contract);
    if (!stopOf.has(loading)) continue;
    const loadedAt = stopOf.get(loading) as Int;
    const unloadedAt = stopOf.get(unloadingOf(contract)) as Int;
    if (from < loadedAt || to > unloadedAt) continue;
    choice.push(index);
    stopOf.delete(loading);
  }
  return choice;
}
