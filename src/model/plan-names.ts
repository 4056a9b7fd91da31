import { type Instance, portIndexOf } from "./instance.js";
import { namesMeantBy } from "./names.js";
import type { Loop, Plan } from "./plan.js";

/**
 * A plan or loop with its names as the instance spells them. They match as in flags: in any case, without accents, or by
 * a part that only one has. A name that means none or several stays, for the replay to report.
 */
export function withKnownNames<T extends Plan | Loop>(
  instance: Instance,
  plan: T,
  onMatch?: (written: string, known: string) => void,
): T {
  const speller = (items: readonly { name: string }[], isKnown: (name: string) => boolean) => {
    const spellings = new Map<string, string>();
    return (written: string): string => {
      if (isKnown(written)) return written;
      if (!spellings.has(written)) {
        const meant = namesMeantBy(
          written,
          items.map(({ name }) => name),
        );
        spellings.set(written, meant.length === 1 ? meant[0] : written);
        if (meant.length === 1) onMatch?.(written, meant[0]);
      }
      return spellings.get(written) as string;
    };
  };
  const portName = speller(instance.ports, (name) => portIndexOf(instance).has(name));
  const goodName = speller(instance.goods, (name) => instance.goods.some((good) => good.name === name));
  const byGood = (units: Readonly<Record<string, number>> = {}): Record<string, number> => {
    const totals = new Map<string, number>();
    for (const [good, count] of Object.entries(units))
      totals.set(goodName(good), (totals.get(goodName(good)) ?? 0) + count);
    return Object.fromEntries(totals);
  };
  const stops = plan.stops.map((stop) => ({
    ...stop,
    port: portName(stop.port),
    sell: byGood(stop.sell),
    buy: byGood(stop.buy),
  }));
  return "cargo" in plan ? { ...plan, stops, cargo: byGood(plan.cargo) } : { ...plan, stops };
}
