// The types that commit b408cd6 exports, gathered from its declarations.

/** A string union may gain members. That is the one change that these types allow for. */
type Later = string;

export interface SourceFile {
  readonly name: string;
  readonly bytes: Uint8Array;
}
export interface LoadOptions {
  overrides?: Overrides;
  onWarning?: (message: string) => void;
  loop?: boolean;
}
export interface ReadOptions extends LoadOptions, TableOptions {
}
export type Family = "uniform" | "spatial" | "lumpy";
export interface GenerateOptions {
  family: Family;
  ports: number;
  goods: number;
  seed?: number;
  map?: MapKind;
  books?: number;
  volumes?: boolean;
  portTaxes?: boolean;
  lanes?: boolean;
  overrides?: Overrides;
}
export interface Good {
  name: string;
  weight?: number;
  volume?: number;
}
export interface Instance {
  version: 1;
  name?: string;
  description?: string;
  units?: Units;
  voyage: Voyage;
  travel: Travel;
  goods: Good[];
  ports: Port[];
  waypoints?: Waypoint[];
}
export interface Lane {
  from: string;
  to: string;
  time: number;
  cost?: number;
  oneWay?: boolean;
}
export interface LoopInstance extends Omit<Instance, "voyage"> {
  voyage: Omit<Voyage, "capital"> & {
    capital?: number;
  };
}
export interface Order {
  price: number;
  units?: number;
}
export interface Port extends Waypoint {
  fee?: number;
  stay?: number;
  salesTax?: number;
  purchaseTax?: number;
  maxVisits?: number;
  market?: Record<string, Quote>;
}
export interface Quote {
  ask?: number;
  bid?: number;
  supply?: number;
  demand?: number;
  asks?: Order[];
  bids?: Order[];
  impact?: number;
  lot?: number;
}
export interface Travel {
  time?: (number | null)[][];
  cost?: (number | null)[][];
  speed?: number;
  costPerDistance?: number;
  maxLeg?: number;
  bySea?: boolean;
  closedPassages?: string[];
  lanes?: Lane[];
  jumpRange?: number;
  jumpTime?: number;
  costPerJump?: number;
  maxJumps?: number;
}
export interface Units {
  money?: string;
  weight?: string;
  volume?: string;
  time?: string;
  distance?: string;
}
export interface Voyage {
  capital: number;
  capacity: number;
  maxVolume?: number;
  start?: string;
  end?: string;
  maxTime?: number;
  maxStops?: number;
  maxVisits?: number | "*";
  restock?: boolean;
  minLapTime?: number;
  minCapital?: number;
  reserve?: number;
  profitTarget?: number;
  cargo?: Record<string, number>;
  via?: string[];
  avoid?: string[];
  visitAll?: boolean;
  within?: number;
  avoidGoods?: string[];
  maxUnits?: number;
  salesTax?: number;
  purchaseTax?: number;
  impact?: number;
  lot?: number;
}
export interface Waypoint {
  name: string;
  x?: number;
  y?: number;
  z?: number;
  lat?: number;
  lon?: number;
}
export interface LoggedStop extends Required<Stop> {
  time: number;
  cash: number;
  load: number;
  volume?: number;
  through?: string[];
}
export interface Loop {
  stops: readonly Stop[];
  cargo?: Record<string, number>;
  rate?: number | null;
  profit?: number | null;
}
export interface Plan {
  stops: readonly Stop[];
  profit?: number | null;
}
export interface Stop {
  port: string;
  sell?: Record<string, number>;
  buy?: Record<string, number>;
}
export interface Verdict {
  valid: boolean;
  profit: number;
  finalCapital: number;
  violations: Violation[];
  stops: LoggedStop[];
}
export interface LoopVerdict {
  valid: boolean;
  rate: number;
  profit: number;
  time: number;
  cargo: Record<string, number>;
  capitalNeeded: number | null;
  violations: Violation[];
  stops: LoggedStop[];
}
export type Overrides = Partial<Voyage> & Omit<Travel, "time" | "cost" | "lanes"> & {
  units?: Units;
};
export type Rule = "stops" | "unknown-port" | "start" | "end" | "repeat" | "max-stops" | "via" | "avoid" | "within" | "leg" | "max-time" | "cash" | "unknown-good" | "units" | "no-bid" | "no-ask" | "demand" | "supply" | "avoid-good" | "max-units" | "not-on-board" | "last-stop" | "stay-home" | "capacity" | "max-volume" | "min-capital" | "profit" | "lap-cargo" | "lap-time" | "rate";
export interface Violation {
  rule: Rule | Later;
  stop: number | null;
  message: string;
}
export interface AverseOptions extends SolveOptions {
  uncertainty?: Uncertainty;
  runs?: number;
}
export type AverseResult = Result & {
  risk?: RiskComparison;
};
export interface CompeteOptions extends Pick<SolveOptions, "seconds" | "iterations" | "seed" | "threads" | "signal" | "gap" | "greedy" | "aco" | "gaBeam"> {
  merchants: readonly Merchant[] | number;
  rounds?: number;
  onProgress?: (progress: {
    round: number;
    merchant: string;
  }) => void;
}
export interface Competition {
  version: 1;
  outcome: "equilibrium" | "settled" | "cycled" | "unsettled";
  rounds: number;
  merchants: MerchantResult[];
}
export type Policy = (typeof POLICIES)[number];
export type Replanning = Result & {
  at: number;
  carryOn: {
    profit: number;
    fate: Fate;
    valid: boolean;
  };
  gain: number | null;
  news?: string[];
};
export interface ReplanOptions extends Present, Omit<SolveOptions, "route" | "initial" | "top"> {
  events?: NewsEvent[];
}
export interface Merchant extends Partial<Voyage> {
  name?: string;
  solver?: string;
}
export interface NewsEvent extends Omit<Quote, "impact" | "lot"> {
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
export interface SimulateOptions {
  uncertainty?: Uncertainty;
  policies?: readonly Policy[];
  runs?: number;
  seed?: number;
  signal?: AbortSignal;
  onProgress?: (progress: {
    done: number;
    runs: number;
  }) => void;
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
  moreVolume?: Gain;
  moreVisits?: Gain;
}
export type Subject = {
  port: string;
} | {
  good: string;
};
export interface WhyNot {
  port?: string;
  good?: string;
  profit: number | null;
  rate?: number | null;
  cargo?: Record<string, number>;
  loss: number | null;
  proved: boolean;
  stops: LoggedStop[];
  reason: string;
}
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
export interface GreedyParameters {
  rule?: PortRule | "best";
  lookAhead?: number;
  improve?: "none" | "2-opt" | "3-opt";
}
export interface Progress {
  seconds: number;
  iterations: number;
  profit: number | null;
  upperBound: number | null;
  stops: readonly LoggedStop[];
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
export type LoopResult = SolvedLoop | UnsolvedLoop;
export type Result = Solved | Unsolved;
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
interface TableOptions {
  columns?: Columns;
  ignoreColumns?: readonly string[];
  where?: readonly string[];
  zeroPrice?: "free" | "none";
  maxAge?: number;
  twoWay?: boolean;
  rows?: "ports" | "goods";
  decimal?: DecimalMark;
  encoding?: string;
}
type MapKind = "plane" | "islands" | "river";
interface RiskComparison {
  runs: number;
  averse: Statistics;
  ordinary: Statistics & {
    profit: number;
    stops: LoggedStop[];
  };
  gain: Difference;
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
declare const POLICIES: readonly ["plan", "retrade", "replan"];
type Fate = "home" | "late" | "stranded";
interface Present {
  at: string;
  stop?: number;
  cash?: number;
  cargo?: Record<string, number>;
  clock?: number;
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
interface Difference {
  mean: number;
  meanInterval: Interval;
  worstTenth: number;
  worstTenthInterval: Interval;
}
interface HaulProfit {
  good: string;
  units: number;
  fromStop: number | null;
  toStop: number;
  from: string | null;
  to: string;
  profit: number;
  cost: number;
  revenue: number;
  nextUnit: {
    cost: number | null;
    revenue: number | null;
  };
}
interface LegLimits {
  from: string;
  to: string;
  cost: number;
  binds: (Limit | Later)[];
  full: ("weight" | "volume")[];
}
interface WhatIf extends Gain {
  setting: (typeof LOOSENED)[number];
}
interface Gain {
  value: number;
  profit: number;
  rate?: number;
  gain: number;
  proved: boolean;
}
type PortRule = (typeof PORT_RULES)[number];
interface SolvedLoop extends Omit<Common, "target">, Lap {
  status: "optimal" | "feasible";
  upperBound: number | null;
  alternatives?: (Lap & {
    proved: boolean;
  })[];
}
interface UnsolvedLoop extends Omit<Unsolved, "target" | "finalCapital"> {
  rate: null;
  time: null;
  cargo: Record<string, number>;
  capitalNeeded: null;
}
interface Solved extends Common {
  status: "optimal" | "feasible";
  profit: number;
  finalCapital: number;
  upperBound: number | null;
  note?: string;
  stops: LoggedStop[];
  alternatives?: Alternative[];
}
interface Unsolved extends Common {
  status: "infeasible" | "unknown";
  reason: string;
  profit: null;
  finalCapital: null;
  upperBound: null;
  stops: [];
}
type Columns = Partial<Record<"port" | "good" | "ask" | "bid" | "price" | "supply" | "demand" | "date" | "x" | "y" | "z" | "lat" | "lon" | "fee" | "stay" | "weight" | "from" | "to" | "time" | "cost" | "setting" | "value" | "system" | "side" | "units" | "order" | "unit" | "pack" | "currency" | "year" | "month" | "volume" | "impact" | "lot" | "salesTax" | "purchaseTax" | "distance" | "oneWay" | "waypoint", string>>;
type DecimalMark = "point" | "comma";
type Interval = [low: number, high: number];
type Limit = "cash" | "hold" | "supply" | "demand" | "maxUnits" | "time" | "stops";
declare const LOOSENED: readonly ["capital", "capacity", "maxTime", "maxStops"];
declare const PORT_RULES: readonly ["min-cost", "min-time", "combined"];
interface Common {
  version: 1;
  solver: string;
  seconds: number;
  target?: "met" | "missed" | "unreachable";
  warnings?: string[];
}
interface Lap {
  rate: number;
  profit: number;
  time: number;
  cargo: Record<string, number>;
  capitalNeeded: number | null;
  stops: LoggedStop[];
}
interface Alternative {
  profit: number;
  finalCapital: number;
  proved: boolean;
  stops: LoggedStop[];
}
interface Site {
  x: number;
  y: number;
  size: number;
}
