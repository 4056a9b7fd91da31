import { formatJson } from "../src/formats/json.js";
import { resultPage } from "../src/report/page/report.js";
import { STYLE } from "../src/report/page/style.js";
import { byId, download, linkStops, onData } from "./dom.js";
import type { Source } from "./edits.js";
import { Engine } from "./engine.js";
import { MapView } from "./map-view.js";
import { PlanView } from "./plan-view.js";
import { PortView } from "./port-view.js";
import { RiskView } from "./risk-view.js";
import { Session } from "./session.js";
import { SettingsView } from "./settings-view.js";
import { Sources } from "./sources.js";

/** A solve reports more often than anyone can read, and drawing takes time from it. */
const MS_BETWEEN_DRAWINGS = 150;

const engines = { main: new Engine(), side: new Engine() };
engines.main.start();
document.head.prepend(Object.assign(document.createElement("style"), { textContent: STYLE }));

let session: Session;
const current = (): Session => session;
const portView = new PortView(current);
const mapView = new MapView((port) => portView.open(port));
const settingsView = new SettingsView(current, (port) => portView.open(port));
const views = [new PlanView(current), mapView, settingsView, new RiskView(current, engines.side)];

let drawing: number | undefined;
let lastDrawn = 0;

function draw(): void {
  clearTimeout(drawing);
  [drawing, lastDrawn] = [undefined, performance.now()];
  for (const view of views) view.render();
  for (const button of document.querySelectorAll<HTMLButtonElement>("[data-needs-plan]"))
    button.disabled = typeof session.result?.profit !== "number";
}

function drawSoon(): void {
  const wait =
    session.isSolving && session.moments.length > 0 ? lastDrawn + MS_BETWEEN_DRAWINGS - performance.now() : 0;
  if (wait <= 0) draw();
  else drawing ??= window.setTimeout(draw, wait);
}

function open(source: Source): void {
  session?.close();
  session = new Session(source, engines, drawSoon);
  settingsView.open();
  void session.solve();
  void mapView.open(session);
}

onData(document.body, "click", "download", async (what) => {
  const { instance, result, explanation } = session;
  if (what === "instance") download("instance.json", formatJson(instance), "application/json");
  if (what === "plan") download("plan.json", formatJson(result), "application/json");
  if (what === "report" && result)
    download("report.html", await resultPage({ instance, result, explanation }), "text/html");
});
window.addEventListener("resize", () => session && draw());
linkStops();
await new Sources(engines.side, open).start();
byId("main").removeAttribute("aria-busy");
