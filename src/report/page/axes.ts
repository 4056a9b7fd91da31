import { type ScaleLinear, scaleLinear } from "d3-scale";
import { type Content, type Markup, markup } from "../markup.js";

const HEIGHT = 190;
export const MARGIN = { left: 46, right: 14, top: 18, bottom: 36 };
export const BASE = HEIGHT - MARGIN.bottom;

type Scale = ScaleLinear<number, number>;

export const compact = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 3 });
export const across = (width: number, from: number, to: number): Scale =>
  scaleLinear([from, to], [MARGIN.left, width - MARGIN.right]);
export const upward = (from: number, to: number): Scale =>
  scaleLinear([from, to > from ? to : from + 1], [BASE, MARGIN.top]).nice(4);

export function frame(
  label: string,
  width: number,
  x: Scale,
  xTitle: string,
  y: Scale,
  marks: Content,
  xTicks = x.ticks(width / 90),
): Markup {
  return markup`<svg class="chart" viewBox="0 0 ${width} ${HEIGHT}" role="img" aria-label="${label}">${y
    .ticks(4)
    .map(
      (tick) =>
        markup`<path class="grid" d="M${MARGIN.left} ${y(tick)}H${width - MARGIN.right}"/><text class="tick end" x="${MARGIN.left - 6}" y="${y(tick) + 4}">${compact.format(tick)}</text>`,
    )}${xTicks.map(
    (tick) => markup`<text class="tick" x="${x(tick)}" y="${BASE + 16}">${compact.format(tick)}</text>`,
  )}<text class="tick" x="${(MARGIN.left + width - MARGIN.right) / 2}" y="${HEIGHT - 3}">${xTitle}</text>${marks}</svg>`;
}

export function legend(entries: readonly (readonly [string, string])[]): Markup {
  return markup`<ul class="legend">${entries.map(([swatch, text]) => markup`<li><svg width="12" height="12" aria-hidden="true"><rect width="12" height="12" rx="2" fill="${swatch}"/></svg>${text}</li>`)}</ul>`;
}
