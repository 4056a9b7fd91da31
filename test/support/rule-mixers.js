import { plain, quotesOf } from "./dice.js";
import { VOYAGE_MIXERS } from "./voyage-mixers.js";

const hasPositions = ({ ports }) => ports[0].x !== undefined || ports[0].lat !== undefined;

function position(places, { amount }, onGlobe) {
  for (const place of places) {
    Object.assign(place, onGlobe ? { lat: amount(0.05), lon: amount(0.05) } : { x: amount(6), y: amount(6) });
  }
}

function addWaypoints(instance, random) {
  instance.waypoints = Array.from({ length: random.below(4) }, (_, index) => ({ name: `w${index}` }));
  if (hasPositions(instance)) position(instance.waypoints, random, instance.ports[0].lat !== undefined);
  if (instance.waypoints.length > 0 && random.chance(0.2))
    instance.voyage.avoid = [...(instance.voyage.avoid ?? []), "w0"];
}

/** Each edits a valid instance so that it uses one rule and stays valid. */
const MIXERS = {
  revisits({ voyage, ports }, random) {
    voyage.maxVisits = random.pick([2, 2, 3, "*"]);
    const isShort = voyage.maxVisits * ports.length <= 6;
    voyage.maxStops =
      isShort && random.chance(0.5) ? undefined : random.pick(ports.length > 4 ? [2, 3] : [2, 3, 3, 4, 4]);
    if (voyage.maxTime !== undefined) voyage.maxTime *= 1.5;
    if (voyage.maxVisits !== "*" || ports.length > 4 || random.chance(0.7)) return;
    for (const port of ports) port.stay = 3 + random.amount(2);
    Object.assign(voyage, { maxStops: undefined, maxTime: 8 + random.amount(6) });
  },
  restock(instance, random) {
    if (instance.voyage.maxVisits === undefined) MIXERS.revisits(instance, random);
    instance.voyage.restock = true;
  },
  within(instance, random) {
    if (!hasPositions(instance)) position(instance.ports, random);
    instance.voyage.within = 2 + random.amount(4);
  },
  anyStart({ voyage }) {
    Object.assign(voyage, { start: "*", within: undefined });
  },
  books(instance, random, scale) {
    for (const quote of quotesOf(instance)) {
      for (const [price, stock, most] of [
        ["ask", "supply", 12],
        ["bid", "demand", 20],
      ]) {
        if (quote[price] === undefined || random.chance(0.4)) continue;
        const orders = Array.from({ length: 1 + random.below(3) }, () => ({
          price: random.amount(most),
          units: random.below(3 * scale + 1),
        }));
        if (quote[stock] === undefined && random.chance(0.4)) orders.push({ price: quote[price] });
        Object.assign(quote, { [`${price}s`]: orders, [price]: undefined, [stock]: undefined });
      }
    }
  },
  impact(instance, { pick, maybe, chance }) {
    const terms = () => ({ impact: pick([0, 0.01, 0.1, 0.25, 0.6]), lot: maybe(0.5, () => pick([1, 2, 3])) });
    if (chance(0.7)) Object.assign(instance.voyage, terms());
    for (const quote of quotesOf(instance)) {
      if ((quote.ask ?? quote.bid) !== undefined && chance(0.3)) Object.assign(quote, terms());
    }
  },
  taxes({ voyage, ports }, { pick, maybe }) {
    const rate = (odds) => maybe(odds, () => pick([0, 0.03, 0.1, 0.25]));
    Object.assign(voyage, { salesTax: rate(0.7), purchaseTax: rate(0.7) });
    for (const port of ports) Object.assign(port, { salesTax: rate(0.3), purchaseTax: rate(0.3) });
  },
  volume({ voyage, goods }, { pick, amount }, scale) {
    for (const good of goods) good.volume = pick([undefined, 0.1, 0.7, 1, 2, 3, amount(3)]);
    const aboard = goods.reduce((sum, { name, volume = 0 }) => sum + volume * (voyage.cargo?.[name] ?? 0), 0);
    voyage.maxVolume = Math.max(aboard, pick([0.3, 2.1, 3, 4, amount(6)]) * scale);
  },
  lanes(instance, random) {
    addWaypoints(instance, random);
    const names = [...instance.ports, ...instance.waypoints].map(({ name }) => name);
    const pairs = names.flatMap((from) => names.filter((to) => to !== from).map((to) => ({ from, to })));
    const lanes = pairs
      .filter((_, index) => index === 0 || random.chance(1.8 / names.length))
      .map((ends) => ({
        ...ends,
        time: random.below(9) / 2,
        cost: random.maybe(0.8, () => random.amount(3)),
        oneWay: random.maybe(0.3, () => true),
      }));
    if (lanes.length > 0) instance.travel = { lanes };
    else instance.waypoints = undefined;
  },
  jumps(instance, random) {
    const { maybe, amount } = random;
    if (!hasPositions(instance)) position(instance.ports, random);
    if (instance.waypoints === undefined) addWaypoints(instance, random);
    else position(instance.waypoints, random, instance.ports[0].lat !== undefined);
    instance.travel = {
      jumpRange: 2 + amount(3),
      jumpTime: maybe(0.6, () => 0.5 + amount(3)),
      costPerJump: maybe(0.7, () => amount(2)),
      maxJumps: maybe(0.3, () => 1 + random.below(3)),
    };
  },
};

export const RULES = Object.keys(MIXERS);
export const VOYAGE_RULES = Object.keys(VOYAGE_MIXERS);

/** In a random choice, the rules that change the most come most often. */
const ODDS = { revisits: 0.5, books: 0.4, restock: 0.15, within: 0.15, lanes: 0.12, jumps: 0.12 };

/** Applies `rules` from `RULES`, or "all" for a random choice of them, and then those of `VOYAGE_RULES` in `also`. */
export function mixIn(instance, rules, random, scale, also = []) {
  const chosen = RULES.filter((rule) => (rules === "all" ? random.chance(ODDS[rule] ?? 0.25) : rules.includes(rule)));
  const mixed = plain(instance);
  for (const rule of chosen) MIXERS[rule](mixed, random, scale);
  for (const rule of VOYAGE_RULES) if (also.includes(rule)) VOYAGE_MIXERS[rule](mixed, random, scale);
  if (mixed.waypoints?.length === 0) mixed.waypoints = undefined;
  return plain(mixed);
}
