/** One stop of a plan: the trader first sells, then buys. Quantities are whole units, by good. */
export interface Stop {
  port: string;
  sell?: Record<string, number>;
  buy?: Record<string, number>;
}

/** The start port, the ports of call and the end port, with their trades. A `Result` is a plan too. */
export interface Plan {
  stops: readonly Stop[];
  /** If given, `check` compares it with what the stops earn. */
  profit?: number | null;
}

/** A stop with the trader's state on leaving it. */
export interface LoggedStop extends Required<Stop> {
  /** Time since the start, this port's stay included. */
  time: number;
  /** Cash after trading. */
  cash: number;
  /** Weight on board after trading. */
  load: number;
}
