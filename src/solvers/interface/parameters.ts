// What steers the built-in solvers. No value here can make a plan invalid or a bound false. Tests and the benchmark pass
// their own to `solveOn`.

/** How a population of annealing chains cools. */
export interface Cooling {
  /** The first and the last temperature, as shares of what an average leg turns over, or else of what ruin and recreate typically loses. */
  readonly hot: number;
  readonly cold: number;
  /** How many chains begin, for the effort at hand, and how many are left at the end. */
  readonly population: number;
  readonly survivors: number;
  /** Ruin and recreate's share of the work. From a half on, it sets the scale of the temperatures. */
  readonly rebuildShare: number;
}

const SEARCH = {
  /** Each phase's share of the time that the phases before it left. */
  constructionShare: 0.2,
  screeningShare: 0.22,
  explorationShare: 0.45,
  /** Screening needs a spanning tree's longest edge to be so many times its median one. An even map has two to four. */
  regionGap: 5,
  /** With short hauls: on the legs' gains, on greedy trades, and on the linear program. */
  screening: { hot: 0.5, cold: 0.1, population: 4, survivors: 10, rebuildShare: 0 } as Cooling,
  exploration: { hot: 0.28, cold: 0.06, population: 1, survivors: 4, rebuildShare: 0 } as Cooling,
  refinement: { hot: 0.11, cold: 0.028, population: 0, survivors: 1, rebuildShare: 0 } as Cooling,
  /** The first two of those for a very long route, and the second for a fleet. */
  sketching: { hot: 0.25, cold: 0.02, population: 0, survivors: 1, rebuildShare: 0 } as Cooling,
  longRoute: { hot: 0.1, cold: 0.02, population: 0, survivors: 1, rebuildShare: 0 } as Cooling,
  fleet: { hot: 0.11, cold: 0.035, population: 0.1, survivors: 1, rebuildShare: 0 } as Cooling,
  /** With long hauls, on marginal prices. */
  longHauls: { hot: 3, cold: 0.1, population: 0.1, survivors: 1, rebuildShare: 0.9 } as Cooling,
  /** With fixed rewards: prizes for one ship, for several, and with windows; and contracts. */
  tour: { hot: 1.5, cold: 0.04, population: 16, survivors: 12, rebuildShare: 0 } as Cooling,
  teams: { hot: 1.2, cold: 0.05, population: 4, survivors: 2, rebuildShare: 0.3 } as Cooling,
  timetable: { hot: 0.5, cold: 0.03, population: 2, survivors: 1, rebuildShare: 0.25 } as Cooling,
  contracts: { hot: 0.8, cold: 0.04, population: 0.3, survivors: 1, rebuildShare: 0.98 } as Cooling,
  /** Known good routes join at this share of the first temperature. Any hotter, and they would crowd out the fresh chains. */
  entryTemperature: 0.8,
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
  /** A ruin removes up to so many visits, and lists so many other ports or contracts to try in their place. */
  ruinSize: 9,
  openRequests: 64,
  /** How far chance may upset the order of insertions. */
  insertionNoise: 4,
  /** A long voyage is improved in stretches of about so many stops. */
  stretchStops: 22,
};

type SearchParameters = typeof SEARCH;
/** Any of the search's parameters, and of a cooling any fields. */
export type SearchOverrides = { [Name in keyof SearchParameters]?: Partial<SearchParameters[Name]> };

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

export function parametersFor(nodeCount: number, given: SearchOverrides = {}): SolverParameters {
  const search = { ...SEARCH, ...(nodeCount > HUGE_MAP.nodes && HUGE_MAP.search) };
  for (const [name, value] of Object.entries(given)) {
    const usual = search[name as keyof SearchParameters];
    Object.assign(search, { [name]: typeof usual === "object" ? { ...usual, ...(value as object) } : value });
  }
  return { ...DEFAULT_PARAMETERS, search };
}

export type BoundParameters = SolverParameters["bound"];
