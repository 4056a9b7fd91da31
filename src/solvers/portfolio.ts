import { FEW_NODES, Proof } from "./tree/proof.js";
import { Allowance, turnOf } from "./run/allowance.js";
import type { Run } from "./run/run.js";
import { Searcher } from "./search/search.js";

const FIRST_TURN_MS = 4;
const LONGEST_HEAD_START_MS = 700;
/** The head start grows with the pairs of nodes times the calls, by a millisecond for this many. */
const SIZE_PER_MS = { warm: 40, cold: 10 };
/** On a map this small any short turn may find the best plan. So the head start has many, each with exact trades. */
const QUICK_NODES = 24;
const QUICK_GROWTH = 2;
/** A proof that closes this much of the gap in a turn is on its way, and one that closes less than that is stuck. */
const ON_ITS_WAY = 0.3;
const STUCK = 0.03;
/** In a shorter turn the proof is still building its tables, and the search still picking easy gains. */
const TELLING_TURN_MS = 150;

/** How fast the turns grow, and the proof's share of one: the least, the usual and the most. */
const WITHIN_REACH = { growth: 4, shares: [0.45, 0.7, 0.85] };
const OUT_OF_REACH = { growth: 6, shares: [0.15, 0.25, 0.4] };

/**
 * `auto`: after a head start for the search, proof and search take ever longer turns, on one best plan and one bound.
 * The proof's share rises while it closes the gap quickly, and falls when it is stuck or the search is still gaining.
 */
export async function auto(run: Run): Promise<void> {
  const searcher = new Searcher(run);
  const proof = new Proof(run);
  const { growth, shares } = run.problem.nodeCount <= FEW_NODES ? WITHIN_REACH : OUT_OF_REACH;
  await searcher.work(new Allowance(run, FIRST_TURN_MS));
  const headStart = run.budget.msUsed() + headStartMs(run);
  let favour = 1;
  for (let ms = FIRST_TURN_MS; !run.shouldStop() && run.budget.msLeft() > 0.5; ) {
    const isQuick = run.problem.nodeCount <= QUICK_NODES && run.budget.msUsed() < headStart;
    if (isQuick) await searcher.finish(new Allowance(run, ms));
    ms *= isQuick ? QUICK_GROWTH : growth;
    const turn = turnOf(run, ms, growth);
    const [profit, gap] = [run.bestProfit, run.openBound - run.pool.threshold];
    await run.threads.startIfWorthIt();
    const contestedMs = Math.min(turn.ms, run.budget.msUsed() + turn.ms - headStart);
    const gapClosed = (): number => 1 - (run.openBound - run.pool.threshold) / gap;
    const isProving = proof.canUse(shares[favour] * contestedMs);
    if (isProving) await proof.advance(new Allowance(run, shares[favour] * contestedMs));
    // This may be the last turn, so a proof on its way has the rest of the largest share at once.
    const moreMs = (shares[2] - shares[favour]) * contestedMs;
    if (isProving && moreMs > 0 && gapClosed() > ON_ITS_WAY) await proof.advance(new Allowance(run, moreMs));
    const closed = gapClosed();
    await run.threads.startIfWorthIt();
    await searcher.work(turn);

    const searchIsGaining = run.bestProfit - profit > 0.002 * Math.abs(run.bestProfit);
    const fallsBehind = turn.ms > TELLING_TURN_MS && (searchIsGaining || (isProving && closed < STUCK));
    favour = 1 + Number(closed > ON_ITS_WAY) - Number(fallsBehind);
  }
}

/**
 * About how long the search takes to find the best plan. A proof gains little before then, and a plan counts for more.
 * In a fresh process both are slow, and the proof, which is JavaScript, most of all.
 */
function headStartMs({ problem: { nodeCount, maxCalls }, budget }: Run): number {
  const sizePerMs = budget.counted || Proof.hasRun ? SIZE_PER_MS.warm : SIZE_PER_MS.cold;
  return Math.min(LONGEST_HEAD_START_MS, (nodeCount ** 2 * maxCalls) / sizePerMs);
}

/** `exact`: a short search for a plan to beat, and then the proof alone. */
export async function exact(run: Run): Promise<void> {
  const searcher = new Searcher(run);
  const proof = new Proof(run);
  const { nodeCount } = run.problem;
  await run.threads.startIfWorthIt();
  await searcher.work(new Allowance(run, Math.min(0.2 * run.budget.msLeft(), nodeCount ** 2 / 8)));
  for (let ms = FIRST_TURN_MS; !run.shouldStop() && run.budget.msLeft() > 0.5; ms *= WITHIN_REACH.growth) {
    await run.threads.startIfWorthIt();
    const turn = new Allowance(run, Math.min(ms, run.budget.msLeft()));
    // Where the proof can do nothing, the time is better spent on the plan.
    await (proof.canUse(run.budget.msLeft()) ? proof.advance(turn) : searcher.work(turn));
  }
}
