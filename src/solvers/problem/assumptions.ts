import type { CompiledProblem } from "./compiled.js";
import { ANY } from "./problem.js";

/** What an instance may have beyond a voyage between fixed ends, with one call a port, one price a quote and one limit on the hold. */
export const FEATURES = {
  loop: ({ isCyclic }) => isCyclic,
  freeStart: ({ start }) => start === ANY,
  freeEnd: ({ end }) => end === ANY,
  regions: ({ start, end, mayStart, mayEnd }) =>
    (start === ANY && mayStart.includes(0)) || (end === ANY && mayEnd.includes(0)),
  windows: ({ hours }) => hours.firstWindow.length > 0,
  contracts: ({ contracts }) => contracts.count > 0,
  requiredContracts: ({ contracts }) => contracts.requiredCount > 0,
  revisits: ({ maxVisits }) => maxVisits > 1,
  required: ({ requiredCount }) => requiredCount > 0,
  books: ({ market }) => market.books.hasAny,
  volume: ({ market }) => market.capacity.length > 1,
} satisfies Record<string, (problem: CompiledProblem) => boolean>;

type Feature = keyof typeof FEATURES;

const ENDS = ["freeStart", "freeEnd", "regions"] as const;
const CONTRACTS = ["contracts", "requiredContracts"] as const;
const MARKETS = ["books", "volume"] as const;

/** Each bound, proof, dominance rule and fast path lists the features under which it holds. So a new feature switches all off. */
export const HOLDS_UNDER = {
  /** An offer that no other one beats in price is left out, and no more is bought than can be sold. */
  offerPruning: [...ENDS, ...MARKETS, "loop", "windows", ...CONTRACTS, "revisits", "required"],
  /** The kernel's fast paths for an offer that is only a price and a stock of its own. */
  offerShortcuts: [...ENDS, ...MARKETS, "loop", "windows", ...CONTRACTS, "revisits", "required"],
  /** The plain reasons why there is no plan, which end a solve before it begins. */
  obstacles: [...ENDS, ...MARKETS, "loop", "windows", ...CONTRACTS, "revisits", "required"],
  fixedRouteBound: [...ENDS, ...MARKETS, "loop", "windows", ...CONTRACTS, "revisits", "required"],
  /** A fleet's proof, which lists itineraries and states their trades for itself. */
  fleetProof: [...ENDS, ...MARKETS, "windows", ...CONTRACTS, "revisits", "required"],
  pooledBound: [...ENDS, ...MARKETS, "windows", "contracts", "revisits", "required"],
  quickBound: [...ENDS, ...MARKETS, "loop", "windows", ...CONTRACTS, "revisits", "required"],
  lagrangianBound: [...ENDS, ...MARKETS, "loop", "windows", ...CONTRACTS, "revisits", "required"],
  twoCycleElimination: [...ENDS, ...MARKETS, "loop", "windows", ...CONTRACTS, "required"],
  precedence: [...MARKETS, "freeEnd", "regions", "windows", ...CONTRACTS, "required"],
  dominance: [...MARKETS, "freeEnd", "regions", "windows", "required"],
  fixedPrizes: ["windows", "required", "volume"],
  ampleCash: [...ENDS, ...MARKETS, "windows", ...CONTRACTS, "revisits", "required"],
  pairScan: ["loop", "freeStart", "revisits", "books", "volume"],
  beamSearch: [...ENDS, ...MARKETS, "windows", "contracts", "revisits"],
} satisfies Record<string, Feature[]>;

export function applies(technique: keyof typeof HOLDS_UNDER, problem: CompiledProblem): boolean {
  const tolerated: readonly string[] = HOLDS_UNDER[technique];
  return Object.entries(FEATURES).every(([feature, isPresent]) => tolerated.includes(feature) || !isPresent(problem));
}
