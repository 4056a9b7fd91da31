import { InputError } from "../input-error.js";
import type { Instance, Lane, Travel, Waypoint } from "../instance.js";
import { TRAVEL_FORMS } from "../settings.js";
import { counted, quoted, unknownName } from "../wording.js";
import { checkSea } from "./sea/checks.js";

type Form = keyof typeof TRAVEL_FORMS;

export const SOURCES: Record<Form, string> = {
  matrices: "a time matrix",
  lanes: "lanes",
  jumps: "jumps",
  distances: "coordinates",
};

/** Checks that there is one form of travel, and that it has what it needs. */
export function checkTravel(instance: Instance): void {
  const { travel, ports, waypoints = [], voyage } = instance;
  const form = formOf(travel);
  const names = placeNames(instance);
  if (form === "matrices") checkMatrices(instance);
  if (travel.lanes) checkLanes(travel.lanes, names);
  if (form === "jumps" && travel.jumpRange === undefined)
    throw new InputError("travel.jumpRange", "is missing. Give the length of the longest jump.");
  if (form === "jumps" || form === "distances")
    checkCoordinates(
      "ports",
      ports,
      ports[0],
      "Give every port x and y, or lat and lon, or give the matrix travel.time.",
    );
  else if (voyage.within !== undefined)
    checkCoordinates("ports", ports, ports[0], "voyage.within needs x and y, or lat and lon, for every port.");
  checkSea(instance);
  if (form === "jumps") checkCoordinates("waypoints", waypoints, ports[0], "Jumps need them for every waypoint.");
}

export function formOf(travel: Travel): Form {
  const given = Object.entries(TRAVEL_FORMS).flatMap(([form, fields]) => {
    const field = fields.find((field) => travel[field] !== undefined && travel[field] !== false);
    return field ? { form: form as Form, field } : [];
  });
  const [{ form } = { form: "distances" as const }, second] = given;
  if (!second) return form;
  throw new InputError(
    `travel.${second.field}`,
    `applies to ${SOURCES[second.form]}, but these legs come from ${SOURCES[form]}. Leave it out.`,
  );
}

function placeNames({ ports, waypoints = [] }: Instance): Set<string> {
  const names = new Set(ports.map(({ name }) => name));
  waypoints.forEach(({ name }, index) => {
    if (names.has(name)) {
      const other = ports.some((port) => port.name === name) ? "a port" : "an earlier waypoint";
      const problem = `${quoted(name)} is also the name of ${other}. Rename or remove one of them.`;
      throw new InputError(`waypoints[${index}].name`, problem);
    }
    names.add(name);
  });
  return names;
}

function checkLanes(lanes: readonly Lane[], names: Set<string>): void {
  const index = lanes.findIndex(({ from, to }) => !names.has(from) || !names.has(to));
  if (index < 0) return;
  const end = names.has(lanes[index].from) ? "to" : "from";
  throw new InputError(`travel.lanes[${index}].${end}`, unknownName("place", lanes[index][end], names));
}

/** Checks that a matrix has a row for each of `rows` things, and in each row an entry for each port. */
export function checkSize(matrix: readonly unknown[][], place: string, rows: number, per: string, ports: number): void {
  if (matrix.length !== rows) {
    throw new InputError(place, `has ${counted(matrix.length, "row")}. Give ${rows}, one for each ${per}.`);
  }
  const ragged = matrix.findIndex((row) => row.length !== ports);
  if (ragged < 0) return;
  const entries = counted(matrix[ragged].length, "entry", "entries");
  throw new InputError(`${place}[${ragged}]`, `has ${entries}. Give ${ports}, one for each port.`);
}

function checkMatrices({ travel, ports }: Instance): void {
  if (!travel.time) throw new InputError("travel.time", "is missing. A cost matrix needs a time matrix beside it.");
  checkSize(travel.time, "travel.time", ports.length, "port", ports.length);
  if (travel.cost) checkSize(travel.cost, "travel.cost", ports.length, "port", ports.length);
}

/** Checks that each place has coordinates of the same kind as the first port. */
function checkCoordinates(list: string, places: readonly Waypoint[], firstPort: Waypoint, advice: string): void {
  const onGlobe = ({ lat, lon }: Waypoint): boolean => lat !== undefined || lon !== undefined;
  const onPlane = ({ x, y, z }: Waypoint): boolean => x !== undefined || y !== undefined || z !== undefined;
  const globe = onGlobe(firstPort);
  const axes = globe ? (["lat", "lon"] as const) : (["x", "y"] as const);
  places.forEach((place, index) => {
    const fail = (problem: string): never => {
      throw new InputError(`${list}[${index}] (${quoted(place.name)})`, problem);
    };
    if (!onGlobe(place) && !onPlane(place)) fail(`has no coordinates. ${advice}`);
    if (globe ? onPlane(place) : onGlobe(place)) fail("mixes x and y with lat and lon. Use one kind for all places.");
    for (const axis of axes) if (place[axis] === undefined) fail(`has no ${axis}. Give both of its coordinates.`);
  });
}
