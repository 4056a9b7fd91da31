import { applies } from "../problem/assumptions.js";
import { Allowance, turnOf } from "../run/allowance.js";
import { boundByShips } from "./bound.js";
import type { FleetRun } from "./fleet-run.js";
import { obstacleToFleet } from "./obstacles.js";
import { pooledBound } from "./pooled-bound.js";
import { FleetProof } from "./proof.js";
import { fleetAtHome } from "./rest-of-fleet.js";
import { FleetSearch } from "./search.js";

/** A tiny fleet is proved within this, and a large one is seen to be too large. */
const FIRST_TURN_MS = 40;
const GROWTH = 4;
/** The search's share of the time before the ships' bounds, and theirs. */
const HEAD_START = { share: 0.03, mostMs: 100 };
const BOUND_SHARE = 0.06;

/** By solver: the proof's share of each turn, for as long as it may succeed. */
function proofShare({ options: { solver }, ships }: FleetRun): number {
  return solver === "search" ? 0 : solver === "exact" ? 0.9 : 1 / ships.length;
}

/** Shares a fleet's time among the search, the bounds and the proof. */
export async function planFleet(run: FleetRun): Promise<void> {
  const search = new FleetSearch(run);
  await shareTime(run, search).finally(() => search.close());
}

async function shareTime(run: FleetRun, search: FleetSearch): Promise<void> {
  const { budget } = run;
  const share = proofShare(run);
  const proof = new FleetProof(run);
  run.offer(fleetAtHome(run.instance));
  if (run.options.initial) run.offer(run.options.initial);
  if (run.problems.every((problem) => applies("pooledBound", problem))) run.bound(pooledBound(run.instance));
  budget.excuseSetUp();
  if (share > 0) await proof.work(new Allowance(run, Math.min(FIRST_TURN_MS, share * budget.msLeft())));
  await search.work(new Allowance(run, Math.min(HEAD_START.mostMs, HEAD_START.share * budget.msLeft())));
  const diagnosis = new Allowance(run, BOUND_SHARE * budget.msLeft());
  const obstacle = run.best ? undefined : obstacleToFleet(run, () => diagnosis.left());
  if (obstacle) return run.ruleOut(obstacle);
  if (share > 0) await boundByShips(run, new Allowance(run, BOUND_SHARE * budget.msLeft()));
  for (let ms = GROWTH * FIRST_TURN_MS; share > 0 && !proof.isOver && !run.shouldStop(); ms *= GROWTH) {
    const turn = turnOf(run, ms, GROWTH);
    await proof.work(turn.part(share));
    if (!proof.isOver) await search.work(turn);
  }
  await search.work(new Allowance(run, budget.msLeft()));
}
