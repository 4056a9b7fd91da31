import { expect, test } from "vitest";
import { explain, solveFleet } from "../../src/index.js";
import { shipWorthSection } from "../../src/report/explanation-sections.js";
import { forSeeds, tinyFleet } from "../support/arbitraries.js";
import { edited, twoPorts } from "../support/instances.js";
import { expectSameProfit, optimumOf } from "../support/oracles.js";

const limit = { iterations: 1e6, threads: 1 };

test("a fleet without a ship earns what the oracle finds for the others", () =>
  forSeeds(25, async (seed) => {
    const instance = tinyFleet(seed, { mostPorts: 3 });
    const result = await solveFleet(instance, limit);
    if (result.profit === null || instance.fleet.length < 2) return;
    for (const [ship, { name, profitWithout, proved }] of (await explain(instance, result, limit)).ships.entries()) {
      const smaller = edited(instance, ({ fleet, contracts = [] }) => {
        fleet.splice(ship, 1);
        for (const { ships = {} } of contracts) delete ships[name];
      });
      expect(proved).toBe(true);
      expectSameProfit(profitWithout, optimumOf(smaller));
    }
  }));

/** Each takes 10 of Lisbon's 25 sacks, for 350 less 160 in legs and fees. The last five earn a third ship 15. */
const sisters = edited(twoPorts({ capacity: 20 }), (copy) => {
  copy.ports[1].market.pepper.supply = 25;
  copy.fleet = ["Anna", "Berta", "Clara"].map((name) => ({ name }));
});

test("each of three like ships is worth what the third adds", async () => {
  const { ships } = await explain(sisters, await solveFleet(sisters, limit), limit);
  expect(ships).toMatchObject(Array(3).fill({ profitWithout: 380, loss: 15, proved: true }));
});

test("without time to plan anew, the others keep their plans and the figure is called rough", async () => {
  const explanation = await explain(sisters, await solveFleet(sisters, limit), { signal: AbortSignal.abort() });
  expect(explanation.ships.map(({ proved }) => proved)).toEqual([false, false, false]);
  expect(shipWorthSection(explanation).rows[0].at(-1)).toMatch(/^rough/);
});
