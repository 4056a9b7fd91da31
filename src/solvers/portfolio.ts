import { Allowance } from "./allowance.js";
import { FEW_NODES, Proof } from "./exact/proof.js";
import type { Run } from "./run.js";
import { NODES_WORTH_THREADS, Searcher } from "./search/search.js";

const FIRST_TURN_MS = 4;
/** Threads start once this much time has not been enough. */
const MS_BEFORE_THREADS = 200;
/** Problems of this size get much longer, so that a slow or busy machine starts no thread for them either. */
const TINY_NODES = 8;
/** A proof that closes this much of the gap in a turn is on its way, and one that closes less than that is stuck. */
const ON_ITS_WAY = 0.3;
const STUCK = 0.03;

/** How fast the turns grow, and the proof's share of one: the least, the usual and the most. */
const WITHIN_REACH = { growth: 3, shares: [0.45, 0.7, 0.85] };
const OUT_OF_REACH = { growth: 6, shares: [0.15, 0.25, 0.4] };

/**
 * `auto`: proof and search take ever longer turns, on one best plan and one bound. The proof's share rises while it
 * closes the gap quickly, and falls when it is stuck or the search is still gaining.
 */
export async function auto(run: Run): Promise<void> {
  const searcher = new Searcher(run);
  const proof = new Proof(run);
  const { growth, shares } = run.problem.nodeCount <= FEW_NODES ? WITHIN_REACH : OUT_OF_REACH;
  let favour = 1;
  await hireIfWorthIt(run);
  await searcher.cycle(new Allowance(run, FIRST_TURN_MS));
  for (let ms = growth * FIRST_TURN_MS; !run.shouldStop() && run.budget.msLeft() > 0.5; ms *= growth) {
    const left = run.budget.msLeft();
    const turn = new Allowance(run, ms * (1 + growth / 2) > left ? left : ms);
    const [profit, gap] = [run.bestProfit, run.openBound - run.podium.threshold];
    await hireIfWorthIt(run);
    const isProving = proof.canUse(shares[favour] * turn.ms);
    if (isProving) await proof.advance(turn.part(shares[favour]));
    const closed = 1 - (run.openBound - run.podium.threshold) / gap;
    await hireIfWorthIt(run);
    await searcher.cycle(turn);

    // In a short turn the proof is still building its tables, and the search still picking easy gains.
    const isLong = turn.ms > 150;
    const searchIsGaining = run.bestProfit - profit > 0.002 * Math.abs(run.bestProfit);
    favour = 1 + Number(closed > ON_ITS_WAY) - Number(isLong && (searchIsGaining || (isProving && closed < STUCK)));
  }
}

/** `exact`: a short search for a plan to beat, and then the proof alone. */
export async function exact(run: Run): Promise<void> {
  const searcher = new Searcher(run);
  const proof = new Proof(run);
  const { nodeCount } = run.problem;
  await hireIfWorthIt(run);
  await searcher.cycle(new Allowance(run, Math.min(0.2 * run.budget.msLeft(), nodeCount ** 2 / 8)));
  for (let ms = FIRST_TURN_MS; !run.shouldStop() && run.budget.msLeft() > 0.5; ms *= WITHIN_REACH.growth) {
    await hireIfWorthIt(run);
    const turn = new Allowance(run, Math.min(ms, run.budget.msLeft()));
    // Where the proof can do nothing, the time is better spent on the plan.
    await (proof.canUse(run.budget.msLeft()) ? proof.advance(turn) : searcher.cycle(turn));
  }
}

async function hireIfWorthIt(run: Run): Promise<void> {
  const { nodeCount } = run.problem;
  const patience =
    nodeCount >= NODES_WORTH_THREADS ? 0 : nodeCount > TINY_NODES ? MS_BEFORE_THREADS : 5 * MS_BEFORE_THREADS;
  if (!run.shouldStop() && run.budget.msUsed() >= patience) await run.crew.hire();
}
