// The paper's Algorithms 3 and 4, and the improvements that it proposes.

import { START } from "../problem/problem.js";
import type { Solution } from "../problem/solution.js";
import type { Problem } from "../problem/compile.js";
import type { Run } from "../run/run.js";
import { combinedScore } from "./leg-scores.js";
import { PORT_RULES, type PortRule } from "./parameters.js";
import { reorderings } from "./reorderings.js";
import { NextPortTrader, type Trek } from "./partial-voyage.js";
import { type Way, WayFinder } from "./way-home.js";

const LOOK_AHEAD_WIDTH = 5;
const STEPS_BETWEEN_PAUSES = 32;

/** A next port, and the voyage that goes home from there. */
interface Step {
  readonly trek: Trek;
  readonly way: Way;
  readonly finished: Trek | undefined;
}

/** An iteration is one port added, looked ahead to, or one reordering tried. */
export async function greedy(run: Run): Promise<void> {
  const { rule = "min-cost", lookAhead = 1, improve = "none" } = run.options.greedy ?? {};
  const builder = new GreedyBuilder(
    run.problem,
    run.pool.size > 1 ? (solution) => run.offerSolution(solution) : undefined,
  );
  const way = await builder.ways.first(run);
  if (!way) return;
  let steps = 0;
  for (const portRule of rule === "best" ? PORT_RULES : [rule]) {
    for (const _ of builder.build(way, portRule, lookAhead, improve)) {
      const looks = ++steps % STEPS_BETWEEN_PAUSES === 0 || run.problem.nodeCount >= 100;
      if (looks) await run.pause();
      if (steps >= (run.iterations ?? Infinity) || (looks && run.shouldStop()))
        return run.offerSolution(builder.solution());
    }
    run.offerSolution(builder.solution());
  }
}

class GreedyBuilder {
  readonly ways: WayFinder;
  private readonly trader: NextPortTrader;
  private readonly visited: Uint8Array;
  private score: (from: number, to: number) => number = () => 0;
  private best: Trek | undefined;

  /** `onVoyage` hears of every voyage tried, where the runners-up are wanted too. */
  constructor(
    private readonly problem: Problem,
    private readonly onVoyage?: (solution: Solution) => void,
  ) {
    this.ways = new WayFinder(problem);
    this.trader = new NextPortTrader(problem);
    this.visited = new Uint8Array(problem.nodeCount);
  }

  solution() {
    return this.best && this.trader.solutionOf(this.best);
  }

  /** Goes on while any port is in reach, and then keeps the point at which turning home paid best. */
  *build(firstWay: Way, rule: PortRule, lookAhead: number, improve: "none" | "2-opt" | "3-opt"): Generator<void> {
    const { trader, problem } = this;
    const { legs } = problem;
    if (rule === "combined") this.score = combinedScore(problem);
    else this.score = rule === "min-cost" ? (from, to) => legs.cost(from, to) : (from, to) => legs.time(from, to);
    this.visited.fill(0);
    this.best = undefined;
    let step: Step | undefined = {
      trek: trader.start,
      way: firstWay,
      finished: trader.sailAll(trader.start, firstWay),
    };
    while (step) {
      this.keepIfBest(step.finished);
      this.visited[step.trek.node] = 1;
      yield;
      step = lookAhead > 1 ? (yield* this.richestStep(step, lookAhead)).step : this.favourites(step, 1)[0];
    }
    if (improve !== "none") yield* this.reorder(improve);
  }

  private keepIfBest(finished: Trek | undefined): boolean {
    if (finished) this.onVoyage?.(this.trader.solutionOf(finished));
    if (!finished || finished.cash <= (this.best?.cash ?? -Infinity)) return false;
    this.best = finished;
    return true;
  }

  /** The ports that the rule likes best, of those from which the trader still gets home. */
  private favourites({ trek, way, finished }: Step, count: number): Step[] {
    const { problem, trader, visited, score } = this;
    const ranked: { node: number; score: number }[] = [];
    for (let node = START + 1; node < problem.end; node++) {
      if (!visited[node]) ranked.push({ node, score: score(trek.node, node) });
    }
    const steps: Step[] = [];
    for (const { node } of ranked.sort((a, b) => a.score - b.score || 0)) {
      const time = trek.time + problem.legs.time(trek.node, node);
      const onward = this.ways.after(node, time, trek.legs + 1, way, (other) => visited[other] === 1);
      const next = onward && trader.sail(trek, node);
      if (!onward || !next) continue;
      // Once the way home can be paid for, it must stay so.
      const home = trader.sailAll(next, onward);
      if ((home || !finished) && steps.push({ trek: next, way: onward, finished: home }) === count) break;
    }
    return steps;
  }

  private *richestStep(from: Step, depth: number): Generator<void, { step: Step | undefined; cash: number }> {
    let richest: { step: Step | undefined; cash: number } = { step: undefined, cash: -Infinity };
    for (const step of this.favourites(from, LOOK_AHEAD_WIDTH)) {
      yield;
      this.keepIfBest(step.finished);
      this.visited[step.trek.node] = 1;
      const deeper = depth > 1 ? (yield* this.richestStep(step, depth - 1)).cash : -Infinity;
      this.visited[step.trek.node] = 0;
      const cash = Math.max(step.finished?.cash ?? -Infinity, deeper);
      if (!richest.step || cash > richest.cash) richest = { step, cash };
    }
    return richest;
  }

  /** Takes the first reordering that earns more, until none does. */
  private *reorder(kind: "2-opt" | "3-opt"): Generator<void> {
    for (let improved = true; improved; ) {
      improved = false;
      for (const route of reorderings(this.solution()?.route ?? [], kind)) {
        yield;
        improved = this.keepIfBest(this.trader.sailAll(this.trader.start, route.slice(1)));
        if (improved) break;
      }
    }
  }
}
