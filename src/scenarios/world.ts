import { type Instance, indexByName, own, type Quote } from "../model/instance.js";
import { type Sailing, sailingOf } from "../model/travel.js";

/** What a ship meets. Ports and goods are the instance's indexes. */
export interface World {
  /** The quote on the spot. */
  quote(port: number, good: number, time: number): Quote | undefined;
  /** The quote as seen from afar: the price of the moment, without any shortage. */
  report(port: number, good: number, time: number): Quote | undefined;
  /** Known in the port that the leg leaves. */
  isOpen(from: number, to: number): boolean;
  /** Known only once the leg is sailed. */
  legTime(from: number, to: number): number;
}

/** An instance by index, as the world that holds no surprise. */
export class Chart implements World {
  readonly ports: Map<string, number>;
  readonly goods: Map<string, number>;
  readonly weights: number[];
  readonly sailing: Sailing;

  constructor(readonly instance: Instance) {
    this.ports = indexByName(instance.ports);
    this.goods = indexByName(instance.goods);
    this.weights = instance.goods.map(({ weight = 1 }) => weight);
    this.sailing = sailingOf(instance);
  }

  quote(port: number, good: number): Quote | undefined {
    return own(this.instance.ports[port].market, this.instance.goods[good].name);
  }

  report(port: number, good: number): Quote | undefined {
    return this.quote(port, good);
  }

  isOpen(from: number, to: number): boolean {
    return from !== to && this.sailing.time(from, to) < Infinity;
  }

  legTime(from: number, to: number): number {
    return this.sailing.time(from, to);
  }

  /** With the fee. */
  legCost(from: number, to: number): number {
    return this.sailing.cost(from, to) + (this.instance.ports[to].fee ?? 0);
  }
}
