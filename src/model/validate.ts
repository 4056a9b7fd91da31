import { checkBounded } from "./boundedness.js";
import { checkConsistency, checkMarketGoods } from "./consistency.js";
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
import {
  ANY_NUMBER,
  type Good,
  type Instance,
  type Lane,
  type Port,
  type Quote,
  type Travel,
  type Units,
  type Voyage,
  type Waypoint,
} from "./instance.js";
import { checkLimits } from "./limits.js";
import type { Loop, Plan, Stop } from "./plan.js";
import { type Overrides, withSettings } from "./settings.js";
import { IMPACT, quote, TAXES } from "./validate-prices.js";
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

function visits(value: unknown, place: string): number | "*" {
  if (value === ANY_NUMBER) return value;
  if (typeof value !== "string") return wholeFrom(1)(value, place);
  throw new InputError(place, `expected a whole number, or "*" for any number, found the text ${quoted(value)}.`);
}

export const legMatrix = listOf(listOf((value, place) => (value === null ? null : amount(value, place))));

export const VOYAGE_FIELDS: Fields<Voyage> = {
  capital: amount,
  capacity: amount,
  maxVolume: anyAmount,
  start: optional(text),
  end: optional(text),
  maxTime: anyAmount,
  maxStops: optional(whole),
  maxVisits: optional(visits),
  restock: optional(truth),
  minLapTime: anyAmount,
  minCapital: anyAmount,
  reserve: anyAmount,
  profitTarget: optional(finite),
  cargo: optional(recordOf(whole)),
  via: optional(listOf(text)),
  avoid: optional(listOf(text)),
  visitAll: optional(truth),
  within: anyAmount,
  avoidGoods: optional(listOf(text)),
  maxUnits: optional(whole),
  ...TAXES,
  ...IMPACT,
};

export const TRAVEL_FIELDS: Fields<Travel> = {
  time: optional(legMatrix),
  cost: optional(legMatrix),
  speed: optional(positive),
  costPerDistance: anyAmount,
  maxLeg: anyAmount,
  bySea: optional(truth),
  closedPassages: optional(listOf(text)),
  lanes: optional(
    listOf(shape<Lane>({ from: text, to: text, time: amount, cost: anyAmount, oneWay: optional(truth) })),
  ),
  jumpRange: optional(positive),
  jumpTime: anyAmount,
  costPerJump: anyAmount,
  maxJumps: optional(whole),
};

const PLACE_FIELDS: Fields<Waypoint> = {
  name,
  x: optional(finite),
  y: optional(finite),
  z: optional(finite),
  lat: optional(between(-90, 90)),
  lon: optional(between(-360, 360)),
};

const label = optional(text);

function instanceWith(market: Expectation<Record<string, Quote>>): Expectation<Instance> {
  const port = shape<Omit<Port, "maxVisits">>({
    ...PLACE_FIELDS,
    fee: anyAmount,
    stay: anyAmount,
    ...TAXES,
    market: optional(market),
  });
  return shape<Instance>({
    version: () => 1,
    name: optional(text),
    description: optional(text),
    units: optional(shape<Units>({ money: label, weight: label, volume: label, time: label, distance: label })),
    voyage: shape(VOYAGE_FIELDS),
    travel: shape(TRAVEL_FIELDS),
    goods: listOf(named(shape<Good>({ name, weight: anyAmount, volume: anyAmount }))),
    ports: listOf(named(port)),
    waypoints: optional(listOf(named(shape(PLACE_FIELDS)))),
  });
}

const trades = optional(recordOf(finite));
const ignored = (): undefined => undefined;

const stops = listOf(
  shape<Stop & Record<"time" | "cash" | "load" | "volume" | "through", unknown>>({
    port: text,
    sell: trades,
    buy: trades,
    time: ignored,
    cash: ignored,
    load: ignored,
    volume: ignored,
    through: ignored,
  }),
);

const plan = shape<Plan>({ stops, profit: optional(finite) }, { open: true });
const loop = shape<Loop>({ stops, cargo: trades, rate: optional(finite), profit: optional(finite) }, { open: true });

/** Runs before any other check: a newer format's fields would read as mistakes. */
export function checkVersion(source: Record<string, unknown>): void {
  const version = optional(wholeFrom(1))(source.version, "version") ?? 1;
  if (version > 1) {
    throw new InputError("version", `is ${version}, and this release reads version 1. Upgrade dutch-trader.`);
  }
}

export interface Trust {
  /** The caller made each port's `market` and has checked its quotes and goods, so it is kept and not walked again. */
  marketsChecked?: boolean;
}

const NOT_IN_A_LOOP = { capital: 0, end: undefined, reserve: undefined, minCapital: undefined, cargo: undefined };

function validated(
  data: unknown,
  { units, ...settings }: Overrides,
  { marketsChecked }: Trust,
  isLoop: boolean,
): Instance {
  const { $schema: _, ...source } = object(data, "");
  checkVersion(source);
  checkLimits(source);
  const sections = withSettings(object(source.voyage ?? {}, "voyage"), object(source.travel ?? {}, "travel"), settings);
  if (isLoop) Object.assign(sections.voyage, NOT_IN_A_LOOP);
  if (units) source.units = { ...object(source.units ?? {}, "units"), ...object(units, "units") };
  const market = marketsChecked ? (value: unknown) => value as Record<string, Quote> : recordOf(quote);
  const checked = instanceWith(market)({ ...source, ...sections }, "");
  for (const port of checked.ports) port.market ??= {};
  checkConsistency(checked, isLoop);
  if (!marketsChecked) checkMarketGoods(checked);
  checkBounded(checked, isLoop);
  return checked;
}

/** Returns a checked copy of an instance in JSON version 1, with the overrides in place. */
export function validateInstance(data: unknown, overrides: Overrides = {}, trust: Trust = {}): Instance {
  return validated(data, overrides, trust, false);
}

/** As `validateInstance`, with a capital of 0 and without the other settings that play no part in a loop. */
export function validateLoopInstance(data: unknown, overrides: Overrides = {}, trust: Trust = {}): Instance {
  return validated(data, overrides, trust, true);
}

/** Checks a plan's form only. Whether it keeps the rules is for `replay` to say. */
export function validatePlan(data: unknown, place = ""): Plan {
  checkVersion(object(data, place));
  return plan(data, place);
}

/** Checks a loop's form only. Whether it keeps the rules is for `replayLoop` to say. */
export function validateLoop(data: unknown, place = ""): Loop {
  checkVersion(object(data, place));
  return loop(data, place);
}

/** A loop is told from a plan by its `rate`. */
export function isLoopForm(data: unknown): boolean {
  return typeof data === "object" && data !== null && (data as Loop).rate !== undefined;
}
