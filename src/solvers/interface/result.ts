import type { LoggedShip, LoggedStop } from "../../model/plan.js";

interface Common {
  version: 1;
  /** The solver's name. */
  solver: string;
  /** Computing time. */
  seconds: number;
  /** Present if the voyage has a `profitTarget`. `unreachable` is proved; `missed` is not. */
  target?: "met" | "missed" | "unreachable";
  /** Present if a bound turned out false, and was dropped. */
  warnings?: string[];
  /** With `statistics`: how often the search tried each operator, kept its change, and gained by it. */
  operators?: { name: string; tried: number; accepted: number; improved: number }[];
}

export interface Solved extends Common {
  /** `optimal` is proved. */
  status: "optimal" | "feasible";
  profit: number;
  finalCapital: number;
  /** No plan earns more. */
  upperBound: number | null;
  /** If the plan is to stay home: why no voyage does better. */
  note?: string;
  stops: LoggedStop[];
  /** With `top`: the next best plans, each trading at another set of ports. There may be fewer than asked for. */
  alternatives?: Alternative[];
}

export interface Alternative {
  profit: number;
  finalCapital: number;
  /** Whether it is proved that no route whose best trades are at these ports, or at an unlisted set, earns more. */
  proved: boolean;
  stops: LoggedStop[];
}

export interface Unsolved extends Common {
  /** `infeasible` is proved; `unknown` means that no plan was found in time. */
  status: "infeasible" | "unknown";
  reason: string;
  profit: null;
  finalCapital: null;
  upperBound: null;
  stops: [];
}

/** What `solve` returns and `dtp solve --json` prints. */
export type Result = Solved | Unsolved;

export interface SolvedFleet extends Common {
  /** `optimal` is proved. */
  status: "optimal" | "feasible";
  /** Of all ships together. */
  profit: number;
  /** No plans for this fleet earn more. */
  upperBound: number | null;
  /** If every ship stays home: why no voyage does better. */
  note?: string;
  /** One for each ship, in the fleet's order. */
  ships: LoggedShip[];
}

export interface UnsolvedFleet extends Omit<Unsolved, "finalCapital" | "stops"> {
  ships: [];
}

/** What `solveFleet` returns and `dtp fleet --json` prints. */
export type FleetResult = SolvedFleet | UnsolvedFleet;

/** A loop, with the figures of one lap. */
export interface Lap {
  /** The profit of a lap divided by its time. */
  rate: number;
  profit: number;
  /** No less than `minLapTime`. */
  time: number;
  /** On board on arrival at the first stop. */
  cargo: Record<string, number>;
  /** The least cash with which to start empty at the first stop; `null` for a losing lap, which only `route` gives. */
  capitalNeeded: number | null;
  /** Each stop of a lap, once. */
  stops: LoggedStop[];
}

export interface SolvedLoop extends Omit<Common, "target">, Lap {
  /** `optimal` is proved. */
  status: "optimal" | "feasible";
  /** No loop has a higher rate. */
  upperBound: number | null;
  /** With `top`: the next best loops, each trading at another set of ports. */
  alternatives?: (Lap & { proved: boolean })[];
}

export interface UnsolvedLoop extends Omit<Unsolved, "target" | "finalCapital"> {
  rate: null;
  time: null;
  cargo: Record<string, number>;
  capitalNeeded: null;
}

/** What `bestLoop` returns and `dtp loop --json` prints. */
export type LoopResult = SolvedLoop | UnsolvedLoop;
