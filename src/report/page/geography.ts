import { type Instance, indexByName, type Waypoint } from "../../model/instance.js";
import type { Position } from "../../model/travel/geometry.js";
import { sailingOf } from "../../model/travel.js";
import type { Coasts } from "./coasts.js";
import { globe, type Projection, plane } from "./projection.js";
import { layoutFromTimes, type Point } from "./time-layout.js";

/** More lanes than this would only grey the map. */
const MOST_DRAWN_LANES = 3000;
/** The ways by sea to this many ports tell how much of the globe a map must hold. */
const SAMPLED_WAYS = 12;

/** The way that a leg takes. */
export interface Course {
  /** More than one if it leaves the map at one edge and comes back at the other. */
  readonly lines: readonly Point[][];
  /** The places passed, as far as they have a position. */
  readonly passed: readonly { readonly name: string; readonly at: Point }[];
}

/** Where things are, before any zoom. */
export interface Geography {
  readonly caption: string;
  /** By port. */
  readonly points: readonly Point[];
  readonly coasts?: Coasts;
  readonly lanes: readonly Point[][];
  course(from: number, to: number): Course;
}

export async function geographyOf(instance: Instance): Promise<Geography> {
  const { ports, waypoints = [], travel } = instance;
  const { caption, projection, positions } = await layoutOf(instance);
  const index = indexByName([...ports, ...waypoints]);
  const positionOf = (name: string): Position | undefined => positions[index.get(name) as number];
  const sailing = sailingOf(instance);

  const courses = new Map<number, Course>();
  const findCourse = (from: number, to: number): Course => {
    const passed = sailing.through(from, to).filter(positionOf);
    const turns = sailing.turns?.(from, to) ?? passed.map(positionOf);
    return {
      lines: projection.lines([positions[from], ...turns, positions[to]] as Position[]),
      passed: passed.map((name) => ({ name, at: projection.point(positionOf(name) as Position) })),
    };
  };
  const lanes = travel.lanes && travel.lanes.length <= MOST_DRAWN_LANES ? travel.lanes : [];
  return {
    caption,
    points: ports.map((_, port) => projection.point(positions[port] as Position)),
    coasts: projection.coasts,
    lanes: lanes.flatMap(({ from, to }) => {
      const [start, end] = [positionOf(from), positionOf(to)];
      return start && end ? projection.lines([start, end]) : [];
    }),
    course(from, to) {
      const leg = from * ports.length + to;
      if (!courses.has(leg)) courses.set(leg, findCourse(from, to));
      return courses.get(leg) as Course;
    },
  };
}

interface Layout {
  readonly caption: string;
  readonly projection: Projection;
  /** Of the ports and then the waypoints. A waypoint of lanes may have none. */
  readonly positions: readonly (Position | undefined)[];
}

async function layoutOf(instance: Instance): Promise<Layout> {
  const { ports, waypoints = [] } = instance;
  const isOnGlobe = ({ lat, lon }: Waypoint): boolean => lat !== undefined && lon !== undefined;
  const isOnPlane = ({ x, y }: Waypoint): boolean => x !== undefined && y !== undefined;
  const isPlaced = [isOnGlobe, isOnPlane].find((test) => ports.every(test));
  if (!isPlaced) {
    const positions = layoutFromTimes(instance).map(([x, y]) => ({ x, y: -y }));
    return { caption: "No coordinates: ports are placed by travel time", projection: plane(positions), positions };
  }
  const positions = [...ports, ...waypoints].map((place) => (isPlaced(place) ? place : undefined));
  if (isPlaced === isOnPlane) {
    const caption = ports.some(({ z }) => z) ? "Seen from above: z is not shown" : "";
    return { caption, projection: plane(ports), positions };
  }
  const places = positions.filter((position) => position !== undefined);
  return { caption: "", projection: await globe(places, sampleOfWays(instance)), positions };
}

function sampleOfWays(instance: Instance): Position[][] {
  const { ports } = instance;
  const { turns } = sailingOf(instance);
  const stride = Math.ceil(ports.length / SAMPLED_WAYS);
  return ports.flatMap((_, port) => (turns && port > 0 && port % stride === 0 ? [turns(0, port)] : []));
}
