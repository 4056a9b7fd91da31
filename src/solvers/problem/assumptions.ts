import type { CompiledProblem } from "./compiled.js";
import { ANY } from "./problem.js";

/** What an instance may have beyond a voyage between fixed ends, with one call a port, one price a quote and one limit on the hold. */
const FEATURES = {
  loop: ({ isCyclic }) => isCyclic,
  freeStart: ({ start }) => start === ANY,
  freeEnd: ({ end }) => end === ANY,
  regions: ({ start, end, mayStart, mayEnd }) =>
    (start === ANY && mayStart.includes(0)) || (end === ANY && mayEnd.includes(0)),
  windows: ({ hours }) => hours.firstWindow.length > 0,
  contracts: ({ contracts }) => contracts.count > 0,
  revisits: ({ maxVisits }) => maxVisits > 1,
  required: ({ requiredCount }) => requiredCount > 0,
  books: ({ market }) => market.books.hasAny,
  volume: ({ market }) => market.capacity.length > 1,
} satisfies Record<string, (problem: CompiledProblem) => boolean>;

type Feature = keyof typeof FEATURES;

/** Each bound, dominance rule and fast path lists the features under which it holds. So a new feature switches all off. */
const HOLDS_UNDER = {
  quickBound: [
    "loop",
    "freeStart",
    "freeEnd",
    "regions",
    "windows",
    "contracts",
    "revisits",
    "required",
    "books",
    "volume",
  ],
  lagrangianBound: [
    "loop",
    "freeStart",
    "freeEnd",
    "regions",
    "windows",
    "contracts",
    "revisits",
    "required",
    "books",
    "volume",
  ],
  twoCycleElimination: [
    "loop",
    "freeStart",
    "freeEnd",
    "regions",
    "windows",
    "contracts",
    "required",
    "books",
    "volume",
  ],
  precedence: ["freeEnd", "regions", "windows", "contracts", "required", "books", "volume"],
  dominance: ["freeEnd", "regions", "windows", "required", "books", "volume"],
  fixedPrizes: ["windows", "required", "volume"],
  ampleCash: ["freeStart", "freeEnd", "regions", "windows", "contracts", "revisits", "required", "books", "volume"],
  pairScan: ["loop", "freeStart", "revisits", "books", "volume"],
  beamSearch: ["freeStart", "freeEnd", "revisits", "books", "volume"],
} satisfies Record<string, Feature[]>;

export function applies(technique: keyof typeof HOLDS_UNDER, problem: CompiledProblem): boolean {
  const tolerated: readonly string[] = HOLDS_UNDER[technique];
  return Object.entries(FEATURES).every(([feature, isPresent]) => tolerated.includes(feature) || !isPresent(problem));
}
