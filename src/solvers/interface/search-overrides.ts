import { amount, type Expectation, optional, positive, shape, wholeBetween } from "../../model/expect.js";
import { InputError } from "../../model/input-error.js";
import type { Cooling, SearchOverrides } from "./parameters.js";

const share: Expectation<number> = (value, place) => {
  const checked = amount(value, place);
  if (checked > 1) throw new InputError(place, `expected a share from 0 to 1, and got ${checked}.`);
  return checked;
};

const count = optional(wholeBetween(1, 1000));

const cooling = optional(
  shape<Partial<Cooling>>({
    hot: optional(positive),
    cold: optional(positive),
    population: optional(amount),
    survivors: count,
    rebuildShare: optional(share),
  }),
);

export const searchOverrides = shape<SearchOverrides>({
  constructionShare: optional(share),
  screeningShare: optional(share),
  explorationShare: optional(share),
  regionGap: optional(amount),
  screening: cooling,
  exploration: cooling,
  refinement: cooling,
  sketching: cooling,
  longRoute: cooling,
  fleet: cooling,
  longHauls: cooling,
  tour: cooling,
  teams: cooling,
  timetable: cooling,
  contracts: cooling,
  entryTemperature: optional(share),
  constructionRounds: count,
  randomStartShare: optional(share),
  cycleMs: optional(positive),
  neighbours: count,
  neighbourPool: count,
  missRate: optional(share),
  ruinSize: count,
  openRequests: count,
  insertionNoise: optional(amount),
  stretchStops: optional(wholeBetween(4, 1000)),
});
