import { within } from "../kernel/tolerance.js";
import { InputError } from "./input-error.js";
import { ANYWHERE, endOf, type Instance, indexByName, type Port, startOf } from "./instance.js";
import { counted, distinctFigures, quoted, unknownName } from "./wording.js";

/** Checks that the parts of a well-formed instance fit together. */
export function checkConsistency(instance: Instance): void {
  if (instance.ports.length === 0) throw new InputError("ports", "is empty. List at least the start port.");
  checkUnique(instance.ports, "ports");
  checkUnique(instance.goods, "goods");
  checkGoodNames(instance);
  checkPortNames(instance);
  checkCargoFits(instance);
  if (instance.travel.time || instance.travel.cost) checkMatrices(instance);
  else checkCoordinates(instance.ports);
}

function checkUnique(items: readonly { name: string }[], list: string): void {
  const firstAt = new Map<string, number>();
  items.forEach(({ name }, index) => {
    const first = firstAt.get(name);
    if (first !== undefined) {
      const problem = `${quoted(name)} is also the name of ${list}[${first}]. Rename or remove one of them.`;
      throw new InputError(`${list}[${index}].name`, problem);
    }
    firstAt.set(name, index);
  });
}

function checkGoodNames({ goods, ports, voyage }: Instance): void {
  const known = indexByName(goods);
  const checkKeys = (record: object | undefined, place: () => string): void => {
    const stranger = Object.keys(record ?? {}).find((good) => !known.has(good));
    if (stranger !== undefined) throw new InputError(place(), unknownName("good", stranger, known.keys()));
  };
  checkKeys(Object.fromEntries((voyage.avoidGoods ?? []).map((good) => [good, true])), () => "voyage.avoidGoods");
  checkKeys(voyage.cargo, () => "voyage.cargo");
  for (const [index, port] of ports.entries())
    checkKeys(port.market, () => `ports[${index}].market (${quoted(port.name)})`);
}

function checkPortNames(instance: Instance): void {
  const known = indexByName(instance.ports);
  const { via = [], avoid = [] } = instance.voyage;
  const end = endOf(instance);
  const needed = { start: [startOf(instance)], end: end === ANYWHERE ? [] : [end], via };
  for (const [field, names] of Object.entries({ ...needed, avoid })) {
    const stranger = names.find((name) => !known.has(name));
    if (stranger !== undefined) throw new InputError(`voyage.${field}`, unknownName("port", stranger, known.keys()));
  }
  for (const [field, names] of Object.entries(needed)) {
    const clash = names.find((name) => avoid.includes(name));
    if (clash === undefined) continue;
    const role = field === "via" ? "a via port" : `the ${field}`;
    throw new InputError("voyage.avoid", `${quoted(clash)} is ${role} and cannot be avoided. Change one of the two.`);
  }
}

function checkCargoFits({ goods, voyage }: Instance): void {
  const weights = new Map(goods.map((good) => [good.name, good.weight ?? 1]));
  let load = 0;
  for (const [good, units] of Object.entries(voyage.cargo ?? {})) load += units * (weights.get(good) ?? 0);
  if (within(load, voyage.capacity, voyage.capacity)) return;
  const [weighs, holds] = distinctFigures(load, voyage.capacity);
  throw new InputError(
    "voyage.cargo",
    `weighs ${weighs}, and the capacity is ${holds}. Carry less, or raise the capacity.`,
  );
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
