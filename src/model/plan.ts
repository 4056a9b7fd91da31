/** One stop of a plan: the trader sells, handles contracts, then buys. Quantities are whole units, by good. */
export interface Stop {
  port: string;
  sell?: Record<string, number>;
  buy?: Record<string, number>;
  /** In the order in which they are done. */
  contracts?: ContractStep[];
}

/** The loading or the unloading of a contract, by its name. */
export type ContractStep = { load: string; unload?: undefined } | { unload: string; load?: undefined };

export function partsOf(step: ContractStep): [action: "load" | "unload", contract: string] {
  return step.load === undefined ? ["unload", step.unload] : ["load", step.load];
}

export function unitsTraded({ sell = {}, buy = {} }: Stop): number {
  return [...Object.values(sell), ...Object.values(buy)].reduce((sum, units) => sum + units, 0);
}

export function isIdle(stop: Stop): boolean {
  return unitsTraded(stop) === 0 && !stop.contracts?.length;
}

/** The start port, the ports of call and the end port, with their trades. A `Result` is a plan too. */
export interface Plan {
  stops: readonly Stop[];
  /** If given, `check` compares it with what the stops earn. */
  profit?: number | null;
  /** For a voyage under way. `check` then takes the earlier stops as facts, and judges the rest. */
  arrival?: Arrival;
}

/** Cash and clock on arriving at a stop: the leg and the fee are paid, and nothing is traded or waited for yet. */
export interface Arrival {
  /** Index into the plan's stops. */
  stop: number;
  cash: number;
  clock: number;
}

/** A plan for each ship, in the fleet's order. A `FleetResult` is one too. */
export interface FleetPlan {
  ships: readonly (Omit<Plan, "arrival"> & { name: string })[];
  /** If given, `check` compares it with what all ships earn. */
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

export type LoggedStep = ContractStep & {
  /** When it begins, after any wait for the cargo. */
  time?: number;
  /** How much later it might have begun, if it has a deadline. */
  spare?: number;
};

/** A stop with the trader's state on leaving it. */
export interface LoggedStop extends Required<Omit<Stop, "contracts">> {
  /** Present where any are handled. */
  contracts?: LoggedStep[];
  /** When the ship arrives, where the instance has windows or contracts. */
  arrival?: number;
  /** Time spent waiting here, for the port to open and for contracts, if any. */
  waiting?: number;
  /** The spell in which the stop begins, at a port with windows. */
  window?: { from: number; to?: number };
  /** When the stop is left, on a clock that begins at `startTime`. */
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

/** What one ship of a fleet does and earns. */
export interface LoggedShip {
  name: string;
  profit: number;
  finalCapital: number;
  stops: LoggedStop[];
}
