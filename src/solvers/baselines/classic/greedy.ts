// The paper's Algorithms 3 and 4, and the improvements that it proposes.

import { PORT_RULES } from "../../interface/classic-parameters.js";
import { isInTime } from "../../route/clock.js";
import type { Run } from "../../run/run.js";
import { type LegScore, legScore } from "./leg-scores.js";
import { NextPortTrader, type ValuedRoute } from "./next-port-trader.js";
import { type PartialVoyage, VoyageBuilder } from "./partial-voyage.js";
import { reorderings } from "./reorderings.js";

const LOOK_AHEAD_WIDTH = 5;
const STEPS_BETWEEN_PAUSES = 32;

/** A partial voyage, and what it comes to if it is finished now. */
interface Step {
  readonly voyage: PartialVoyage;
  readonly finished: ValuedRoute | undefined;
}

/** An iteration is one port added, looked ahead to, or one reordering tried. */
export async function greedy(run: Run): Promise<void> {
  const { rule = "min-cost", lookAhead = 1, improve = "none" } = run.options.greedy ?? {};
  const builder = new VoyageBuilder(run, "greedy");
  const unbegun = await builder.begin();
  if (!unbegun) return;
  let steps = 0;
  for (const portRule of rule === "best" ? PORT_RULES : [rule]) {
    const construction = new GreedyConstruction(run, builder, legScore(run.problem, portRule));
    for (const _ of construction.build(unbegun, lookAhead, improve)) {
      const looks = ++steps % STEPS_BETWEEN_PAUSES === 0 || run.problem.nodeCount >= 100;
      if (looks) await run.pause();
      if (steps >= (run.iterations ?? Infinity) || (looks && run.shouldStop())) return construction.offerBest();
    }
    construction.offerBest();
  }
}

class GreedyConstruction {
  private readonly trader: NextPortTrader;
  private best: ValuedRoute | undefined;

  constructor(
    private readonly run: Run,
    private readonly builder: VoyageBuilder,
    private readonly score: LegScore,
  ) {
    this.trader = new NextPortTrader(run.problem);
  }

  offerBest(): void {
    if (this.best) this.run.offerSolution(this.trader.solutionOf(this.best));
  }

  /** Goes on while any port is in reach, and keeps the point at which finishing paid best. */
  *build(unbegun: PartialVoyage, lookAhead: number, improve: "none" | "2-opt" | "3-opt"): Generator<void> {
    for (let step: Step | undefined = this.stepTo(unbegun); step; ) {
      this.keepIfBest(step.finished);
      yield;
      step = lookAhead > 1 ? (yield* this.richestStep(step, lookAhead)).step : this.favourites(step, 1)[0];
    }
    if (improve !== "none") yield* this.reorder(improve);
  }

  private stepTo(voyage: PartialVoyage): Step {
    return { voyage, finished: this.trader.bestOf(this.builder.wholeRoutes(voyage)) };
  }

  private keepIfBest(finished: ValuedRoute | undefined): boolean {
    const wantsRunnersUp = this.run.pool.size > 1;
    if (finished && wantsRunnersUp) this.run.offerSolution(this.trader.solutionOf(finished));
    if (!finished || finished.profit <= (this.best?.profit ?? -Infinity)) return false;
    this.best = finished;
    return true;
  }

  /** The ports that the rule likes best, of those from which the voyage can still be finished. */
  private favourites({ voyage, finished }: Step, count: number): Step[] {
    const visited = new Set(voyage.route);
    const ranked: { node: number; score: number }[] = [];
    for (let node = 1; node <= this.builder.lastCall; node++) {
      if (!visited.has(node)) ranked.push({ node, score: this.score(voyage.node, node) });
    }
    const steps: Step[] = [];
    for (const { node } of ranked.sort((a, b) => a.score - b.score || 0)) {
      const next = this.builder.extend(voyage, node);
      if (!next || this.trader.profitOf(next.route) === -Infinity) continue;
      // Once the completion can be paid for, it must stay so.
      const step = this.stepTo(next);
      if ((step.finished || !finished) && steps.push(step) === count) break;
    }
    return steps;
  }

  private *richestStep(from: Step, depth: number): Generator<void, { step: Step | undefined; profit: number }> {
    let richest: { step: Step | undefined; profit: number } = { step: undefined, profit: -Infinity };
    for (const step of this.favourites(from, LOOK_AHEAD_WIDTH)) {
      yield;
      this.keepIfBest(step.finished);
      const deeper = depth > 1 ? (yield* this.richestStep(step, depth - 1)).profit : -Infinity;
      const profit = Math.max(step.finished?.profit ?? -Infinity, deeper);
      if (!richest.step || profit > richest.profit) richest = { step, profit };
    }
    return richest;
  }

  /** Takes the first reordering that earns more, until none does. */
  private *reorder(kind: "2-opt" | "3-opt"): Generator<void> {
    for (let improved = true; improved; ) {
      improved = false;
      for (const route of reorderings(this.best?.route ?? [], kind)) {
        yield;
        improved = isInTime(this.run.problem, route) && this.keepIfBest(this.trader.bestOf([route]));
        if (improved) break;
      }
    }
  }
}
