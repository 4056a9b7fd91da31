import { InputError } from "./input-error.js";
import { figure } from "./wording.js";

export const MOST_PORTS = 5000;
export const MOST_GOODS = 2000;
export const MOST_MARKET_ROWS = 1_000_000;
/** A million market rows with long names, in UTF-16, fit these. */
export const MOST_FILE_BYTES = 250_000_000;
export const MOST_UNPACKED_BYTES = 500_000_000;

/** Refuses an oversized instance before any time goes into checking it. */
export function checkLimits({ ports, goods }: Record<string, unknown>): void {
  const [portList, goodList] = [ports, goods].map((list) => (Array.isArray(list) ? list : []));
  const refuse = (place: string, count: number, most: number, things: string): void => {
    if (count > most)
      throw new InputError(
        place,
        `there are ${figure(count)} ${things}, and the limit is ${figure(most)}. Leave some out.`,
      );
  };
  refuse("ports", portList.length, MOST_PORTS, "ports");
  refuse("goods", goodList.length, MOST_GOODS, "goods");
  if (portList.length * goodList.length <= MOST_MARKET_ROWS) return;
  refuse(
    "ports",
    portList.reduce((sum, port) => sum + Object.keys(port?.market ?? {}).length, 0),
    MOST_MARKET_ROWS,
    "quotes",
  );
}
