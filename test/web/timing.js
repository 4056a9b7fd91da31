// How soon the planner shows a first plan, and how long keys and drags take while it solves:
// node test/web/timing.js INPUT [FLAGS]
import { launchBrowser, startPlanner } from "../support/browser.js";

const [browser, planner] = await Promise.all([launchBrowser(), startPlanner(...process.argv.slice(2))]);
try {
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
  await page.goto(planner.url, { waitUntil: "commit" });
  const firstPlan = await page.waitForFunction(
    () => document.querySelector("#itinerary [data-stop='2']") && performance.now(),
  );
  console.log(`first plan: ${Math.round(await firstPlan.jsonValue())} ms after the page was asked for`);

  await page.locator("summary", { hasText: "Solver" }).click();
  await page.getByLabel("Seconds").fill("60");
  await page.keyboard.press("Enter");
  await page.locator(".map .port").first().waitFor();
  /** The median and the longest time from one frame to the next, while `act` runs. */
  const frames = async (what, act) => {
    await page.evaluate(() => {
      const times = [];
      const note = (time) => window.frameTimes === times && times.push(time) && requestAnimationFrame(note);
      window.frameTimes = times;
      requestAnimationFrame(note);
    });
    await act();
    const times = await page.evaluate("frameTimes");
    const gaps = times
      .slice(1)
      .map((time, frame) => Math.round(time - times[frame]))
      .sort((a, b) => a - b);
    console.log(`${what}: a frame every ${gaps[gaps.length >> 1]} ms, and at most ${gaps.at(-1)} ms`);
  };
  await frames("typing", () => page.getByLabel(/^Capital/).pressSequentially("123", { delay: 600 }));
  await frames("panning", async () => {
    await page.mouse.move(1000, 400);
    await page.mouse.down();
    await page.mouse.move(1200, 500, { steps: 60 });
    await page.mouse.up();
  });
  console.log(`still solving: ${await page.locator("main.solving").isVisible()}`);
} finally {
  planner.stop();
  await browser.close();
}
