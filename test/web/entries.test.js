// Nothing that is typed or pasted is ignored or misread.
import { expect, test } from "vitest";
import { atBothWidths, inChromium, save } from "./planner-page.js";

inChromium((open) => {
  atBothWidths(open, (open) => {
    test("a misspelt name in any list is marked in place of the plan, and the near name is offered", async () => {
      const user = await open();
      await user.choose("Example: Spice trade (invented prices)");
      await user.inSettings(async () => {
        for (const [list, slip, name] of [
          ["Avoid", "Malaca", "Malacca"],
          ["Must visit", "Lisbno", "Lisbon"],
          ["Never buy", "nutmge", "nutmeg"],
          ["Closed passages", "malaka", "malacca"],
        ]) {
          await user.enter(list, slip);
          await user.page.getByRole("alert").getByText(`"${slip}". Did you mean "${name}"?`).waitFor();
          expect(await user.field(list).getAttribute("aria-invalid")).toBe("true");
          expect(await user.page.locator("#score").count()).toBe(0);
          await user.press(`Use ${name}`);
          await user.field(`${list}: remove ${name}`).waitFor();
        }
      });
      await user.score();
      expect(await user.route()).toContain("Lisbon");
      expect(await user.page.textContent("#itinerary")).not.toContain("nutmeg");
    });

    test("a pasted 1.250 is asked about, fields take what they show, and a binary file is refused", async () => {
      const user = await open();
      await user.openSheet("Prices");
      for (const cells of [["1.250"], ["1.250", "7"]]) {
        await user.field("Bid, Amsterdam, pepper").focus();
        await user.paste([cells]);
        await user.shows('"1.250" can be read in two ways. Write 1250 or 1.25.');
        await user.press("Undo");
      }
      await user.field("Ask, Lisbon, pepper").focus();
      await user.paste([["22,5", "", "1.250"]]);
      expect(await user.rows()).toEqual(["Amsterdam pepper 60", "Lisbon pepper 22.5 1250"]);

      await user.set({ Capital: "6,000", "Visits per port": "Any", "Time limit": "No limit", "Most stops": "1" });
      await user.solvedAt(590);
      expect([await user.setting("Capital"), await user.setting("Visits per port")]).toEqual(["6000", "any"]);
      await user.set({ "Sales tax": "100%" });
      await user.shows("100% would take the whole price. Give less than 100%.");

      await user.drop(save("photo.png", Buffer.from("89504e470d0a1a0a0000000d4948445200000100", "hex")));
      expect(await user.page.getByRole("dialog").getByRole("alert").textContent()).toMatch(
        /^photo.png: is (a picture|an image)[ -~]+$/,
      );
    });

    test("Enter after a first latitude stays in its column, and warnings go with their causes", async () => {
      const user = await open();
      const warnings = user.page.locator("details.notice");
      await user.press("New");
      await user.field("Port, new row").focus();
      await user.paste([
        ["Hull", "wool", 10, 11],
        ["Ghent", "wool", "", 18],
      ]);
      await warnings.getByText("Are ask and bid swapped?").last().waitFor();
      expect(await warnings.textContent()).toContain("There is no map");
      await user.tab("Plan");
      expect(await user.internalName()).toBeUndefined();
      await user.openSheet("Prices");
      await user.enter("Bid, Hull, wool", "9");
      await user.openSheet("Ports");
      await user.enter("Latitude, Hull", "53.7");
      await user.type("51\t3.7\n");
      await user.enter("Longitude, Hull", "-0.3");
      expect(await user.rows()).toEqual(["Hull 53.7 -0.3", "Ghent 51 3.7"]);
      await user.solvedAt(800);
      expect(await warnings.count()).toBe(0);
    });
  });
});
