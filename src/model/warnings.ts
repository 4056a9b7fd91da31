import { type Instance, own } from "./instance.js";
import { foldName } from "./names.js";
import type { LoggedStop } from "./plan.js";
import { unreachablePorts } from "./travel/unreachable.js";
import { counted, figure, listed, quoted } from "./wording.js";

/** A price this many times above or below the good's other prices is suspect. */
const OUTLIER_RATIO = 2.5;
const LEAST_OTHER_PRICES = 3;
const SHORTEST_LOOK_ALIKE = 5;

/** What is legal in an instance, but probably not meant. At most one line for each kind. */
export function warningsAbout(instance: Instance): string[] {
  return [
    swappedPrices(instance),
    unreachablePorts(instance),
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
      const { ask = Infinity, bid = 0 } = market[good];
      if (bid <= ask) continue;
      count++;
      first ||= `${quoted(name)} bids ${figure(bid)} for ${quoted(good)} but asks only ${figure(ask)}`;
    }
  }
  const more = count > 1 ? ` (and ${counted(count - 1, "more such quote")})` : "";
  return count === 0
    ? []
    : [`${first}${more}. Are ask and bid swapped? The trader pays the ask, and the port pays the bid.`];
}

/** Names one slip apart share a spelling with one letter left out. Numbers and single letters tell names apart on purpose. */
function lookAlikes(kind: string, items: readonly { name: string }[]): string[] {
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
export function suspectPrices({ ports }: Instance, stops: readonly LoggedStop[]): string[] {
  const markets = new Map(ports.map(({ name, market }) => [name, market]));
  const cases: string[] = [];
  for (const stop of stops) {
    for (const [trades, side, verb] of [
      [stop.buy, "ask", "buys"],
      [stop.sell, "bid", "sells"],
    ] as const) {
      for (const good of Object.keys(trades)) {
        const price = own(markets.get(stop.port), good)?.[side] ?? 0;
        const elsewhere = ports.flatMap(({ name, market }) =>
          name === stop.port
            ? []
            : (own(market, good)?.[side] ?? own(market, good)?.ask ?? own(market, good)?.bid ?? []),
        );
        const median = elsewhere.sort((a, b) => a - b)[elsewhere.length >> 1];
        // Producers and consumers can differ widely, so a price must also stand apart from the other good ones, bar one.
        const rank = elsewhere.length > 4 ? 1 : 0;
        const isFar =
          side === "ask"
            ? price * OUTLIER_RATIO < elsewhere[rank]
            : price > OUTLIER_RATIO * elsewhere[elsewhere.length - 1 - rank];
        if (elsewhere.length < LEAST_OTHER_PRICES || median === 0 || !isFar) continue;
        cases.push(
          `${verb} ${quoted(good)} at ${quoted(stop.port)} for ${figure(price)} where the usual price is ${figure(median)}`,
        );
      }
    }
  }
  return summed(cases, "Check these prices before you sail.").map((line) => `the plan ${line}`);
}
