import { within } from "../math/tolerance.js";
import { shipInstances } from "./fleet.js";
import {
  hasVolumes,
  type Instance,
  keepsHours,
  own,
  portIndexOf,
  type Quote,
  someQuote,
  visitLimit,
} from "./instance.js";
import { foldName } from "./names.js";
import { bestPrice, type Side } from "./order-book.js";
import type { LoggedStop } from "./plan.js";
import { travelWarnings } from "./travel/warnings.js";
import { opening } from "./windows.js";
import { counted, distinctFigures, figure, listed, quoted } from "./wording.js";

/** A price this many times above or below the good's other prices is suspect. */
const OUTLIER_RATIO = 2.5;
const LEAST_OTHER_PRICES = 3;
const SHORTEST_LOOK_ALIKE = 5;
/** A longer list was not typed, and has names that look alike by chance. */
const MOST_NAMES_COMPARED = 5000;

/** True of one ship, and not of several that share the markets. */
export const IDLE_RESTOCK = "restock has no effect unless maxVisits is above 1.";

/** What is legal in an instance, but probably not meant. At most one line for each kind. */
export function warningsAbout(instance: Instance): string[] {
  return [
    swappedPrices(instance),
    idleSettings(instance),
    highTaxes(instance),
    closedPorts(instance),
    hopelessContracts(instance),
    travelWarnings(instance),
    lookAlikes("ports", instance.ports),
    lookAlikes("goods", instance.goods),
  ].flat();
}

function summed(cases: readonly string[], advice: string, most = 3): string[] {
  return cases.length === 0
    ? []
    : [`${listed(cases, most).replace(/ and ([\d,]+) more$/, " (and $1 more)")}. ${advice}`];
}

function swappedPrices({ ports }: Instance): string[] {
  let first = "";
  let count = 0;
  for (const { name, market = {} } of ports) {
    for (const good of Object.keys(market)) {
      const quote = market[good];
      const ask = quote.asks ? bestPrice(quote, "buy") : quote.ask;
      const bid = quote.bids ? bestPrice(quote, "sell") : quote.bid;
      if (ask === undefined || bid === undefined || bid <= ask || count++ > 0) continue;
      const [bids, asks] = distinctFigures(bid, ask);
      first = `${quoted(name)} bids ${bids} for ${quoted(good)} but asks only ${asks}`;
    }
  }
  const more = count > 1 ? ` (and ${counted(count - 1, "more such quote")})` : "";
  return count === 0
    ? []
    : [`${first}${more}. Are ask and bid swapped? The trader pays the ask, and the port pays the bid.`];
}

function idleSettings(instance: Instance): string[] {
  const { maxVolume, lot, impact, restock } = instance.voyage;
  const hasImpact = () => impact !== undefined || someQuote(instance, (quote) => quote.impact !== undefined);
  const hasRevisits = () => instance.ports.some((port) => visitLimit(instance.voyage, port) > 1);
  const takesImpact = (quote: Quote) => quote.impact === undefined && (quote.ask ?? quote.bid) !== undefined;
  return [
    ...(maxVolume !== undefined && !hasVolumes(instance)
      ? ["maxVolume limits nothing, since no good has a volume."]
      : []),
    ...(impact && !someQuote(instance, takesImpact)
      ? ["impact has no effect, since every price is in an order book or has an impact of its own."]
      : []),
    ...(lot !== undefined && !hasImpact() ? ["lot has no effect without an impact."] : []),
    ...(restock && !hasRevisits() && (instance.fleet?.length ?? 1) < 2 ? [IDLE_RESTOCK] : []),
  ];
}

function closedPorts(instance: Instance): string[] {
  if (!keepsHours(instance)) return [];
  const earliest = Math.min(...shipInstances(instance).map(({ voyage }) => voyage.startTime ?? 0));
  const closed = instance.ports.filter((port) => opening(port, earliest) === Infinity);
  const advice = `Is the clock right? It begins at ${figure(earliest)}, and a window repeats only with "every".`;
  return summed(
    closed.map(({ name }) => quoted(name)),
    advice,
  ).map((line) => `these ports never open: ${line}`);
}

/** Those that no ship could carry even if it lay at their port. */
function hopelessContracts(instance: Instance): string[] {
  const { contracts = [] } = instance;
  if (contracts.length === 0) return [];
  const voyages = shipInstances(instance).map(({ voyage }) => voyage);
  const capacity = Math.max(...voyages.map((voyage) => voyage.capacity));
  const maxVolume = Math.max(...voyages.map((voyage) => voyage.maxVolume ?? Infinity));
  const start = Math.min(...voyages.map((voyage) => voyage.startTime ?? 0));
  const cases = contracts.flatMap(({ name, weight = 0, volume = 0, loadFrom = 0, loadBy, unloadBy, ships }) => {
    const isPast = (deadline = Infinity, time: number): boolean => !within(time, deadline, time);
    const [, fault] =
      [
        [!within(weight, capacity, capacity) || !within(volume, maxVolume, maxVolume), "fits no hold"],
        [isPast(loadBy, start) || isPast(unloadBy, start), "is due before the start"],
        [isPast(unloadBy, loadFrom), "is due before it can be loaded"],
        [ships && Object.keys(ships).length === 0, "is for no ship"],
      ].find(([holds]) => holds) ?? [];
    return fault ? `${quoted(name)} ${fault}` : [];
  });
  return summed(cases, "Such a contract cannot be carried.");
}

function highTaxes({ voyage, ports }: Instance): string[] {
  const tax = [voyage, ...ports].find(({ purchaseTax = 0 }) => purchaseTax >= 1)?.purchaseTax;
  if (tax === undefined) return [];
  return [
    `a purchaseTax of ${tax} adds ${figure(100 * tax)}% to the price. If you mean ${tax}%, write ${figure(tax / 100)}.`,
  ];
}

/** Names one slip apart share a spelling with one letter left out. Numbers and single letters tell names apart on purpose. */
function lookAlikes(kind: string, items: readonly { name: string }[]): string[] {
  if (items.length > MOST_NAMES_COMPARED) return [];
  const firstWith = new Map<string, string>();
  const pairs = new Set<string>();
  for (const { name } of items) {
    const folded = foldName(name).normalize("NFD");
    const spellings = new Set([folded]);
    for (const { 0: word, index } of name.length > 60 ? [] : folded.matchAll(/[\p{L}\p{Mn}]+/gu)) {
      const isCode =
        word.length < SHORTEST_LOOK_ALIKE || (name === name.toUpperCase() && word.length === SHORTEST_LOOK_ALIKE);
      for (let at = index; !isCode && at < index + word.length; at++)
        spellings.add(folded.slice(0, at) + folded.slice(at + 1));
    }
    for (const spelling of spellings) {
      const other = firstWith.get(spelling);
      if (other === undefined) firstWith.set(spelling, name);
      else pairs.add(`${quoted(other)} and ${quoted(name)}`);
    }
  }
  return summed([...pairs], "Is one misspelt? They count as different ones.").map(
    (line) => `these ${kind} look alike: ${line}`,
  );
}

/** The prices that a plan relies on, and that are far better than the good's other prices. */
export function suspectPrices(instance: Instance, stops: readonly LoggedStop[]): string[] {
  const sorted = { buy: new Map<string, Float64Array>(), sell: new Map<string, Float64Array>() };
  const cases = new Set<string>();
  for (const stop of stops) {
    const { market } = instance.ports[portIndexOf(instance).get(stop.port) ?? -1] ?? {};
    for (const side of ["buy", "sell"] as const) {
      for (const good of Object.keys(stop[side])) {
        const price = bestPrice(own(market, good), side) ?? 0;
        const prices = sorted[side].get(good) ?? sortedPrices(instance, good, side);
        sorted[side].set(good, prices);
        const usual = usualPriceIfFar(price, side, prices);
        if (usual === undefined) continue;
        cases.add(
          `${side}s ${quoted(good)} at ${quoted(stop.port)} for ${figure(price)} where the usual price is ${figure(usual)}`,
        );
      }
    }
  }
  return summed([...cases], "Check these prices before you sail.").map((line) => `the plan ${line}`);
}

/** A port that quotes only the other side counts with that. */
function sortedPrices({ ports }: Instance, good: string, side: Side): Float64Array {
  const otherSide = side === "buy" ? "sell" : "buy";
  const quotes = ports.map(({ market }) => own(market, good));
  return new Float64Array(
    quotes.flatMap((quote) => bestPrice(quote, side) ?? bestPrice(quote, otherSide) ?? []),
  ).sort();
}

/** The median of the other prices, if this one of them is far better than they are. */
function usualPriceIfFar(price: number, side: Side, prices: Float64Array): number | undefined {
  const otherCount = prices.length - 1;
  const other = (rank: number): number => prices[prices[rank] < price ? rank : rank + 1];
  const median = other(otherCount >> 1);
  // Producers and consumers can differ widely, so a price must also stand apart from the other good ones, bar one.
  const rank = otherCount > 4 ? 1 : 0;
  const isFar =
    side === "buy" ? price * OUTLIER_RATIO < other(rank) : price > OUTLIER_RATIO * other(otherCount - 1 - rank);
  return isFar && otherCount >= LEAST_OTHER_PRICES && median > 0 ? median : undefined;
}
