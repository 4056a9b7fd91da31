import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import axe from "axe-core";
import { expect, onTestFinished } from "vitest";

export const [LAPTOP, PHONE] = [1440, 390];

/** The planner as a user handles it. Its test fails on any console error, dialog or outside request. */
export class PlannerPage {
  static async open(browser, url, { width = LAPTOP, colorScheme = "light", stored = {} } = {}) {
    const localStorage = Object.entries(stored).map(([name, value]) => ({ name, value: JSON.stringify(value) }));
    const page = await browser.newPage({
      viewport: { width, height: width === PHONE ? 844 : 900 },
      colorScheme,
      reducedMotion: "reduce",
      storageState: {
        cookies: [],
        origins: localStorage.length > 0 ? [{ origin: new URL(url).origin, localStorage }] : [],
      },
    });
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
    return new PlannerPage(page, width);
  }

  constructor(page, width) {
    Object.assign(this, { page, width });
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
    return this.page.getByText(text).first().waitFor();
  }

  /** Waits until the search has ended at this profit or rate. */
  solvedAt(score) {
    const text = score.toLocaleString("en", { minimumFractionDigits: score % 1 ? 2 : 0, maximumFractionDigits: 2 });
    return this.page.locator("main:not(.solving) #score", { hasText: new RegExp(`^${text}$`) }).waitFor();
  }

  route() {
    return this.page.locator("#itinerary .name").allTextContents();
  }

  async enter(label, text) {
    await this.field(label).fill(text);
    await this.page.keyboard.press("Enter");
  }

  /** On a phone the settings have a tab of their own. */
  async inSettings(act) {
    if (this.width === PHONE) await this.tab("Settings");
    const outcome = await act();
    await this.tab("Plan");
    return outcome;
  }

  /** Pastes rows of cells where the focus is, as a spreadsheet gives them. */
  paste(rows) {
    return this.page.evaluate(
      (text) => {
        const clipboardData = new DataTransfer();
        clipboardData.setData("text/plain", text);
        document.activeElement.dispatchEvent(
          new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }),
        );
      },
      rows.map((row) => `${row.join("\t")}\r\n`).join(""),
    );
  }

  async drop(...paths) {
    await this.page.locator("main").waitFor();
    await this.page.evaluate(
      (files) => {
        const dataTransfer = new DataTransfer();
        for (const [name, text] of files) dataTransfer.items.add(new File([text], name));
        document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
      },
      paths.map((path) => [basename(path), readFileSync(path, "utf8")]),
    );
  }

  /** Clicks a button that downloads, and gives the path of the file. */
  async saved(button, folder) {
    const [download] = await Promise.all([this.page.waitForEvent("download"), button.click()]);
    const path = join(folder, download.suggestedFilename());
    await download.saveAs(path);
    return path;
  }

  async download(what, folder) {
    await this.page.getByRole("banner").getByRole("button", { name: "Download" }).click();
    return this.saved(this.page.locator("#downloads button", { hasText: new RegExp(`^${what}`) }), folder);
  }

  /** What an accessibility check finds, and every part that is wider than its place. */
  async findings() {
    if (await this.page.evaluate("typeof axe === 'undefined'")) await this.page.evaluate(axe.source);
    const { violations } = await this.page.evaluate("axe.run({ resultTypes: ['violations'] })");
    const clipped = await this.page.evaluate(() =>
      [...document.querySelectorAll("html, .table, .frame, .dialog-body")]
        .filter(({ scrollWidth, clientWidth }) => scrollWidth > clientWidth)
        .map(({ outerHTML }) => `clipped: ${outerHTML.slice(0, 80)}`),
    );
    return [...violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`), ...clipped];
  }
}
