import type { LoggedStop } from "../src/model/plan.js";
import { suspectPrices } from "../src/model/warnings.js";
import { counted, figure, listed } from "../src/model/wording.js";
import { type Content, type Markup, markup } from "../src/report/markup.js";
import { cargoChart, cashChart, convergenceChart } from "../src/report/page/charts.js";
import { card, itineraryList, sectionTable } from "../src/report/page/parts.js";
import { furtherSections, gapText, remarkOn, statusText } from "../src/report/sections.js";
import { byId, onData, show, widthOf } from "./dom.js";
import type { Session } from "./session.js";

const capitalised = (text: string): string => text[0].toUpperCase() + text.slice(1);
const signed = (change: number): string => `${change < 0 ? "−" : "+"}${figure(Math.abs(change))}`;

/** The headline, the itinerary, the charts, the explanation, and the route arranged by hand. */
export class PlanView {
  constructor(private readonly session: () => Session) {
    const main = byId("main");
    onData(main, "click", "move", (move) => this.rearrange(move));
    onData(main, "click", "try", (rank) => {
      const { result } = this.session();
      this.session().arrange(
        result?.profit === null ? undefined : result?.alternatives?.[Number(rank)].stops.map(({ port }) => port),
      );
      byId("by-hand").scrollIntoView({ block: "nearest" });
    });
    onData(main, "click", "discard", () => this.session().arrange(undefined));
    byId("stop").addEventListener("click", () =>
      this.session().isSolving ? this.session().stop() : this.session().solve(),
    );
  }

  render(): void {
    const session = this.session();
    const { instance, stops, result, explanation, moments, source, error } = session;
    byId("stop").textContent = session.isSolving ? "Stop" : "Solve again";
    byId("main").classList.toggle("solving", session.isSolving);
    show(byId("headline"), this.headline());
    const warnings = [...source.warnings, ...(result ? suspectPrices(instance, stops) : [])];
    show(byId("notices"), [
      error && markup`<p class="notice error" role="alert">${error}</p>`,
      warnings.map((text) => markup`<p class="notice">${capitalised(text)}</p>`),
    ]);

    byId("plan").hidden = stops.length === 0;
    const isEditable = !session.isSolving && !session.edits.route;
    show(
      byId("itinerary"),
      itineraryList(instance, stops, (stop) => isEditable && controls(stops, stop)),
    );
    const sails = stops.some(({ port }) => port !== stops[0].port);
    for (const chart of ["cargo", "cash", "convergence"]) (byId(chart).parentElement as HTMLElement).hidden = !sails;
    if (sails) {
      show(byId("cargo"), cargoChart(instance, stops, widthOf(byId("cargo"))));
      show(byId("cash"), cashChart(instance, stops, widthOf(byId("cash"))));
      show(byId("convergence"), convergenceChart(moments, widthOf(byId("convergence"))));
    }
    show(byId("by-hand"), this.byHand());
    const sections = result ? furtherSections({ result, explanation }) : [];
    const tryButton = (rank: number): Markup =>
      markup`<button type="button" data-try="${rank}" data-key="try ${rank}" aria-label="Show the plan of rank ${rank + 2}">Show</button>`;
    show(byId("explanation"), [
      sections.map((section) =>
        card(section.title, sectionTable(section, section.columns[0].title === "Rank" ? tryButton : undefined)),
      ),
      session.isElaborating && markup`<p class="quiet">Working out the next best plans, and what more would earn…</p>`,
    ]);
  }

  private headline(): Content {
    const { instance, result, progress, isSolving, error } = this.session();
    const { profit = null, upperBound = null } = result ?? progress ?? {};
    const remark = result && remarkOn({ instance, result });
    if (profit === null)
      return markup`<p class="profit">${isSolving ? "Solving…" : "No plan"}</p><p>${remark ?? (error && "See the message below.")}</p>`;
    const status =
      result && result.profit !== null
        ? statusText(result)
        : `solving${upperBound === null ? "" : `: ${gapText(profit, upperBound)}`}`;
    return markup`<p class="profit"><span class="quiet">Profit</span> <span id="profit">${figure(profit)}</span> ${this.difference(profit)}</p><p id="status">${capitalised(status)}.</p>${
      remark && markup`<p>${remark}</p>`
    }<p class="quiet">${this.routeChange()}</p>`;
  }

  private difference(profit: number): Content {
    const { previous } = this.session();
    const change = profit - (previous?.profit ?? profit);
    return (
      Math.abs(change) >= 0.005 &&
      markup`<span id="difference" class="change ${change > 0 ? "up" : "down"}">${signed(change)}</span>`
    );
  }

  private routeChange(): string {
    const { previous, stops, instance, isSolving } = this.session();
    const last = stops[stops.length - 1];
    const size = `${counted(stops.length - 2, "port of call", "ports of call")}, time ${figure(last.time)}, capital ${figure(instance.voyage.capital)} → ${figure(last.cash)}.`;
    if (!previous || isSolving) return size;
    const onlyIn = (these: readonly LoggedStop[], those: readonly LoggedStop[]): string[] =>
      [...new Set(these.map(({ port }) => port))].filter((name) => !those.some(({ port }) => port === name));
    const changes = Object.entries({
      adds: onlyIn(stops, previous.stops),
      drops: onlyIn(previous.stops, stops),
    }).filter(([, names]) => names.length > 0);
    return `${size} Before: ${figure(previous.profit)}; this plan ${changes.map(([verb, names]) => `${verb} ${listed(names, 3)}`).join(", and ") || "has the same ports"}.`;
  }

  private byHand(): Content {
    const { edits, byHand, instance, result } = this.session();
    if (!edits.route) return undefined;
    const idle = edits.route.map((port) => ({
      port,
      sell: {},
      buy: {},
      time: Number.NaN,
      cash: Number.NaN,
      load: Number.NaN,
    }));
    const stops = byHand?.stops.length ? byHand.stops : idle;
    const verdict = !byHand
      ? "Finding the best trades…"
      : byHand.profit === null
        ? remarkOn({ instance, result: byHand, onRoute: true })
        : markup`Profit <strong>${figure(byHand.profit)}</strong>${typeof result?.profit === "number" && `, ${signed(byHand.profit - result.profit)} against the solver's plan`}. ${capitalised(statusText(byHand, true))}.`;
    const list = itineraryList(instance, stops, (stop) => controls(stops, stop), false);
    return card(
      "Your route (dashed on the map)",
      markup`<p role="status">${verdict}</p>${list}<button type="button" data-discard data-key="discard">Discard</button>`,
    );
  }

  private rearrange(move: string): void {
    const session = this.session();
    const [kind, stop] = [move.split(" ")[0], Number(move.split(" ")[1])];
    const route = session.edits.route ?? session.stops.map(({ port }) => port);
    const without = route.toSpliced(stop, 1);
    session.arrange(kind === "drop" ? without : without.toSpliced(stop + (kind === "up" ? -1 : 1), 0, route[stop]));
    // The buttons move to the user's own list, and the focus goes with them.
    requestAnimationFrame(() => byId("by-hand").contains(document.activeElement) || byId("by-hand").focus());
  }
}

function controls(stops: readonly LoggedStop[], stop: number): Content {
  const { port } = stops[stop];
  const button = (kind: string, symbol: string, label: string, isPossible: boolean): Markup =>
    markup`<button type="button" class="small" data-move="${kind} ${stop}" data-key="${kind} ${port}" aria-label="${label}" title="${label}"${!isPossible && " disabled"}>${symbol}</button>`;
  const isCall = stop > 0 && stop < stops.length - 1;
  return (
    isCall && [
      button("up", "↑", `Call at ${port} earlier`, stop > 1),
      button("down", "↓", `Call at ${port} later`, stop < stops.length - 2),
      button("drop", "✕", `Drop ${port}`, true),
    ]
  );
}
