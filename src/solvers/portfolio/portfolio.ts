import type { CompiledProblem } from "../problem/compiled.js";
import { ANY } from "../problem/problem.js";
import { Allowance, turnOf } from "../run/allowance.js";
import type { Run } from "../run/run.js";
import { DEFAULT_SECONDS } from "../runtime/budget.js";
import { ExactMethod } from "./exact-method.js";
import { VoyageSearch } from "./voyage-search.js";

const FIRST_TURN_MS = 4;
/** Of `search` alone. */
const SEARCH_TURNS = { firstMs: 10, growth: 8 };
/** How fast the turns grow on a small map, and on a large one. */
const GROWTH = { small: 4, large: 6 };
/** The head start grows by a millisecond for so many pairs of nodes times calls. A timed run needs longer, to compile its code. */
const SIZE_PER_MS = { counted: 40, timed: 20 };
/** On a map this small any short turn may find the best plan. So the head start has many, each with exact trades. */
const TINY_NODES = 24;
/** A tree is shallow on any map if there are no more routes as long as the best one, as with too little cash to get going. */
const SHALLOW_ROUTES = 1e17;
/** The share of the gap closed in a turn above which the tree counts as quick, and below which as stalled. */
const QUICK_CLOSURE = 0.3;
const STALLED_CLOSURE = 0.03;
/** In a shorter turn the tree is still building its tables, and the search still picking easy gains. */
const SHORTEST_JUDGED_TURN_MS = 150;

/**
 * `auto`: search and tree take ever longer turns, on one best plan and one bound, while the root bound tightens beside
 * them. The tree's share rises while it closes the gap quickly, and falls when it has stalled or the search is still gaining.
 */
export async function auto(run: Run): Promise<void> {
  const { nearShares, farShares } = run.parameters.portfolio;
  const growth = isSmall(run) ? GROWTH.small : GROWTH.large;
  const search = new VoyageSearch(run);
  await search.work(new Allowance(run, FIRST_TURN_MS));
  const headStart = run.budget.msUsed() + headStartMs(run);
  let proof: ExactMethod | undefined;
  let shareIndex = 1;
  for (let ms = FIRST_TURN_MS; !run.shouldStop() && run.budget.msLeft() > 0.5; ) {
    const isQuick = run.problem.nodeCount <= TINY_NODES && run.budget.msUsed() < headStart;
    if (isQuick) await search.finish(new Allowance(run, ms));
    ms *= isQuick ? 2 : growth;
    const turn = turnOf(run, ms, growth);
    const before = run.bestScore;
    await run.threads.startIfWorthIt();
    if (proof?.root.canUse(rootMs(run, run.budget.msLeft())))
      await proof.root.tighten(rootMs(run, turn.left()), turn.part(0.5));
    const shares = isProofInReach(run) ? nearShares : farShares;
    const wantedMs = Math.min(shares[shareIndex] * turn.ms, run.budget.msUsed() + turn.left() - headStart);
    const treeMs = proof?.canUse(wantedMs) ? wantedMs : 0;
    // The tree gains little before the multipliers and the plan are good.
    if (treeMs === 0 || run.budget.msUsed() < headStart || proof?.root.isSettled === false)
      await search.work(new Allowance(run, turn.left() - treeMs));
    proof ??= ExactMethod.of(run);
    const closed = proof && treeMs > 0 ? await branch(run, proof, treeMs, shares[2] * turn.ms) : Number.NaN;
    if (treeMs > 0) await search.work(turn);
    const isSearchGaining = run.bestScore - before > 0.002 * Math.abs(run.bestScore);
    shareIndex =
      1 +
      Number(closed > QUICK_CLOSURE) -
      Number(turn.ms > SHORTEST_JUDGED_TURN_MS && (isSearchGaining || closed < STALLED_CLOSURE));
  }
  await proof?.root.finish();
}

/** `exact`: a short search for a plan to beat, and then the proof alone. */
export async function exact(run: Run): Promise<void> {
  const search = new VoyageSearch(run);
  await search.work(new Allowance(run, Math.min(0.2 * run.budget.msLeft(), run.problem.nodeCount ** 2 / 8)));
  const proof = ExactMethod.of(run);
  for (let ms = FIRST_TURN_MS; !run.shouldStop() && run.budget.msLeft() > 0.5; ms *= GROWTH.small) {
    const turn = new Allowance(run, Math.min(ms, run.budget.msLeft()));
    await proof?.root.tighten(Infinity, turn.part(isProofInReach(run) ? 0.4 : 0.9));
    await run.threads.startIfWorthIt();
    if (proof?.canUse(turn.ms)) await proof.branch(turn);
    // Where the proof can do nothing, the time is better spent on the plan.
    await search.work(turn);
  }
}

/** `search`: takes ever longer turns, so that a good plan is at hand whenever the run is stopped. */
export async function search(run: Run): Promise<void> {
  const searcher = new VoyageSearch(run);
  for (let ms = SEARCH_TURNS.firstMs; !run.shouldStop(); ms *= SEARCH_TURNS.growth) {
    await run.threads.startIfWorthIt();
    await searcher.work(turnOf(run, ms, SEARCH_TURNS.growth));
    // Not a proof: only that many times more routes were valued than there are.
    if (run.budget.msLeft() < 1 || (run.budget.isDefault && run.routesValued > 20 * routeCount(run.problem))) return;
  }
}

/** Whether the tree is so narrow or so shallow that it deserves most of the time. */
function isProofInReach(run: Run): boolean {
  return isSmall(run) || run.problem.nodeCount ** (run.solution?.route.length ?? Infinity) <= SHALLOW_ROUTES;
}

function isSmall({ problem: { nodeCount, market }, parameters }: Run): boolean {
  return nodeCount * (market.books.hasAny ? 2 : 1) <= parameters.portfolio.mostProvableNodes;
}

/** One thread's time for the root bound, up to the end of a turn. A worker may spend the default limit's share at once, as the search's early turns count least. */
function rootMs({ budget, threads, parameters }: Run, turnMs: number): number {
  const share = parameters.portfolio.rootShare * budget.threads;
  const turnEnd = budget.msUsed() + turnMs;
  if (!threads.canLend) return share * turnEnd;
  const [limit, usualLimit] = [budget.msUsed() + budget.msLeft(), 1000 * DEFAULT_SECONDS];
  // Below the default limit the plan is still far from its best, and needs the worker more.
  return share * Math.min(1, limit / usualLimit) * Math.max(turnEnd, Math.min(limit, usualLimit));
}

/** The tree's part of a turn. This may be the last, so a quick tree goes on up to `mostMs`. Returns the share of the gap closed, or NaN. */
async function branch(run: Run, proof: ExactMethod, ms: number, mostMs: number): Promise<number> {
  const gap = run.openBound - run.pool.threshold;
  const closed = (): number => 1 - (run.openBound - run.pool.threshold) / gap;
  await run.threads.startIfWorthIt();
  await proof.branch(new Allowance(run, ms));
  if (mostMs > ms && closed() > QUICK_CLOSURE) await proof.branch(new Allowance(run, mostMs - ms));
  return closed();
}

/** About how long the search takes to find the best plan. A tree gains little before then, and a plan counts for more. */
function headStartMs({ problem: { nodeCount, maxCalls }, parameters, budget }: Run): number {
  const sizePerMs = budget.counted ? SIZE_PER_MS.counted : SIZE_PER_MS.timed;
  return Math.min(parameters.portfolio.headStartMs, (nodeCount ** 2 * Math.min(maxCalls, 2 * nodeCount)) / sizePerMs);
}

/** About how many routes there are, legal or not. */
function routeCount({ nodeCount, maxCalls, maxVisits, start, end }: CompiledProblem): number {
  let total = 1;
  for (let calls = 1, orders = 1; calls <= maxCalls && total < 1e15; calls++) {
    orders *= Math.max(1, nodeCount - (maxVisits > 1 ? 1 : calls));
    total += orders;
  }
  return total * (start === ANY ? nodeCount : 1) * (end === ANY ? nodeCount : 1);
}
