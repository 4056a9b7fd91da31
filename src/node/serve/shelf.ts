import { readDraft } from "../../formats/parse.js";
import { object, recordOf } from "../../model/expect.js";
import { InputError } from "../../model/input-error.js";
import type { Contract, Port } from "../../model/instance.js";
import type { AnyPlan, PlanKind } from "../../model/plan-kinds.js";
import type { Overrides } from "../../model/settings.js";
import { validateFleetInstance, validateLoopInstance } from "../../model/validate.js";
import { quoted, unknownName } from "../../model/wording.js";

/** An instance that a client has left with the server, in JSON version 1. */
export interface Kept {
  data: { ports: Port[]; voyage?: { capital?: number }; contracts?: Contract[] };
  /** The last plan of each kind, which the next solve starts from. */
  readonly plans: Partial<Record<PlanKind, AnyPlan>>;
}

/** By port and good: the quote that replaces the old one, or `null` if the good is no longer traded there. */
export const validatePrices = recordOf(recordOf((value, place) => (value === null ? null : object(value, place))));

/** The instances that are kept by name. A change that is refused changes nothing. */
export class Shelf {
  private readonly byName = new Map<string, Kept>();

  get(name: string, place: string): Kept {
    const kept = this.byName.get(name);
    if (kept) return kept;
    if (this.byName.size === 0) throw new InputError(place, `nothing is kept as ${quoted(name)}. Send "keep" first.`);
    throw new InputError(place, unknownName("kept instance", name, this.byName.keys()));
  }

  keep(name: string, instance: object): void {
    this.byName.set(name, { data: checked(readDraft(instance, () => {}).data), plans: {} });
  }

  update(name: string, prices: ReturnType<typeof validatePrices> = {}, contracts?: unknown): void {
    const kept = this.get(name, "name");
    const ports = new Map(kept.data.ports.map((port) => [port.name, port]));
    for (const [name, quotes] of Object.entries(prices)) {
      const port = ports.get(name);
      if (!port) throw new InputError("prices", unknownName("port", name, ports.keys()));
      const market = Object.entries({ ...port.market, ...quotes }).filter(([, quote]) => quote !== null);
      ports.set(name, { ...port, market: Object.fromEntries(market) as Port["market"] });
    }
    kept.data = checked({ ...kept.data, ports: [...ports.values()], contracts: contracts ?? kept.data.contracts });
  }

  forget(name: string): void {
    this.get(name, "name");
    this.byName.delete(name);
  }
}

/** A loop needs no capital, and a request may bring its own. */
function checked(data: unknown): Kept["data"] {
  const standIns: Overrides = (data as Kept["data"]).voyage?.capital === undefined ? { capital: 0 } : {};
  try {
    validateFleetInstance(data, standIns);
  } catch (fault) {
    if (!suitsLoop(data)) throw fault;
  }
  return data as Kept["data"];
}

/** A loop may avoid the start, and a voyage may not. */
function suitsLoop(data: unknown): boolean {
  try {
    return Boolean(validateLoopInstance(data));
  } catch {
    return false;
  }
}
