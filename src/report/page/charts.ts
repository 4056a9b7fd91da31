import type { Contract, Instance } from "../../model/instance.js";
import type { LoggedStop } from "../../model/plan.js";
import { measured, titled } from "../../model/units.js";
import { figure } from "../../model/wording.js";
import { stepLines } from "../hours.js";
import type { LapOf } from "../itinerary.js";
import { type Markup, markup } from "../markup.js";
import { PALETTE } from "../palette.js";
import { across, BASE, frame, legend, MARGIN, upward } from "./axes.js";
import { shortened } from "./labels.js";

/** The best profit and the bound at a moment of a solve. */
export interface Moment {
  readonly seconds: number;
  readonly profit: number | null;
  readonly upperBound: number | null;
}

/** No good has an empty name, so this can stand for all contracts on board. */
const CONSIGNED = "";

/** By leg: the contracts on board. */
function contractsOnLegs(instance: Instance, stops: readonly LoggedStop[]): Contract[][] {
  const aboard = new Set<Contract>();
  return stops.map((stop) => {
    for (const { action, contract } of stepLines(instance, stop))
      aboard[action === "load" ? "add" : "delete"](contract);
    return [...aboard];
  });
}

/** By leg: the units of each good on board. A lap has a leg after its last stop too. */
function unitsOnLegs(cargo: LapOf["cargo"], stops: readonly LoggedStop[], isLap: boolean): Map<string, number>[] {
  const hold = new Map(Object.entries(cargo ?? {}));
  return stops.slice(0, isLap ? undefined : -1).map(({ sell, buy }) => {
    for (const [good, units] of Object.entries(sell)) hold.set(good, Math.max(0, (hold.get(good) ?? 0) - units));
    for (const [good, units] of Object.entries(buy)) hold.set(good, (hold.get(good) ?? 0) + units);
    return new Map(hold);
  });
}

/** The goods that are carried, most first. The lesser ones share one layer, as there are only so many colours. */
function layersOf(legs: readonly Map<string, number>[]): { name: string; goods: string[] }[] {
  const totals = new Map<string, number>();
  for (const [good, units] of legs.flatMap((leg) => [...leg]))
    if (units > 0) totals.set(good, (totals.get(good) ?? 0) + units);
  const ranked = [...totals].sort(([, a], [, b]) => b - a).map(([good]) => good);
  const others = ranked.length > PALETTE.length ? ranked.splice(PALETTE.length - 1) : [];
  return [
    ...ranked.map((good) => ({ name: good || "contracts", goods: [good] })),
    ...(others.length > 0 ? [{ name: `${others.length} others`, goods: others }] : []),
  ];
}

/** A bar for each leg, stacked by good, under the line of the hold's limit: by weight, and by volume if that is limited. */
export function cargoChart(instance: Instance, stops: readonly LoggedStop[], width: number, lap?: LapOf): Markup {
  const { goods, voyage, units } = instance;
  const legs = unitsOnLegs((lap ?? voyage).cargo, stops, lap !== undefined);
  const consigned = contractsOnLegs(instance, stops);
  for (const [leg, onBoard] of legs.entries()) onBoard.set(CONSIGNED, consigned[leg].length);
  const layers = layersOf(legs);
  const x = across(width, 0, legs.length);
  const gap = Math.min(3, (x(1) - x(0)) / 10);
  const ticks = x.ticks(Math.min(legs.length, width / 36)).filter(Number.isInteger);

  const chart = (measure: "weight" | "volume" | "units", limit?: number): Markup => {
    const sizes = new Map(
      goods.map(({ name, weight = 1, volume = 0 }) => [name, { weight, volume, units: 1 }[measure]]),
    );
    const sizeOn = (leg: number, good: string): number =>
      good === CONSIGNED && measure !== "units"
        ? consigned[leg].reduce((sum, contract) => sum + (contract[measure] ?? 0), 0)
        : (legs[leg].get(good) ?? 0) * (sizes.get(good) ?? 1);
    const stacks = legs.map((_, leg) =>
      layers.map((layer) => layer.goods.reduce((sum, good) => sum + sizeOn(leg, good), 0)),
    );
    const y = upward(0, limit ?? Math.max(...stacks.map((stack) => stack.reduce((a, b) => a + b, 0))));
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
    const line =
      limit !== undefined &&
      measure !== "units" &&
      markup`<path class="limit" d="M${x(0)} ${y(limit)}H${x(legs.length)}"/><text class="tick end" x="${x(legs.length)}" y="${y(limit) - 5}">${measure} limit ${measured(limit, measure, units)}</text>`;
    return frame(`The ${measure} on board on each leg, by good`, width, x, "stop", y, [bars, line], ticks);
  };
  const isWeightless = stops.every(({ load }) => load === 0);
  return markup`${isWeightless ? chart("units") : chart("weight", voyage.capacity)}${
    voyage.maxVolume !== undefined && chart("volume", voyage.maxVolume)
  }${legend(layers.map(({ name }, layer) => [PALETTE[layer], shortened(name)]))}`;
}

/** A lap's cash counts from 0. */
export function cashChart(instance: Instance, stops: readonly LoggedStop[], width: number, lap?: LapOf): Markup {
  const { voyage, units } = instance;
  const opening = lap ? 0 : voyage.capital;
  const startTime = voyage.startTime ?? 0;
  const duration = stops[stops.length - 1].time - startTime;
  const when = (stop: number): number => (duration > 0 ? stops[stop].time : stop);
  const sums = [0, opening, ...stops.map(({ cash }) => cash)];
  const x = across(width, duration > 0 ? startTime : 0, when(stops.length - 1));
  const y = upward(Math.min(...sums), Math.max(...sums));
  const line = markup`<path class="series" d="M${MARGIN.left} ${y(opening)}${stops.map(({ cash }, stop) => markup`H${x(when(stop))}V${y(cash)}`)}"/>`;
  const dots = stops.map(
    ({ port, cash }, stop) =>
      markup`<circle class="point" data-stop="${stop}" cx="${x(when(stop))}" cy="${y(cash)}" r="${stops.length > 30 ? 2.5 : 4}"><title>${port}: ${measured(cash, "money", units)}</title></circle>`,
  );
  const title = duration > 0 ? titled("time", "time", units) : "stop";
  return frame("Cash on leaving each stop", width, x, title, y, [line, dots]);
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
    ["var(--accent)", "best found"],
    [PALETTE[1], "no plan earns more (dashed)"],
  ])}`;
}
