import { within } from "../math/tolerance.js";
import { InputError } from "./input-error.js";
import { ANYWHERE, endOf, type Instance, indexByName, startOf } from "./instance.js";
import { checkTravel } from "./travel/checks.js";
import { distinctFigures, quoted, unknownName } from "./wording.js";

/** Checks that the parts of a well-formed instance fit together. */
export function checkConsistency(instance: Instance): void {
  if (instance.ports.length === 0) throw new InputError("ports", "is empty. List at least the start port.");
  checkUnique(instance.ports, "ports");
  checkUnique(instance.goods, "goods");
  checkGoodNames(instance);
  checkPortNames(instance);
  checkCargoFits(instance);
  checkTravel(instance);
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
  const waypoints = indexByName(instance.waypoints ?? []);
  const fixed = (port: string): string[] => (port === ANYWHERE ? [] : [port]);
  const needed = { start: fixed(startOf(instance)), end: fixed(endOf(instance)), via };
  for (const [field, names] of Object.entries({ ...needed, avoid })) {
    const stranger = names.find((name) => !known.has(name) && !(field === "avoid" && waypoints.has(name)));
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
