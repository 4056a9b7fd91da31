import type { Instance } from "./instance.js";
import { counted, figure, quoted } from "./wording.js";

/** What is legal in an instance, but probably not meant. One line for each kind. */
export function warningsAbout({ ports }: Instance): string[] {
  let first = "";
  let count = 0;
  for (const { name, market = {} } of ports) {
    for (const good of Object.keys(market)) {
      const { ask = Infinity, bid = 0 } = market[good];
      if (bid <= ask) continue;
      count++;
      first ||= `${quoted(name)} bids ${figure(bid)} for ${quoted(good)} but asks only ${figure(ask)}`;
    }
  }
  if (count === 0) return [];
  const more = count > 1 ? ` (and ${counted(count - 1, "more such quote")})` : "";
  return [`${first}${more}. Are ask and bid swapped? The trader pays the ask, and the port pays the bid.`];
}
