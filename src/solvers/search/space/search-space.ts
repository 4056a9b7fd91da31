// Kernel file: it keeps to the dialect in docs/architecture.md.
import { bit, type Int } from "../../../math/primitives.js";
import type { LegCache } from "../../problem/leg-cache.js";
import type { Problem } from "../../problem/problem.js";
import { Links } from "../../route/links.js";
import type { Host } from "../../runtime/host.js";
import type { Message } from "../../runtime/message.js";
import { LegGains } from "./leg-gains.js";
import { Neighbours } from "./neighbours.js";

/** Links get this many times the slots of legs. Those that cost alone are quick to work out, and asked for all over the map. */
const SLOTS_PER_LEG: Int = 4;
const COST_SLOTS_PER_LEG: Int = 16;

/** The search parameters that the kernel needs. */
export interface SearchSetting {
  readonly neighbours: Int;
  readonly neighbourPool: Int;
  readonly missRate: number;
  readonly ruinSize: Int;
  readonly openRequests: Int;
  readonly insertionNoise: number;
  /** Whether ships trade. If not, all that they earn is fixed: the contracts' rewards, or `prizes` by node. */
  readonly trades: boolean;
  readonly prizes: Float64Array;
  /** Whether each stop finds the markets whole, whatever other ships did. */
  readonly restocks: boolean;
}

export function crossSearchSetting(wire: Message, setting: SearchSetting): SearchSetting {
  return {
    neighbours: wire.int(setting.neighbours),
    neighbourPool: wire.int(setting.neighbourPool),
    missRate: wire.float(setting.missRate),
    ruinSize: wire.int(setting.ruinSize),
    openRequests: wire.int(setting.openRequests),
    insertionNoise: wire.float(setting.insertionNoise),
    trades: wire.flag(setting.trades),
    prizes: wire.floats(setting.prizes),
    restocks: wire.flag(setting.restocks),
  };
}

/** The tables that steer a search. They fill as they are used. */
export class SearchSpace {
  readonly links: Links;
  readonly successors: Neighbours;
  readonly predecessors: Neighbours;

  /** With `countsTrade`, a link gains what a hold would earn over it. Without, it only costs. */
  constructor(
    readonly problem: Problem,
    legs: LegCache,
    setting: SearchSetting,
    countsTrade: boolean,
  ) {
    const { neighbours, neighbourPool, prizes } = setting;
    const mostSlots = legs.mostSlots * (countsTrade ? SLOTS_PER_LEG : COST_SLOTS_PER_LEG);
    const links = new Links(problem, countsTrade ? new LegGains(problem) : null, mostSlots);
    this.links = links;
    this.successors = new Neighbours(legs.host, problem, links, prizes, true, neighbours, neighbourPool);
    this.predecessors = new Neighbours(legs.host, problem, links, prizes, false, neighbours, neighbourPool);
  }
}

/** The ships' problems and their search spaces. Ships that travel the same way share those, as do all tasks of one thread. */
export class SearchSpaces {
  private readonly built: Map<Int, SearchSpace> = new Map<Int, SearchSpace>();

  /** `wayOf` is by ship, and `legs` by way. */
  constructor(
    readonly host: Host,
    readonly ships: readonly Problem[],
    private readonly wayOf: readonly Int[],
    private readonly legs: readonly LegCache[],
    readonly setting: SearchSetting,
  ) {}

  of(ship: Int, countsTrade: boolean): SearchSpace {
    const way = this.wayOf[ship];
    const key = 2 * way + bit(countsTrade);
    if (!this.built.has(key))
      this.built.set(key, new SearchSpace(this.ships[ship], this.legs[way], this.setting, countsTrade));
    return this.built.get(key) as SearchSpace;
  }
}
