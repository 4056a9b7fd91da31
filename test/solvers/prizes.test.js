import { expect, test } from "vitest";
import { solve } from "../../src/index.js";
import { Random } from "../../src/math/random.js";
import { compile } from "../../src/solvers/problem/compile.js";
import { prizesOf } from "../../src/solvers/trading/prizes.js";
import { forSeeds } from "../support/arbitraries.js";

const SIZE = 9;

/** Each port gives away one weightless token, for which home pays a prize. */
function treasureHunt(seed) {
  const random = new Random(seed);
  const names = Array.from({ length: SIZE }, (_, port) => `p${port}`);
  const prizes = names.map(() => 1 + random.below(50));
  const legs = names.map(() => names.map(() => (random.next() < 0.15 ? null : 1 + random.below(20))));
  const isSymmetric = random.next() < 0.5;
  const time = legs.map((row, from) => row.map((leg, to) => (isSymmetric && to < from ? legs[to][from] : leg)));
  const via = names.slice(1).filter(() => random.next() < 0.15);
  const bids = Object.fromEntries(names.map((name, port) => [name, { bid: prizes[port] }]));
  const instance = {
    version: 1,
    voyage: { capital: 0, capacity: 0, maxTime: 30 + random.below(50), maxStops: 3 + random.below(SIZE), via },
    travel: { time },
    goods: names.map((name) => ({ name, weight: 0 })),
    ports: names.map((name, port) => ({ name, market: port === 0 ? bids : { [name]: { ask: 0, supply: 1 } } })),
  };
  return { instance, prizes };
}

function mostPrizes({ voyage, travel: { time } }, prizes, calls = [], clock = 0) {
  const here = calls.at(-1) ?? 0;
  if (clock > voyage.maxTime || calls.length > voyage.maxStops) return -Infinity;
  const isHomeInTime = here === 0 || clock + (time[here][0] ?? Infinity) <= voyage.maxTime;
  let most = isHomeInTime && voyage.via.every((name) => calls.includes(Number(name.slice(1)))) ? 0 : -Infinity;
  for (let next = 1; next < SIZE; next++) {
    if (calls.includes(next)) continue;
    const rest = mostPrizes(
      { voyage, travel: { time } },
      prizes,
      [...calls, next],
      clock + (time[here][next] ?? Infinity),
    );
    most = Math.max(most, prizes[next] + rest);
  }
  return most;
}

test("with fixed prizes, the search equals exhaustive search under required ports, a stop limit and missing legs", () =>
  forSeeds(10, async (seed) => {
    const { instance, prizes } = treasureHunt(seed);
    expect(prizesOf(compile(instance))).toBeDefined();
    const { profit } = await solve(instance, { solver: "search", iterations: 2000 });
    expect(profit ?? -Infinity).toBe(mostPrizes(instance, prizes));
  }));
