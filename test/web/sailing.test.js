// A voyage can be sailed to its end, whatever is found on the way.
import { expect, test } from "vitest";
import { generate } from "../../src/generate/generate.js";
import { edited, twoPorts } from "../support/instances.js";
import { answerOf, atBothWidths, inChromium } from "./planner-page.js";

/** Porto lies halfway, has a high fee, and bids less than home. */
const THREE_PORTS = edited(twoPorts(), ({ ports }) =>
  ports.push({ name: "Porto", x: 15, y: 20, fee: 50, market: { pepper: { bid: 50 } } }),
);

inChromium((open) => {
  atBothWidths(open, (open) => {
    test("a tick during a search counts, and the replanned rest outlasts a reload, a longer search and check", async () => {
      const user = await open();
      const rest = async () => [
        await user.score(),
        await user.page.textContent("#itinerary ol li:last-child"),
        await user.route(),
      ];
      await user.load(generate({ family: "spatial", ports: 60, goods: 10, seed: 2 }));
      await user.set({ Seconds: "3600" });
      await user.page.locator("main.solving #itinerary .name").nth(5).waitFor();
      await user.tick(0).check();
      await user.enter("Cash on arrival", "777");
      await user.set({ Seconds: "0.2" });
      const first = await rest();

      await user.set({ Seconds: "0.001" });
      await user.reload();
      const second = await rest();
      await user.press("Search longer");
      const third = await rest();
      for (const [before, after] of [
        [first, second],
        [second, third],
      ])
        if (!(after[0] > before[0])) expect(after).toEqual(before);

      const verdict = await answerOf("check", await user.download("Instance"), await user.download("Plan"));
      expect(verdict).toMatchObject({ valid: true, judgedFrom: 1, profit: expect.closeTo(third[0], 1) });
    });

    test("a voyage under way follows a port's new name, and says when a port is gone", async () => {
      const user = await open();
      await user.solvedAt(365);
      await user.tick(0).check();
      await user.openSheet("Ports");
      await user.enter("Port, row 2", "Lisboa");
      await user.tab("Plan");
      await user.field("Done: stop 1, Lisboa").waitFor();
      await user.press("Undo");
      await user.field("Done: stop 1, Lisbon").waitFor();
      await user.openSheet("Ports");
      await user.press("Remove row 2");
      await user.tab("Plan");
      await user.reload();
      await user.shows('a stop at "Lisbon", which is gone from Ports');
      await user.press("Start over");
      await user.solvedAt(0);
    });

    test("a voyage takes another end, a tick back, a late arrival, and hands its cash and cargo on", async () => {
      const user = await open();
      await user.load(THREE_PORTS);
      await user.solvedAt(365);
      await user.tick(0).check();
      // Of 335, the way home takes 75, and the rest buys 10 pepper.
      await user.enter("Cash on arrival", "335");
      await user.solvedAt(10);
      await user.tick(1).check();
      await user.page.locator("[data-stop='2'] .arrival").waitFor();
      await user.tick(1).uncheck();
      await user.page.locator("[data-stop='1'] .arrival").waitFor();
      expect(await user.field("Cash on arrival").inputValue()).toBe("335");

      // The way to Porto and its fee take 87.5, which leaves enough for 9.
      await user.inSettings(() => user.field("End").selectOption("Porto"));
      await user.solvedAt(-127.5);
      expect(await user.route()).toEqual(["Amsterdam", "Lisbon", "Porto"]);

      await user.enter("Time of arrival", "110");
      await user.shows("Late by 25.50");
      await user.tick(1).check();
      await user.page.locator("[data-stop='2'] .arrival").waitFor();
      await user.enter("Time of arrival", "50");
      await user.shows('50 is before you left "Lisbon", at 113');
      await user.enter("Time of arrival", "130");
      await user.press("Prices here…");
      await user.enter("Demand, pepper", "4");
      await user.press("Done");
      await user.tick(2).check();
      await user.enter("Cash on arrival", "100");
      await user.solvedAt(-300);
      await user.press("Plan the next voyage from Porto");
      const next = await user.inSettings(() =>
        Promise.all(["Start", "Capital", "Units of pepper"].map((label) => user.field(label).inputValue())),
      );
      expect(next).toEqual(["Porto", "300", "5"]);
    });
  });
});
