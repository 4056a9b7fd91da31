// Kernel file: it keeps to the dialect in docs/architecture.md.
import type { Int } from "../../../math/primitives.js";
import type { LegCache } from "../../problem/leg-cache.js";
import type { Problem } from "../../problem/problem.js";
import type { Host } from "../../runtime/host.js";
import type { Message } from "../../runtime/message.js";
import { LegGains } from "./leg-gains.js";
import { Neighbours } from "./neighbours.js";

/** The search parameters that the kernel needs. */
export interface SearchSetting {
  readonly neighbours: Int;
  readonly neighbourPool: Int;
  readonly missRate: number;
  /** By node, if its worth does not depend on the route, and otherwise empty. */
  readonly prizes: Float64Array;
}

export function putSearchSetting(message: Message, setting: SearchSetting): void {
  message.put(setting.neighbours).put(setting.neighbourPool).put(setting.missRate).putFloats(setting.prizes);
}

export function takeSearchSetting(message: Message): SearchSetting {
  const neighbours = message.takeInt();
  const neighbourPool = message.takeInt();
  const missRate = message.take();
  return { neighbours, neighbourPool, missRate, prizes: message.takeFloats() };
}

/** The problem, with the tables that steer a search. They fill as they are used, so one thread's tasks share them. */
export class SearchSpace {
  readonly gains: LegGains;
  readonly successors: Neighbours;
  readonly predecessors: Neighbours;

  constructor(
    readonly host: Host,
    readonly problem: Problem,
    readonly legs: LegCache,
    readonly setting: SearchSetting,
  ) {
    const gains = new LegGains(problem, legs, setting.prizes);
    this.gains = gains;
    this.successors = new Neighbours(host, problem, gains, true, setting.neighbours, setting.neighbourPool);
    this.predecessors = new Neighbours(host, problem, gains, false, setting.neighbours, setting.neighbourPool);
  }
}
