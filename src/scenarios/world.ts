import { type Instance, indexByName, own, portIndexOf, type Quote } from "../model/instance.js";
import { type Leg, type LegChange, NO_LEG } from "../model/submap.js";
import { type Sailing, sailingOf } from "../model/travel.js";

/** What a trader meets. Ports and goods are the instance's indexes, and times count from the voyage's start. */
export interface World {
  /** The quote on the spot, before anyone has traded. */
  quote(port: number, good: number, time: number): Quote | undefined;
  /** The quote as seen from afar: the price of the moment, without any shortage. */
  report(port: number, good: number, time: number): Quote | undefined;
  /** Known in the port that the leg leaves. */
  isOpen(from: number, to: number): boolean;
  /** Known only once the leg is sailed. `earlier` is how often the trader has sailed it before. */
  legTime(from: number, to: number, earlier: number): number;
}

/** An instance by index, as the world that holds no surprise. */
export class NominalWorld implements World {
  readonly ports: ReadonlyMap<string, number>;
  readonly goods: ReadonlyMap<string, number>;
  readonly sailing: Sailing;

  constructor(
    readonly instance: Instance,
    private readonly change?: LegChange,
  ) {
    this.ports = portIndexOf(instance);
    this.goods = indexByName(instance.goods);
    this.sailing = sailingOf(instance);
  }

  quote(port: number, good: number): Quote | undefined {
    return own(this.instance.ports[port].market, this.instance.goods[good].name);
  }

  report(port: number, good: number): Quote | undefined {
    return this.quote(port, good);
  }

  isOpen(from: number, to: number): boolean {
    return this.legTime(from, to) < Infinity;
  }

  legTime(from: number, to: number): number {
    return this.leg(from, to)[0];
  }

  /** Without the fee. */
  legCost(from: number, to: number): number {
    return this.leg(from, to)[1];
  }

  private leg(from: number, to: number): Leg {
    if (from === to) return NO_LEG;
    const { ports } = this.instance;
    const listed: Leg = [this.sailing.time(from, to), this.sailing.cost(from, to)];
    return this.change?.(ports[from].name, ports[to].name, listed) ?? listed;
  }
}
