import { type Instance, portIndexOf } from "../../model/instance.js";
import { type Markup, markup } from "../markup.js";
import { shipColour } from "../palette.js";
import type { Geography } from "./geography.js";
import { LabelSpace } from "./labels.js";
import { drawnLegs, legMarkup, pathOf } from "./map-legs.js";
import { MOST_NAMED_PORTS, placeLayer } from "./map-places.js";
import { boundsOf } from "./projection.js";
import type { Point } from "./time-layout.js";

/** Ships that sail the same leg are drawn side by side, on so many tracks. */
const MOST_TRACKS = 4;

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
  /** The stops' ports. A loop has its first again at the end. */
  readonly route: readonly string[];
  /** A second route, drawn dashed. */
  readonly otherRoute?: readonly string[];
  /** A fleet's routes, each drawn in its ship's colour. `route` is then empty. */
  readonly shipRoutes?: readonly (readonly string[])[];
}

/** The view of all ports, or of the routes alone where they would else be too small to read. */
export function fittedView(content: MapContent, width: number, height: number): View {
  const { instance, geography, route, otherRoute = [], shipRoutes = [] } = content;
  const sailed = [route, otherRoute, ...shipRoutes].flatMap((names) => {
    const stops = portsOf(instance, names);
    return stops.slice(1).flatMap((to, leg) => geography.course(stops[leg], to).lines.flat());
  });
  const viewOf = (points: readonly Point[]): View => {
    const [left, top, right, bottom] = boundsOf(points);
    const margin = Math.min(64, width / 11);
    const span = right - left || bottom - top ? Number.MIN_VALUE : 500;
    const scale = Math.min((width - 2 * margin) / (right - left || span), (height - 72) / (bottom - top || span));
    const shift: Point = [(width - scale * (left + right)) / 2, (height - scale * (top + bottom)) / 2];
    return { width, height, scale, shift };
  };
  const whole = viewOf([...sailed, ...geography.points]);
  const leastPorts = instance.ports.length > MOST_NAMED_PORTS ? 2 : 3;
  const close =
    new Set([route, ...shipRoutes].flat()).size < leastPorts || sailed.length === 0 ? whole : viewOf(sailed);
  return close.scale > 1.5 * whole.scale ? close : whole;
}

function portsOf(instance: Instance, names: readonly string[]): number[] {
  return names.map((name) => portIndexOf(instance).get(name) as number);
}

export function viewTransform({ scale, shift }: View): string {
  return `translate(${shift[0].toFixed(2)} ${shift[1].toFixed(2)}) scale(${scale.toPrecision(6)})`;
}

/** Land, borders and lanes, which a view only shifts and scales. */
export function coastLayer({ coasts, lanes }: Geography): Markup {
  return markup`${coasts && markup`<path class="land" d="${coasts.land}"/><path class="borders" d="${coasts.borders}"/>`}${
    lanes.length > 0 && markup`<path class="lanes" d="${pathOf(lanes)}"/>`
  }`;
}

/** Legs, places and labels. They keep their size at any zoom, so they are drawn anew for each view. */
export function voyageLayer(content: MapContent, view: View, isInteractive = false): Markup {
  const { instance, geography, route, otherRoute = [], shipRoutes = [] } = content;
  const toScreen = ([x, y]: Point): Point => [x * view.scale + view.shift[0], y * view.scale + view.shift[1]];
  const stops = portsOf(instance, route);
  const legs = drawnLegs(geography, stops, toScreen);
  const otherLegs = drawnLegs(geography, portsOf(instance, otherRoute), toScreen, 2);
  const shipStops = shipRoutes.map((names) => portsOf(instance, names));
  const shipLegs = shipStops.map((ports, ship) => drawnLegs(geography, ports, toScreen, 1 + (ship % MOST_TRACKS)));
  const allLegs = [...legs, ...shipLegs.flat()];
  const space = new LabelSpace(view.width, view.height);
  for (const { lines, arrow, arrivals } of allLegs) {
    for (const line of lines) space.addLine(line);
    if (arrow && arrivals.length > 1) space.reserve(arrow.count, 10, 6);
  }
  const places = placeLayer({
    instance,
    stops,
    shipStops,
    points: geography.points.map(toScreen),
    passed: allLegs.flatMap(({ passed }) => passed),
    space,
    isInteractive,
  });
  const ships = shipLegs.map(
    (own, ship) =>
      markup`<g class="ship" color="${shipColour(ship)}" data-ship="${ship}">${own.map((leg) => legMarkup(leg, false))}</g>`,
  );
  return markup`${ships}${otherLegs.map((leg) => legMarkup(leg, true))}${legs.map((leg) => legMarkup(leg, false))}${places}`;
}

/** A map that does not move, for a report. */
export function stillMap(content: MapContent, width: number, height: number): Markup {
  const view = fittedView(content, width, height);
  const { geography } = content;
  return markup`<svg class="map${geography.coasts && " sea"}" viewBox="0 0 ${width} ${height}" role="img" aria-label="Map of the voyage"><g transform="${viewTransform(view)}">${coastLayer(geography)}</g>${voyageLayer(content, view)}</svg>${
    geography.caption !== "" && markup`<p class="quiet">${geography.caption}.</p>`
  }`;
}
