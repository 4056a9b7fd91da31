import { wholeBetween } from "../model/expect.js";
import { InputError } from "../model/input-error.js";
import type { Instance } from "../model/instance.js";
import { startPorts } from "../model/places.js";
import type { LoggedStop, Stop } from "../model/plan.js";
import { refuseRules } from "../model/refusals.js";
import { replay } from "../model/replay.js";
import { validateInstance } from "../model/validate.js";
import { solverNamed } from "../solvers/entry/registry.js";
import { solveOn } from "../solvers/entry/solve.js";
import type { SolveOptions } from "../solvers/interface/options.js";
import type { Platform } from "../solvers/threads/platform.js";
import { BestResponse, type Player } from "./best-response.js";
import { payoffsOf, type Strategy } from "./joint-play.js";
import { type Merchant, validateScenario } from "./scenario.js";
import type { Fate } from "./trader.js";
import { NominalWorld } from "./world.js";

const DEFAULT_ROUNDS = 12;
const DEFAULT_ITERATIONS = { alone: 100_000, response: 12_000 };
const merchantCount = wholeBetween(1, 100);

/** The limits are for each solve. Without any, iteration limits keep the game repeatable. */
export interface CompeteOptions
  extends Pick<
    SolveOptions,
    "seconds" | "iterations" | "seed" | "threads" | "signal" | "gap" | "greedy" | "aco" | "gaBeam"
  > {
  /** The merchants, or how many there are with the instance's own settings. */
  merchants: readonly Merchant[] | number;
  /** The most rounds of best response. Default: 12. */
  rounds?: number;
  onProgress?: (progress: { round: number; merchant: string }) => void;
}

export interface MerchantResult {
  name: string;
  solver: string;
  profit: number;
  /** With nobody else at sea; `null` if it has no plan even then, and stays in port. */
  aloneProfit: number | null;
  loss: number | null;
  fate: Fate;
  /** Whether its last response was proved the best one. */
  proved: boolean;
  /** As they turned out. */
  stops: LoggedStop[];
}

export interface Competition {
  version: 1;
  /** `settled`: nobody found a better plan; `equilibrium`: and that is proved for each; `cycled`: the plans came round again. */
  outcome: "equilibrium" | "settled" | "cycled" | "unsettled";
  rounds: number;
  merchants: MerchantResult[];
}

export async function competeOn(platform: Platform, instance: Instance, given: CompeteOptions): Promise<Competition> {
  const { merchants: wanted, rounds: mostRounds = DEFAULT_ROUNDS, onProgress, ...options } = given;
  const { seed = 1, signal } = options;
  const advice = "It is for rivals who trade. Plan the ships of one owner with `dtp fleet`, or solveFleet.";
  refuseRules(instance, ["fleet", "contracts"], "compete", advice);
  wholeBetween(0, 1000)(mostRounds, "rounds");
  const listed =
    typeof wanted === "number" ? Array.from({ length: merchantCount(wanted, "merchants") }, () => ({})) : wanted;
  const { merchants = [] } = validateScenario({ merchants: listed }, instance);
  merchantCount(merchants.length, "merchants");
  const names = merchants.map(({ name }, index) => name ?? `merchant ${index + 1}`);
  const worlds = merchants.map((merchant, index) => worldOf(instance, merchant, index));

  const players: Player[] = [];
  for (const [index, nominal] of worlds.entries()) {
    const { solver = "auto" } = merchants[index];
    // The paper's heuristics end by themselves, and count iterations in their own way.
    const limitOf = (phase: "alone" | "response") =>
      options.seconds || ["aco", "ga-beam"].includes(solver)
        ? options.iterations
        : (options.iterations ?? DEFAULT_ITERATIONS[phase]);
    onProgress?.({ round: 0, merchant: names[index] });
    const alone = await solveOn(platform, nominal.instance, { ...options, solver, iterations: limitOf("alone") });
    players.push({
      nominal,
      solver,
      alone,
      signal,
      solve: (market, more) =>
        solveOn(platform, market, { ...options, solver, iterations: limitOf("response"), ...more }),
    });
  }

  const strategies = players.map(
    ({ nominal, alone }): Strategy => ({ nominal, stops: alone.profit === null ? inPort(nominal) : alone.stops }),
  );
  const profile = (): string =>
    JSON.stringify(strategies.map(({ stops }) => stops.map(({ port, sell, buy }) => [port, sell, buy])));
  const seen = [profile()];
  const proved = players.map(() => false);
  let outcome: Competition["outcome"] = "unsettled";
  while (outcome === "unsettled" && seen.length <= mostRounds && !signal?.aborted) {
    for (const [index, player] of players.entries()) {
      onProgress?.({ round: seen.length, merchant: names[index] });
      const response = new BestResponse(player, index, strategies, seed);
      proved[index] = player.alone.profit === null ? player.alone.status === "infeasible" : await response.find();
      strategies[index] = { nominal: player.nominal, stops: response.stops };
    }
    const earlier = signal?.aborted ? -1 : seen.indexOf(profile());
    if (earlier >= 0)
      outcome = earlier < seen.length - 1 ? "cycled" : proved.every(Boolean) ? "equilibrium" : "settled";
    seen.push(profile());
  }

  const results = payoffsOf(strategies, seed).map(({ profit, fate, stops }, index) => {
    const { solver, alone, nominal } = players[index];
    // Rivals can only take away, so stops that earn more among them show that the plan alone was not the best.
    const unhindered = replay(nominal.instance, { stops });
    const aloneProfit = unhindered.valid
      ? Math.max(alone.profit ?? -Infinity, unhindered.profit, profit)
      : alone.profit;
    const loss = aloneProfit === null ? null : aloneProfit - profit;
    const standsStill = outcome === "settled" || outcome === "equilibrium";
    return {
      name: names[index],
      solver,
      profit,
      aloneProfit,
      loss,
      fate,
      proved: standsStill && proved[index],
      stops,
    };
  });
  return { version: 1, outcome, rounds: seen.length - 1, merchants: results };
}

/** What a merchant without a plan does. */
function inPort({ instance }: NominalWorld): Stop[] {
  const port = instance.ports[startPorts(instance)[0]].name;
  return [{ port }, { port }];
}

/** A merchant with a start of its own returns there, unless it or the instance says otherwise. */
export function worldOf(
  instance: Instance,
  { name: _, solver = "auto", ...settings }: Merchant,
  index: number,
): NominalWorld {
  try {
    solverNamed(solver);
    return new NominalWorld(validateInstance(instance, settings));
  } catch (error) {
    throw error instanceof InputError
      ? new InputError(`merchants[${index}].${error.place.replace("voyage.", "")}`, error.problem)
      : error;
  }
}
