import { within } from "../math/tolerance.js";
import { InputError } from "./input-error.js";
import { ANYWHERE, type Good, type Instance, indexByName, own, portIndexOf, startOf } from "./instance.js";
import { checkTravel } from "./travel/checks.js";
import { distinctFigures, quoted, unknownName } from "./wording.js";

/** Checks that the parts of a well-formed instance fit together. */
export function checkConsistency(instance: Instance, isLoop: boolean): void {
  if (instance.ports.length === 0) throw new InputError("ports", "is empty. List at least the start port.");
  checkUnique(instance.ports, "ports");
  checkUnique(instance.goods, "goods");
  const { avoidGoods = [], cargo = {} } = instance.voyage;
  const goods = indexByName(instance.goods);
  checkGoods(avoidGoods, goods, () => "voyage.avoidGoods");
  checkGoods(Object.keys(cargo), goods, () => "voyage.cargo");
  checkPortNames(instance, isLoop);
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

function checkGoods(names: readonly string[], known: ReadonlyMap<string, number>, place: () => string): void {
  const stranger = names.find((good) => !known.has(good));
  if (stranger !== undefined) throw new InputError(place(), unknownName("good", stranger, known.keys()));
}

/** Checks that the markets quote only goods of the instance. */
export function checkMarketGoods({ goods, ports }: Instance): void {
  const known = indexByName(goods);
  ports.forEach(({ name, market = {} }, index) => {
    checkGoods(Object.keys(market), known, () => `ports[${index}].market (${quoted(name)})`);
  });
}

function checkPortNames(instance: Instance, isLoop: boolean): void {
  const known = portIndexOf(instance);
  const { via = [], avoid = [] } = instance.voyage;
  const waypoints = indexByName(instance.waypoints ?? []);
  const fixed = (port: string): string[] => (port === ANYWHERE ? [] : [port]);
  const needed = { start: fixed(startOf(instance)), end: fixed(instance.voyage.end ?? ANYWHERE), via };
  for (const [field, names] of Object.entries({ ...needed, avoid })) {
    const stranger = names.find((name) => !known.has(name) && !(field === "avoid" && waypoints.has(name)));
    if (stranger !== undefined) throw new InputError(`voyage.${field}`, unknownName("port", stranger, known.keys()));
  }
  if (instance.voyage.within !== undefined && startOf(instance) === ANYWHERE) {
    throw new InputError(
      "voyage.within",
      'is measured from the start, which is "*". Name a start port, or leave within out.',
    );
  }
  // A loop need not call at the start, which only says where `within` is measured from.
  for (const [field, names] of Object.entries(isLoop ? { via } : needed)) {
    const clash = names.find((name) => avoid.includes(name));
    if (clash === undefined) continue;
    const role = field === "via" ? "a via port" : `the ${field}`;
    throw new InputError("voyage.avoid", `${quoted(clash)} is ${role} and cannot be avoided. Change one of the two.`);
  }
}

function checkCargoFits({ goods, voyage }: Instance): void {
  const { cargo, capacity, maxVolume = Infinity } = voyage;
  for (const [limit, name, verb, sizeOf] of [
    [capacity, "the capacity", "weighs", (good: Good) => good.weight ?? 1],
    [maxVolume, "maxVolume", "has a volume of", (good: Good) => good.volume ?? 0],
  ] as const) {
    const total = goods.reduce((sum, good) => sum + (own(cargo, good.name) ?? 0) * sizeOf(good), 0);
    if (within(total, limit, limit)) continue;
    const [takes, holds] = distinctFigures(total, limit);
    throw new InputError("voyage.cargo", `${verb} ${takes}, and ${name} is ${holds}. Carry less, or raise ${name}.`);
  }
}
