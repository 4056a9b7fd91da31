/** A Dutch Trader problem, in the shape of JSON version 1. */
export interface Instance {
  version: 1;
  name?: string;
  /** Free text for the reader, such as where the prices come from. */
  description?: string;
  voyage: Voyage;
  travel: Travel;
  goods: Good[];
  ports: Port[];
}

/** The trader's means and limits. */
export interface Voyage {
  /** Cash at the start. */
  capital: number;
  /** The most weight that the hold takes. */
  capacity: number;
  /** Default: the first port. */
  start?: string;
  /** Default: the start. `"*"` is any port. */
  end?: string;
  /** Limit on leg times plus stays. Default: none. */
  maxTime?: number;
  /** Limit on ports of call; the first and last stop do not count. Default: none. */
  maxStops?: number;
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
  /** Ports that must not be among the stops. */
  avoid?: string[];
  /** Requires every port that is not avoided. Default: false. */
  visitAll?: boolean;
  /** Goods that must not be bought. Starting cargo of them may still be sold. */
  avoidGoods?: string[];
  /** The most units of a good in one purchase. Default: no limit. */
  maxUnits?: number;
}

/** Either the matrices `time` and `cost`, or rates over the ports' coordinates. */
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
}

export interface Good {
  name: string;
  /** Weight of one unit. Default: 1. */
  weight?: number;
}

export interface Port {
  name: string;
  x?: number;
  y?: number;
  z?: number;
  lat?: number;
  lon?: number;
  /** Paid on arrival. Default: 0. */
  fee?: number;
  /** Time spent here as a port of call. Default: 0. */
  stay?: number;
  /** Quotes by good. */
  market?: Record<string, Quote>;
}

export interface Quote {
  /** What the trader pays. Absent: not for sale. */
  ask?: number;
  /** What the port pays. Absent: not bought. */
  bid?: number;
  /** The most units for sale at one stop. Default: unlimited. */
  supply?: number;
  /** The most units bought at one stop. Default: unlimited. */
  demand?: number;
}

export const ANYWHERE = "*";

export function startOf(instance: Instance): string {
  return instance.voyage.start ?? instance.ports[0].name;
}

export function endOf(instance: Instance): string {
  return instance.voyage.end ?? startOf(instance);
}

/** The ports that `via` or `visitAll` demand. */
export function requiredPorts({ voyage, ports }: Instance): Set<string> {
  if (!voyage.visitAll) return new Set(voyage.via);
  const avoided = new Set(voyage.avoid);
  return new Set(ports.map((port) => port.name).filter((name) => !avoided.has(name)));
}

/** By good: the most that the voyage lets one purchase take, whatever the supply. */
export function purchaseLimit({ avoidGoods = [], maxUnits = Infinity }: Voyage, good: string): number {
  return avoidGoods.includes(good) ? 0 : maxUnits;
}

export function indexByName(items: readonly { name: string }[]): Map<string, number> {
  return new Map(items.map((item, index) => [item.name, index]));
}

/** Looks a user's name up without meeting `constructor` and its like on the prototype. */
export function own<T>(record: Readonly<Record<string, T>> | undefined, name: string): T | undefined {
  return record !== undefined && Object.hasOwn(record, name) ? record[name] : undefined;
}
