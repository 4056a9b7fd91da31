import fc from "fast-check";
import { InputError, parseInstance } from "../../src/index.js";
import { Random } from "../../src/math/random.js";

/**
 * A tiny instance that mixes all the rules, with fractional and zero weights and prices. Its choices are weighted so
 * that most instances have a voyage worth sailing.
 */
export function tinyInstance(seed, { mostPorts = 5, mostGoods = 3, scale = 1 } = {}) {
  const random = new Random(seed);
  const chance = (odds) => random.next() < odds;
  const pick = (items) => items[random.below(items.length)];
  const maybe = (odds, make) => (chance(odds) ? make() : undefined);
  const grain = pick([1, 1, 10, 100, 997]);
  const amount = (most) => (chance(0.06) ? 0 : Math.round(random.next() * most * grain) / grain);
  const names = Array.from(
    { length: 1 + Math.max(random.below(mostPorts), random.below(mostPorts)) },
    (_, i) => `p${i}`,
  );
  const goods = Array.from({ length: chance(0.03) ? 0 : 1 + random.below(mostGoods) }, (_, index) => ({
    name: `g${index}`,
    weight: pick([undefined, 0, 0.7, 1, 1.5, 2, 2.1, 3, 1 + amount(2)]),
  }));
  const units = () => random.below(5 * scale) + (chance(0.05) ? 0.5 : 0);
  // Endless weightless goods would give brute force too many quantities to try.
  const quote = ({ weight }) => ({
    ask: maybe(0.6, () => amount(12)),
    bid: maybe(0.7, () => amount(20)),
    supply: maybe(weight === 0 ? 1 : 0.6, units),
    demand: maybe(0.5, units),
  });
  const layout = pick(["matrix", "matrix", "plane", "globe"]);
  const place = () =>
    layout === "globe"
      ? { lat: amount(0.05), lon: amount(0.05) }
      : { x: amount(6), y: amount(6), z: maybe(0.2, () => amount(2)) };
  const matrix = (most, gaps) => names.map(() => names.map(() => (chance(gaps) ? null : amount(most))));
  const ports = names.map((name) => ({
    name,
    ...(layout === "matrix" ? {} : place()),
    fee: maybe(0.3, () => amount(3)),
    stay: maybe(0.3, () => amount(3)),
    market: Object.fromEntries(goods.filter(() => chance(0.9)).map((good) => [good.name, quote(good)])),
  }));
  const travel =
    layout === "matrix"
      ? { time: matrix(8, pick([0, 0.15, 0.4])), cost: maybe(0.8, () => matrix(6, 0.02)) }
      : {
          speed: maybe(0.5, () => 0.5 + amount(2)),
          costPerDistance: maybe(0.7, () => amount(1)),
          maxLeg: maybe(0.3, () => 2 + amount(4)),
        };
  const voyage = {
    capital: amount(pick([8, 25, 25, 100]) * scale),
    capacity: pick([2.1, 3, 4, 5, 6, amount(6)]) * scale,
    start: maybe(0.3, () => pick(names)),
    end: maybe(0.4, () => pick([...names, "*", "*"])),
    maxTime: maybe(0.5, () => 4 + amount(20)),
    maxStops: maybe(0.3, () => random.below(mostPorts - 1)),
    minCapital: maybe(0.15, () => amount(60)),
    reserve: maybe(0.2, () => amount(8)),
    profitTarget: maybe(0.2, () => amount(40)),
    cargo: maybe(0.3, () =>
      Object.fromEntries(goods.filter(() => chance(0.6)).map(({ name }) => [name, random.below(3 * scale)])),
    ),
    via: maybe(0.2, () => names.filter(() => chance(0.3))),
    avoid: maybe(0.15, () => [pick(names)]),
    avoidGoods: maybe(0.1, () => goods.filter(() => chance(0.4)).map(({ name }) => name)),
    maxUnits: maybe(0.12, () => random.below(4 * scale)),
    visitAll: maybe(0.12, () => true),
  };
  try {
    return parseInstance({ version: 1, voyage, travel, goods, ports });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return tinyInstance(random.bits(), { mostPorts, mostGoods, scale });
  }
}

/** A route between the voyage's ends, over a random choice of the other ports. */
export function someRoute(instance, seed) {
  const random = new Random(seed);
  const names = instance.ports.map(({ name }) => name);
  const { start = names[0], end = start } = instance.voyage;
  const last = end === "*" ? names[random.below(names.length)] : end;
  const calls = names.filter((name) => name !== start && name !== last && random.next() < 0.75);
  const order = new Map(calls.map((name) => [name, random.next()]));
  return [start, ...calls.sort((a, b) => order.get(a) - order.get(b)), last];
}

/** Checks a property on seeded cases. CASES and SEED in the environment give a longer or another run. */
export function forSeeds(cases, property) {
  const numRuns = Number(process.env.CASES ?? cases);
  const seeds = fc.noBias(fc.noShrink(fc.nat()));
  return fc.assert(fc.asyncProperty(seeds, property), { numRuns, seed: Number(process.env.SEED ?? 1) });
}
