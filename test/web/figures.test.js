// A figure on the page is true, or says that it is rough.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { generate } from "../../src/generate/generate.js";
import { routeOf } from "../support/instances.js";
import { answerOf, atBothWidths, folder, inChromium, LAPTOP } from "./planner-page.js";

inChromium((open) => {
  atBothWidths(open, (open, width) => {
    test("the difference is not taken against a half-typed number, and the page is laid out for keys and eyes", async () => {
      const user = await open();
      const { page } = user;
      await user.solvedAt(365);
      await user.inSettings(async () => {
        await user.field("Hold").fill("2");
        await user.solvedAt(0);
        await user.field("Hold").fill("20");
        await user.solvedAt(190);
        expect(await page.textContent("#difference")).toBe("−175");
        await page.keyboard.press("Enter");
        await user.enter("Hold", "24");
      });
      await user.solvedAt(260);
      expect(await page.textContent("#difference")).toBe("+70");

      const [map, foot] = await Promise.all(
        [".map-frame", ".map-foot"].map((part) => page.locator(part).boundingBox()),
      );
      expect(foot.y).toBeGreaterThanOrEqual(map.y + map.height);
      await page.focus("#workspace");
      const settings = width === LAPTOP ? "#settings :focus" : ".tabs :nth-child(3):focus";
      let presses = 0;
      for (; presses < 10 && (await page.locator(settings).count()) === 0; presses++) await page.keyboard.press("Tab");
      expect(presses).toBeLessThan(10);
    });

    test("a search, a what-if and a route's trades that were cut short say so", async () => {
      const user = await open();
      // What is set on an empty sheet holds for the file that is opened next.
      await user.press("New");
      await user.set({ Seconds: "0.000001" });
      await user.load(generate({ family: "lumpy", ports: 200, goods: 10, seed: 2 }));
      await user.shows("No voyage that gains was found in time. There may be one: search longer.");

      await user.set({ Seconds: "3600" });
      await user.page.locator("main.solving #itinerary .name").nth(5).waitFor();
      await user.set({ Seconds: "0.000001" });
      const profit = await user.score();
      await user.press("Try my own route");
      await user.shows(/With the best trades found in time it earns at least|With its best trades it earns/);
      expect(Number((await user.page.textContent("#own-route strong")).replaceAll(",", ""))).toBeGreaterThanOrEqual(
        profit,
      );
      await user.tab("Analysis");
      await user.shows("none found in time");
    });

    test("the example's cash can be followed, its loop needs one capital, and its answers name what helps", async () => {
      const user = await open();
      const { page } = user;
      await user.choose("Example: Spice trade (invented prices)");
      await user.set({ Seconds: "3600" });
      await user.solvedAt(14070.41);
      let cash = 6000;
      for (const text of await page.locator("#itinerary .details").allInnerTexts()) {
        const numbers = (pattern) =>
          [...text.replaceAll(/(?<=\d),/g, "").matchAll(pattern)].map((match) => match.slice(1).map(Number));
        for (const [paid] of numbers(/(?:costs|fee is) ([\d.]+)/g)) cash -= paid;
        for (const [units, price] of numbers(/sell\s+(\d+) \w+ at (\d+)/g)) cash += units * price;
        for (const [units, price] of numbers(/buy\s+(\d+) \w+ at (\d+)/g)) cash -= units * price;
        expect(numbers(/cash\s+([\d.]+)/g)).toEqual([[expect.closeTo(cash, 1)]]);
      }
      expect(cash).toBeCloseTo(20070.41, 1);

      await user.press("Why not Malacca?");
      await user.shows("that calls there earns");
      const blamesTime = /time/.test(await page.textContent(".reply"));
      if (blamesTime)
        expect(
          routeOf(
            await answerOf(
              "solve",
              "examples/spice.json",
              "--max-time",
              "420",
              "--solver",
              "exact",
              "--seconds",
              "100",
            ),
          ),
        ).toContain("Malacca");
      expect(await user.internalName()).toBeUndefined();

      await user.inSettings(() => user.press("Repeating loop"));
      await page.locator(".figures", { hasText: /Capital needed at \w+6,9(09|10)/ }).waitFor();
    });

    test("Risk tells a stranded trader from a late one, and the report is the same from any tab", async () => {
      const user = await open();
      await user.solvedAt(365);
      const report = readFileSync(await user.download("Report"), "utf8").replace(/<style>.*<\/style>/s, "");
      expect(report).toContain("What more would earn");
      expect(report).not.toMatch(/\s--[a-z]/);
      expect(report).not.toContain(folder);

      await user.tab("Risk");
      await user.page.locator("#risk tr", { hasText: /stranded/i }).waitFor();
      expect(await user.page.textContent("#risk")).not.toContain("not home in time");
    });
  });
});
