import { spawn } from "node:child_process";
import { once } from "node:events";
import { chromium } from "playwright-core";
import { DTP } from "./instances.js";
import { onPath } from "./processes.js";

/** The browser in CHROMIUM, or the first on the PATH. */
export const browserPath = process.env.CHROMIUM ?? onPath("chromium", "chromium-browser", "google-chrome");

const UNWANTED = [
  // Each window would start pages of the browser's own, which take as long as the planner does.
  ...["WebUIOmniboxPopup", "WebUIOmniboxAimPopup", "WebUIOmniboxFullPopup", "InitialWebUI", "WebUIReloadButton"],
  ...["PreloadTopChromeWebUI", "SpareRendererForSitePerProcess"],
  // This list takes the place of Playwright's, of which these matter here.
  ...["MediaRouter", "DialMediaRouteProvider", "OptimizationHints", "Translate", "HttpsUpgrades", "PaintHolding"],
  ...[
    "AvoidUnnecessaryBeforeUnloadCheckSync",
    "DestroyProfileOnBrowserClose",
    "NetworkTimeServiceQuerying",
    "AimEnabled",
  ],
];

export function launchBrowser() {
  return chromium.launch({
    executablePath: browserPath,
    // Where there is no graphics card, its stand-in takes more time than the page.
    args: [
      "--disable-gpu",
      "--disable-background-networking",
      "--disable-component-update",
      "--disable-sync",
      "--disable-quic",
      `--disable-features=${UNWANTED.join(",")}`,
    ],
  });
}

/** Starts `dtp ui` on a free port. */
export async function startPlanner(...args) {
  const child = spawn(process.execPath, [DTP, "ui", ...args, "--port", "0"]);
  const url = String(await once(child.stdout, "data")).trim();
  return { url, stop: () => child.kill() };
}
