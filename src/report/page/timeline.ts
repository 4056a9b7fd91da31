import type { ShipVoyage } from "../fleet.js";
import { momentText, tellsTimeOfDay } from "../hours.js";
import { legTo, momentTitle } from "../itinerary.js";
import { type Markup, markup } from "../markup.js";
import { shipColour } from "../palette.js";
import { across, compact, MARGIN } from "./axes.js";
import { shortened } from "./labels.js";

const ROW = 26;
const BLOCK = 14;
const NAME_WIDTH = 44;
const AXIS_HEIGHT = 38;
const LEAST_BLOCK = 3;

type Timed = Pick<ShipVoyage, "name" | "instance" | "stops">;

/** At most about `count` moments, at steps that divide a day or are whole days. */
function roundHours(first: number, last: number, count: number): number[] {
  const least = (last - first) / count;
  const step = [1, 2, 3, 6, 12].find((hours) => hours >= least) ?? 24 * Math.ceil(least / 24);
  const [from, to] = [Math.ceil(first / step), Math.floor(last / step)];
  return Array.from({ length: to - from + 1 }, (_, index) => (from + index) * step);
}

/** A row for each ship: a line while it sails, a hollow block while it waits for a port, and a full one at each stop. */
export function timeline(ships: readonly Timed[], width: number): Markup {
  const startOf = ({ instance }: Timed): number => instance.voyage.startTime ?? 0;
  const first = Math.min(...ships.map(startOf));
  const last = Math.max(...ships.map(({ stops }) => stops[stops.length - 1].time));
  const x = across(width, first, last > first ? last : first + 1);
  x.range([MARGIN.left + NAME_WIDTH, width - MARGIN.right]);
  const base = ROW * ships.length;

  const rows = ships.map((ship, row) => {
    const { name, instance, stops } = ship;
    const middle = ROW * (row + 0.5);
    const block = (kind: string, from: number, to: number, title: string): Markup => {
      const length = Math.max(LEAST_BLOCK, x(to) - x(from));
      return markup`<rect class="${kind}" x="${(x(from) + x(to) - length) / 2}" y="${middle - BLOCK / 2}" width="${length}" height="${BLOCK}"><title>${title}</title></rect>`;
    };
    const blocks = stops.map(({ port, time, window }, stop) => {
      const arrival = stop === 0 ? startOf(ship) : stops[stop - 1].time + legTo(instance, stops, stop).time;
      const begin = Math.max(arrival, window?.from ?? arrival);
      const span = (from: number, to: number): string => `${momentText(instance, from)} to ${momentText(instance, to)}`;
      return [
        begin > arrival && block("wait", arrival, begin, `${name} waits for ${port}, ${span(arrival, begin)}`),
        block("call", begin, time, `${name} at ${port}, ${span(begin, time)}`),
      ];
    });
    return markup`<text class="tick end" x="${x(first) - 8}" y="${middle + 4}">${shortened(name, 13)}</text><g class="ship" color="${shipColour(row)}" data-ship="${row}"><path class="series" d="M${x(startOf(ship))} ${middle}H${x(stops[stops.length - 1].time)}"/>${blocks}</g>`;
  });
  const { instance } = ships[0];
  const ticks = (tellsTimeOfDay(instance) ? roundHours(first, last, width / 130) : x.ticks(width / 90)).map(
    (tick) =>
      markup`<path class="grid" d="M${x(tick)} 0V${base}"/><text class="tick" x="${x(tick)}" y="${base + 16}">${tellsTimeOfDay(instance) ? momentText(instance, tick) : compact.format(tick)}</text>`,
  );
  return markup`<svg class="chart" viewBox="0 0 ${width} ${base + AXIS_HEIGHT}" role="img" aria-label="When each ship sails, waits and stops">${ticks}${rows}<text class="tick" x="${(x(first) + width) / 2}" y="${base + AXIS_HEIGHT - 4}">${momentTitle(instance, "time")}</text></svg><p class="quiet">A line is a leg, a full block a stop, and a hollow block a wait for the port to open.</p>`;
}
