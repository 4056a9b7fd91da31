import { expect } from "vitest";
import { routeOf } from "../support/instances.js";
import { answerOf, csv, save } from "./planner-page.js";

const GRID = [
  ["Port", "Good", "Ask", "Bid", "Supply", "x", "y"],
  ["Hull", "wool", 10, "", 30, 0, 0],
  ["Hull", "wine", "", 50, "", 0, 0],
  ["Ghent", "wool", "", 18, "", 3, 4],
  ["Ghent", "cloth", 30, "", 20, 3, 4],
  ["Rouen", "cloth", "", 42, "", 6, 0],
  ["Rouen", "wine", 35, "", 25, 6, 0],
  ["Bergen", "wool", "", 25, "", 0, 60],
];

/** From pasted cells to a voyage under way, in any browser. */
export async function sailTheMainPath(user) {
  const { page } = user;
  const input = [save("grid.csv", csv(GRID)), "--capital", "500", "--capacity", "40", "--max-time", "125"];
  await user.press("New");
  await user.field("Port, new row").focus();
  await user.paste(GRID);
  await user.enter("Your capital", "500");
  await user.enter("Your hold", "40");
  expect(await user.findings()).toEqual([]);
  await user.accept();
  await user.set({ "Time limit": "125" });
  const plan = await answerOf("solve", ...input);
  await user.solvedAt(plan.profit);
  expect(await user.route()).toEqual(routeOf(plan));
  const { y, height } = await page.locator("#itinerary li[data-stop='2']").boundingBox();
  expect(y + height).toBeLessThan(780);

  await user.inSettings(() => user.press("Repeating loop"));
  await user.solvedAt((await answerOf("loop", ...input)).rate);
  await user.inSettings(() => user.press("One voyage"));

  await user.press("Why not Bergen?");
  const { profit } = await answerOf("solve", ...input, "--via", "Bergen");
  await page.locator("#why-not", { hasText: `earns ${profit}, which is ${plan.profit - profit} less` }).waitFor();
  await user.press("Make it my route");
  await page.locator("#own-route", { hasText: `−${plan.profit - profit} against the best plan` }).waitFor();

  // With 60 in hand, the wool brings 540 more. That buys 20 cloth, whose 840 buy 24 wine, which sell for 1,200.
  await user.field("Done: stop 0, Hull").check();
  await user.enter("Cash on arrival", "60");
  await user.solvedAt(700);
  expect(await user.findings()).toEqual([]);

  await user.reload();
  await user.solvedAt(700);
  expect(await user.field("Done: stop 0, Hull").isChecked()).toBe(true);
  expect(await user.field("Cash on arrival").inputValue()).toBe("60");
  expect(await page.locator("#own-route .name").allTextContents()).toContain("Bergen");
  await user.shows("Why not Bergen?");
  expect(await user.setting("Time limit")).toBe("125");

  // Cloth at 50 no longer pays, so the 600 buy 17 wine, which sell for 850 and leave 5.
  await user.press("Prices here…");
  await user.enter("Ask, cloth", "50");
  await user.press("Done");
  await user.solvedAt(355);

  // A cell that is still being typed in outlives a reload. Wine at 60 brings 170 more.
  await user.tab("Prices");
  await user.typeOver("Bid, Hull, wine", "60");
  await user.reload();
  await user.solvedAt(525);
  expect(await answerOf("check", await user.download("Instance"), await user.download("Plan"))).toMatchObject({
    valid: true,
    profit: 525,
  });
}
