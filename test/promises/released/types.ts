// The types that version 0.1.0 exports, gathered from its declarations.

/** A new rule adds its name to the lists of rules and limits. That is the one change that these types allow for. */
type Later = string;

export interface SourceFile {
  readonly name: string;
  readonly bytes: Uint8Array;
}
export interface LoadOptions {
  overrides?: Overrides;
  onWarning?: (message: string) => void;
}
export type Overrides = Partial<Voyage> & Pick<Travel, "speed" | "costPerDistance" | "maxLeg">;
export interface Voyage {
  capital: number;
  capacity: number;
  start?: string;
  end?: string;
  maxTime?: number;
  maxStops?: number;
  minCapital?: number;
  reserve?: number;
  profitTarget?: number;
  cargo?: Record<string, number>;
  via?: string[];
  avoid?: string[];
  visitAll?: boolean;
  avoidGoods?: string[];
  maxUnits?: number;
}
export interface Travel {
  time?: (number | null)[][];
  cost?: (number | null)[][];
  speed?: number;
  costPerDistance?: number;
  maxLeg?: number;
}
export interface ReadOptions extends LoadOptions, TableOptions {}
interface TableOptions {
  columns?: Columns;
  decimal?: DecimalMark;
}
type Columns = Partial<
  Record<
    | "port"
    | "good"
    | "ask"
    | "bid"
    | "price"
    | "supply"
    | "demand"
    | "date"
    | "x"
    | "y"
    | "z"
    | "lat"
    | "lon"
    | "fee"
    | "stay"
    | "weight"
    | "from"
    | "to"
    | "time"
    | "cost"
    | "setting"
    | "value",
    string
  >
>;
type DecimalMark = "point" | "comma";
export type Family = "uniform" | "spatial" | "lumpy";
export interface GenerateOptions {
  family: Family;
  ports: number;
  goods: number;
  seed?: number;
}
export interface Good {
  name: string;
  weight?: number;
}
export interface Instance {
  version: 1;
  name?: string;
  description?: string;
  voyage: Voyage;
  travel: Travel;
  goods: Good[];
  ports: Port[];
}
export interface Port {
  name: string;
  x?: number;
  y?: number;
  z?: number;
  lat?: number;
  lon?: number;
  fee?: number;
  stay?: number;
  market?: Record<string, Quote>;
}
export interface Quote {
  ask?: number;
  bid?: number;
  supply?: number;
  demand?: number;
}
export interface LoggedStop extends Required<Stop> {
  time: number;
  cash: number;
  load: number;
}
export interface Stop {
  port: string;
  sell?: Record<string, number>;
  buy?: Record<string, number>;
}
export interface Plan {
  stops: readonly Stop[];
  profit?: number | null;
}
export interface Verdict {
  valid: boolean;
  profit: number;
  finalCapital: number;
  violations: Violation[];
  stops: LoggedStop[];
}
export interface Violation {
  rule: Rule | Later;
  stop: number | null;
  message: string;
}
export type Rule =
  | "stops"
  | "unknown-port"
  | "start"
  | "end"
  | "repeat"
  | "max-stops"
  | "via"
  | "avoid"
  | "leg"
  | "max-time"
  | "cash"
  | "unknown-good"
  | "units"
  | "no-bid"
  | "no-ask"
  | "demand"
  | "supply"
  | "avoid-good"
  | "max-units"
  | "not-on-board"
  | "last-stop"
  | "stay-home"
  | "capacity"
  | "min-capital"
  | "profit";
export interface AverseOptions extends SolveOptions {
  uncertainty?: Uncertainty;
  runs?: number;
}
export interface SolveOptions {
  solver?: string | Solver;
  seconds?: number;
  iterations?: number;
  gap?: number;
  top?: number;
  mipStart?: boolean;
  greedy?: GreedyParameters;
  aco?: AcoParameters;
  gaBeam?: GaBeamParameters;
  seed?: number;
  threads?: number;
  route?: readonly string[];
  initial?: Plan;
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}
export interface Solver<Context = SolverContext> {
  readonly name: string;
  solve(instance: Instance, context: Context): void | Promise<void>;
}
export interface SolverContext {
  readonly seed: number;
  readonly initial: Plan | undefined;
  readonly iterations: number | undefined;
  readonly bestProfit: number;
  offer(plan: Plan): number | null;
  bound(profit: number): void;
  shouldStop(): boolean;
  pause(): Promise<void>;
}
export interface GreedyParameters {
  rule?: PortRule | "best";
  lookAhead?: number;
  improve?: "none" | "2-opt" | "3-opt";
}
type PortRule = "min-cost" | "min-time" | "combined";
export interface AcoParameters {
  ants?: number;
  alpha?: number;
  beta?: number;
  evaporation?: number;
  deposit?: number;
}
export interface GaBeamParameters {
  population?: number;
  generations?: number;
  beamWidth?: number;
  crossover?: number;
  mutation?: number;
  tournament?: number;
  elites?: number;
}
export interface Progress {
  seconds: number;
  iterations: number;
  profit: number | null;
  upperBound: number | null;
  stops: readonly LoggedStop[];
}
export interface Uncertainty {
  volatility?: number;
  goods?: Record<string, number>;
  correlation?: number;
  stormChance?: number;
  stormDelay?: number;
  closureChance?: number;
  shortageChance?: number;
  shortage?: number;
}
export type AverseResult = Result & {
  risk?: RiskComparison;
};
export type Result = Solved | Unsolved;
interface Solved extends Common {
  status: "optimal" | "feasible";
  profit: number;
  finalCapital: number;
  upperBound: number | null;
  note?: string;
  stops: LoggedStop[];
  alternatives?: Alternative[];
}
interface Common {
  version: 1;
  solver: string;
  seconds: number;
  target?: "met" | "missed" | "unreachable";
}
interface Alternative {
  profit: number;
  finalCapital: number;
  proved: boolean;
  stops: LoggedStop[];
}
interface Unsolved extends Common {
  status: "infeasible" | "unknown";
  reason: string;
  profit: null;
  finalCapital: null;
  upperBound: null;
  stops: [];
}
interface RiskComparison {
  runs: number;
  averse: Statistics;
  ordinary: Statistics & {
    profit: number;
    stops: LoggedStop[];
  };
  gain: Difference;
}
interface Statistics {
  mean: number;
  meanInterval: Interval;
  standardDeviation: number;
  quantiles: Record<"min" | "p5" | "p10" | "p25" | "p50" | "p75" | "p90" | "p95" | "max", number>;
  worstTenth: number;
  worstTenthInterval: Interval;
  chanceOfLoss: number;
  chanceNotHome: number;
  chanceStranded: number;
  chanceLate: number;
  histogram: {
    from: number;
    to: number;
    runs: number;
  }[];
}
type Interval = [low: number, high: number];
interface Difference {
  mean: number;
  meanInterval: Interval;
  worstTenth: number;
  worstTenthInterval: Interval;
}
export interface CompeteOptions
  extends Pick<
    SolveOptions,
    "seconds" | "iterations" | "seed" | "threads" | "signal" | "gap" | "greedy" | "aco" | "gaBeam"
  > {
  merchants: readonly Merchant[] | number;
  rounds?: number;
  onProgress?: (progress: { round: number; merchant: string }) => void;
}
export interface Merchant extends Partial<Voyage> {
  name?: string;
  solver?: string;
}
export interface Competition {
  version: 1;
  outcome: "equilibrium" | "settled" | "cycled" | "unsettled";
  rounds: number;
  merchants: MerchantResult[];
}
interface MerchantResult {
  name: string;
  solver: string;
  profit: number;
  aloneProfit: number | null;
  loss: number | null;
  fate: Fate;
  proved: boolean;
  stops: LoggedStop[];
}
type Fate = "home" | "late" | "stranded";
export type Policy = "plan" | "retrade" | "replan";
export type Replanning = Result & {
  at: number;
  carryOn: {
    profit: number;
    fate: Fate;
    valid: boolean;
  };
  gain: number | null;
};
export interface ReplanOptions extends Present, Omit<SolveOptions, "route" | "initial" | "top"> {
  events?: NewsEvent[];
}
interface Present {
  at: string;
  cash?: number;
  cargo?: Record<string, number>;
  clock?: number;
}
export interface NewsEvent extends Quote {
  port?: string;
  good?: string;
  from?: string;
  to?: string;
  closed?: boolean;
  time?: number;
  cost?: number;
  delay?: number;
}
export interface Scenario {
  version?: 1;
  uncertainty?: Uncertainty;
  events?: NewsEvent[];
  merchants?: Merchant[];
}
export interface SimulateOptions {
  uncertainty?: Uncertainty;
  policies?: readonly Policy[];
  runs?: number;
  seed?: number;
  signal?: AbortSignal;
  onProgress?: (progress: { done: number; runs: number }) => void;
}
export interface Simulation extends Statistics {
  version: 1;
  policy: Policy;
  runs: number;
  seed: number;
  plannedProfit: number;
  policies: (Statistics & {
    policy: Policy;
    gain?: Difference;
  })[];
}
export interface Explanation {
  hauls: HaulProfit[];
  legs: LegLimits[];
  whatIf: WhatIf[];
}
interface HaulProfit {
  good: string;
  units: number;
  fromStop: number | null;
  toStop: number;
  from: string | null;
  to: string;
  profit: number;
}
interface LegLimits {
  from: string;
  to: string;
  cost: number;
  binds: (Limit | Later)[];
}
type Limit = "cash" | "hold" | "supply" | "demand" | "maxUnits" | "time" | "stops";
interface WhatIf {
  setting: "capital" | "capacity" | "maxTime" | "maxStops" | Later;
  value: number;
  profit: number;
  gain: number;
  proved: boolean;
}
