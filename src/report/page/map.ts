import { type Instance, indexByName, startOf } from "../../model/instance.js";
import { type Markup, markup } from "../markup.js";
import { boundsOf, type Geography } from "./geography.js";
import { LabelSpace, shortened, spreadApart } from "./labels.js";
import type { Point } from "./time-layout.js";

/** With more ports than this in sight, only the stops are named and reached by the tab key. */
const MOST_NAMED_PORTS = 60;

/** A geography's point is drawn at `point * scale + shift`, in a frame of this size. */
export interface View {
  readonly width: number;
  readonly height: number;
  readonly scale: number;
  readonly shift: Point;
}

export interface MapContent {
  readonly instance: Instance;
  readonly geography: Geography;
  readonly route: readonly string[];
  /** A second route, drawn dashed. */
  readonly otherRoute?: readonly string[];
}

/** The view of all ports, or of the route alone where that would else be too small to read. */
export function fittedView({ instance, geography, route }: MapContent, width: number, height: number): View {
  const index = indexByName(instance.ports);
  const stops = route.map((name) => index.get(name) as number);
  const courses = stops.slice(1).flatMap((to, leg) => geography.course(stops[leg], to).flat());
  const viewOf = (points: readonly Point[]): View => {
    const [left, top, right, bottom] = boundsOf(points);
    const margin = Math.min(64, width / 11);
    const scale = Math.min((width - 2 * margin) / (right - left || 500), (height - 72) / (bottom - top || 500));
    const shift: Point = [(width - scale * (left + right)) / 2, (height - scale * (top + bottom)) / 2];
    return { width, height, scale, shift };
  };
  const whole = viewOf([...courses, ...geography.points]);
  const close = new Set(route).size < 3 ? whole : viewOf(courses);
  return close.scale > 1.5 * whole.scale ? close : whole;
}

export function viewTransform({ scale, shift }: View): string {
  return `translate(${shift[0].toFixed(2)} ${shift[1].toFixed(2)}) scale(${scale.toPrecision(6)})`;
}

export function coastLayer({ coasts }: Geography): Markup {
  return markup`${coasts && markup`<path class="land" d="${coasts.land}"/><path class="borders" d="${coasts.borders}"/>`}`;
}

/** Legs, ports and labels. They keep their size at any zoom, so they are drawn anew for each view. */
export function voyageLayer(
  { instance, geography, route, otherRoute = [] }: MapContent,
  view: View,
  isInteractive = false,
): Markup {
  const { ports, voyage } = instance;
  const index = indexByName(ports);
  const toScreen = ([x, y]: Point): Point => [x * view.scale + view.shift[0], y * view.scale + view.shift[1]];
  const coursesOf = (names: readonly string[]): Point[][][] =>
    names
      .slice(1)
      .map((to, leg) =>
        to === names[leg]
          ? []
          : geography
              .course(index.get(names[leg]) as number, index.get(to) as number)
              .map((line) => line.map(toScreen)),
      );
  const courses = coursesOf(route);
  const radius = route.length > 60 ? 4 : route.length > 20 || view.width < 500 ? 8.5 : 10;

  const inSight = ports
    .map(({ name }, port) => ({ name, port, at: toScreen(geography.points[port]), stop: route.indexOf(name) }))
    .filter(({ at: [x, y] }) => x > -12 && y > -12 && x < view.width + 12 && y < view.height + 12)
    .sort((a, b) => Number(a.stop >= 0) - Number(b.stop >= 0) || a.stop - b.stop);
  const pins = inSight.filter(({ stop }) => stop >= 0);
  if (radius > 4) spreadApart(pins, 2 * radius - 2);
  const isSparse = inSight.length <= MOST_NAMED_PORTS;
  const space = new LabelSpace(view.width, view.height);
  const prominent = inSight
    .filter(({ stop }) => isSparse || stop >= 0)
    .sort((a, b) => Number(b.stop >= 0) - Number(a.stop >= 0));
  for (const { at, stop } of prominent) if (stop >= 0) space.reserve(at, radius);
  const linePoints = route.length > 60 ? [] : courses.flat().flatMap((line) => [...sampled(line, view)]);
  let hasReservedDots = false;
  const labels = prominent.slice(0, 150).map(({ name, at, stop }) => {
    // Stops are named first, and may cover a mere dot.
    if (stop < 0 && !hasReservedDots) for (const dot of prominent) space.reserve(dot.at, 3);
    hasReservedDots = stop < 0;
    const text = shortened(name, view.width < 500 ? 16 : undefined);
    const place = space.place(at, stop >= 0 ? radius : 3, text, linePoints);
    return (
      place && markup`<text class="label${stop < 0 && " minor"}" x="${place[0]}" y="${place[1] + 4}">${text}</text>`
    );
  });

  const markers = inSight.map(({ name, port, at: [x, y], stop }) => {
    const roles = [
      name === startOf(instance) && "start",
      voyage.via?.includes(name) && "via",
      voyage.avoid?.includes(name) && "avoided",
    ]
      .filter(Boolean)
      .join(" ");
    const stops = route.flatMap((other, at) => (other === name ? at : [])).join(" ");
    const description = [name, stop >= 0 && `stop ${stop}`, roles].filter(Boolean).join(", ");
    const controls =
      isInteractive &&
      markup` data-port="${port}" data-key="port ${port}" role="button" aria-label="${description}" tabindex="${isSparse || stop >= 0 ? 0 : -1}"`;
    return markup`<g class="port ${stop >= 0 ? "stop" : "idle"} ${roles}" transform="translate(${x} ${y})"${stop >= 0 && markup` data-stop="${stops}"`}${controls}>${
      isInteractive
        ? markup`<circle class="reach" r="${isSparse ? 13 : 6}"/>`
        : isSparse && markup`<title>${description}</title>`
    }<circle class="dot" r="${stop >= 0 ? radius : isSparse ? 3.5 : 2}"/>${roles.includes("avoided") && markup`<path class="cross" d="M-6-6l12 12m0-12l-12 12"/>`}${
      stop >= 0 && radius > 4 && markup`<text y="3.7">${stop}</text>`
    }</g>`;
  });
  return markup`${coursesOf(otherRoute).map((course) => legMarkup(course, "leg other", radius))}${courses.map(
    (course, leg) => legMarkup(course, "leg", radius, leg + 1),
  )}${markers}<g aria-hidden="true">${labels}</g>`;
}

/** A line with an arrowhead halfway, if it is long enough for one. */
function legMarkup(
  course: readonly Point[][],
  className: string,
  radius: number,
  arrival?: number,
): Markup | undefined {
  const longest = course.toSorted((a, b) => b.length - a.length)[0];
  if (!longest || longest.length < 2) return undefined;
  const middle = Math.max(1, longest.length >> 1);
  const [[x0, y0], [x1, y1], [firstX, firstY], [lastX, lastY]] = [
    longest[middle - 1],
    longest[middle],
    longest[0],
    longest[longest.length - 1],
  ];
  const path = course.map((line) => line.map(([x, y], step) => markup`${step === 0 ? "M" : "L"}${x} ${y}`));
  const arrow = markup`<path class="arrow" d="M-4-4.5L5 0-4 4.5z" transform="translate(${x0 + 0.55 * (x1 - x0)} ${y0 + 0.55 * (y1 - y0)}) rotate(${(Math.atan2(y1 - y0, x1 - x0) * 180) / Math.PI})"/>`;
  const hasRoom = Math.hypot(lastX - firstX, lastY - firstY) > 2 * radius + 12;
  return markup`<g class="${className}"${arrival !== undefined && markup` data-stop="${arrival}"`}><path class="line" d="${path}"/>${hasRoom && arrow}</g>`;
}

/** Points along a line, close enough that no label fits between two. */
function* sampled(line: readonly Point[], { width, height }: View): Generator<Point> {
  for (let step = 1; step < line.length; step++) {
    const [[x0, y0], [x1, y1]] = [line[step - 1], line[step]];
    const count = Math.ceil(Math.min(Math.hypot(x1 - x0, y1 - y0), width + height) / 8);
    for (let part = 0; part < count; part++) yield [x0 + ((x1 - x0) * part) / count, y0 + ((y1 - y0) * part) / count];
  }
}

/** A map that does not move, for a report. */
export function stillMap(content: MapContent, width: number, height: number): Markup {
  const view = fittedView(content, width, height);
  const { geography } = content;
  return markup`<svg class="map${geography.coasts && " sea"}" viewBox="0 0 ${width} ${height}" role="img" aria-label="Map of the voyage"><g transform="${viewTransform(view)}">${coastLayer(geography)}</g>${voyageLayer(content, view)}</svg>${
    geography.caption !== "" && markup`<p class="quiet">${geography.caption}.</p>`
  }`;
}
