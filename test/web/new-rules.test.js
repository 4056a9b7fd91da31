// Opening hours, contracts and fleets.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { answerOf, atBothWidths, inChromium, json, save } from "./planner-page.js";

inChromium((open) => {
  atBothWidths(open, (open) => {
    test("hours, contracts and ships are pasted, typed and dropped, and a voyage with them is sailed", async () => {
      const user = await open();
      const { page } = user;
      const sheetsOffered = () => page.getByRole("group", { name: "Sheet" }).getByRole("button").allTextContents();
      await user.tab("Prices");
      expect(await sheetsOffered()).toEqual(["Prices", "Ports", "Goods", "Orders"]);
      expect(await user.field("Start time").count()).toBe(0);
      await user.field("All columns and sheets").check();

      await user.openSheet("Opening hours");
      await user.field("Port, new row").focus();
      await user.paste([
        ["Port", "Opens", "Closes", "Every"],
        ["lisbon", "06:00", "10:00", 24],
      ]);
      await user.accept("Update");
      await user.openSheet("Contracts");
      await user.field("Contract, new row").focus();
      await user.type("mail\tamsterdam\tLisbon\t40\t1\n");
      await user.solvedAt(405);
      await user.drop(save("offers.csv", "contract,from,to,reward,weight\nanvil,Lisbon,Amsterdam,100,20"));
      await user.shows("Contracts, new: anvil");
      await user.accept("Update");
      await user.solvedAt(405);
      expect(await page.innerText("#itinerary")).toMatch(
        /load\s+mail for Lisbon.*open 30 to 34, wait 5.*unload\s+mail/s,
      );

      // The anvil leaves room for 10 pepper, which gain 175 less.
      await user.press("Why not carry anvil?");
      await user.shows("that carries it earns 330, which is 75 less");
      await user.press("Carry it anyway");
      await user.solvedAt(330);
      await user.tick(0).check();
      await user.enter("Time of arrival", "35");
      await user.shows("wait 19");
      await user.solvedAt(330);
      expect(await answerOf("check", await user.download("Instance"), await user.download("Plan"))).toMatchObject({
        valid: true,
      });
      await user.press("Start over");

      // Berta takes the anvil and Anna all pepper, and each pays 160 for the way.
      await user.drop(save("ships.csv", "ship,capacity\nAnna,30\nBerta,20"));
      await user.accept("Update");
      await user.solvedAt(345);
      await user.openSheet("Contracts");
      expect(await user.findings()).toEqual([]);
    });

    test("the example of a fleet has a colour and an itinerary for each ship, a timeline, and answers", async () => {
      const user = await open();
      const { page } = user;
      await user.choose("Example: A fleet, with contracts and opening hours");
      await user.set({ Seconds: "3600" });
      await user.page.locator(".figures", { hasText: "3 of 3" }).waitFor();
      await user.set({ Seconds: "0.2" });
      const profit = await user.score();
      const files = [await user.download("Instance"), await user.download("Plan")];
      expect(await answerOf("check", ...files)).toMatchObject({ valid: true, profit: expect.closeTo(profit, 1) });
      for (const { name, stops } of json(files[1]).ships) {
        await page.locator(".ships button", { hasText: name }).click();
        expect(await user.route()).toEqual(stops.map(({ port }) => port));
      }
      const colours = (part) =>
        page
          .locator(`${part} .ship`)
          .evaluateAll((ships) => [...new Set(ships.map((ship) => getComputedStyle(ship).color))]);
      await page.locator(".map .ship").first().waitFor();
      expect(await colours(".chart")).toHaveLength(3);
      expect(await colours(".map")).toEqual(expect.arrayContaining(await colours(".chart")));

      await user.press("Why not carry cable drums?");
      await page.locator(".reply", { hasText: 'No plan that carries "cable drums"' }).waitFor();
      expect(await user.findings()).toEqual([]);
      expect(readFileSync(await user.download("Report"), "utf8")).toMatch(/Timeline.*Clara/s);
      await user.inSettings(() => user.press("Repeating loop"));
      await user.shows("No plan until this is mended");
      expect(await user.internalName()).toBeUndefined();
    });
  });
});
