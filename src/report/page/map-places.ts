import { type Instance, startOf } from "../../model/instance.js";
import { type Content, type Markup, markup } from "../markup.js";
import { PALETTE, shipColour } from "../palette.js";
import type { Course } from "./geography.js";
import { type LabelSpace, type Mark, shortened, spreadApart } from "./labels.js";
import type { Point } from "./time-layout.js";

/** With more ports than this in sight, only the stops are named and reached by the tab key. */
export const MOST_NAMED_PORTS = 60;
const MOST_NAMED_PASSED = 30;
const MOST_LABELS = 150;
/** With more ports than this in sight, those without a stop are mere specks until the view is closer. */
const MOST_MARKERS = 600;
const MOST_NUMBERED_PINS = 60;
const MOST_NUMBERS_ON_PIN = 3;

/** What there is to draw, in the screen's coordinates. */
export interface Places {
  readonly instance: Instance;
  /** By stop: its port. */
  readonly stops: readonly number[];
  /** The same for each ship of a fleet, whose pins have no numbers. */
  readonly shipStops: readonly (readonly number[])[];
  /** By port. */
  readonly points: readonly Point[];
  readonly passed: Course["passed"];
  readonly space: LabelSpace;
  readonly isInteractive: boolean;
}

interface NamedMark extends Mark {
  readonly name: string;
}

interface PortMark extends NamedMark {
  readonly port: number;
  /** The stops at this port, and their numbers as its pin shows them. */
  readonly visits: readonly number[];
  readonly numbers: string;
}

/** Pins for the stops, dots for the other ports, rings for the places passed, and their labels. */
export function placeLayer(places: Places): Markup {
  const { instance, stops, shipStops, points, space } = places;
  const pins = pinsOf(places).filter(({ at }) => space.shows(at));
  const called = new Set([stops, ...shipStops].flat());
  const idle = [...points.keys()].filter((port) => space.shows(points[port]) && !called.has(port));
  const isSparse = pins.length + idle.length <= MOST_NAMED_PORTS;
  const isCrowded = idle.length > MOST_MARKERS;
  const dot = (name: string, at: Point, radius: number): NamedMark => ({ name, at, radius, halfWidth: radius });
  const dots = (isCrowded ? [] : idle).map(
    (port): PortMark => ({
      ...dot(instance.ports[port].name, points[port], isSparse ? 3.5 : 2),
      port,
      visits: [],
      numbers: "",
    }),
  );
  const pinned = new Set(pins.map(({ port }) => String(points[port])));
  const rings = [...new Map(places.passed.map(({ name, at }) => [name, dot(name, at, 4.5)])).values()].filter(
    ({ at }) => space.shows(at) && !pinned.has(String(at)),
  );
  const namedRings = rings.length <= MOST_NAMED_PASSED ? rings : [];
  const namedDots = isSparse ? dots.filter(({ name }) => !namedRings.some((ring) => ring.name === name)) : [];

  const ringMarkup = rings.map(
    ({ name, at: [x, y], radius }) =>
      markup`<circle class="passed" cx="${x}" cy="${y}" r="${radius}"><title>${name}, passed</title></circle>`,
  );
  const markers = [...dots, ...pins].map((mark) => marker(mark, places, isSparse));
  return markup`${isCrowded && specks(idle.map((port) => points[port]))}${ringMarkup}${markers}<g aria-hidden="true">${labels(pins, [...namedRings, ...namedDots], space)}</g>`;
}

function pinsOf({ instance, stops, shipStops, points, space }: Places): PortMark[] {
  const ports = [...new Set([stops, ...shipStops].flat())];
  const isNumbered = shipStops.length === 0 && ports.length <= MOST_NUMBERED_PINS;
  const radius = !isNumbered
    ? ports.length > MOST_NUMBERED_PINS
      ? 4
      : 6
    : ports.length > 20 || space.width < 500
      ? 8.5
      : 10;
  const pins = ports.map((port) => {
    const visits = [...stops.keys()].filter((stop) => stops[stop] === port);
    // Coming home closes the line, and needs no number.
    const shown = visits.filter((stop) => stop === 0 || stop < stops.length - 1 || port !== stops[0]);
    const more = shown.length > MOST_NUMBERS_ON_PIN ? "…" : "";
    const numbers = isNumbered ? shown.slice(0, MOST_NUMBERS_ON_PIN).join(", ") + more : "";
    const halfWidth = numbers.length > 2 ? 2.9 * numbers.length + 5 : radius;
    return { name: instance.ports[port].name, at: points[port], radius, halfWidth, port, visits, numbers };
  });
  if (isNumbered) spreadApart(pins);
  return pins;
}

function marker(mark: PortMark, { instance, stops, shipStops, isInteractive }: Places, isSparse: boolean): Markup {
  const { name, port, at, visits, numbers, radius, halfWidth } = mark;
  const { via, avoid } = instance.voyage;
  const callers = [...shipStops.keys()].filter((ship) => shipStops[ship].includes(port));
  const isStop = visits.length + callers.length > 0;
  const firsts = [stops, ...shipStops].flatMap((ports) => ports.slice(0, 1));
  const isStart = firsts.length > 0 ? firsts.includes(port) : name === startOf(instance);
  const colour = callers.length > 0 && (callers.length > 1 ? PALETTE[PALETTE.length - 1] : shipColour(callers[0]));
  const roles = [isStart && "start", via?.includes(name) && "via", avoid?.includes(name) && "avoided"].filter(Boolean);
  const description = [name, visits.length > 0 && `stop ${visits.join(" and ")}`, roles.join(" ")]
    .filter(Boolean)
    .join(", ");
  const controls =
    isInteractive &&
    markup` data-port="${port}" data-key="port ${port}" role="button" aria-label="${description}" tabindex="${isSparse || isStop ? 0 : -1}"`;
  const parts = [
    isInteractive
      ? markup`<circle class="reach" r="${isSparse ? 13 : 6}"/>`
      : (isSparse || isStop) && markup`<title>${description}</title>`,
    halfWidth > radius
      ? markup`<rect class="dot" x="${-halfWidth}" y="${-radius}" width="${2 * halfWidth}" height="${2 * radius}" rx="${radius}"/>`
      : markup`<circle class="dot" r="${radius}"/>`,
    roles.includes("avoided") && markup`<path class="cross" d="M-6-6l12 12m0-12l-12 12"/>`,
    numbers !== "" && markup`<text y="3.7">${numbers}</text>`,
  ];
  return markup`<g class="port ${isStop ? "stop" : "idle"} ${roles.join(" ")}${colour && " ship"}"${colour && markup` color="${colour}"`} transform="translate(${at[0]} ${at[1]})"${visits.length > 0 && markup` data-stop="${visits.join(" ")}"`}${controls}>${parts}</g>`;
}

/** One path for them all, with at most one speck in each square of a few pixels. */
function specks(points: readonly Point[]): Markup {
  const squares = new Map(points.map((point) => [(point[0] >> 2) * 4096 + (point[1] >> 2), point]));
  const path = [...squares.values()].map(([x, y]) => `M${Math.round(x)} ${Math.round(y)}h0`).join("");
  return markup`<path class="specks" d="${path}"/>`;
}

/** The stops are named first. */
function labels(pins: readonly NamedMark[], others: readonly NamedMark[], space: LabelSpace): Content {
  for (const mark of pins) space.addMark(mark, true);
  for (const mark of others) space.addMark(mark, false);
  return [...pins, ...others].slice(0, MOST_LABELS).map((mark, rank) => {
    const isMinor = rank >= pins.length;
    const text = shortened(mark.name, space.width < 500 ? 16 : undefined);
    const label = space.place(mark, text, !isMinor);
    if (!label) return undefined;
    const { at, anchor, leader } = label;
    return markup`${leader && markup`<path class="leader" d="M${leader[0][0]} ${leader[0][1]}L${leader[1][0]} ${leader[1][1]}"/>`}<text class="label${isMinor && " minor"}" x="${at[0]}" y="${at[1] + 4}" text-anchor="${anchor}">${text}</text>`;
  });
}
