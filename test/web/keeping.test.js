// Nothing that was typed or opened is lost.
import { expect, test } from "vitest";
import { validateInstance } from "../../src/model/validate.js";
import { fingerprint } from "../../web/state/storage.js";
import { released } from "../promises/released.js";
import { twoPorts } from "../support/instances.js";
import { atBothWidths, csv, inChromium, json, save } from "./planner-page.js";

const MARKET = [
  ["port", "good", "ask", "bid", "x", "y", "bales"],
  ["Hull", "wool", 10, "", 0, 0, 4],
  ["Ghent", "wool", "", 18, 3, 4, ""],
  ["Rouen", "wool", "", 12, 6, 0, ""],
];

inChromium((open) => {
  atBothWidths(open, (open) => {
    test("a typed sheet outlives New, keeps its home through a typo, and is renamed, deleted and brought back", async () => {
      const user = await open();
      await user.press("New");
      await user.field("Port, new row").focus();
      await user.type("Hul\twool\t10\nGhent\twool\t\t18\nRouen\twool\t\t12\nOslo\twool\t\t11\n");
      await user.page.getByLabel("Port, wool").first().fill("Hull");
      await user.field("Remove row 3").dblclick();
      await user.solvedAt(800);
      await user.press("New");
      await user.press("Undo");
      expect(await user.rows()).toEqual(["Hull wool 10", "Ghent wool 18", "Oslo wool 11"]);
      expect(await user.setting("Start")).toBe("Hull");

      await user.rename("Your own sheet", "Wool");
      await user.choose("Delete Wool");
      expect(await user.workspaces()).toEqual(["two.json"]);
      await user.press("Undo");
      await user.reload();
      await user.solvedAt(800);
      expect(await user.workspaces()).toEqual(["two.json", "Wool"]);
    });

    test("a downloaded instance opens as it was saved, beside the work that went on", async () => {
      const user = await open();
      await user.set({ Hold: "20" });
      const saved = await user.download("Instance");
      await user.set({ Hold: "10" });
      await user.drop(saved);
      await user.shows('It opens as a workspace of its own. "two.json" stays in your list');
      await user.accept();
      await user.solvedAt(190);
      await user.choose("two.json");
      await user.solvedAt(15);
    });

    test("typed prices and settings outlast a ports table, another reading and newer prices", async () => {
      const user = await open();
      await user.drop(save("market.csv", csv(MARKET)));
      await user.enter("Your capital", "100");
      await user.enter("Your hold", "50");
      await user.accept();
      await user.openSheet("Prices");
      await user.enter("Bid, Ghent, wool", "20");
      await user.solvedAt(100);

      await user.drop(save("ports.csv", "port,fee\nROUEN,2\nghent,7"));
      await user.shows("Ports: Ghent: fee none → 7");
      await user.accept("Update");
      await user.solvedAt(83);

      await user.openSheet("Prices");
      await user.press("Change how the file is read");
      await user.field("Column bales").selectOption("supply");
      await user.shows("Hull, wool: supply none → 4");
      await user.accept("Update");
      await user.openSheet("Prices");
      expect(await user.rows()).toEqual(["Hull wool 10 4", "Ghent wool 20", "Rouen wool 12"]);
      await user.press("Undo");

      await user.drop(save("newer.csv", "market,good,ask,bid,x,y\nHull,wool,5,,0,1"));
      await user.shows("2 changes");
      expect(await user.findings()).toEqual([]);
      await user.accept("Update");
      // The cash buys 19 wool. One is sold in Rouen, which pays the fee in Ghent.
      await user.solvedAt(268);

      await user.openSheet("Ports");
      await user.field("Port, row 1").focus();
      await user.paste([
        ["rouen", 9, 9],
        ["HULL", 1, 1],
      ]);
      await user.paste([
        ["y", "x", "Port"],
        [8, 7, "GHENT"],
      ]);
      await user.accept("Update");
      expect(await user.rows()).toEqual(["Hull 1 1", "Ghent 7 8 7", "Rouen 9 9 2"]);

      await user.press("New");
      await user.set({ Capital: "200" });
      await user.drop(save("market.csv", csv(MARKET)));
      // The hold and the column of bales are as they were answered for this shape.
      expect(await user.field("Your hold").inputValue()).toBe("50");
      await user.accept();
      await user.solvedAt(32);
      expect(await user.setting("Capital")).toBe("200");
    });

    test("two tabs lose nothing to each other, and a full storage gives a warning and a download", async () => {
      const user = await open();
      await user.set({ Hold: "20" });
      const other = await user.secondTab();
      await other.set({ Hold: "10" });
      await user.page.evaluate("dispatchEvent(new Event('focus'))");
      await user.solvedAt(15);
      await other.set({ Hold: "24" });
      await user.set({ Capital: "700" });
      await user.shows('Both are kept: this one is now "two.json (2)"');
      await other.reload();
      await other.solvedAt(260);
      expect(await other.workspaces()).toEqual(["two.json", "two.json (2)"]);

      await user.page.evaluate(() => {
        for (let size = 2 ** 23; size >= 1; size /= 2) {
          try {
            localStorage.setItem(`filling ${size}`, "x".repeat(size));
          } catch {}
        }
      });
      await user.set({ "Profit target": "1234567", "Cash reserve": "1" });
      await user.shows("Not stored:");
      const rescued = json(await user.saved(user.page.getByRole("button", { name: "Download it" })));
      expect(rescued.voyage).toMatchObject({ capital: 700, capacity: 10, profitTarget: 1234567 });
    });

    test("Avoid outlasts the arrow keys in Start, a cargo its retyping, and the ticks a look at the loop", async () => {
      const user = await open();
      const { keyboard } = user.page;
      await user.inSettings(async () => {
        await user.enter("Avoid", "Lisbon");
        await user.field("Start").press("ArrowDown");
        await keyboard.press("ArrowUp");
        await user.solvedAt(0);
        await user.press("Avoid: remove Lisbon");
        await user.enter("Cargo at the start", "pepper");
        await user.enter("Units of pepper", "1");
        await user.enter("Units of pepper", "");
        await user.enter("Units of pepper", "2");
      });
      await user.solvedAt(485);
      await user.tick(0).check();
      await user.inSettings(() => user.press("Repeating loop"));
      await user.shows("Each lap");
      await user.inSettings(() => user.press("One voyage"));
      await user.shows("From stop 1 on");
      expect(await user.tick(0).isChecked()).toBe(true);
    });
  });

  test("all that the planner without workspaces stored opens whole, and still does after a reload", async () => {
    const user = await open({ stored: released("planner-storage.json") });
    await user.solvedAt(120);
    expect(await user.page.locator("#own-route .name").allTextContents()).toEqual(["Oslo", "Riga", "Oslo"]);
    await user.openSheet("Prices");
    await user.press("Change how the file is read");
    await user.shows('This changes nothing in "monday.csv"');
    await user.reload();
    // The figures are those that it showed.
    for (const [name, score] of Object.entries({
      "Spice trade (invented prices)": 79.14,
      "Your own sheet": 800,
      "two.json": 25,
    })) {
      await user.choose(name);
      await user.solvedAt(score);
    }
    await user.tab("Plan");
    expect(await user.field("Cash on arrival").inputValue()).toBe("300");
    expect(await user.workspaces()).toEqual([
      "20 ports, little cash",
      "60 ports, long hauls",
      "500 ports",
      "monday.csv",
      "Spice trade (invented prices)",
      "The paper's medium instance",
      "two.json",
      "Your own sheet",
    ]);
  });

  test("the changed prices that the first release stored are taken up", async () => {
    const prices = [{ port: "Lisbon", good: "pepper", field: "ask", value: 20 }];
    const value = JSON.stringify({ settings: { capacity: 20 }, prices, solver: "auto", seconds: 2 });
    const name = `dutch-trader/1/edits/${fingerprint(validateInstance(twoPorts()))}`;
    const user = await open({ stored: { localStorage: [{ name, value }] } });
    await user.solvedAt(240);
  });
});
