import { type ScaleLinear, scaleLinear } from "d3-scale";
import type { Instance } from "../../model/instance.js";
import type { LoggedStop } from "../../model/plan.js";
import { figure } from "../../model/wording.js";
import type { Statistics } from "../../scenarios/statistics.js";
import { type Content, type Markup, markup } from "../markup.js";
import { PALETTE } from "../palette.js";
import { shortened } from "./labels.js";

const HEIGHT = 190;
const MARGIN = { left: 46, right: 14, top: 18, bottom: 36 };
const BASE = HEIGHT - MARGIN.bottom;

type Scale = ScaleLinear<number, number>;

/** The best profit and the bound at a moment of a solve. */
export interface Moment {
  readonly seconds: number;
  readonly profit: number | null;
  readonly upperBound: number | null;
}

const compact = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 3 });
const across = (width: number, from: number, to: number): Scale =>
  scaleLinear([from, to], [MARGIN.left, width - MARGIN.right]);
const upward = (from: number, to: number): Scale =>
  scaleLinear([from, to > from ? to : from + 1], [BASE, MARGIN.top]).nice(4);

function frame(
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

function legend(entries: readonly (readonly [string, string])[]): Markup {
  return markup`<ul class="legend">${entries.map(([swatch, text]) => markup`<li><svg width="12" height="12" aria-hidden="true"><rect width="12" height="12" rx="2" fill="${swatch}"/></svg>${text}</li>`)}</ul>`;
}

/** A bar for each leg, stacked by good, under the line of the hold's capacity. The lesser goods share one colour. */
export function cargoChart({ goods, voyage }: Instance, stops: readonly LoggedStop[], width: number): Markup {
  const isWeightless = stops.every(({ load }) => load === 0);
  const weights = new Map(goods.map(({ name, weight = 1 }) => [name, isWeightless ? 1 : weight]));
  const hold = new Map(Object.entries(voyage.cargo ?? {}));
  const totals = new Map<string, number>();
  const legs = stops.slice(0, -1).map(({ sell, buy }) => {
    for (const [sign, trades] of [
      [-1, sell],
      [1, buy],
    ] as const)
      for (const [good, units] of Object.entries(trades)) hold.set(good, (hold.get(good) ?? 0) + sign * units);
    const loads = new Map([...hold].map(([good, units]) => [good, units * (weights.get(good) ?? 0)]));
    for (const [good, load] of loads) if (load > 0) totals.set(good, (totals.get(good) ?? 0) + load);
    return loads;
  });
  const ranked = [...totals.keys()].sort((a, b) => (totals.get(b) ?? 0) - (totals.get(a) ?? 0));
  const others = ranked.length > PALETTE.length ? ranked.splice(PALETTE.length - 1) : [];
  const layers = [
    ...ranked.map((good) => ({ name: good, goods: [good] })),
    ...(others.length > 0 ? [{ name: `${others.length} others`, goods: others }] : []),
  ];
  const stacks = legs.map((loads) =>
    layers.map((layer) => layer.goods.reduce((sum, good) => sum + (loads.get(good) ?? 0), 0)),
  );

  const x = across(width, 0, legs.length);
  const y = upward(
    0,
    isWeightless ? Math.max(...stacks.map((stack) => stack.reduce((a, b) => a + b, 0))) : voyage.capacity,
  );
  const gap = Math.min(3, (x(1) - x(0)) / 10);
  const bars = stacks.map((stack, leg) => {
    let below = 0;
    const blocks = stack.map((load, layer) => {
      below += load;
      return (
        load > 0 &&
        markup`<rect x="${x(leg) + gap}" y="${y(below)}" width="${x(1) - x(0) - 2 * gap}" height="${y(0) - y(load)}" fill="${PALETTE[layer]}"><title>${layers[layer].name}: ${figure(load)}</title></rect>`
      );
    });
    return markup`<g class="bar" data-stop="${leg}"><rect class="band" x="${x(leg)}" y="${MARGIN.top}" width="${x(1) - x(0)}" height="${BASE - MARGIN.top}"/>${blocks}</g>`;
  });
  const limit =
    !isWeightless &&
    markup`<path class="limit" d="M${x(0)} ${y(voyage.capacity)}H${x(legs.length)}"/><text class="tick end" x="${x(legs.length)}" y="${y(voyage.capacity) - 5}">hold ${figure(voyage.capacity)}</text>`;
  const ticks = x.ticks(Math.min(legs.length, width / 36)).filter(Number.isInteger);
  const chart = frame(
    `${isWeightless ? "Units" : "Weight"} on board on each leg, by good`,
    width,
    x,
    "stop",
    y,
    [bars, limit],
    ticks,
  );
  return markup`${chart}${legend(layers.map(({ name }, layer) => [PALETTE[layer], shortened(name)]))}`;
}

export function cashChart({ voyage }: Instance, stops: readonly LoggedStop[], width: number): Markup {
  const duration = stops[stops.length - 1].time;
  const when = (stop: number): number => (duration > 0 ? stops[stop].time : stop);
  const x = across(width, 0, when(stops.length - 1));
  const y = upward(0, Math.max(voyage.capital, ...stops.map(({ cash }) => cash)));
  const line = markup`<path class="series" d="M${x(0)} ${y(voyage.capital)}${stops.map(({ cash }, stop) => markup`H${x(when(stop))}V${y(cash)}`)}"/>`;
  const dots = stops.map(
    ({ port, cash }, stop) =>
      markup`<circle class="point" data-stop="${stop}" cx="${x(when(stop))}" cy="${y(cash)}" r="${stops.length > 30 ? 2.5 : 4}"><title>${port}: ${figure(cash)}</title></circle>`,
  );
  return frame("Cash on leaving each stop", width, x, duration > 0 ? "time" : "stop", y, [line, dots]);
}

/** Early bounds are often many times the profit, and are cut off so that the closing gap stays readable. */
export function convergenceChart(moments: readonly Moment[], width: number): Markup {
  const { seconds = 0, profit = null, upperBound = null } = moments.at(-1) ?? {};
  const [best, bound] = [profit ?? 0, upperBound ?? profit ?? 0];
  const x = across(width, 0, seconds || 1);
  const y = upward(Math.min(0, best - 0.5 * Math.abs(best)), Math.max(bound, best + 0.5 * Math.abs(best))).clamp(true);
  const steps = (field: "profit" | "upperBound"): Markup[] =>
    moments
      .filter((moment) => moment[field] !== null)
      .map((moment, index) =>
        index === 0
          ? markup`M${x(moment.seconds)} ${y(moment[field] ?? 0)}`
          : markup`H${x(moment.seconds)}V${y(moment[field] ?? 0)}`,
      );
  const lines = markup`<path class="series bound" d="${steps("upperBound")}"/><path class="series" d="${steps("profit")}"/>`;
  return markup`${frame("Profit and upper bound during the solve", width, x, "seconds", y, lines)}${legend([
    ["var(--accent)", "best profit"],
    [PALETTE[1], "no plan earns more (dashed)"],
  ])}`;
}

export function histogramChart({ histogram, mean, quantiles }: Statistics, planned: number, width: number): Markup {
  const binWidth = histogram[0].to - histogram[0].from || Math.abs(mean) / 20 || 1;
  const first = histogram.length > 1 ? histogram[0].from : mean - binWidth / 2;
  const padding = histogram.length > 1 ? 0 : 10 * binWidth;
  const x = across(
    width,
    Math.min(first, planned) - padding,
    Math.max(first + histogram.length * binWidth, planned) + padding,
  );
  const y = upward(0, Math.max(...histogram.map(({ runs }) => runs)));
  const bars = histogram.map(({ from, to, runs }, bin) => {
    const start = first + bin * binWidth;
    const fill = histogram.length > 1 && (from + to) / 2 < quantiles.p10 ? PALETTE[5] : "var(--accent)";
    return markup`<rect x="${x(start) + 0.5}" y="${y(runs)}" width="${Math.max(1, x(start + binWidth) - x(start) - 1)}" height="${BASE - y(runs)}" fill="${fill}"><title>${figure(from)} to ${figure(to)}: ${figure(runs)}</title></rect>`;
  });
  const mark = markup`<path class="limit" d="M${x(planned)} ${BASE}V${MARGIN.top - 3}"/><text class="tick" x="${Math.min(width - 26, x(planned))}" y="${MARGIN.top - 7}">planned</text>`;
  return markup`${frame("Histogram of profits", width, x, "profit", y, [bars, mark])}${legend([
    ["var(--accent)", "runs"],
    [PALETTE[5], "about the worst tenth"],
  ])}`;
}
