import { InputError } from "../input-error.js";
import type { Instance, Port } from "../instance.js";
import { counted, quoted } from "../wording.js";

/** Checks that the form of travel has what it needs. */
export function checkTravel(instance: Instance): void {
  if (instance.travel.time || instance.travel.cost) checkMatrices(instance);
  else checkCoordinates(instance.ports);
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
  for (const rate of ["speed", "costPerDistance", "maxLeg"] as const) {
    if (travel[rate] === undefined) continue;
    throw new InputError(
      `travel.${rate}`,
      "applies to coordinates, but these legs come from a time matrix. Leave it out.",
    );
  }
  checkSize(travel.time, "travel.time", ports.length, "port", ports.length);
  if (travel.cost) checkSize(travel.cost, "travel.cost", ports.length, "port", ports.length);
}

function checkCoordinates(ports: readonly Port[]): void {
  const onGlobe = (port: Port): boolean => port.lat !== undefined || port.lon !== undefined;
  const onPlane = (port: Port): boolean => port.x !== undefined || port.y !== undefined || port.z !== undefined;
  const globe = onGlobe(ports[0]);
  ports.forEach((port, index) => {
    const fail = (problem: string): never => {
      throw new InputError(`ports[${index}] (${quoted(port.name)})`, problem);
    };
    if (!onGlobe(port) && !onPlane(port)) {
      fail("has no coordinates. Give every port x and y, or lat and lon, or give the matrix travel.time.");
    }
    if (globe ? onPlane(port) : onGlobe(port)) fail("mixes x and y with lat and lon. Use one kind for all ports.");
    for (const axis of globe ? (["lat", "lon"] as const) : (["x", "y"] as const)) {
      if (port[axis] === undefined) fail(`has no ${axis}. Give both of its coordinates.`);
    }
  });
}
