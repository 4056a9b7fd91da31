/** A Dutch Trader problem, in the shape of JSON version 1. */
export interface Instance {
  version: 1;
  name?: string;
  /** Free text for the reader, such as where the prices come from. */
  description?: string;
  units?: Units;
  voyage: Voyage;
  travel: Travel;
  goods: Good[];
  ports: Port[];
  /** Places that lanes and jumps may pass, and where no stop is made. */
  waypoints?: Waypoint[];
  /** Other people's cargo, to be carried for a reward. */
  contracts?: Contract[];
  /** Ships of one owner, for `solveFleet`. */
  fleet?: FleetShip[];
}

/** An instance for a loop, which cash does not limit. Every `Instance` is one. */
export interface LoopInstance extends Omit<Instance, "voyage"> {
  voyage: Omit<Voyage, "capital"> & { capital?: number };
}

/** Labels for figures, such as `{ money: "cr", weight: "t" }`. They convert nothing. */
export interface Units {
  money?: string;
  weight?: string;
  volume?: string;
  time?: string;
  distance?: string;
}

/** The trader's means and limits. */
export interface Voyage {
  /** Cash at the start. */
  capital: number;
  /** The most weight that the hold takes. */
  capacity: number;
  /** The most volume that the hold takes. Default: no limit. */
  maxVolume?: number;
  /** Default: the first port. `"*"` is any port, and a system or region any of its ports. */
  start?: string;
  /** As `start`. Default: the port that the voyage left. */
  end?: string;
  /** What the clock reads at the start. Default: 0. */
  startTime?: number;
  /** Limit on the time from the start to the end, waiting included. Default: none. */
  maxTime?: number;
  /** Limit on ports of call; the first and last stop do not count. Default: none. */
  maxStops?: number;
  /** The most stops at one port; `"*"` is any number. Default: 1. */
  maxVisits?: number | "*";
  /** Each stop finds a port's supply and demand whole. Default: all stops at a port share them. */
  restock?: boolean;
  /** A quicker lap of a loop waits for the markets, and counts as this long. Default: 0. */
  minLapTime?: number;
  /** The least final capital. Default: 0. */
  minCapital?: number;
  /** The least cash on arrival at any stop. Default: 0. */
  reserve?: number;
  /** A profit to report as met, missed or unreachable. It does not change the search. */
  profitTarget?: number;
  /** Units on board at the start, by good. */
  cargo?: Record<string, number>;
  /** Ports that must be among the stops. */
  via?: string[];
  /** Ports, waypoints, systems and regions that are neither stopped at nor passed. */
  avoid?: string[];
  /** Requires every port that is not avoided. Default: false. */
  visitAll?: boolean;
  /** The longest straight-line distance of any stop from the start. Default: none. */
  within?: number;
  /** Goods that must not be bought. Starting cargo of them may still be sold. */
  avoidGoods?: string[];
  /** The most units of a good in one purchase. Default: no limit. */
  maxUnits?: number;
  /** The share of a sale's price that is withheld. Default: 0. */
  salesTax?: number;
  /** The share of a purchase's price that is added. Default: 0. */
  purchaseTax?: number;
  /** The share by which each lot traded moves a single price against the trader. Default: 0. */
  impact?: number;
  /** The units traded at one price under an `impact`. Default: 1. */
  lot?: number;
}

/** The fields of one form: matrices, rates over straight lines or by sea, lanes, or jumps. */
export interface Travel {
  /** Row = from, column = to, in port order; `null` is no leg. */
  time?: (number | null)[][];
  /** As `time`. Default: every leg is free. */
  cost?: (number | null)[][];
  /** Distance per unit of time. Default: 1. */
  speed?: number;
  /** Default: 0. */
  costPerDistance?: number;
  /** The longest distance of one leg. Default: none. */
  maxLeg?: number;
  /** Distances are the shortest ways over water, in km. Default: false. */
  bySea?: boolean;
  /** Canals and straits that `bySea` must not use, such as `suez`. */
  closedPassages?: string[];
  /** A leg is the quickest chain of these. */
  lanes?: Lane[];
  /** A leg is the fewest jumps, each at most this long. */
  jumpRange?: number;
  /** Default: 1. */
  jumpTime?: number;
  /** Default: 0. */
  costPerJump?: number;
  /** The most jumps of one leg. Default: no limit. */
  maxJumps?: number;
}

/** A link between two ports or waypoints. */
export interface Lane {
  from: string;
  to: string;
  time: number;
  /** Default: 0. */
  cost?: number;
  /** Default: false. */
  oneWay?: boolean;
}

export interface Good {
  name: string;
  /** Weight of one unit. Default: 1. */
  weight?: number;
  /** Volume of one unit. Default: 0. */
  volume?: number;
}

export interface Waypoint {
  name: string;
  x?: number;
  y?: number;
  z?: number;
  lat?: number;
  lon?: number;
}

export interface Port extends Waypoint {
  /** A name for a group of ports, which `start`, `end` and `avoid` may use. A port's own name wins. */
  system?: string;
  /** As `system`, for a wider group. */
  region?: string;
  /** Paid on arrival. Default: 0. */
  fee?: number;
  /** Time spent here as a port of call. Default: 0. */
  stay?: number;
  /** A stop begins only within one of these, and the ship waits for it. Default: always open. */
  windows?: Window[];
  /** Default: the voyage's. */
  salesTax?: number;
  /** Default: the voyage's. */
  purchaseTax?: number;
  /** @internal Set for the rest of a voyage, where visits have been made: from 1 to the voyage's. */
  maxVisits?: number;
  /** Quotes by good. */
  market?: Record<string, Quote>;
}

/** A spell in which a port is open, both ends included. */
export interface Window {
  /** Default: 0. */
  from?: number;
  /** Default: no end. */
  to?: number;
  /** The period at which it repeats, before and after. It needs a `to`. */
  every?: number;
}

/** Someone else's cargo, carried whole from one port to another. */
export interface Contract {
  name: string;
  from: string;
  to: string;
  /** Paid on unloading, without tax. */
  reward: number;
  /** Default: 0. */
  weight?: number;
  /** Default: 0. */
  volume?: number;
  /** Paid on loading, and returned on unloading. Default: 0. */
  collateral?: number;
  /** Default: false. */
  required?: boolean;
  /** Loading waits until then. */
  loadFrom?: number;
  /** Loading must have begun by then. */
  loadBy?: number;
  /** Default: 0. */
  loadTime?: number;
  /** Unloading waits until then. */
  unloadFrom?: number;
  /** Unloading must have begun by then. */
  unloadBy?: number;
  /** Default: 0. */
  unloadTime?: number;
  /** The only ships of the fleet that may carry it, each with any terms of its own. Default: all. */
  ships?: Record<string, ShipTerms>;
}

export type ShipTerms = Partial<Pick<Contract, "reward" | "loadTime" | "unloadTime">>;

/** What a ship of a fleet may have of its own, beside its name and its travel. */
export const SHIP_SETTINGS = [
  "capital",
  "capacity",
  "maxVolume",
  "start",
  "end",
  "startTime",
  "maxTime",
  "maxStops",
  "reserve",
  "minCapital",
  "cargo",
  "avoid",
  "avoidGoods",
] as const satisfies (keyof Voyage)[];

/** A ship of a fleet. Its settings replace the voyage's. */
export interface FleetShip extends Partial<Pick<Voyage, (typeof SHIP_SETTINGS)[number]>> {
  name: string;
  /** Replaces fields of the instance's travel, within the same form. */
  travel?: Travel;
}

export interface Quote {
  /** What the trader pays. Absent: not for sale. */
  ask?: number;
  /** What the port pays. Absent: not bought. */
  bid?: number;
  /** The most units for sale. Default: unlimited. */
  supply?: number;
  /** The most units bought. Default: unlimited. */
  demand?: number;
  /** Orders to buy from, in place of `ask` and `supply`. */
  asks?: Order[];
  /** Orders to sell to, in place of `bid` and `demand`. */
  bids?: Order[];
  /** Default: the voyage's. It moves `ask` and `bid`, and no order. */
  impact?: number;
  /** Default: the voyage's. */
  lot?: number;
}

export interface Order {
  price: number;
  /** Default: unlimited. */
  units?: number;
}

export const ANYWHERE = "*";
export const ANY_NUMBER = "*";

/** The most stops at one port. */
export function visitLimit({ maxVisits = 1 }: Voyage, port?: Port): number {
  return port?.maxVisits ?? (maxVisits === ANY_NUMBER ? Infinity : maxVisits);
}

/** The name of a port, system or region, or `ANYWHERE`. */
export function startOf(instance: Instance): string {
  return instance.voyage.start ?? instance.ports[0].name;
}

/** As `startOf`. If the start is no one port, only `voyage.end` tells a round trip from an open end. */
export function endOf(instance: Instance): string {
  return instance.voyage.end ?? startOf(instance);
}

/** The ports that `via` or `visitAll` demand. */
export function requiredPorts(instance: Instance): Set<string> {
  const { voyage, ports } = instance;
  if (!voyage.visitAll) return new Set(voyage.via);
  const avoided = avoidedPlaces(instance);
  return new Set(ports.map((port) => port.name).filter((name) => !avoided.has(name)));
}

/** By good: the most that the voyage lets one purchase take, whatever the supply. */
export function purchaseLimit({ avoidGoods = [], maxUnits = Infinity }: Voyage, good: string): number {
  return avoidGoods.includes(good) ? 0 : maxUnits;
}

export function indexByName(items: readonly { name: string }[]): Map<string, number> {
  return new Map(items.map((item, index) => [item.name, index]));
}

/** Works something out once for each list of an instance, since a large one is replayed on many times. */
export function oncePerList<List extends readonly unknown[], T>(derive: (list: List) => T): (list: List) => T {
  const known = new WeakMap<List, T>();
  return (list) => {
    if (!known.has(list)) known.set(list, derive(list));
    return known.get(list) as T;
  };
}

const NONE: readonly never[] = [];
const indexOnce = oncePerList(indexByName);
const byName = oncePerList((items: readonly { name: string }[]) => new Map(items.map((item) => [item.name, item])));
const someWindows = oncePerList((ports: readonly Port[]) => ports.some(({ windows }) => windows));
const someVolume = oncePerList((items: readonly { volume?: number }[]) => items.some(({ volume = 0 }) => volume > 0));

/** The ports' indexes by name. */
export function portIndexOf({ ports }: Instance): ReadonlyMap<string, number> {
  return indexOnce(ports);
}

export function goodsOf({ goods }: Instance): ReadonlyMap<string, Good> {
  return byName(goods);
}

export function contractsOf({ contracts }: Instance): ReadonlyMap<string, Contract> {
  return byName(contracts ?? NONE) as Map<string, Contract>;
}

/** Whether it matters when a stop is made: the instance has windows or contracts. */
export function keepsHours({ ports, contracts }: Instance): boolean {
  return (contracts ?? NONE).length > 0 || someWindows(ports);
}

const regionsAmong = oncePerList((ports: readonly Port[]) => {
  const regions = new Map<string, number[]>();
  ports.forEach(({ system, region }, port) => {
    for (const name of system === region ? [system] : [system, region]) {
      if (name === undefined) continue;
      if (!regions.has(name)) regions.set(name, []);
      regions.get(name)?.push(port);
    }
  });
  return regions;
});

/** The ports' indexes by the name of their system or region. */
export function regionsOf({ ports }: Instance): ReadonlyMap<string, readonly number[]> {
  return regionsAmong(ports);
}

/** The port of that name, or else the ports of that system or region. */
export function portsNamed(instance: Instance, name: string): readonly number[] {
  const port = portIndexOf(instance).get(name);
  return port === undefined ? (regionsOf(instance).get(name) ?? []) : [port];
}

/** The names in `avoid`, and those of the ports in its systems and regions. */
export function avoidedPlaces(instance: Instance): Set<string> {
  const avoided = new Set(instance.voyage.avoid);
  for (const name of instance.voyage.avoid ?? [])
    for (const port of portsNamed(instance, name)) avoided.add(instance.ports[port].name);
  return avoided;
}

export function someQuote({ ports }: Instance, holds: (quote: Quote) => boolean): boolean {
  return ports.some(({ market = {} }) => Object.values(market).some(holds));
}

export function hasVolumes({ goods, contracts }: Instance): boolean {
  return someVolume(goods) || someVolume(contracts ?? NONE);
}

/** Looks a user's name up without meeting `constructor` and its like on the prototype. */
export function own<T>(record: Readonly<Record<string, T>> | undefined, name: string): T | undefined {
  return record !== undefined && Object.hasOwn(record, name) ? record[name] : undefined;
}
