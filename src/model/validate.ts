import { checkBounded } from "./boundedness.js";
import { checkConsistency } from "./consistency.js";
import {
  amount,
  between,
  type Expectation,
  type Fields,
  finite,
  listOf,
  object,
  optional,
  positive,
  recordOf,
  shape,
  text,
  truth,
  whole,
  wholeFrom,
} from "./expect.js";
import { InputError } from "./input-error.js";
import type { Good, Instance, Port, Quote, Travel, Voyage } from "./instance.js";
import { checkLimits } from "./limits.js";
import type { Plan, Stop } from "./plan.js";
import { type Overrides, sectionOf } from "./settings.js";
import { quoted } from "./wording.js";

function name(value: unknown, place: string): string {
  const checked = text(value, place);
  if (checked === "") throw new InputError(place, "is empty. Give a name.");
  return checked;
}

/** Adds an item's name to the place of its errors, since nobody counts to `ports[417]`. */
function named<T>(expect: Expectation<T>): Expectation<T> {
  return (value, place) => {
    try {
      return expect(value, place);
    } catch (error) {
      const label = (value as { name?: unknown } | null | undefined)?.name;
      if (!(error instanceof InputError) || typeof label !== "string") throw error;
      throw new InputError(`${error.place} (${quoted(label)})`, error.problem);
    }
  };
}

const anyAmount = optional(amount);

export const legMatrix = listOf(listOf((value, place) => (value === null ? null : amount(value, place))));

export const VOYAGE_FIELDS: Fields<Voyage> = {
  capital: amount,
  capacity: amount,
  start: optional(text),
  end: optional(text),
  maxTime: anyAmount,
  maxStops: optional(whole),
  minCapital: anyAmount,
  reserve: anyAmount,
  profitTarget: optional(finite),
  cargo: optional(recordOf(whole)),
  via: optional(listOf(text)),
  avoid: optional(listOf(text)),
  visitAll: optional(truth),
  avoidGoods: optional(listOf(text)),
  maxUnits: optional(whole),
};

const travel = shape<Travel>({
  time: optional(legMatrix),
  cost: optional(legMatrix),
  speed: optional(positive),
  costPerDistance: anyAmount,
  maxLeg: anyAmount,
});

const port = shape<Port>({
  name,
  x: optional(finite),
  y: optional(finite),
  z: optional(finite),
  lat: optional(between(-90, 90)),
  lon: optional(between(-360, 360)),
  fee: anyAmount,
  stay: anyAmount,
  market: optional(recordOf(shape<Quote>({ ask: anyAmount, bid: anyAmount, supply: anyAmount, demand: anyAmount }))),
});

const instance = shape<Instance>({
  version: () => 1,
  name: optional(text),
  description: optional(text),
  voyage: shape(VOYAGE_FIELDS),
  travel,
  goods: listOf(named(shape<Good>({ name, weight: anyAmount }))),
  ports: listOf(named(port)),
});

const trades = optional(recordOf(finite));

const plan = shape<Plan>(
  {
    stops: listOf(
      shape<Stop & Record<"time" | "cash" | "load", unknown>>({
        port: text,
        sell: trades,
        buy: trades,
        time: () => undefined,
        cash: () => undefined,
        load: () => undefined,
      }),
    ),
    profit: optional(finite),
  },
  { open: true },
);

/** Runs before any other check: a newer format's fields would read as mistakes. */
export function checkVersion(source: Record<string, unknown>): void {
  const version = optional(wholeFrom(1))(source.version, "version") ?? 1;
  if (version > 1) {
    throw new InputError("version", `is ${version}, and this release reads version 1. Upgrade dutch-trader.`);
  }
}

/** Returns a checked copy of an instance in JSON version 1, with the overrides in place. */
export function validateInstance(data: unknown, overrides: Overrides = {}): Instance {
  const { $schema: _, ...source } = object(data, "");
  checkVersion(source);
  checkLimits(source);
  const settings = {
    voyage: { ...object(source.voyage ?? {}, "voyage") },
    travel: { ...object(source.travel ?? {}, "travel") },
  };
  for (const [key, value] of Object.entries(overrides)) {
    if (value !== undefined) settings[sectionOf(key)][key] = value;
  }
  const checked = instance({ ...source, ...settings }, "");
  for (const port of checked.ports) port.market ??= {};
  checkConsistency(checked);
  checkBounded(checked);
  return checked;
}

/** Checks a plan's form only. Whether it keeps the rules is for `replay` to say. */
export function validatePlan(data: unknown, place = ""): Plan {
  checkVersion(object(data, place));
  return plan(data, place);
}
