// The choice of contracts on a given route, against the oracle.
import { expect, test } from "vitest";
import { forSeeds, someRoute, tinyInstance } from "../support/arbitraries.js";
import { Dice, plain } from "../support/dice.js";
import { edited, twoPorts } from "../support/instances.js";
import { isProved, resultOf, trueResult } from "../support/solving.js";

const OUT_AND_BACK = ["Amsterdam", "Lisbon", "Amsterdam"];

/** Several contracts between three ports, whose windows and loading times leave few orders at a stop. */
function crowdedQuay(seed) {
  const dice = new Dice(seed);
  const names = ["A", "B", "C"];
  const route = dice.pick(["ABA", "ABAB", "ABCA", "ABCB", "ABABA"]).split("");
  const contracts = Array.from({ length: route.length > 4 ? 3 : 4 }, (_, index) => {
    const from = dice.below(route.length - 1);
    const [loadFrom, unloadFrom] = [from, from + 1].map((stop) => dice.maybe(0.5, () => 4 * stop + dice.below(6)));
    return {
      ...{ name: `c${index}`, from: route[from], to: route[from + 1], reward: dice.below(20), loadFrom, unloadFrom },
      ...{ weight: dice.below(5), collateral: dice.maybe(0.5, () => dice.below(15)), required: dice.chance(0.05) },
      ...{ loadTime: dice.maybe(0.4, () => dice.below(3)), unloadTime: dice.maybe(0.4, () => dice.below(3)) },
      loadBy: dice.maybe(0.6, () => (loadFrom ?? 4 * from) + dice.below(4)),
      unloadBy: dice.maybe(0.3, () => (unloadFrom ?? 4 * from + 4) + dice.below(6)),
    };
  });
  const voyage = {
    capital: 10 + dice.below(25),
    capacity: 8,
    maxVisits: 3,
    maxTime: 4 * route.length + dice.below(10),
  };
  const terms = { end: route.at(-1), restock: dice.chance(0.5), impact: dice.maybe(0.3, () => 0.1) };
  const quote = () => ({ [dice.pick(["ask", "bid"])]: 2 + dice.below(6) });
  const instance = {
    version: 1,
    voyage: { ...voyage, ...terms },
    travel: { time: names.map((from) => names.map((to) => (from === to ? 0 : 2))) },
    goods: [
      { name: "tea", weight: 2 },
      { name: "rum", weight: 3 },
    ],
    ports: names.map((name) => ({ name, fee: dice.below(4), market: { tea: quote(), rum: quote() } })),
    contracts,
  };
  return { instance: plain(instance), route };
}

test("it proves the best contracts and trades under all rules", () =>
  forSeeds(100, async (seed) => {
    const instance = tinyInstance(seed, { rules: "all", also: ["contracts", "some"] });
    expect(await trueResult(instance, { route: someRoute(instance, seed) })).toSatisfy(isProved);
  }));

test("it proves the best order at a crowded stop, which may load before it unloads", async () => {
  let peaks = 0;
  await forSeeds(60, async (seed) => {
    const { instance, route } = crowdedQuay(seed);
    const result = await trueResult(instance, { route });
    expect(result).toSatisfy(isProved);
    peaks += Number(
      result.stops.some(({ contracts = [] }) => contracts.some((step, at) => step.load && contracts[at + 1]?.unload)),
    );
  });
  expect(peaks).toBeGreaterThan(3);
});

test("stopped after any step, it says nothing untrue", () =>
  forSeeds(25, async (seed) => {
    const { instance, route } = crowdedQuay(seed);
    await trueResult(instance, { route, iterations: 1 + (seed % 30) });
  }));

test.each([
  [{ from: "Lisbon", to: "Amsterdam", unloadBy: 52 }, 'unloads "mail" at 53, and unloadBy is 52'],
  [{ from: "Lisbon", to: "Amsterdam", weight: 41 }, "the capacity is 40"],
  [{ from: "Lisbon", to: "Amsterdam", collateral: 1000 }, 'carry all that is required: "mail"'],
  [{ from: "Lisbon", to: "Cadiz" }, 'does not lead from "Lisbon" to "Cadiz"'],
])("a required contract %j that cannot be carried is named with its cause", async (terms, cause) => {
  const instance = edited(twoPorts(), (draft) => {
    draft.ports.push({ name: "Cadiz", x: 30, y: 50 });
    draft.contracts = [{ name: "mail", reward: 1, required: true, ...terms }];
  });
  const { status, reason } = await resultOf(instance, { route: OUT_AND_BACK });
  expect([status, reason]).toEqual(["infeasible", expect.stringContaining(cause)]);
});

test("a window that is missed is named", async () => {
  const instance = edited(twoPorts(), ({ ports }) => Object.assign(ports[1], { windows: [{ from: 5, to: 20 }] }));
  const { reason } = await resultOf(instance, { route: OUT_AND_BACK });
  expect(reason).toContain('arrives at 25, and the last window of "Lisbon" closed at 20');
});
