import {
  amount,
  between,
  type Fields,
  listOf,
  object,
  optional,
  recordOf,
  shape,
  text,
  truth,
} from "../model/expect.js";
import { InputError } from "../model/input-error.js";
import {
  ANYWHERE,
  type Contract,
  type Instance,
  type Order,
  type Quote,
  regionsOf,
  type Voyage,
  type Window,
} from "../model/instance.js";
import { foldName, namesMeantBy } from "../model/names.js";
import { checkVersion, VOYAGE_FIELDS } from "../model/validate.js";
import { contract, windows } from "../model/validate-contracts.js";
import { quote } from "../model/validate-prices.js";
import { byGoodMeant, nameMeant } from "./names.js";

/** How the world may differ from the instance. Every default is 0, unless it says otherwise. */
export interface Uncertainty {
  /** The standard deviation of a log price over the whole voyage. */
  volatility?: number;
  /** By good: its own volatility. */
  goods?: Record<string, number>;
  /** Between one good's log prices at two ports. Default: 0.5. */
  correlation?: number;
  /** The chance that a storm slows a leg. */
  stormChance?: number;
  /** The share of a leg's time that a storm adds. Default: 0.5. */
  stormDelay?: number;
  /** The chance that a leg is closed. */
  closureChance?: number;
  /** The chance that a limited supply or demand has fallen. */
  shortageChance?: number;
  /** The share by which it has. Default: 0.5. */
  shortage?: number;
}

/** One piece of news: about a `port`, a `good` there, a leg `from` and `to`, or a `contract` that is new, changed or withdrawn. */
export interface NewsEvent extends Omit<Quote, "impact" | "lot">, Partial<Omit<Contract, "name" | "ships">> {
  port?: string;
  good?: string;
  from?: string;
  to?: string;
  closed?: boolean;
  /** They replace the port's. */
  windows?: Window[];
  contract?: string;
  withdrawn?: boolean;
  /** A leg's new time and cost, or the time added to it. */
  time?: number;
  cost?: number;
  delay?: number;
}

/** A merchant's own settings. What it leaves out is the instance's. */
export interface Merchant extends Partial<Voyage> {
  name?: string;
  /** The solver that is its strategy. Default: `"auto"`. */
  solver?: string;
}

/** The one file format of `simulate`, `replan` and `compete`. Each reads its own part. */
export interface Scenario {
  version?: 1;
  uncertainty?: Uncertainty;
  events?: NewsEvent[];
  merchants?: Merchant[];
}

const share = optional(between(0, 1));
const spread = between(0, 5);
const [anyAmount, anyName] = [optional(amount), optional(text)];
/** They are checked with the rest of their quote. */
const orders = optional((value) => value as Order[]);

const uncertainty = shape<Uncertainty>({
  volatility: optional(spread),
  goods: optional(recordOf(spread)),
  correlation: share,
  stormChance: share,
  stormDelay: anyAmount,
  closureChance: share,
  shortageChance: share,
  shortage: share,
});

const CONTRACT_TERMS = {
  ...{ reward: anyAmount, weight: anyAmount, volume: anyAmount, collateral: anyAmount, required: optional(truth) },
  ...{ loadFrom: anyAmount, loadBy: anyAmount, loadTime: anyAmount },
  ...{ unloadFrom: anyAmount, unloadBy: anyAmount, unloadTime: anyAmount },
};

const event = shape<NewsEvent>({
  ...{ port: anyName, good: anyName, ask: anyAmount, bid: anyAmount, supply: anyAmount, demand: anyAmount },
  ...{ asks: orders, bids: orders },
  ...{ from: anyName, to: anyName, closed: optional(truth), time: anyAmount, cost: anyAmount, delay: anyAmount },
  ...{ windows: optional(windows), contract: anyName, withdrawn: optional(truth), ...CONTRACT_TERMS },
});

const merchant = shape<Merchant>({
  name: anyName,
  solver: anyName,
  ...VOYAGE_FIELDS,
  capital: anyAmount,
  capacity: anyAmount,
} as Fields<Merchant>);

const scenario = shape<Scenario>({
  version: () => 1,
  uncertainty: optional(uncertainty),
  events: optional(listOf(event)),
  merchants: optional(listOf(merchant)),
});

/** The fields of each kind of event: those that name its subject, and those of which it needs at least one. */
const EVENT_KINDS = [
  { subject: ["port", "good"], changes: ["ask", "bid", "supply", "demand", "asks", "bids"] },
  { subject: ["port"], changes: ["closed", "windows"] },
  { subject: ["from", "to"], changes: ["closed", "time", "cost", "delay"] },
  { subject: ["contract"], changes: ["withdrawn"] },
  { subject: ["contract"], changes: ["from", "to", ...Object.keys(CONTRACT_TERMS)] },
];

/** Checks a scenario, and gives it with its names as the instance spells them. */
export function validateScenario(data: unknown, instance: Instance): Scenario {
  checkVersion(object(data, ""));
  const checked = scenario(data, "");
  const { uncertainty, events = [], merchants = [] } = checked;
  if (uncertainty?.goods) uncertainty.goods = byGoodMeant(uncertainty.goods, instance.goods, "uncertainty.goods");
  const contracts = [...(instance.contracts ?? [])];
  for (const [index, news] of events.entries()) {
    settleEvent(news, instance, `events[${index}]`);
    settleContract(news, contracts, `events[${index}]`);
  }
  for (const [index, rival] of merchants.entries()) settleMerchant(rival, instance, `merchants[${index}]`);
  return checked;
}

function settleEvent(news: NewsEvent, { ports, goods }: Instance, place: string): void {
  const fields = Object.keys(news);
  const isOfKind = ({ subject, changes }: (typeof EVENT_KINDS)[number]): boolean =>
    fields.length > subject.length &&
    subject.every((field) => fields.includes(field)) &&
    fields.every((field) => [...subject, ...changes].includes(field));
  if (!EVENT_KINDS.some(isOfKind)) {
    const kinds = EVENT_KINDS.map(({ subject, changes }) => `${subject.join(" and ")} with ${changes.join(", ")}`);
    throw new InputError(place, `is no known kind of event. Give ${kinds.join("; or ")}.`);
  }
  const { ask, bid, supply, demand, asks, bids } = news;
  Object.assign(news, quote({ ask, bid, supply, demand, asks, bids }, place));
  for (const field of ["port", "from", "to", "good"] as const) {
    const [typed, isGood] = [news[field], field === "good"];
    if (typed !== undefined)
      news[field] = nameMeant(isGood ? "good" : "port", typed, isGood ? goods : ports, `${place}.${field}`);
  }
}

/** News with both ports and a reward may be of a new contract, which then joins those that are known. */
function settleContract(news: NewsEvent, known: Contract[], place: string): void {
  const { contract: typed, withdrawn: _, ...terms } = news;
  if (typed === undefined) return;
  const isWhole = [terms.from, terms.to, terms.reward].every((term) => term !== undefined);
  const isNew = isWhole && !known.some(({ name }) => foldName(name) === foldName(typed));
  news.contract = isNew ? typed : nameMeant("contract", typed, known, `${place}.contract`);
  const old = known.findLast(({ name }) => name === news.contract);
  known.push(contract({ ...old, ...terms, name: news.contract }, place));
}

function settleMerchant(rival: Merchant, instance: Instance, place: string): void {
  const { ports, goods, waypoints = [] } = instance;
  // A name that matches a port, even by a part, means that port.
  const placeMeant = (typed: string, named: readonly { name: string }[], field: string): string => {
    const isPort =
      namesMeantBy(
        typed,
        named.map(({ name }) => name),
      ).length > 0;
    const regions = isPort ? [] : [...regionsOf(instance).keys()].map((name) => ({ name }));
    return nameMeant("port", typed, [...named, ...regions], `${place}.${field}`);
  };
  for (const field of ["start", "end"] as const) {
    const typed = rival[field];
    if (typed !== undefined && typed !== ANYWHERE) rival[field] = placeMeant(typed, ports, field);
  }
  rival.avoid &&= rival.avoid.map((typed) => placeMeant(typed, [...ports, ...waypoints], "avoid"));
  rival.via &&= rival.via.map((typed) => nameMeant("port", typed, ports, `${place}.via`));
  rival.avoidGoods &&= rival.avoidGoods.map((typed) => nameMeant("good", typed, goods, `${place}.avoidGoods`));
  rival.cargo &&= byGoodMeant(rival.cargo, goods, `${place}.cargo`);
}
