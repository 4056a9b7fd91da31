/** One stop of a plan: the trader first sells, then buys. Quantities are whole units, by good. */
export interface Stop {
  port: string;
  sell?: Record<string, number>;
  buy?: Record<string, number>;
}

export function unitsTraded({ sell = {}, buy = {} }: Stop): number {
  return [...Object.values(sell), ...Object.values(buy)].reduce((sum, units) => sum + units, 0);
}

export function isIdle(stop: Stop): boolean {
  return unitsTraded(stop) === 0;
}

/** The start port, the ports of call and the end port, with their trades. A `Result` is a plan too. */
export interface Plan {
  stops: readonly Stop[];
  /** If given, `check` compares it with what the stops earn. */
  profit?: number | null;
}

/** The stops of one lap, each listed once; a leg leads from the last to the first. A `LoopResult` is a loop too. */
export interface Loop {
  stops: readonly Stop[];
  /** Units on board on arrival at the first stop, by good. Default: none. */
  cargo?: Record<string, number>;
  /** If given, `check` compares it with what the stops earn per unit of time. */
  rate?: number | null;
  /** If given, `check` compares it with what a lap earns. */
  profit?: number | null;
}

/** A stop with the trader's state on leaving it. */
export interface LoggedStop extends Required<Stop> {
  /** Time since the start, this port's stay included. */
  time: number;
  /** Cash after trading. In a loop: what the lap has earned so far. */
  cash: number;
  /** Weight on board after trading. */
  load: number;
  /** Volume on board after trading, where the instance has volumes. */
  volume?: number;
  /** The places passed on the way here, over lanes or jumps. */
  through?: string[];
}
