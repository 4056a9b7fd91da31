import { Allowance, turnOf } from "./run/allowance.js";
import type { Run } from "./run/run.js";
import { Search } from "./search/search.js";
import { Proof } from "./tree/proof.js";

const FIRST_TURN_MS = 4;
/** How fast the turns grow where a proof is in reach, and where it is not. */
const GROWTH = { inReach: 4, outOfReach: 6 };
/** The head start grows with the pairs of nodes times the calls, by a millisecond for this many. Against the clock, code still warms up. */
const SIZE_PER_MS = { counted: 40, timed: 10 };
/** On a map this small any short turn may find the best plan. So the head start has many, each with exact trades. */
const TINY_NODES = 24;
/** A proof that closes this much of the gap in a turn is on its way, and one that closes less than that is stuck. */
const ON_ITS_WAY = 0.3;
const STUCK = 0.03;
/** In a shorter turn the proof is still building its tables, and the search still picking easy gains. */
const TELLING_TURN_MS = 150;

/**
 * `auto`: after a head start for the search, proof and search take ever longer turns, on one best plan and one bound.
 * The proof's share rises while it closes the gap quickly, and falls when it is stuck or the search is still gaining.
 */
export async function auto(run: Run): Promise<void> {
  const [search, proof] = [new Search(run), new Proof(run)];
  const { proofShares, boundShares } = run.parameters.portfolio;
  const [growth, shares] = proof.isInReach ? [GROWTH.inReach, proofShares] : [GROWTH.outOfReach, boundShares];
  await search.work(new Allowance(run, FIRST_TURN_MS));
  const headStart = run.budget.msUsed() + headStartMs(run);
  let favour = 1;
  for (let ms = FIRST_TURN_MS; !run.shouldStop() && run.budget.msLeft() > 0.5; ) {
    const isQuick = run.problem.nodeCount <= TINY_NODES && run.budget.msUsed() < headStart;
    if (isQuick) await search.finish(new Allowance(run, ms));
    ms *= isQuick ? 2 : growth;
    const turn = turnOf(run, ms, growth);
    const before = run.bestProfit;
    await run.threads.startIfWorthIt();
    const contestedMs = Math.min(turn.ms, run.budget.msUsed() + turn.ms - headStart);
    const closed = await prove(run, proof, shares[favour] * contestedMs, shares[2] * contestedMs);
    await run.threads.startIfWorthIt();
    await search.work(turn);
    const isSearchGaining = run.bestProfit - before > 0.002 * Math.abs(run.bestProfit);
    favour = 1 + Number(closed > ON_ITS_WAY) - Number(turn.ms > TELLING_TURN_MS && (isSearchGaining || closed < STUCK));
  }
}

/** `exact`: a short search for a plan to beat, and then the proof alone. */
export async function exact(run: Run): Promise<void> {
  const [search, proof] = [new Search(run), new Proof(run)];
  await run.threads.startIfWorthIt();
  await search.work(new Allowance(run, Math.min(0.2 * run.budget.msLeft(), run.problem.nodeCount ** 2 / 8)));
  for (let ms = FIRST_TURN_MS; !run.shouldStop() && run.budget.msLeft() > 0.5; ms *= GROWTH.inReach) {
    await run.threads.startIfWorthIt();
    const turn = new Allowance(run, Math.min(ms, run.budget.msLeft()));
    // Where the proof can do nothing, the time is better spent on the plan.
    await (proof.canUse(run.budget.msLeft()) ? proof.advance(turn) : search.work(turn));
  }
}

/** The proof's part of a turn. This may be the last, so one on its way goes on up to `mostMs`. Returns the share of the gap closed, or NaN. */
async function prove(run: Run, proof: Proof, ms: number, mostMs: number): Promise<number> {
  const gap = run.openBound - run.pool.threshold;
  const closed = (): number => 1 - (run.openBound - run.pool.threshold) / gap;
  if (!proof.canUse(ms)) return Number.NaN;
  await proof.advance(new Allowance(run, ms));
  if (mostMs > ms && closed() > ON_ITS_WAY) await proof.advance(new Allowance(run, mostMs - ms));
  return closed();
}

/** About how long the search takes to find the best plan. A proof gains little before then, and a plan counts for more. */
function headStartMs({ problem: { nodeCount, maxCalls }, parameters, budget }: Run): number {
  const sizePerMs = budget.counted ? SIZE_PER_MS.counted : SIZE_PER_MS.timed;
  return Math.min(parameters.portfolio.headStartMs, (nodeCount ** 2 * Math.min(maxCalls, 2 * nodeCount)) / sizePerMs);
}
