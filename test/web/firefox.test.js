import { firefox } from "playwright-core";
import { onTestFinished, test } from "vitest";
import { startPlanner } from "../support/browser.js";
import { onPath } from "../support/processes.js";
import { sailTheMainPath } from "./main-path.js";
import { PlannerPage } from "./planner-page.js";

const executablePath = process.env.FIREFOX ?? onPath("firefox-esr", "firefox");

test.skipIf(!executablePath)("the main path passes in Firefox", async () => {
  // This channel drives a stock Firefox, over WebDriver BiDi. From 1.65 on, Playwright asks more of that than Firefox 153 has.
  const browser = await firefox.launch({ channel: "moz-firefox", executablePath });
  const planner = await startPlanner();
  onTestFinished(async () => {
    planner.stop();
    await browser.close();
  });
  await sailTheMainPath(await PlannerPage.open(browser, planner.url));
});
