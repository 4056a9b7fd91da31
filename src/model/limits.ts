import { InputError } from "./input-error.js";
import { figure } from "./wording.js";

export const MOST_PORTS = 100_000;
/** A matrix has an entry for each pair of ports. */
export const MOST_MATRIX_PORTS = 5000;
export const MOST_WAYPOINTS = 200_000;
export const MOST_LANES = 1_000_000;
export const MOST_GOODS = 2000;
export const MOST_MARKET_ROWS = 5_000_000;
/** Five million market rows of 100 bytes fit these, and Node's longest string is little more. */
export const MOST_FILE_BYTES = 500_000_000;
export const MOST_UNPACKED_BYTES = 500_000_000;

/** Refuses an oversized instance before any time goes into checking it. */
export function checkLimits({ ports, goods, waypoints, travel }: Record<string, unknown>): void {
  const { lanes } = (travel ?? {}) as { lanes?: unknown };
  const [portList, goodList, waypointList, laneList] = [ports, goods, waypoints, lanes].map((list) =>
    Array.isArray(list) ? list : [],
  );
  const refuse = (place: string, count: number, most: number, things: string): void => {
    if (count > most)
      throw new InputError(
        place,
        `there are ${figure(count)} ${things}, and the limit is ${figure(most)}. Leave some out.`,
      );
  };
  refuse("ports", portList.length, MOST_PORTS, "ports");
  refuse("goods", goodList.length, MOST_GOODS, "goods");
  refuse("waypoints", waypointList.length, MOST_WAYPOINTS, "waypoints");
  refuse("travel.lanes", laneList.length, MOST_LANES, "lanes");
  if (portList.length * goodList.length <= MOST_MARKET_ROWS) return;
  refuse(
    "ports",
    portList.reduce((sum, port) => sum + Object.keys(port?.market ?? {}).length, 0),
    MOST_MARKET_ROWS,
    "quotes",
  );
}
