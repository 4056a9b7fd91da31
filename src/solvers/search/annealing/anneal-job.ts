// Kernel file: it keeps to the dialect in docs/architecture.md.
import type { Int } from "../../../math/primitives.js";
import { crossSolutions, type Solution } from "../../route/solution.js";
import type { Message } from "../../runtime/message.js";

/** Where one annealing chain stands. Its routes may be late or in debt, and until it has found legal ones break other rules too. */
export interface Chain {
  /** One for each ship. */
  readonly solutions: readonly Solution[];
  /** Whether its routes are first to be extended through random places. */
  readonly needsRandomStart: boolean;
  /** The penalties on overtime and on debt. They adapt, so that the chain keeps near the limits. */
  readonly timePenalty: number;
  readonly debtPenalty: number;
  /** How far the links may misjudge a move: the level of a `MoveFilter`. */
  readonly filterLevel: number;
  /** How well it did in its last job, with overtime and debt priced dearly; -Infinity if it breaks other rules. */
  readonly fitness: number;
  readonly isLegal: boolean;
}

/** What stays the same while chains cool. */
export interface Method {
  readonly valuation: Int;
  /** Ruin and recreate's share of the work. */
  readonly rebuildShare: number;
  /** The time penalty adapts so that a chain is on time for this share of its rounds. */
  readonly onTimeShare: number;
  /** Whether any routes that keep the rules will do, whatever they earn. */
  readonly seeksLegal: boolean;
  /** By node: the diversification penalty on a call there. It may be empty. */
  readonly penalties: Float64Array;
}

export interface AnnealJob {
  readonly seed: number;
  readonly method: Method;
  readonly firstTemperature: number;
  readonly lastTemperature: number;
  /** The time limit is stretched by this share: a hot route wastes time that cooling will win back. */
  readonly timeSlack: number;
  /** How many finds to report, and the score that they must beat. */
  readonly findCount: Int;
  readonly threshold: number;
  /** They take equal turns, each from the first temperature to the last. */
  readonly chains: readonly Chain[];
}

/** Routes for all ships that keep every rule, and the score that the search gave them. Prizes are left to the caller to haul. */
export interface Find {
  readonly key: Int;
  readonly value: number;
  readonly solutions: readonly Solution[];
}

export interface AnnealReply {
  readonly chains: readonly Chain[];
  readonly finds: readonly Find[];
  readonly routesValued: number;
  /** A sample of what ruin and recreate lost, when it did. */
  readonly losses: Float64Array;
  /** By operator, its `COUNTS`. */
  readonly statistics: Float64Array;
}

export function crossAnnealJob(wire: Message, job: AnnealJob): AnnealJob {
  return {
    seed: wire.float(job.seed),
    method: crossMethod(wire, job.method),
    firstTemperature: wire.float(job.firstTemperature),
    lastTemperature: wire.float(job.lastTemperature),
    timeSlack: wire.float(job.timeSlack),
    findCount: wire.int(job.findCount),
    threshold: wire.float(job.threshold),
    chains: wire.list<Chain>(job.chains, crossChain),
  };
}

export function crossAnnealReply(wire: Message, reply: AnnealReply): AnnealReply {
  return {
    chains: wire.list<Chain>(reply.chains, crossChain),
    finds: wire.list<Find>(reply.finds, crossFind),
    routesValued: wire.float(reply.routesValued),
    losses: wire.floats(reply.losses),
    statistics: wire.floats(reply.statistics),
  };
}

function crossMethod(wire: Message, method: Method): Method {
  return {
    valuation: wire.int(method.valuation),
    rebuildShare: wire.float(method.rebuildShare),
    onTimeShare: wire.float(method.onTimeShare),
    seeksLegal: wire.flag(method.seeksLegal),
    penalties: wire.floats(method.penalties),
  };
}

function crossChain(wire: Message, chain: Chain): Chain {
  return {
    solutions: crossSolutions(wire, chain.solutions),
    needsRandomStart: wire.flag(chain.needsRandomStart),
    timePenalty: wire.float(chain.timePenalty),
    debtPenalty: wire.float(chain.debtPenalty),
    filterLevel: wire.float(chain.filterLevel),
    fitness: wire.float(chain.fitness),
    isLegal: wire.flag(chain.isLegal),
  };
}

function crossFind(wire: Message, find: Find): Find {
  return { key: wire.int(find.key), value: wire.float(find.value), solutions: crossSolutions(wire, find.solutions) };
}
