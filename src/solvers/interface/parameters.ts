// What steers the built-in solvers. No value here can make a plan invalid or a bound false. Tests and the benchmark pass
// their own to `solveOn`.

/** How a population of annealing chains cools. Temperatures are shares of the money that changes hands on an average leg. */
export interface Cooling {
  readonly hot: number;
  readonly cold: number;
  /** The chains that are left at the end. */
  readonly survivors: number;
}

const SEARCH = {
  /** Each phase's share of the time that the phases before it left. */
  constructionShare: 0.15,
  screeningShare: 0.22,
  explorationShare: 0.5,
  /** Screening needs a spanning tree's longest edge to be so many times its median one. An even map has two to four. */
  regionGap: 5,
  /** On the legs' gains, on greedy trades, on the linear program, and where nodes have fixed prizes. */
  screening: { hot: 0.5, cold: 0.1, survivors: 10 } as Cooling,
  exploration: { hot: 0.28, cold: 0.06, survivors: 4 } as Cooling,
  refinement: { hot: 0.14, cold: 0.028, survivors: 1 } as Cooling,
  orienteering: { hot: 1.5, cold: 0.04, survivors: 12 } as Cooling,
  /** Known good routes join at this temperature. Any hotter, and they would crowd out the fresh chains. */
  entryTemperature: 0.18,
  /** How many fresh chains a cycle begins with, for its effort. */
  populationFactor: 1.4,
  /** Construction takes at most so many rounds of a tenth of a second. */
  constructionRounds: 3,
  /** The share of the fresh chains that begin at random places all over the map. */
  randomStartShare: 0.5,
  /** A cycle gains little from more time after this many milliseconds of one thread, per stop and node. */
  cycleMs: 0.7,
  /** Moves draw on so many neighbours of a node, chosen among so many of the nearest. */
  neighbours: 16,
  neighbourPool: 60,
  /** The share of good moves that each rough filter may lose. Any more traps the search where most cargo passes stops. */
  missRate: 0.1,
  /** Up to this many nodes, fixed prizes get their own annealer, which keeps a table of all legs. */
  mostPrizeNodes: 1500,
};

/** On a map of more nodes, legs are slow to find and most of the map is far away, so these replace the values above. */
const HUGE_MAP = {
  nodes: 5000,
  search: {
    constructionShare: 0.6,
    constructionRounds: Infinity,
    screeningShare: 0,
    randomStartShare: 0,
    neighbourPool: 150,
  },
};

const BOUND = {
  /** The dynamic program counts time in up to this many steps for each leg of a good route. */
  stepsPerLeg: 24,
  /** The subgradient is the mean over so many nearly best walks. */
  sampledWalks: 8,
  /** The first step of a multiplier, as a share of its natural scale, and the rounds after which steps have halved. */
  stepSize: 0.055,
  halvingRounds: 45,
  /** Most rounds use a working set with so many of each node's quickest arcs, and do so much work for each full pass. */
  workingArcs: 7,
  workingShare: 2,
  /** Work on the multipliers rests once doubling it closes less than this share of the gap. */
  settledShare: 0.08,
  /** A book is approximated from outside by this many orders beyond its best. */
  bookOrders: 7,
};

const TREE = {
  /** The prefixes that may wait on all threads together, at about 100 bytes each. Beyond, the search is depth-first. */
  mostOpen: 800_000,
};

const PORTFOLIO = {
  /** The longest time that the search has to itself at first. */
  headStartMs: 500,
  /** The root bound's share of all computing, until it settles. */
  rootShare: 0.25,
  /** The tree's share of a turn: the least, the usual and the most; where a proof is in reach, and where it is not. */
  nearShares: [0.45, 0.7, 0.85],
  farShares: [0.03, 0.06, 0.4],
  /** Up to this many nodes, or half as many with books, a proof counts as in reach. */
  mostProvableNodes: 45,
};

export const DEFAULT_PARAMETERS = { search: SEARCH, bound: BOUND, tree: TREE, portfolio: PORTFOLIO };

export type SolverParameters = typeof DEFAULT_PARAMETERS;

export function parametersFor(nodeCount: number): SolverParameters {
  if (nodeCount <= HUGE_MAP.nodes) return DEFAULT_PARAMETERS;
  return { ...DEFAULT_PARAMETERS, search: { ...SEARCH, ...HUGE_MAP.search } };
}

export type BoundParameters = SolverParameters["bound"];
