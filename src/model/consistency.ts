import { within } from "../math/tolerance.js";
import { InputError } from "./input-error.js";
import {
  ANYWHERE,
  avoidedPlaces,
  endOf,
  type Good,
  type Instance,
  indexByName,
  own,
  portIndexOf,
  portsNamed,
  regionsOf,
  startOf,
} from "./instance.js";
import { checkTravel } from "./travel/checks.js";
import { straightDistance } from "./travel.js";
import { distinctFigures, listed, quoted, unknownName } from "./wording.js";

/** Checks that the parts of a well-formed instance fit together. */
export function checkConsistency(instance: Instance, isLoop: boolean): void {
  if (instance.ports.length === 0) throw new InputError("ports", "is empty. List at least the start port.");
  checkUnique(instance.ports, "ports");
  checkUnique(instance.goods, "goods");
  checkUnique(instance.contracts ?? [], "contracts");
  checkUnique(instance.fleet ?? [], "fleet");
  checkNames(instance);
  checkContracts(instance);
  checkTravel(instance);
  checkNotAvoided(instance, "a via port", instance.voyage.via);
  // Each ship of a fleet is checked with its own settings.
  if (!instance.fleet) checkVoyage(instance, isLoop);
}

/** Checks that one ship can set out as its settings say. */
export function checkVoyage(instance: Instance, isLoop: boolean): void {
  checkCentre(instance);
  checkCargoFits(instance);
  // A loop need not call at the start, which only says where `within` is measured from.
  if (isLoop) return;
  checkNotAvoided(instance, "the start", [startOf(instance)]);
  checkNotAvoided(instance, "the end", [endOf(instance)]);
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

/** Checks that the settings name goods and places of the instance. */
export function checkNames(instance: Instance): void {
  const { via = [], avoid = [], avoidGoods = [], cargo = {} } = instance.voyage;
  const goods = indexByName(instance.goods);
  checkGoods(avoidGoods, goods, () => "voyage.avoidGoods");
  checkGoods(Object.keys(cargo), goods, () => "voyage.cargo");
  const waypoints = indexByName(avoid.length > 0 ? (instance.waypoints ?? []) : []);
  for (const name of via) checkPort(instance, name, "voyage.via");
  const named = (place: string): string[] => (place === ANYWHERE ? [] : [place]);
  const places = {
    start: named(startOf(instance)),
    end: named(endOf(instance)),
    avoid: avoid.filter((name) => !waypoints.has(name)),
  };
  for (const [field, names] of Object.entries(places)) {
    const stranger = names.find((name) => portsNamed(instance, name).length === 0);
    if (stranger === undefined) continue;
    const known = [...portIndexOf(instance).keys(), ...regionsOf(instance).keys()];
    throw new InputError(`voyage.${field}`, unknownName("port", stranger, known));
  }
}

function checkPort(instance: Instance, name: string, place: string): void {
  const known = portIndexOf(instance);
  if (known.has(name)) return;
  const members = portsNamed(instance, name).map((port) => quoted(instance.ports[port].name));
  const group = `${quoted(name)} is a system or region. Name one of its ports: ${listed(members)}.`;
  throw new InputError(place, members.length > 0 ? group : unknownName("port", name, known.keys()));
}

function checkContracts(instance: Instance): void {
  const { contracts = [], fleet } = instance;
  const shipNames = indexByName(fleet ?? []);
  contracts.forEach(({ name, from, to, ships }, index) => {
    const at = (field: string): string => `contracts[${index}].${field} (${quoted(name)})`;
    checkPort(instance, from, at("from"));
    checkPort(instance, to, at("to"));
    if (!ships) return;
    if (!fleet) throw new InputError(at("ships"), "names ships, and there is no fleet. Add one, or leave ships out.");
    const stranger = Object.keys(ships).find((ship) => !shipNames.has(ship));
    if (stranger !== undefined) throw new InputError(at("ships"), unknownName("ship", stranger, shipNames.keys()));
  });
}

function checkCentre(instance: Instance): void {
  if (instance.voyage.within === undefined) return;
  const [start, distance] = [startOf(instance), straightDistance(instance)];
  const fault = (problem: string) =>
    new InputError("voyage.within", `is measured from the start, ${problem}. Name a start port, or leave within out.`);
  if (start === ANYWHERE) throw fault('which is "*"');
  const [first, ...others] = portsNamed(instance, start);
  if (others.some((port) => distance(first, port) > 0)) throw fault(`and the ports of ${quoted(start)} lie apart`);
}

function checkNotAvoided(instance: Instance, role: string, names: readonly string[] = []): void {
  const avoided = avoidedPlaces(instance);
  const isAvoided = (port: number): boolean => avoided.has(instance.ports[port].name);
  const clash = names.find((name) => name !== ANYWHERE && portsNamed(instance, name).every(isAvoided));
  if (clash !== undefined)
    throw new InputError("voyage.avoid", `${quoted(clash)} is ${role} and cannot be avoided. Change one of the two.`);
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
