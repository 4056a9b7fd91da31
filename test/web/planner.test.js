import { readFileSync } from "node:fs";
import { get } from "node:http";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import axe from "axe-core";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { browserPath, launchBrowser, startPlanner } from "../support/browser.js";
import { dtp, scratch } from "../support/cli.js";
import { edited, twoPorts } from "../support/instances.js";

const HOSTILE = "<img src=x onerror=alert(1)>";
const { folder, save } = scratch();
let planner;
beforeAll(async () => {
  planner = await startPlanner();
});
afterAll(() => planner.stop());

test("the server gives out only the page and its input, and only under its own name", async () => {
  const served = await startPlanner(save("served.json", twoPorts()));
  onTestFinished(served.stop);
  const status = (path, headers) =>
    new Promise((resolve) => get(served.url, { path, headers }, (response) => resolve(response.resume().statusCode)));
  const paths = ["/", "/input.json", "/../dtp.js", "/%2e%2e/dtp.js", "/package.json"];
  expect(await Promise.all(paths.map((path) => status(path)))).toEqual([200, 200, 404, 404, 404]);
  expect(await status("/input.json", { host: "localhost.example.invalid" })).toBe(403);
});

describe.skipIf(!browserPath && !process.env.CI)("in Chromium", () => {
  let browser;
  beforeAll(async () => {
    browser = await launchBrowser();
  });
  afterAll(() => browser.close());

  /** The test fails on any console error, dialog or outside request. */
  async function open(url = planner.url, options = {}) {
    const page = await browser.newPage(options);
    const faults = [];
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("dialog", (dialog) => faults.push("a dialog") && dialog.dismiss());
    page.on(
      "request",
      (request) =>
        request
          .url()
          .replace(/^blob:/, "")
          .startsWith(url) || faults.push(request.url()),
    );
    onTestFinished(async () => {
      await page.close();
      expect(faults).toEqual([]);
    });
    await page.goto(url);
    return page;
  }

  const solvedAt = (page, profit) =>
    page.locator("main:not(.solving) #profit", { hasText: new RegExp(`^${profit}$`) }).waitFor();

  async function withFiles(...files) {
    const page = await open();
    await page.locator("#profit").waitFor();
    await page.setInputFiles("#files", files);
    return page;
  }

  async function change(page, name, value) {
    await page.fill(`#settings [name=${name}]`, value);
    await page.keyboard.press("Tab");
  }

  async function downloaded(page, what, name) {
    const [download] = await Promise.all([page.waitForEvent("download"), page.click(`[data-download=${what}]`)]);
    await download.saveAs(join(folder, name));
    return join(folder, name);
  }

  async function seriousFindings(page) {
    await page.evaluate(axe.source);
    const { violations } = await page.evaluate("axe.run()");
    return violations
      .filter(({ impact }) => ["serious", "critical"].includes(impact))
      .map(({ id, nodes }) => `${id}: ${nodes[0].html}`);
  }

  test.each([
    ["light", 1280],
    ["dark", 360],
  ])("the example is solved, explained and accessible in %s at %d px", async (colorScheme, width) => {
    const page = await open(planner.url, { colorScheme, viewport: { width, height: 800 } });
    await page.getByText("What more would earn", { exact: true }).waitFor();
    await page.locator("#risk .chart").waitFor();
    await page.hover('#itinerary [data-stop="1"]');
    for (const view of ["#map", "#cargo", "#cash"])
      expect(await page.locator(`${view} .marked`).count()).toBeGreaterThan(0);
    expect(await seriousFindings(page)).toEqual([]);
    expect(await page.evaluate("document.documentElement.scrollWidth")).toBeLessThanOrEqual(width);
  });

  test("tables are read and solved, a change outlives a reload, and the plan passes check", async () => {
    const tables = join(folder, "tables");
    dtp(["convert", save("two.json", twoPorts()), "--to", "csv", "--out", tables]);
    const page = await withFiles(...["market", "ports", "goods", "voyage"].map((name) => join(tables, `${name}.csv`)));
    await solvedAt(page, "365");
    await change(page, "capacity", "20");
    await solvedAt(page, "190");
    expect(await page.textContent("#difference")).toBe("−175");
    await page.reload();
    await solvedAt(page, "190");
    const plan = await downloaded(page, "plan", "plan.json");
    expect(dtp(["check", tables, plan, "--capacity", "20"]).status).toBe(0);
    expect(JSON.parse(readFileSync(await downloaded(page, "instance", "edited.json"))).voyage.capacity).toBe(20);
  });

  test("a bad file is named with its place, and the plan stays", async () => {
    const page = await withFiles(save("bad.csv", "port,good,ask,bid,x,y\nA,tea,cheap,2,0,0\n"));
    await page.locator("#read-message", { hasText: /bad\.csv.*2/ }).waitFor();
    expect(await page.locator("#itinerary .name").first().textContent()).toBe("Amsterdam");
  });

  test("a port is repriced and avoided by keyboard, and a stop is dropped by hand", async () => {
    const page = await withFiles(save("two.json", twoPorts()));
    await solvedAt(page, "365");
    await page.getByLabel("Drop Lisbon").click();
    await page.getByText("−365 against the solver's plan").waitFor();
    await page.focus('[data-port="1"]');
    expect(await page.textContent("#tooltip")).toContain("pepper");
    await page.keyboard.press("Enter");
    await page.getByLabel("pepper ask").fill("20");
    await page.keyboard.press("Tab");
    await solvedAt(page, "440");
    await page.getByRole("button", { name: "Avoid" }).press("Enter");
    await solvedAt(page, "0");
  });

  test("stopping a long solve keeps its best plan", async () => {
    const page = await open();
    await page.selectOption("#source", "large");
    await change(page, "seconds", "3600");
    await page.locator("main.solving #itinerary .name").nth(3).waitFor();
    await page.getByRole("button", { name: "Stop", exact: true }).click();
    await page.getByText("Solve again").waitFor();
    const verdict = dtp([
      "check",
      await downloaded(page, "instance", "large.json"),
      await downloaded(page, "plan", "stopped.json"),
      "--json",
    ]).json();
    expect(verdict.valid && verdict.profit).toBeGreaterThan(0);
  });

  test("a name stays text in the planner and the report, and a leg over the date line is short", async () => {
    const instance = edited(twoPorts({ maxTime: undefined }), (copy) => {
      const [home, away] = copy.ports.map(({ x: _, y: __, ...port }) => port);
      copy.ports = [
        { ...home, lat: -17, lon: 179.9 },
        { ...away, name: HOSTILE, lat: -17, lon: -179.9 },
      ];
      copy.name = HOSTILE;
    });
    const file = save("hostile.json", instance);
    const report = join(folder, "report.html");
    dtp(["solve", file, "--explain", "--out", report]);
    for (const page of [await withFiles(file), await open(pathToFileURL(report).href)]) {
      await page.locator(".itinerary .name", { hasText: HOSTILE }).waitFor();
      await page.locator(".map .label", { hasText: "<img" }).waitFor();
      expect(await page.locator("img").count()).toBe(0);
      const east = async (stop) => (await page.locator(`.map .port[data-stop^="${stop}"]`).boundingBox()).x;
      expect(await east(1)).toBeGreaterThan(await east(0));
      expect(await seriousFindings(page)).toEqual([]);
    }
  });
});
