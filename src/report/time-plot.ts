import { scaleLinear, scaleLog } from "d3-scale";
import { figure } from "../model/wording.js";
import { type Curve, curvesOf, groupBy } from "../study/summary.js";
import type { Trial } from "../study/trial.js";
import { type Markup, markup } from "./markup.js";
import { PALETTE } from "./palette.js";
import { duration } from "./table.js";

const PANEL = { width: 440, height: 250, left: 84, right: 24, top: 34, bottom: 40 };
const LEGEND_ENTRY = { width: 146, height: 22 };
const DASHES = ["", "7 3", "2 3", "9 3 2 3"];

/** A standalone SVG with a panel for each instance, and a line for each solver. */
export function plotAgainstTime(trials: readonly Trial[]): string {
  const curves = curvesOf(trials);
  const scores = new Set(trials.map(({ loop }) => (loop ? "rate" : "profit")));
  const solvers = [...new Set(curves.map(({ solver }) => solver))];
  const panels = [...groupBy(curves, ({ instance }) => instance)];
  const across = panels.length > 1 ? 2 : 1;
  const width = across * PANEL.width;
  const perRow = Math.floor(width / LEGEND_ENTRY.width);
  const legendHeight = 12 + LEGEND_ENTRY.height * Math.ceil(solvers.length / perRow);
  const height = legendHeight + PANEL.height * Math.ceil(panels.length / across);
  const stroke = (solver: string): Markup => {
    const index = solvers.indexOf(solver);
    return markup`fill="none" stroke="${PALETTE[index % PALETTE.length]}" stroke-width="2" stroke-dasharray="${DASHES[index % DASHES.length] || "none"}"`;
  };
  const legend = solvers.map(
    (
      solver,
      index,
    ) => markup`<g transform="translate(${16 + LEGEND_ENTRY.width * (index % perRow)} ${18 + LEGEND_ENTRY.height * Math.floor(index / perRow)})">
      <path d="M0 0h28" ${stroke(solver)}/><text x="34" y="4">${solver}</text></g>`,
  );
  const body = panels.map(
    (
      [instance, lines],
      index,
    ) => markup`<g transform="translate(${PANEL.width * (index % across)} ${legendHeight + PANEL.height * Math.floor(index / across)})">
      ${panel(instance, lines, stroke)}</g>`,
  );
  return markup`<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="sans-serif" font-size="12" fill="#222">
  <title>Mean ${[...scores].join(" or ")} against time</title><rect width="100%" height="100%" fill="#fff"/>${legend}${body}</svg>`
    .text;
}

function panel(instance: string, curves: readonly Curve[], stroke: (solver: string) => Markup): Markup {
  const points = curves.flatMap((curve) => curve.points);
  const [times, values] = [0, 1].map((at) => points.map((point) => point[at]).sort((a, b) => a - b));
  const x = scaleLog(
    [Math.max(1e-4, times[0]), Math.max(1e-3, times[times.length - 1])],
    [PANEL.left, PANEL.width - PANEL.right],
  )
    .nice()
    .clamp(true);
  const y = scaleLinear([values[0], values[values.length - 1]], [PANEL.height - PANEL.bottom, PANEL.top]).nice(4);
  const decades = x.ticks().filter((tick) => Math.abs(Math.log10(tick) - Math.round(Math.log10(tick))) < 1e-9);
  // Of the points within one pixel's width, only the last can be seen.
  const steps = ({ points: [first, ...rest] }: Curve): Markup => {
    const heights = new Map(rest.map(([seconds, value]) => [Math.round(x(seconds)), y(value).toFixed(1)]));
    return markup`M${Math.round(x(first[0]))} ${y(first[1]).toFixed(1)}${[...heights].map(([across, height]) => markup`H${across}V${height}`)}`;
  };
  return markup`<text x="${PANEL.left}" y="20" font-weight="bold">${instance.length > 48 ? `…${instance.slice(-47)}` : instance}</text>
    ${y.ticks(4).map((tick) => markup`<path d="M${PANEL.left} ${y(tick)}H${PANEL.width - PANEL.right}" stroke="#e4e4e4"/><text x="${PANEL.left - 8}" y="${y(tick) + 4}" text-anchor="end">${figure(tick)}</text>`)}
    ${decades.map((tick) => markup`<text x="${x(tick)}" y="${PANEL.height - PANEL.bottom + 18}" text-anchor="middle">${duration(tick)}</text>`)}
    ${curves.map((curve) => markup`<path d="${steps(curve)}" ${stroke(curve.solver)}/>`)}`;
}
