import type { Instance, Quote } from "../src/model/instance.js";
import { type Overrides, type Setting, sectionOf } from "../src/model/settings.js";

/** An input as it was read. */
export interface Source {
  readonly name: string;
  readonly instance: Instance;
  readonly warnings: readonly string[];
}

/** What the user has changed since. `null` removes a setting or a figure. */
export interface Edits {
  settings: { [Name in Setting]?: Overrides[Name] | null };
  prices: { port: string; good: string; field: keyof Quote; value: number | null }[];
  solver: string;
  seconds: number;
  /** The route that the user is arranging by hand. */
  route?: string[];
}

export function noEdits(): Edits {
  return { settings: {}, prices: [], solver: "auto", seconds: 2 };
}

export function edited(instance: Instance, { settings, prices }: Edits): Instance {
  const sections = { voyage: { ...instance.voyage }, travel: { ...instance.travel } };
  for (const [setting, value] of Object.entries(settings))
    Object.assign(sections[sectionOf(setting)], { [setting]: value ?? undefined });
  const ports = instance.ports.map((port) => {
    const changes = prices.filter((change) => change.port === port.name);
    if (changes.length === 0) return port;
    const market = new Map(Object.entries(port.market ?? {}));
    for (const { good, field, value } of changes)
      market.set(good, { ...market.get(good), [field]: value ?? undefined });
    return { ...port, market: Object.fromEntries(market) };
  });
  return { ...instance, ...sections, ports };
}
