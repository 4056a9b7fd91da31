import { hasVolumes, type Instance } from "../../model/instance.js";
import type { LoggedStop } from "../../model/plan.js";
import { measured, type Quantity } from "../../model/units.js";
import { figure } from "../../model/wording.js";
import { type LapOf, reasonsForEmptyCalls, tradeLines } from "../itinerary.js";
import { type Markup, markup } from "../markup.js";

/** By stop: the way there, its trades, and the trader's state on leaving. */
export function stopDetails(instance: Instance, stops: readonly LoggedStop[], lap?: LapOf): Markup[] {
  const reasons = reasonsForEmptyCalls(instance, stops, lap);
  const showsVolume = hasVolumes(instance);
  const entry = (name: string, value: number, quantity: Quantity): Markup =>
    markup`<div><dt>${name}</dt><dd>${measured(value, quantity, instance.units)}</dd></div>`;
  return tradeLines(instance, stops, lap).map((trades, stop) => {
    const { cash, load, volume = 0, time, through = [] } = stops[stop];
    const way = through.length > 0 && markup`<li class="quiet">reached through ${through.join(" → ")}</li>`;
    const lines = trades.map(
      ({ side, good, units, priceText, tax }) =>
        markup`<li><span class="side ${side}">${side}</span> <span>${figure(units)} ${good} <span class="quiet">${priceText}${tax > 0 && `, tax ${figure(tax)}`}</span></span></li>`,
    );
    const state = [
      entry(lap ? "balance" : "cash", cash, "money"),
      entry("load", load, "weight"),
      showsVolume && entry("volume", volume, "volume"),
      entry("time", time, "time"),
    ];
    const idle = lines.length === 0 && markup`<li class="quiet">${reasons[stop] ?? "no trade"}</li>`;
    return markup`<ul class="trades">${way}${lines}${idle}</ul><dl class="state">${state}</dl>`;
  });
}

export function itineraryList(instance: Instance, stops: readonly LoggedStop[], lap?: LapOf): Markup {
  const items = stopDetails(instance, stops, lap).map(
    (details, stop) =>
      markup`<li data-stop="${stop}"><span class="number">${stop}</span><strong class="name">${stops[stop].port}</strong><div class="details">${details}</div></li>`,
  );
  const closing = lap && markup`<p class="quiet">Then back to ${stops[0].port}, where the next lap begins.</p>`;
  return markup`<ol class="itinerary">${items}</ol>${closing}`;
}
