import { existsSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { edited, SHARED, twoPorts } from "../support/instances.js";
import { sailTheMainPath } from "./main-path.js";
import { answerOf, atBothWidths, csv, inChromium, json, PHONE, save } from "./planner-page.js";

const KENYA = `${SHARED}data/raw/wfp-kenya.csv`;
const HOSTILE = "<img src=x onerror=alert(1)>";

inChromium((open) => {
  atBothWidths(
    open,
    (open) => {
      test("a pasted grid is planned, looped, asked about, sailed and replanned, and a reload keeps it all", async () => {
        await sailTheMainPath(await open());
      });

      test.skipIf(!existsSync(KENYA))("a price list from the wild reaches a plan by menus alone", async () => {
        const user = await open();
        await user.drop(KENYA);
        await user.field("Rows to keep, by pricetype").selectOption({ label: "only Wholesale" });
        await user.shows("Ready:");
        await user.accept();
        await user.page.locator("#itinerary li[data-stop='2'] .side").first().waitFor();
        expect(await user.route()).not.toContain("Amsterdam");
      });
    },
    { isAlwaysBoth: true },
  );

  test("asks of 0 are warned of in the preview and beside the plan, and one menu makes them no offers", async () => {
    const user = await open({ width: PHONE });
    const dialog = user.page.getByRole("dialog");
    const warningIn = (part) => part.getByRole("listitem").filter({ hasText: '"wine" is free at "Hull" (and 1 more)' });
    await user.press("New");
    await user.field("Port, new row").focus();
    await user.paste([
      ["Port", "Good", "Ask", "Bid"],
      ["Hull", "wool", 10, 0],
      ["Ghent", "wool", 0, 18],
      ["Ghent", "wine", 20, 0],
      ["Hull", "wine", 0, 26],
    ]);
    await user.enter("Your capital", "500");
    await user.enter("Your hold", "40");
    await warningIn(dialog).waitFor();
    expect(await user.findings()).toEqual([]);
    await user.accept();
    await warningIn(user.page.locator("main")).waitFor();

    await user.press("Change how the file is read");
    await user.field("A price of 0").selectOption({ label: "not traded" });
    await user.shows("4 prices of 0");
    await user.accept("Update");
    // 40 wool gain 8 each, and the 820 then in hand buy 40 wine, which gain 6 each.
    await user.solvedAt(560);
    expect(await warningIn(user.page.locator("main")).count()).toBe(0);
  });

  test("the other views are accessible and fit a phone, and the example is drawn on the globe", async () => {
    const user = await open({ width: PHONE });
    for (const [tab, sign] of [
      ["Analysis", "10% more hold"],
      ["Risk", "Mean of the worst tenth"],
      ["Prices", "All columns"],
      ["Settings", "Names of units"],
    ]) {
      await user.tab(tab);
      await user.shows(sign);
      await user.page.locator("details").evaluateAll((folds) => folds.map((fold) => fold.setAttribute("open", "")));
      expect(await user.findings()).toEqual([]);
    }
    await user.tab("Plan");
    await user.choose("Example: Spice trade (invented prices)");
    await user.page.locator(".map .label", { hasText: "Cape Town" }).waitFor();
  });

  test("cells are pasted, marked, undone and removed by keyboard, and the downloads pass check", async () => {
    const user = await open();
    const { keyboard } = user.page;
    await user.tab("Prices");
    await user.field("Ask, Lisbon, pepper").focus();
    await user.paste([[20, 19, 10]]);
    await user.solvedAt(240);
    expect(await user.page.textContent("#difference")).toBe("−125");

    await keyboard.press("ArrowUp");
    await keyboard.press("ArrowRight");
    await keyboard.type("dear\n");
    await user.shows('Prices, row 1, bid: "dear" is not a number.');
    expect(await user.field("Bid, Amsterdam, pepper").getAttribute("aria-invalid")).toBe("true");
    expect(await user.page.locator("#score").count()).toBe(0);
    await keyboard.press("Control+z");
    await user.solvedAt(240);

    await user.field("Capital").focus();
    await user.paste([[700, 10]]);
    await user.solvedAt(40);
    await user.reload();
    await user.solvedAt(40);
    const files = [await user.download("Instance"), await user.download("Plan")];
    expect(json(files[0]).voyage).toMatchObject({ capital: 700, capacity: 10 });
    expect(await answerOf("check", ...files)).toMatchObject({ valid: true, profit: 40 });

    await user.enter("Most stops", "1.5");
    await user.shows("Most stops: expected a whole number");
    await user.press("Undo");
    await user.press("Ports");
    await user.field("Remove row 2").press("Enter");
    await user.solvedAt(0);
  });

  test("the controls of the newer rules give the plan that their flags give", async () => {
    const user = await open();
    await user.page.locator("#settings details").first().waitFor();
    await user.page
      .locator("#settings details")
      .evaluateAll((folds) => folds.map((fold) => fold.setAttribute("open", "")));
    await user.field("Start").selectOption("wherever is best");
    await user.field("Way of travel").selectOption("Jumps");
    await user.field("Markets restock between visits").check();
    const entries = {
      "Jump range": "50",
      "Time per jump": "20",
      "Visits per port": "any",
      "Sales tax": "10%",
      "Price move per lot": "0.02",
      Money: "fl",
    };
    for (const [label, text] of Object.entries(entries)) await user.enter(label, text);
    const flags = "--start * --jump-range 50 --jump-time 20 --restock --max-visits * --sales-tax 0.1 --impact 0.02";
    const plan = await answerOf("solve", save("two.json", twoPorts()), ...flags.split(" "));
    await user.solvedAt(plan.profit);
    expect(plan.stops.length).toBeGreaterThan(3);
    expect(await user.page.textContent("#itinerary")).toMatch(/on average, down to [\d.]+, tax .* fl/);
  });

  test("columns are named by menu, and newer prices of that shape are read alike and keep the settings", async () => {
    const list = (price) =>
      csv([
        ["Satama", "Tavara", "Kurssi"],
        ["Amsterdam", "pepper", price],
        ["Lisbon", "pepper", 30],
      ]);
    const user = await open();
    await user.enter("Hold", "20");
    await user.drop(save("monday.csv", list(60)));
    await user.page.getByRole("dialog").getByRole("alert").waitFor();
    for (const [header, role] of Object.entries({ Satama: "port", Tavara: "good", Kurssi: "price" }))
      await user.field(`Column ${header}`).selectOption(role);
    await user.accept("Update");
    // The hold of 20 takes 10 pepper, and the legs and the fee still cost 160.
    await user.solvedAt(140);
    await user.drop(save("tuesday.csv", list(70)));
    await user.shows("Amsterdam, pepper: ask 60 → 70, bid 60 → 70");
    await user.accept("Update");
    await user.solvedAt(240);
    await user.reload();
    await user.solvedAt(240);
  });

  test("a route of one's own is compared and downloaded", async () => {
    const user = await open();
    await user.solvedAt(365);
    await user.press("Try my own route");
    await user.page.focus('[data-port="1"]');
    expect(await user.page.textContent(".glance")).toContain("pepper");
    await user.page.keyboard.press("Enter");
    await user.page.getByRole("button", { name: "Avoid", exact: true }).press("Enter");
    await user.solvedAt(0);
    await user.shows("This route cannot be sailed");
    await user.press("Undo");
    await user.press("Drop Lisbon");
    await user.shows("−365 against the best plan");
    await user.enter("Add a stop", "lis");
    await user.shows("as much as the best plan");
    const route = await user.saved(user.page.locator("#own-route").getByText("Download"));
    expect(json(route)).toMatchObject({ profit: 365 });
  });

  test("a stopped search keeps its plan, and the next starts from it even after a smaller hold", async () => {
    const user = await open();
    await user.choose("Example: 60 ports, long hauls");
    await user.page.getByText("Solver").click();
    await user.enter("Seconds", "3600");
    await user.page.locator("main.solving #itinerary .name").nth(5).waitFor();
    await user.press("Stop");
    const [first, hold] = [await user.score(), Number(await user.field("Hold").inputValue())];
    await user.enter("Seconds", "0.001");
    await user.enter("Hold", "1");
    expect(await user.score()).toBeLessThan(first);
    await user.enter("Hold", String(hold + 1));
    expect(await user.score()).toBeGreaterThanOrEqual(first);
  });

  test("a name stays text in the planner and its report, and a leg over the date line is short", async () => {
    const instance = edited(twoPorts({ maxTime: undefined }), (copy) => {
      const [home, away] = copy.ports.map(({ x: _, y: __, ...port }) => port);
      copy.ports = [
        { ...home, lat: -17, lon: 179.9 },
        { ...away, name: HOSTILE, lat: -17, lon: -179.9 },
      ];
      copy.name = HOSTILE;
    });
    const user = await open();
    await user.load(instance, "hostile.json");
    await user.shows(HOSTILE);
    const report = pathToFileURL(await user.download("Report")).href;
    const reader = await open({ url: report, width: PHONE });
    for (const { page } of [user, reader]) {
      await page.locator(".itinerary .name", { hasText: HOSTILE }).waitFor();
      await page.locator(".map .label", { hasText: "<img" }).waitFor();
      expect(await page.locator("img").count()).toBe(0);
      const east = async (stop) => (await page.locator(`.map .port[data-stop^="${stop}"]`).boundingBox()).x;
      expect(await east(1)).toBeGreaterThan(await east(0));
    }
    await reader.shows("hostile.json");
    expect(await reader.findings()).toEqual([]);
  });
});
