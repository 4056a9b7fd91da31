import { expect, test } from "vitest";
import { replayFleet } from "../../src/model/replay-fleet.js";
import { validateFleetInstance } from "../../src/model/validate.js";
import { FleetRun } from "../../src/solvers/fleet/fleet-run.js";
import { offerMended } from "../../src/solvers/fleet/mend.js";
import { NO_DUTIES, restOfFleet } from "../../src/solvers/fleet/rest-of-fleet.js";
import { tinyInstance } from "../support/arbitraries.js";
import { fetching, PAIR, pepperRun } from "../support/fleets.js";
import { edited, twoPorts } from "../support/instances.js";
import { fleetResultOf, ONE_THREAD, resultOf } from "../support/solving.js";

test("ships do not count on the same cheap stock", async () => {
  const result = await fleetResultOf(pepperRun(), { solver: "search", iterations: 3000 });
  expect(result.ships.map(({ name, profit }) => [name, profit])).toEqual([
    ["Anna", 500],
    ["Berta", 200],
  ]);
});

test("a fleet of one gives what solve gives", async () => {
  for (let seed = 1; seed <= 20; seed++) {
    const instance = tinyInstance(seed, { rules: "all" });
    const { stops, finalCapital, seconds: _, ...alone } = await resultOf(instance);
    const ships = alone.profit === null ? [] : [{ name: "Ship 1", profit: alone.profit, finalCapital, stops }];
    expect(await fleetResultOf(instance)).toEqual({ ...alone, seconds: expect.any(Number), ships });
  }
});

test("a ship is restated on the books and contracts that the others leave", () => {
  const contracts = ["tea", "silk"].map((name) => ({ name, from: "Lisbon", to: "Amsterdam", reward: 5 }));
  const { ships } = new FleetRun(validateFleetInstance({ ...pepperRun(), contracts }), {}, ONE_THREAD);
  const anna = edited(fetching("Anna", 4), ({ stops }) => {
    stops[1].contracts = [{ load: "tea" }];
  });
  const rest = restOfFleet(ships[1], [anna], { ports: ["Lisbon"], contracts: ["silk"] });
  expect(rest.ports[1].market.pepper.asks).toEqual([
    { price: 10, units: 6 },
    { price: 40, units: 10 },
  ]);
  expect(rest.contracts).toEqual([{ ...contracts[1], required: true }]);
  expect(rest.voyage.via).toEqual(["Lisbon"]);
  expect(restOfFleet(ships[1], [], NO_DUTIES).ports).toBe(ships[1].ports);
});

test("a ship whose prices another has raised buys what it can still pay for", () => {
  const instance = validateFleetInstance(pepperRun([{ name: "Anna", capital: 100, startTime: 1 }, { name: "Berta" }]));
  const plans = { ships: [fetching("Anna", 10), fetching("Berta", 10)] };
  expect(replayFleet(instance, plans).valid).toBe(false);
  const { valid, ships } = offerMended(new FleetRun(instance, {}, ONE_THREAD), plans);
  expect(valid).toBe(true);
  expect(ships.map(({ stops }) => stops[1].buy)).toEqual([{ pepper: 2 }, { pepper: 10 }]);
});

test("an abort gives the initial plans, which progress has reported", async () => {
  const reports = [];
  const initial = { ships: [fetching("Anna", 3), fetching("Berta", 1)] };
  const options = { initial, signal: AbortSignal.abort(), onProgress: (progress) => reports.push(progress) };
  const result = await fleetResultOf(pepperRun(PAIR, { profitTarget: 150 }), options);
  expect(result).toMatchObject({ status: "feasible", profit: 200, target: "met" });
  expect(reports.at(-1)).toMatchObject({ profit: 200, ships: result.ships });
});

test.each([
  [{ top: 2 }, /^top: is for one ship/],
  [{ route: ["Amsterdam", "Amsterdam"] }, /^route: is for one ship/],
  [{ solver: "milp" }, /"milp" plans no fleet/],
  [{ initial: { ships: [fetching("Berta", 1)] } }, /are for "Berta", and must be for "Anna", "Berta"/],
])("%j is refused by name", (options, message) => expect(fleetResultOf(pepperRun(), options)).rejects.toThrow(message));

test("a fleet has at most 1,000 ships", () => {
  const fleet = Array.from({ length: 1001 }, (_, index) => ({ name: `${index}` }));
  expect(() => validateFleetInstance({ ...twoPorts(), fleet })).toThrow("1,001 ships, and the limit is 1,000");
});
