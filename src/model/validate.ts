import { checkBounded } from "./boundedness.js";
import { checkFleet } from "./check-fleet.js";
import { checkConsistency, checkMarketGoods } from "./consistency.js";
import {
  amount,
  between,
  described,
  type Expectation,
  type Fields,
  finite,
  isAmount,
  listOf,
  name,
  object,
  optional,
  orNull,
  recordOf,
  shape,
  text,
  truth,
  whole,
  wholeBetween,
  wholeFrom,
} from "./expect.js";
import { likeShips } from "./fleet.js";
import { InputError } from "./input-error.js";
import {
  type FleetShip,
  type Good,
  type Instance,
  type Lane,
  type Port,
  type Quote,
  SHIP_SETTINGS,
  type Travel,
  type Units,
  type Voyage,
  type Waypoint,
} from "./instance.js";
import { checkLimits, MOST_SHIPS } from "./limits.js";
import type { Arrival, ContractStep, FleetPlan, LoggedStep, LoggedStop, Loop, Plan, Stop } from "./plan.js";
import { refuseFleet, refuseRules } from "./refusals.js";
import { fieldsOf, idleIn, type Overrides, settingsOf, TRAVEL_FORMS, withSettings } from "./settings.js";
import { contract, windows } from "./validate-contracts.js";
import { quote } from "./validate-prices.js";
import { quoted } from "./wording.js";

/** Adds an item's name to the place of its errors, since nobody counts to `ports[417]`. */
function named<T>(expect: Expectation<T>): Expectation<T> {
  return described(expect.schema, (value, place) => {
    try {
      return expect(value, place);
    } catch (error) {
      const label = (value as { name?: unknown } | null | undefined)?.name;
      if (!(error instanceof InputError) || typeof label !== "string") throw error;
      throw new InputError(`${error.place} (${quoted(label)})`, error.problem);
    }
  });
}

const anyAmount = optional(amount);

export const legMatrix = listOf(
  listOf(described(orNull(amount.schema), (value, place) => (value === null ? null : amount(value, place)))),
);

export const VOYAGE_FIELDS: Fields<Voyage> = fieldsOf(settingsOf());

export const TRAVEL_FIELDS: Fields<Travel> = {
  time: optional(legMatrix),
  cost: optional(legMatrix),
  ...fieldsOf(TRAVEL_FORMS.distances),
  lanes: optional(
    listOf(shape<Lane>({ from: text, to: text, time: amount, cost: anyAmount, oneWay: optional(truth) })),
  ),
  ...fieldsOf(TRAVEL_FORMS.jumps),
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

const ship = shape<FleetShip>({
  name,
  ...fieldsOf(SHIP_SETTINGS, true),
  travel: optional(shape(TRAVEL_FIELDS)),
});

/** The form of an instance. Its `schema` is what `schema/instance.schema.json` is made from. */
export function instanceWith(market: Expectation<Record<string, Quote>> = recordOf(quote)): Expectation<Instance> {
  const port = shape<Omit<Port, "maxVisits">>({
    ...PLACE_FIELDS,
    system: optional(name),
    region: optional(name),
    fee: anyAmount,
    stay: anyAmount,
    windows: optional(windows),
    ...fieldsOf(["salesTax", "purchaseTax"]),
    market: optional(market),
  });
  return shape<Instance>({
    version: described({ const: 1 }, () => 1),
    name: optional(text),
    description: optional(text),
    units: optional(shape<Units>({ money: label, weight: label, volume: label, time: label, distance: label })),
    voyage: shape(VOYAGE_FIELDS),
    travel: shape(TRAVEL_FIELDS),
    goods: listOf(named(shape<Good>({ name, weight: anyAmount, volume: anyAmount }))),
    ports: listOf(named(port)),
    waypoints: optional(listOf(named(shape(PLACE_FIELDS)))),
    contracts: optional(listOf(named(contract))),
    fleet: optional(listOf(named(ship))),
  });
}

const trades = optional(recordOf(finite));
const ignored = (): undefined => undefined;

const stepFields = shape<Record<keyof LoggedStep, string | undefined>>({
  load: label,
  unload: label,
  time: ignored,
  spare: ignored,
});

function step(value: unknown, place: string): ContractStep {
  const { load, unload } = stepFields(value, place);
  if (unload === undefined && load !== undefined) return { load };
  if (load === undefined && unload !== undefined) return { unload };
  throw new InputError(place, 'a step either loads or unloads. Write { "load": NAME } or { "unload": NAME }.');
}

const stops = listOf(
  shape<Stop & Record<Exclude<keyof LoggedStop, keyof Stop>, unknown>>({
    port: text,
    sell: trades,
    buy: trades,
    contracts: optional(listOf(step)),
    arrival: ignored,
    waiting: ignored,
    window: ignored,
    time: ignored,
    cash: ignored,
    load: ignored,
    volume: ignored,
    through: ignored,
  }),
);

const arrival = optional(shape<Arrival>({ stop: whole, cash: finite, clock: amount }));
const plan = shape<Plan>({ stops, profit: optional(finite), arrival }, { open: true });
const shipPlan = shape<FleetPlan["ships"][number]>({ name, stops, profit: optional(finite) }, { open: true });
const fleetPlan = shape<FleetPlan>({ ships: listOf(named(shipPlan)), profit: optional(finite) }, { open: true });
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

/** A target plays no part either, but stays for the voyages that are planned on the same instance. */
const NOT_IN_A_LOOP = {
  ...Object.fromEntries(idleIn("loop").flatMap((name) => (name === "profitTarget" ? [] : [[name, undefined]]))),
  capital: 0,
};

/** The voyage needs no capital or capacity if every ship has its own. The first ship's then stands there. */
function meansOf(fleet: unknown): Partial<Voyage> {
  if (!Array.isArray(fleet) || fleet.length === 0) return {};
  const given = (["capital", "capacity"] as const).filter((field) =>
    fleet.every((ship) => (ship?.[field] ?? null) !== null),
  );
  return Object.fromEntries(given.map((field) => [field, isAmount(fleet[0][field]) ? fleet[0][field] : 0]));
}

function validated(
  data: unknown,
  { units, ships, ...settings }: Overrides,
  { marketsChecked }: Trust,
  isLoop: boolean,
): Instance {
  const { $schema: _, ...source } = object(data, "");
  checkVersion(source);
  if (ships !== undefined) source.fleet = likeShips(wholeBetween(1, MOST_SHIPS)(ships, "ships"));
  checkLimits(source);
  const sections = withSettings(object(source.voyage ?? {}, "voyage"), object(source.travel ?? {}, "travel"), settings);
  for (const [field, value] of Object.entries(meansOf(source.fleet))) sections.voyage[field] ??= value;
  if (isLoop) Object.assign(sections.voyage, NOT_IN_A_LOOP);
  if (units) source.units = { ...object(source.units ?? {}, "units"), ...object(units, "units") };
  const market = marketsChecked ? (value: unknown) => value as Record<string, Quote> : undefined;
  const checked = instanceWith(market)({ ...source, ...sections }, "");
  for (const port of checked.ports) port.market ??= {};
  if (isLoop) refuseRules(checked, ["fleet", "windows", "contracts"], "a loop", "Leave that out, or plan a voyage.");
  checkConsistency(checked, isLoop);
  if (!marketsChecked) checkMarketGoods(checked);
  if (checked.fleet) checkFleet(checked);
  else checkBounded(checked, isLoop);
  return checked;
}

/** Returns a checked copy of one ship's instance in JSON version 1, with the overrides in place. */
export function validateInstance(data: unknown, overrides: Overrides = {}, trust: Trust = {}): Instance {
  const instance = validated(data, overrides, trust, false);
  refuseFleet(instance);
  return instance;
}

/** As `validateInstance`, but it may have a fleet. */
export function validateFleetInstance(data: unknown, overrides: Overrides = {}, trust: Trust = {}): Instance {
  return validated(data, overrides, trust, false);
}

/** As `validateInstance`, with a capital of 0 and without the other settings that play no part in a loop. */
export function validateLoopInstance(data: unknown, overrides: Overrides = {}, trust: Trust = {}): Instance {
  return validated(data, overrides, trust, true);
}

/** Checks a plan's form only. Whether it keeps the rules is for `replay` to say. */
export function validatePlan(data: unknown, place = ""): Plan {
  checkVersion(object(data, place));
  const checked = plan(data, place);
  const [stop, last] = [checked.arrival?.stop ?? -1, checked.stops.length - 1];
  if (stop <= last) return checked;
  throw new InputError(
    `${place && `${place}.`}arrival.stop`,
    `is ${stop}, and the last stop is ${last}. Count from 0.`,
  );
}

/** Checks the form of a fleet's plans only. Whether they keep the rules is for `replayFleet` to say. */
export function validateFleetPlan(data: unknown, place = ""): FleetPlan {
  checkVersion(object(data, place));
  return fleetPlan(data, place);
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

/** A fleet's plans are told by their `ships`. */
export function isFleetForm(data: unknown): boolean {
  return typeof data === "object" && data !== null && (data as FleetPlan).ships !== undefined;
}
