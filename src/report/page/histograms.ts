import type { Units } from "../../model/instance.js";
import { titled } from "../../model/units.js";
import { figure } from "../../model/wording.js";
import type { Statistics } from "../../scenarios/statistics.js";
import { type Markup, markup } from "../markup.js";
import { PALETTE } from "../palette.js";
import { across, BASE, frame, legend, MARGIN, upward } from "./axes.js";

/** Bars beside a lone one, so that it does not fill the chart. */
const LEAST_BARS = 12;

/** A histogram's runs in bars of another width, by the bar's number from 0. A bin across two bars is shared out. */
function regrouped({ histogram }: Statistics, barWidth: number): Map<number, number> {
  // The last bin stretches over a long tail, and is drawn as wide as the others.
  const binWidth = histogram[0].to - histogram[0].from;
  const bars = new Map<number, number>();
  for (const { from, runs } of histogram) {
    const bar = Math.floor(from / barWidth + 1e-9);
    const overhang = binWidth > 0 ? Math.max(0, from + binWidth - (bar + 1) * barWidth) / binWidth : 0;
    bars.set(bar, (bars.get(bar) ?? 0) + runs * (1 - overhang));
    if (overhang > 1e-6) bars.set(bar + 1, runs * overhang);
  }
  return bars;
}

/** Charts to be compared, and so on the same axes and with bars of one width. */
export function histogramCharts(all: readonly Statistics[], planned: number, width: number, units?: Units): Markup[] {
  const barWidth = Math.max(...all.map(({ histogram: [{ from, to }] }) => to - from)) || Math.abs(planned) / 20 || 1;
  const series = all.map((statistics) => regrouped(statistics, barWidth));
  const numbers = [...series.flatMap((bars) => [...bars.keys()]), Math.floor(planned / barWidth)];
  const [first, last] = [Math.min(...numbers), Math.max(...numbers) + 1];
  const padding = Math.max(0, LEAST_BARS - (last - first)) / 2;
  const x = across(width, (first - padding) * barWidth, (last + padding) * barWidth);
  const y = upward(0, Math.max(...series.flatMap((bars) => [...bars.values()])));
  const mark = markup`<path class="limit" d="M${x(planned)} ${BASE}V${MARGIN.top - 3}"/><text class="tick" x="${Math.min(width - 26, x(planned))}" y="${MARGIN.top - 7}">planned</text>`;
  const key = legend([
    ["var(--accent)", "runs without a loss"],
    [PALETTE[5], "runs with a loss"],
  ]);
  return series.map((bars, chart) => {
    const blocks = [...bars].map(([bar, runs]) => {
      const [from, to] = [bar * barWidth, (bar + 1) * barWidth];
      const fill = bar < 0 ? PALETTE[5] : "var(--accent)";
      return markup`<rect x="${x(from) + 0.5}" y="${y(runs)}" width="${Math.max(1, x(to) - x(from) - 1)}" height="${BASE - y(runs)}" fill="${fill}"><title>${figure(from)} to ${figure(to)}: ${figure(Math.round(runs))}</title></rect>`;
    });
    return markup`${frame("Histogram of profits", width, x, titled("profit", "money", units), y, [blocks, mark])}${chart === all.length - 1 && key}`;
  });
}
