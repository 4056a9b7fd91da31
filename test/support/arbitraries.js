import fc from "fast-check";
import { InputError } from "../../src/model/input-error.js";
import { validateFleetInstance } from "../../src/model/validate.js";
import { Dice, plain } from "./dice.js";
import { Routes } from "./oracle/routes.js";
import { mixIn, RULES, VOYAGE_RULES } from "./rule-mixers.js";
import { addFleet } from "./voyage-mixers.js";

export { scaled } from "./scaled.js";
export { RULES, VOYAGE_RULES };

/**
 * A tiny instance that mixes the basic rules, with fractional and zero weights and prices. Its choices are weighted so
 * that most instances have a voyage worth sailing. `rules` mixes in more: a list from `RULES`, each of which is then
 * applied, or "all" for a random choice of them. `also` adds a list from `VOYAGE_RULES`, or "some" of them. `scale`
 * multiplies the numbers of units.
 */
export function tinyInstance(seed, options = {}) {
  const { rules = [], also = [], ...size } = options;
  const random = new Dice(seed);
  const chosen = [also]
    .flat()
    .flatMap((rule) => (rule === "some" ? VOYAGE_RULES.filter(() => random.chance(0.35)) : rule));
  const instance = mixIn(basicInstance(random, size), rules, random, size.scale ?? 1, chosen);
  if (chosen.length === 0 || (instance.ports.length > 1 && validOrNot(instance))) return instance;
  return tinyInstance(random.bits(), options);
}

/** A tiny fleet of one to three ships, with the same options. By default it mixes all rules. */
export function tinyFleet(seed, options = {}) {
  const random = new Dice(seed + 2 ** 33);
  const instance = tinyInstance(random.bits(), { rules: "all", also: "some", mostPorts: 4, mostGoods: 2, ...options });
  addFleet(instance, random, options.scale ?? 1);
  return instance.ports.length > 1 && validOrNot(instance) ? plain(instance) : tinyFleet(random.bits(), options);
}

function validOrNot(instance) {
  try {
    return validateFleetInstance(instance);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
}

/** A tiny instance for loops, with the same options. Every lap takes some time. */
export function tinyLoop(seed, { rules = "all", mostPorts = 4, ...size } = {}) {
  const random = new Dice(seed);
  const chosen = rules === "all" ? RULES.filter((rule) => rule !== "anyStart" && random.chance(0.3)) : rules;
  const instance = mixIn(basicInstance(random, { mostPorts, ...size }), chosen, random, size.scale ?? 1);
  const { voyage, ports } = instance;
  for (const unused of ["end", "reserve", "minCapital", "cargo", "profitTarget"]) delete voyage[unused];
  if (voyage.maxStops < 4) voyage.maxStops += random.pick([1, 2]);
  const { legs } = new Routes(instance, true);
  const hasInstantLeg = ports.some(
    ({ stay }, to) => !stay && ports.some((_, from) => from !== to && legs[from][to].time === 0),
  );
  if (hasInstantLeg || random.chance(0.25)) voyage.minLapTime = 1 + random.amount(15);
  return ports.length > 1 ? instance : tinyLoop(random.bits(), { rules, mostPorts, ...size });
}

function basicInstance(random, { mostPorts = 5, mostGoods = 3, scale = 1 }) {
  const { chance, pick, maybe, amount } = random;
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
  return (
    validOrNot({ version: 1, voyage, travel, goods, ports }) ??
    basicInstance(new Dice(random.bits()), { mostPorts, mostGoods, scale })
  );
}

/** A route between the voyage's ends, over a random choice of the other ports, or of all if they may be revisited. */
export function someRoute(instance, seed) {
  const random = new Dice(seed);
  const names = instance.ports.map(({ name }) => name);
  const { start: asked = names[0], maxVisits = 1 } = instance.voyage;
  const start = asked === "*" ? random.pick(names) : asked;
  const { end = start } = instance.voyage;
  const hasRegions = instance.ports.some(({ system, region }) => system ?? region);
  if (hasRegions || (maxVisits !== 1 && random.chance(0.9))) {
    const legal = someLegalRoute(instance, false, random);
    if (legal || hasRegions) return legal ?? names;
  }
  const last = end === "*" ? names[random.below(names.length)] : end;
  const calls = names.filter((name) => name !== start && name !== last && random.next() < 0.75);
  const order = new Map(calls.map((name) => [name, random.next()]));
  return [start, ...calls.sort((a, b) => order.get(a) - order.get(b)), last];
}

/** The stops of a lap: mostly a legal one, which begins at any of its ports. */
export function someLap(instance, seed) {
  const random = new Dice(seed);
  const names = instance.ports.map(({ name }) => name);
  const lap = (random.chance(0.9) && someLegalRoute(instance, true, random)) || names;
  const first = random.below(lap.length);
  return [...lap.slice(first), ...lap.slice(0, first)];
}

function someLegalRoute(instance, isLoop, random) {
  return random.pick(new Routes(instance, isLoop).all())?.map((port) => instance.ports[port].name);
}

/** Checks a property on seeded cases. CASES and SEED in the environment give a longer or another run. */
export function forSeeds(cases, property) {
  const numRuns = Number(process.env.CASES ?? cases);
  const seeds = fc.noBias(fc.noShrink(fc.nat()));
  return fc.assert(fc.asyncProperty(seeds, property), { numRuns, seed: Number(process.env.SEED ?? 1) });
}
