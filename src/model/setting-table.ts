// Each setting is declared here once. Its check, flag, table column, label and JSON schema follow from its row.
import {
  amount,
  described,
  type Expectation,
  finite,
  listOf,
  positive,
  recordOf,
  share,
  text,
  truth,
  whole,
  wholeFrom,
} from "./expect.js";
import { InputError } from "./input-error.js";
import { ANY_NUMBER, type Travel, type Units, type Voyage } from "./instance.js";
import { quoted } from "./wording.js";

/** The fields that one flag or one cell can give: all of the voyage's, and travel's but for matrices and lanes. */
export type SettingValues = Voyage & Omit<Travel, "time" | "cost" | "lanes">;

/** How flags, tables and sweeps read a value. */
export type SettingKind = "number" | "numberOrAny" | "switch" | "port" | "ports" | "goods" | "words" | "cargo";

export interface SettingRow<Value = unknown> {
  readonly kind: SettingKind;
  readonly check: Expectation<Value>;
  /** The flag's argument in the help. */
  readonly argument?: string;
  readonly unit?: keyof Units | "share";
  /** Its name in the planner and the report. */
  readonly label: string;
  readonly help: string;
  readonly required?: true;
  /** The one kind of plan in which it plays a part. */
  readonly onlyIn?: "voyage" | "loop";
  /** The form of travel that it belongs to. Without one, it is the voyage's. */
  readonly form?: "distances" | "jumps";
}

const leastOne = wholeFrom(1);
const visits = described({ anyOf: [leastOne.schema, { const: ANY_NUMBER }] }, (value, place): number | "*" => {
  if (value === ANY_NUMBER) return value;
  if (typeof value !== "string") return leastOne(value, place);
  throw new InputError(place, `expected a whole number, or "*" for any number, found the text ${quoted(value)}.`);
});

const measure = (unit: keyof Units, argument: string = unit) =>
  ({ kind: "number", check: amount, unit, argument }) as const;
const MONEY = measure("money", "cash");
const TIME = measure("time");
const DISTANCE = measure("distance");
const COUNT = { kind: "number", check: whole, argument: "n" } as const;
const SHARE = { kind: "number", check: share(1), unit: "share", argument: "share" } as const;
const SWITCH = { kind: "switch", check: truth } as const;
const PORT = { kind: "port", check: text, argument: "port" } as const;
const names = (kind: "ports" | "goods" | "words", argument: string = kind) => ({ kind, check: listOf(text), argument });

type Rows = { readonly [Name in keyof SettingValues]-?: SettingRow<Required<SettingValues>[Name]> };

/** In the order in which a checked instance has them. */
export const SETTING_TABLE: Rows = {
  capital: { ...MONEY, label: "Capital", help: "cash at the start", required: true, onlyIn: "voyage" },
  capacity: { ...measure("weight"), label: "Hold", help: "the most weight that the hold takes", required: true },
  maxVolume: { ...measure("volume"), label: "Hold volume", help: "the most volume that the hold takes" },
  start: { ...PORT, label: "Start", help: 'a port, a region, or "*" (default: the first port)' },
  end: { ...PORT, label: "End", help: 'likewise; "*" is anywhere (default: the start)', onlyIn: "voyage" },
  startTime: { ...TIME, label: "Start time", help: "the clock at the start, such as 6.5 or 06:30", onlyIn: "voyage" },
  maxTime: { ...TIME, label: "Time limit", help: "limit on the time from start to end" },
  maxStops: { ...COUNT, label: "Most stops", help: "limit on ports of call, or on the stops of a lap" },
  maxVisits: {
    kind: "numberOrAny",
    check: visits,
    argument: "n",
    label: "Visits per port",
    help: 'the most stops at one port, or "*" for any number (default: 1)',
  },
  restock: { ...SWITCH, label: "Markets restock between visits", help: "each stop finds supply and demand whole" },
  minLapTime: { ...TIME, label: "Shortest lap", help: "a quicker lap waits for the markets", onlyIn: "loop" },
  minCapital: { ...MONEY, label: "Least at the end", help: "the least final capital", onlyIn: "voyage" },
  reserve: { ...MONEY, label: "Cash reserve", help: "the least cash on arrival at any stop", onlyIn: "voyage" },
  profitTarget: {
    ...MONEY,
    check: finite,
    label: "Profit target",
    help: "report whether this profit is met, missed or unreachable",
    onlyIn: "voyage",
  },
  cargo: {
    kind: "cargo",
    check: recordOf(whole),
    argument: "good=units,...",
    label: "Cargo at the start",
    help: "cargo on board at the start",
    onlyIn: "voyage",
  },
  via: { ...names("ports"), label: "Must visit", help: "ports that must be visited, with commas between" },
  avoid: { ...names("ports"), label: "Avoid", help: "ports, regions and waypoints neither to visit nor to pass" },
  visitAll: { ...SWITCH, label: "Visit every port", help: "visit every port that is not avoided" },
  within: { ...DISTANCE, label: "Range from start", help: "stop only this near to the start, in a straight line" },
  avoidGoods: { ...names("goods"), label: "Never buy", help: "goods that must not be bought" },
  maxUnits: { ...COUNT, label: "Units per purchase", help: "the most units of a good in one purchase" },
  salesTax: { ...SHARE, label: "Sales tax", help: "withheld from each sale, such as 0.05 or 5%" },
  purchaseTax: { ...SHARE, check: share(), label: "Purchase tax", help: "added to each purchase" },
  impact: { ...SHARE, label: "Price move per lot", help: "how far each lot moves the price, such as 0.01 or 1%" },
  lot: { ...COUNT, check: leastOne, label: "Units in a lot", help: "units at one price under --impact (default: 1)" },
  speed: { ...COUNT, check: positive, label: "Speed", help: "distance per unit of time", form: "distances" },
  costPerDistance: { ...MONEY, label: "Cost per distance", help: "cost of a unit of distance", form: "distances" },
  maxLeg: { ...DISTANCE, label: "Longest leg", help: "the longest leg", form: "distances" },
  bySea: { ...SWITCH, label: "By sea", help: "take the shortest way over water, in km", form: "distances" },
  closedPassages: {
    ...names("words", "names"),
    label: "Closed passages",
    help: "canals and straits not to use, such as suez,panama",
    form: "distances",
  },
  jumpRange: {
    ...DISTANCE,
    check: positive,
    label: "Jump range",
    help: "travel by jumps this long at most",
    form: "jumps",
  },
  jumpTime: { ...TIME, label: "Time per jump", help: "time of one jump (default: 1)", form: "jumps" },
  costPerJump: { ...MONEY, label: "Cost per jump", help: "cost of one jump", form: "jumps" },
  maxJumps: { ...COUNT, label: "Jumps per leg", help: "the most jumps of one leg", form: "jumps" },
};
