import { describe, expect, test } from "vitest";
import { sailingOf } from "../../src/model/travel.js";
import { forSeeds } from "../support/arbitraries.js";
import { Dice } from "../support/dice.js";

const NO_LEG = [Infinity, Infinity];
const rounded = (value) => Math.round(value * 1e6) / 1e6;
const apart = (a, b) => Math.hypot(a.x - b.x, a.y - b.y, a.z - b.z);
const isBetter = ([time, cost], [otherTime, otherCost]) => time < otherTime || (time === otherTime && cost < otherCost);
const joined = (first, second) => [rounded(first[0] + second[0]), rounded(first[1] + second[1])];

/** Places on a coarse grid, so that some coincide and some are exactly a jump apart. */
function someMap(dice) {
  const places = Array.from({ length: 2 + dice.below(36) }, (_, place) => ({
    name: `p${place}`,
    x: dice.below(9),
    y: dice.below(9),
    z: dice.below(2),
  }));
  const portCount = 1 + dice.below(places.length);
  const avoid = places.filter(() => dice.chance(0.1)).map(({ name }) => name);
  return { places, ports: places.slice(0, portCount), waypoints: places.slice(portCount), voyage: { avoid } };
}

/** By Floyd and Warshall: the best [time, cost] between all places, from that of single steps. */
function bestChains({ places, voyage }, step) {
  const best = places.map((from) => places.map((to) => (from === to ? [0, 0] : step(from, to))));
  for (const [via, { name }] of places.entries()) {
    if (voyage.avoid.includes(name)) continue;
    for (const row of best) {
      for (const to of places.keys()) {
        const chain = joined(row[via], best[via][to]);
        if (isBetter(chain, row[to])) row[to] = chain;
      }
    }
  }
  return best;
}

/** Asks for the legs in a random order, since what is kept from one search serves the next. */
function expectLegs(dice, map, travel, step, asLeg = (chain) => chain) {
  const { ports, places, voyage } = map;
  const sailing = sailingOf({ ...map, travel });
  const best = bestChains(map, step).map((row) => row.map(asLeg));
  for (let asked = 0; asked < 40; asked++) {
    const [from, to] = [dice.below(ports.length), dice.below(ports.length)];
    expect([sailing.time(from, to), sailing.cost(from, to)].map(rounded)).toEqual(best[from][to]);
    expect(sailing.leastTime(from, to)).toBeLessThanOrEqual(best[from][to][0]);
    if (from === to || best[from][to][0] === Infinity) continue;
    const passed = sailing.through(from, to);
    const way = [ports[from], ...passed.map((name) => places.find((place) => place.name === name)), ports[to]];
    const steps = way.slice(1).map((place, at) => step(way[at], place));
    expect(asLeg(steps.reduce(joined))).toEqual(best[from][to]);
    expect(passed.filter((name) => voyage.avoid.includes(name))).toEqual([]);
  }
  for (const direction of ["from", "to"]) {
    const [port, count] = [dice.below(ports.length), 1 + dice.below(8)];
    const timeOf = (other) => (direction === "from" ? best[port][other] : best[other][port])[0];
    const times = [...ports.keys()].filter((other) => other !== port && timeOf(other) < Infinity).map(timeOf);
    const nearest = sailing.nearest(port, count, direction);
    expect(nearest.map(timeOf)).toEqual(times.sort((a, b) => a - b).slice(0, count));
    expect(new Set([port, ...nearest]).size).toBe(1 + nearest.length);
  }
}

describe("lanes", () => {
  test("a leg is the quickest chain that passes no avoided place, and of those the cheapest", () =>
    forSeeds(50, (seed) => {
      const dice = new Dice(seed);
      const map = someMap(dice);
      const oneWayOdds = dice.pick([0, 0.4]);
      const lanes = Array.from({ length: dice.below(3 * map.places.length) }, () => ({
        from: dice.pick(map.places).name,
        to: dice.pick(map.places).name,
        time: dice.below(5) / 10,
        cost: dice.below(30) / 10,
        oneWay: dice.chance(oneWayOdds),
      }));
      const step = ({ name: start }, { name: end }) =>
        lanes
          .filter(({ from, to, oneWay }) => (from === start && to === end) || (!oneWay && from === end && to === start))
          .map(({ time, cost }) => [time, cost])
          .reduce((best, lane) => (isBetter(lane, best) ? lane : best), NO_LEG);
      expectLegs(dice, map, { lanes }, step);
    }));
});

describe("jumps", () => {
  test("a leg is the fewest jumps that pass no avoided place, up to maxJumps", () =>
    forSeeds(50, (seed) => {
      const dice = new Dice(seed);
      const jumpRange = dice.pick([1, 2, 2.5, 3, 5]);
      const maxJumps = dice.maybe(0.4, () => dice.below(4));
      const step = (from, to) => (apart(from, to) <= jumpRange ? [Math.sign(apart(from, to)), 0] : NO_LEG);
      const asLeg = ([jumps]) => (jumps > (maxJumps ?? Infinity) ? NO_LEG : [1.5 * jumps, 7 * jumps]);
      expectLegs(dice, someMap(dice), { jumpRange, maxJumps, jumpTime: 1.5, costPerJump: 7 }, step, asLeg);
    }));

  test("a range that makes too many jumps to keep gives the same legs", () => {
    const ports = Array.from({ length: 4000 }, (_, port) => ({ name: `p${port}`, x: port, y: 0 }));
    const expected = ports.slice(1).map(({ x }) => Math.ceil(x / 900));
    const { time, nearest } = sailingOf({ ports, voyage: {}, travel: { jumpRange: 900 } });
    expect(nearest(0, ports.length, "from")).toEqual([...ports.keys()].slice(1));
    expect(expected.map((_, port) => time(0, port + 1))).toEqual(expected);
  });

  test("on the globe they are great circles in km, across the date line too", () => {
    const ports = [179, -179, -177].map((lon) => ({ name: `${lon}`, lat: 0, lon }));
    const timeWith = (jumpRange) => sailingOf({ ports, voyage: {}, travel: { jumpRange } }).time(0, 2);
    // Two degrees of the equator are 222.39 km, and their chord is 222.38.
    expect([222.385, 222.4, 445].map(timeWith)).toEqual([Infinity, 2, 1]);
  });
});

test("the nearest ports by straight line are those that a sort gives", () =>
  forSeeds(30, (seed) => {
    const dice = new Dice(seed);
    const ports = Array.from({ length: 300 }, () => ({ x: dice.amount(50), y: dice.amount(50), z: dice.amount(5) }));
    const maxLeg = dice.pick([4.5, 100]);
    const lengths = ports.slice(1).map((port) => apart(ports[0], port));
    const expected = lengths.filter((length) => length <= maxLeg).sort((a, b) => a - b);
    const nearest = sailingOf({ ports, travel: { maxLeg } }).nearest(0, 20, "from");
    expect(nearest.map((port) => rounded(lengths[port - 1]))).toEqual(expected.slice(0, 20).map(rounded));
  }));
