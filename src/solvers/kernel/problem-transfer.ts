// Kernel file: it keeps to the dialect in docs/architecture.md.
import type { Int } from "../../math/primitives.js";
import { Books } from "../problem/books.js";
import type { Contracts } from "../problem/contracts.js";
import type { Market } from "../problem/market.js";
import type { LegSource, Problem } from "../problem/problem.js";
import type { Host } from "../runtime/host.js";
import type { Message } from "../runtime/message.js";
import { crossSearchSetting, type SearchSetting } from "../search/space/search-space.js";

/** Carries a problem's arrays, which are too large for a message. Like one, it takes each, or gives the next instead. */
export interface ArrayChannel {
  ints(values: Int32Array): Int32Array;
  floats(values: Float64Array): Float64Array;
}

/** The kernel's end of the channel. An array that ships share crosses once, and after that only its number does. */
export class HostArrays implements ArrayChannel {
  private readonly knownInts: Int32Array[] = [];
  private readonly knownFloats: Float64Array[] = [];

  constructor(
    private readonly host: Host,
    private readonly wire: Message,
  ) {}

  ints(_values: Int32Array): Int32Array {
    const index = this.wire.int(0);
    if (index === this.knownInts.length) this.knownInts.push(this.host.nextInts());
    return this.knownInts[index];
  }

  floats(_values: Float64Array): Float64Array {
    const index = this.wire.int(0);
    if (index === this.knownFloats.length) this.knownFloats.push(this.host.nextFloats());
    return this.knownFloats[index];
  }
}

/** What a kernel is told first. The ships' problems follow. */
export interface KernelSetting {
  readonly nodeCount: Int;
  /** By ship: the number of its way of travel. Ways are numbered as they first occur. */
  readonly wayOf: readonly Int[];
  readonly search: SearchSetting;
}

export function crossKernelSetting(wire: Message, setting: KernelSetting): KernelSetting {
  const { nodeCount, wayOf, search } = setting;
  return { nodeCount: wire.int(nodeCount), wayOf: wire.intList(wayOf), search: crossSearchSetting(wire, search) };
}

/** The legs do not cross: the kernel asks its host for them as it needs them. */
export function crossProblem(wire: Message, arrays: ArrayChannel, problem: Problem, legs: LegSource): Problem {
  const { hours, objective } = problem;
  return {
    nodeCount: wire.int(problem.nodeCount),
    legs,
    stay: arrays.floats(problem.stay),
    hours: { firstWindow: arrays.ints(hours.firstWindow), windows: arrays.floats(hours.windows) },
    startTime: wire.float(problem.startTime),
    market: crossMarket(wire, arrays, problem.market),
    contracts: crossContracts(wire, arrays, problem.contracts),
    objective: { isRate: wire.flag(objective.isRate), leastTime: wire.float(objective.leastTime) },
    isCyclic: wire.flag(problem.isCyclic),
    start: wire.int(problem.start),
    end: wire.int(problem.end),
    mayStart: arrays.ints(problem.mayStart),
    mayEnd: arrays.ints(problem.mayEnd),
    cash: wire.float(problem.cash),
    minProfit: wire.float(problem.minProfit),
    maxTime: wire.float(problem.maxTime),
    maxCalls: wire.int(problem.maxCalls),
    visitLimit: arrays.ints(problem.visitLimit),
    maxVisits: wire.int(problem.maxVisits),
    mostStops: wire.int(problem.mostStops),
    sharesStock: wire.flag(problem.sharesStock),
    allowsShortcuts: wire.flag(problem.allowsShortcuts),
    required: arrays.ints(problem.required),
    requiredCount: wire.int(problem.requiredCount),
  };
}

function crossMarket(wire: Message, arrays: ArrayChannel, market: Market): Market {
  const price = arrays.floats(market.price);
  return {
    firstBid: arrays.ints(market.firstBid),
    firstAsk: arrays.ints(market.firstAsk),
    firstCargo: wire.int(market.firstCargo),
    good: arrays.ints(market.good),
    price,
    stock: arrays.floats(market.stock),
    books: new Books(arrays.ints(market.books.entry), arrays.floats(market.books.terms), price),
    goodCount: wire.int(market.goodCount),
    mostAboard: arrays.floats(market.mostAboard),
    mostBought: arrays.floats(market.mostBought),
    capacity: arrays.floats(market.capacity),
    room: arrays.floats(market.room),
    size: arrays.floats(market.size),
  };
}

function crossContracts(wire: Message, arrays: ArrayChannel, contracts: Contracts): Contracts {
  return {
    count: wire.int(contracts.count),
    node: arrays.ints(contracts.node),
    earliest: arrays.floats(contracts.earliest),
    latest: arrays.floats(contracts.latest),
    duration: arrays.floats(contracts.duration),
    reward: arrays.floats(contracts.reward),
    collateral: arrays.floats(contracts.collateral),
    size: arrays.floats(contracts.size),
    required: arrays.ints(contracts.required),
    requiredCount: wire.int(contracts.requiredCount),
  };
}
