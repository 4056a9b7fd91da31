import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import axe from "axe-core";
import { afterAll, beforeAll, describe, expect, onTestFinished } from "vitest";
import { browserPath, launchBrowser, startPlanner } from "../support/browser.js";
import { dtpHere, scratch } from "../support/cli.js";
import { twoPorts } from "../support/instances.js";

export const [LAPTOP, PHONE] = [1440, 390];
/** A flag, a name in camel case, a place in the JSON, or the waypoint that stands in for a map. */
const INTERNAL_NAME = /\s--[a-z]\S*|\b[a-z]+[A-Z]\w+|\w+\[\d+\]|\b(voyage|travel)\.\w+|\(no map\)|\bin via\b/;

export const { folder, save } = scratch();
export const csv = (rows) => rows.map((row) => row.join(",")).join("\n");
export const json = (path) => JSON.parse(readFileSync(path, "utf8"));
export const answerOf = async (...args) => (await dtpHere([...args, "--json"])).json();

/**
 * Defines tests that get `open`, which shows a new user the planner. It was started with the two ports, whose best plan
 * buys 15 pepper at 25 and sells it at 60, and pays 160 for the legs and the fee: a profit of 365.
 */
export function inChromium(define) {
  describe.skipIf(!browserPath && !process.env.CI)("in Chromium", () => {
    let browser;
    let planner;
    beforeAll(async () => {
      [browser, planner] = await Promise.all([launchBrowser(), startPlanner(save("two.json", twoPorts()))]);
    });
    afterAll(async () => {
      planner.stop();
      await browser.close();
    });
    define(({ url = planner.url, ...options } = {}) => PlannerPage.open(browser, url, options));
  });
}

/** Defines tests inside `inChromium` for a light laptop and a dark phone. To keep `npm test` quick, the phone waits for CI. */
export function atBothWidths(open, define, { isAlwaysBoth = false } = {}) {
  const at = (width, colorScheme) => () => define((options) => open({ width, colorScheme, ...options }), width);
  describe(`at ${LAPTOP} px`, at(LAPTOP, "light"));
  describe.runIf(isAlwaysBoth || process.env.CI)(`at ${PHONE} px`, at(PHONE, "dark"));
}

/** The planner as a user handles it. Its test fails on any console error, dialog or outside request. */
export class PlannerPage {
  /** `stored` is what the browser's storage holds for the page, as Playwright writes it. */
  static async open(browser, url, { width = LAPTOP, colorScheme = "light", stored } = {}) {
    const context = await browser.newContext({
      viewport: { width, height: width === PHONE ? 844 : 900 },
      colorScheme,
      locale: "en-GB",
      reducedMotion: "reduce",
      storageState: stored && { cookies: [], origins: [{ origin: new URL(url).origin, ...stored }] },
    });
    context.setDefaultTimeout(60_000);
    onTestFinished(() => context.close());
    return PlannerPage.inTab(context, url, width);
  }

  static async inTab(context, url, width) {
    const page = await context.newPage();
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
    onTestFinished(() => expect(faults).toEqual([]));
    await page.goto(url);
    await page.locator("main").waitFor();
    return new PlannerPage(page, width);
  }

  constructor(page, width) {
    Object.assign(this, { page, width });
  }

  secondTab() {
    return PlannerPage.inTab(this.page.context(), this.page.url(), this.width);
  }

  async reload() {
    await this.page.reload();
    await this.page.locator("main").waitFor();
  }

  field(label) {
    return this.page.getByLabel(label, { exact: true });
  }

  press(name) {
    return this.page.getByRole("button", { name, exact: true }).first().click();
  }

  tab(name) {
    return this.page.getByRole("navigation").getByRole("button", { name }).click();
  }

  shows(text) {
    return this.page.getByText(text).filter({ visible: true }).first().waitFor();
  }

  /** Waits until the search has ended at this profit or rate. */
  solvedAt(score) {
    const text = score.toLocaleString("en", { minimumFractionDigits: score % 1 ? 2 : 0, maximumFractionDigits: 2 });
    return this.page.locator("main:not(.solving) #score", { hasText: new RegExp(`^${text}$`) }).waitFor();
  }

  /** The profit or rate at which the search ends. */
  async score() {
    return Number((await this.page.textContent("main:not(.solving) #score")).replaceAll(",", ""));
  }

  route() {
    return this.page.locator("#itinerary .name").allTextContents();
  }

  /** Firefox tells a change only of a field that keys were pressed in. */
  async typeOver(label, text) {
    await this.field(label).fill(text.slice(0, -1));
    await this.page.keyboard.type(text.slice(-1));
  }

  async enter(label, text) {
    await this.typeOver(label, text);
    await this.page.keyboard.press("Enter");
  }

  /** Presses a key for each character, the tabs and line ends too. */
  async type(text) {
    for (const key of text) await this.page.keyboard.press(key === "\t" ? "Tab" : key);
  }

  /** On a phone the settings have a tab of their own. */
  async inSettings(act) {
    if (this.width === PHONE) await this.tab("Settings");
    await this.page
      .locator("#settings details")
      .evaluateAll((folds) => folds.map((fold) => fold.setAttribute("open", "")));
    const outcome = await act();
    if (this.width === PHONE) await this.tab("Plan");
    return outcome;
  }

  set(entries) {
    return this.inSettings(async () => {
      for (const [label, text] of Object.entries(entries)) await this.enter(label, text);
    });
  }

  setting(label) {
    return this.inSettings(() => this.field(label).inputValue());
  }

  async openSheet(title) {
    await this.tab("Prices");
    await this.page.getByRole("group", { name: "Sheet" }).getByRole("button", { name: title }).click();
  }

  /** The open sheet's rows, each as its filled cells with spaces between. */
  rows() {
    return this.page
      .locator(".prices tbody tr")
      .evaluateAll((rows) =>
        rows
          .map((row) => [...row.querySelectorAll("input")].flatMap(({ value }) => value || []).join(" "))
          .filter(Boolean),
      );
  }

  workspace() {
    return this.page.locator("#workspace span").textContent();
  }

  async workspaces() {
    await this.page.click("#workspace");
    const names = await this.page.getByRole("list", { name: "Yours" }).getByRole("listitem").allTextContents();
    await this.press("Close");
    return names;
  }

  /** Presses a button in the list of workspaces, which closes it. */
  async choose(name) {
    await this.page.click("#workspace");
    await this.page.getByRole("dialog").getByRole("button", { name, exact: true }).click();
    await this.page.getByRole("dialog").waitFor({ state: "detached" });
  }

  async rename(name, newName) {
    await this.page.click("#workspace");
    await this.press(`Rename ${name}`);
    await this.enter(`New name of ${name}`, newName);
    await this.field(`Rename ${newName}`).waitFor();
    await this.press("Close");
  }

  /** Closes the dialog of a file by "Plan" or "Update". */
  accept(button = "Plan") {
    return this.page.getByRole("dialog").getByRole("button", { name: button, exact: true }).click();
  }

  /** Opens an instance as a workspace of its own. */
  async load(instance, name = "opened.json") {
    await this.drop(save(name, instance));
    await this.accept();
  }

  tick(stop) {
    return this.page.getByLabel(`Done: stop ${stop},`);
  }

  /** Pastes rows of cells where the focus is, as a spreadsheet gives them. */
  paste(rows) {
    return this.page.evaluate(
      (text) => {
        const clipboardData = new DataTransfer();
        clipboardData.setData("text/plain", text);
        // Firefox empties the clipboard of a ClipboardEvent that a script makes.
        const event = Object.assign(new Event("paste", { bubbles: true, cancelable: true }), { clipboardData });
        document.activeElement.dispatchEvent(event);
      },
      rows.map((row) => `${row.join("\t")}\r\n`).join(""),
    );
  }

  async drop(...paths) {
    await this.page.evaluate(
      (files) => {
        const dataTransfer = new DataTransfer();
        for (const [name, base64] of files)
          dataTransfer.items.add(new File([Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0))], name));
        document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
      },
      paths.map((path) => [basename(path), readFileSync(path, "base64")]),
    );
  }

  /** Clicks a button that downloads, and gives the path of the file. */
  async saved(button) {
    const [download] = await Promise.all([this.page.waitForEvent("download"), button.click()]);
    const path = join(folder, download.suggestedFilename());
    await download.saveAs(path);
    return path;
  }

  async downloadButton(what) {
    await this.page.getByRole("banner").getByRole("button", { name: "Download" }).click();
    return this.page.locator("#downloads button", { hasText: new RegExp(`^${what}`) });
  }

  async download(what) {
    return this.saved(await this.downloadButton(what));
  }

  async internalName() {
    return INTERNAL_NAME.exec(await this.page.innerText("body"))?.[0];
  }

  /** What an accessibility check finds, every part that is wider than its place, and any internal name. */
  async findings() {
    if (await this.page.evaluate("typeof axe === 'undefined'")) await this.page.evaluate(axe.source);
    const { violations } = await this.page.evaluate("axe.run({ resultTypes: ['violations'] })");
    const clipped = await this.page.evaluate(() =>
      [...document.querySelectorAll("html, .table, .frame:not(:has(.scrolls)), .dialog-body")]
        .filter(({ scrollWidth, clientWidth }) => scrollWidth > clientWidth)
        .map(({ outerHTML }) => `clipped: ${outerHTML.slice(0, 80)}`),
    );
    return [
      ...violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
      ...clipped,
      ...[(await this.internalName()) ?? []].flat(),
    ];
  }
}
