import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { firefox } from "playwright-core";
import { onTestFinished, test } from "vitest";
import { startPlanner } from "../support/browser.js";
import { onPath, until } from "../support/processes.js";
import { sailTheMainPath } from "./main-path.js";
import { folder, PlannerPage } from "./planner-page.js";

const executablePath = process.env.FIREFOX ?? onPath("firefox-esr", "firefox");

test.skipIf(!executablePath)("the main path passes in Firefox", async () => {
  // This channel drives a stock Firefox, over WebDriver BiDi. From 1.65 on, Playwright asks more of that than Firefox 153 has.
  const browser = await firefox.launch({ channel: "moz-firefox", executablePath, downloadsPath: folder });
  const planner = await startPlanner();
  onTestFinished(async () => {
    planner.stop();
    await browser.close();
  });
  const user = await PlannerPage.open(browser, planner.url);
  // Firefox does not announce a download that the page has made itself.
  user.download = async (what) => {
    const path = join(folder, `${what.toLowerCase()}.json`);
    await (await user.downloadButton(what)).click();
    await until(() => existsSync(path) && readFileSync(path, "utf8").endsWith("}\n"));
    return path;
  };
  await sailTheMainPath(user);
});
