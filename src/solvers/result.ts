import type { LoggedStop } from "../model/plan.js";

interface Common {
  version: 1;
  /** The solver's name. */
  solver: string;
  /** Computing time. */
  seconds: number;
  /** Present if the voyage has a `profitTarget`. `unreachable` is proved; `missed` is not. */
  target?: "met" | "missed" | "unreachable";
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
  /** With `top`: the next best plans, each over another set of ports. There may be fewer than asked for. */
  alternatives?: Alternative[];
}

export interface Alternative {
  profit: number;
  finalCapital: number;
  /** Whether it is proved that no plan over these ports or an unlisted set earns more. */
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
