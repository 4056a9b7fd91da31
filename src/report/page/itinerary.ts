import { hasVolumes, type Instance } from "../../model/instance.js";
import type { LoggedStop } from "../../model/plan.js";
import { measured, type Quantity } from "../../model/units.js";
import { figure } from "../../model/wording.js";
import { momentText, spanText, stepLines, tellsTimeOfDay, windowText } from "../hours.js";
import { type LapOf, legTo, reasonsForEmptyCalls, type TradeLine, tradeLines } from "../itinerary.js";
import { type Content, type Markup, markup } from "../markup.js";

/**
 * By stop: the way there and its price, the wait, the trades and contracts, and the trader's state on leaving. A ship of a
 * fleet brings its own `trades`.
 */
export function stopDetails(
  instance: Instance,
  stops: readonly LoggedStop[],
  lap?: LapOf,
  trades = tradeLines(instance, stops, lap),
): Markup[] {
  const reasons = reasonsForEmptyCalls(instance, stops, lap);
  const show = (value: number, quantity: Quantity): string => measured(value, quantity, instance.units);
  const moment = (time: number): string => (tellsTimeOfDay(instance) ? momentText(instance, time) : show(time, "time"));
  const entry = (name: string, text: string): Markup => markup`<div><dt>${name}</dt><dd>${text}</dd></div>`;
  const note = (...parts: (string | false | undefined)[]): Content =>
    parts.some(Boolean) && markup`<li class="quiet">${parts.filter(Boolean).join(", ")}</li>`;
  const deed = (action: string, what: string, terms: string): Markup =>
    markup`<li><span class="side ${action}">${action}</span> <span>${what} <span class="quiet">${terms}</span></span></li>`;
  const trade = ({ side, good, units, priceText, tax }: TradeLine): Markup =>
    deed(side, `${figure(units)} ${good}`, tax > 0 ? `${priceText}, tax ${figure(tax)}` : priceText);

  return stops.map((stop, index) => {
    const { cash, load, volume = 0, time, through = [], arrival, window, waiting } = stop;
    const { cost = 0, fee = 0 } = index > 0 || lap ? legTo(instance, stops, index) : {};
    const lines = [
      ...trades[index].filter(({ side }) => side === "sell").map(trade),
      ...stepLines(instance, stop).map(({ action, what, terms }) => deed(action, what, terms)),
      ...trades[index].filter(({ side }) => side === "buy").map(trade),
    ];
    const notes = [
      note(through.length > 0 && `reached through ${through.join(" → ")}`),
      note(cost > 0 && `the leg costs ${show(cost, "money")}`, fee > 0 && `the port's fee is ${show(fee, "money")}`),
      note(
        arrival !== undefined && `${index > 0 ? "arrive" : "ready"} at ${moment(arrival)}`,
        window && `open ${windowText(instance, window)}`,
        waiting !== undefined && `wait ${spanText(instance, waiting)}`,
      ),
    ];
    const state = [
      entry(lap ? "balance" : "cash", show(cash, "money")),
      entry("load", show(load, "weight")),
      hasVolumes(instance) && entry("volume", show(volume, "volume")),
      entry(arrival === undefined ? "time" : index < stops.length - 1 ? "leave" : "done", moment(time)),
    ];
    const idle = lines.length === 0 && note(reasons[index] ?? "no trade");
    return markup`<ul class="trades">${notes}${lines}${idle}</ul><dl class="state">${state}</dl>`;
  });
}

export function itineraryList(
  instance: Instance,
  stops: readonly LoggedStop[],
  lap?: LapOf,
  trades?: TradeLine[][],
): Markup {
  const items = stopDetails(instance, stops, lap, trades).map(
    (details, stop) =>
      markup`<li data-stop="${stop}"><span class="number">${stop}</span><strong class="name">${stops[stop].port}</strong><div class="details">${details}</div></li>`,
  );
  const closing = lap && markup`<p class="quiet">Then back to ${stops[0].port}, where the next lap begins.</p>`;
  return markup`<ol class="itinerary">${items}</ol>${closing}`;
}
