import { InputError } from "./input-error.js";
import { own } from "./instance.js";
import { figure } from "./wording.js";

export const MOST_PORTS = 100_000;
/** A matrix has an entry for each pair of ports. */
export const MOST_MATRIX_PORTS = 5000;
export const MOST_WAYPOINTS = 200_000;
export const MOST_LANES = 1_000_000;
export const MOST_GOODS = 30_000;
export const MOST_CONTRACTS = 20_000;
export const MOST_SHIPS = 1000;
export const MOST_MARKET_ROWS = 5_000_000;
/** Five million market rows of 100 bytes fit these, and Node's longest string is little more. */
export const MOST_FILE_BYTES = 500_000_000;
export const MOST_UNPACKED_BYTES = 500_000_000;

/** By the things that are counted: their place in an instance, and their limit. */
const LIMITS = {
  ports: ["ports", MOST_PORTS],
  goods: ["goods", MOST_GOODS],
  waypoints: ["waypoints", MOST_WAYPOINTS],
  lanes: ["travel.lanes", MOST_LANES],
  contracts: ["contracts", MOST_CONTRACTS],
  ships: ["fleet", MOST_SHIPS],
  quotes: ["ports", MOST_MARKET_ROWS],
} as const;
type Counts = Partial<Record<keyof typeof LIMITS, number>>;

/** A shorter text is parsed quickly and in little memory, whatever it holds. */
const LEAST_SCANNED_LENGTH = 10_000_000;

/** Refuses an oversized instance before any time goes into checking it. */
export function checkLimits({ ports, goods, waypoints, travel, contracts, fleet }: Record<string, unknown>): void {
  const listIn = (value: unknown) => (Array.isArray(value) ? value : []);
  const counts = {
    ports: listIn(ports).length,
    goods: listIn(goods).length,
    waypoints: listIn(waypoints).length,
    contracts: listIn(contracts).length,
    ships: listIn(fleet).length,
    lanes: listIn((travel as { lanes?: unknown } | undefined)?.lanes).length,
  };
  checkCounts(counts);
  if (counts.ports * counts.goods > MOST_MARKET_ROWS)
    checkCounts({ quotes: listIn(ports).reduce((sum, port) => sum + Object.keys(port?.market ?? {}).length, 0) });
}

/** Refuses an oversized instance in JSON before memory goes into parsing it, by counting its objects at each depth. */
export function checkJsonLimits(text: string): void {
  if (text.length < LEAST_SCANNED_LENGTH) return;
  const [quote, backslash, open, close] = [...'"\\{}'].map((mark) => mark.charCodeAt(0));
  const sections: Record<string, number[]> = {
    ports: [],
    goods: [],
    waypoints: [],
    travel: [],
    contracts: [],
    fleet: [],
  };
  let objectsAt: number[] = [];
  for (let at = 0, depth = 0; at < text.length; at++) {
    const mark = text.charCodeAt(at);
    if (mark === close) depth--;
    else if (mark === open && ++depth <= 4) objectsAt[depth] = (objectsAt[depth] ?? 0) + 1;
    else if (mark === quote) {
      const start = ++at;
      for (; at < text.length && text.charCodeAt(at) !== quote; at++) if (text.charCodeAt(at) === backslash) at++;
      if (depth === 1) objectsAt = own(sections, text.slice(start, at)) ?? [];
    }
  }
  const { ports, goods, waypoints, travel, contracts, fleet } = sections;
  checkCounts({
    ports: ports[2],
    goods: goods[2],
    waypoints: waypoints[2],
    lanes: travel[3],
    quotes: ports[4],
    contracts: contracts[2],
    ships: fleet[2],
  });
}

function checkCounts(counts: Counts): void {
  for (const [things, [place, most]] of Object.entries(LIMITS)) {
    const count = counts[things as keyof Counts] ?? 0;
    if (count > most)
      throw new InputError(
        place,
        `there are ${figure(count)} ${things}, and the limit is ${figure(most)}. Leave some out.`,
      );
  }
}
