import { own, type Quote } from "../model/instance.js";
import { withPricesScaled, withUnitsScaled } from "../model/quotes.js";
import { brownianAt, keyOf, TICKS, uniformAt } from "./counter-random.js";
import type { Uncertainty } from "./scenario.js";
import type { NominalWorld, World } from "./world.js";

const PRICES = 0;
const STORMS = 1;
const CLOSURES = 2;
const SHORTAGES = 3;
/** Prices stop moving after this many times the planned voyage, which keeps a very slow detour cheap to follow. */
const LONGEST_HORIZONS = 100;

export function isUncertain({
  volatility,
  goods = {},
  stormChance,
  closureChance,
  shortageChance,
}: Uncertainty): boolean {
  return [volatility, ...Object.values(goods), stormChance, closureChance, shortageChance].some(Boolean);
}

/** One of the worlds that may come. A whole book is the listed one times a geometric Brownian motion whose mean is 1. */
export class SampledWorld implements World {
  private readonly key: number;

  /** `horizon` is the time over which a log price reaches its volatility. */
  constructor(
    private readonly nominal: NominalWorld,
    private readonly uncertainty: Uncertainty,
    private readonly horizon: number,
    seed: number,
    index: number,
  ) {
    this.key = keyOf(keyOf(seed | 0, Math.floor(seed / 2 ** 32)), index);
  }

  report(port: number, good: number, time: number): Quote | undefined {
    const quote = this.nominal.quote(port, good);
    const factor = quote ? this.priceFactor(port, good, time) : 1;
    if (!quote || factor === 1) return quote;
    return withPricesScaled(withPricesScaled(quote, "buy", factor), "sell", factor);
  }

  quote(port: number, good: number, time: number): Quote | undefined {
    const quote = this.report(port, good, time);
    const { shortageChance = 0, shortage = 0.5 } = this.uncertainty;
    if (!quote || shortageChance === 0) return quote;
    const isShort = (side: number): boolean => this.happens(SHORTAGES, port, 2 * good + side, shortageChance);
    const supplied = isShort(0) ? withUnitsScaled(quote, "buy", 1 - shortage) : quote;
    return isShort(1) ? withUnitsScaled(supplied, "sell", 1 - shortage) : supplied;
  }

  isOpen(from: number, to: number): boolean {
    return this.nominal.isOpen(from, to) && !this.happens(CLOSURES, from, to, this.uncertainty.closureChance ?? 0);
  }

  legTime(from: number, to: number, earlier: number): number {
    const { stormChance = 0, stormDelay = 0.5 } = this.uncertainty;
    const crossing = to + earlier * this.nominal.instance.ports.length;
    return this.nominal.legTime(from, to) * (this.happens(STORMS, from, crossing, stormChance) ? 1 + stormDelay : 1);
  }

  private happens(kind: number, first: number, second: number, chance: number): boolean {
    return chance > 0 && uniformAt(keyOf(keyOf(keyOf(this.key, kind), first), second)) < chance;
  }

  private priceFactor(port: number, good: number, time: number): number {
    const { goods, volatility: usual = 0, correlation = 0.5 } = this.uncertainty;
    const volatility = own(goods, this.nominal.instance.goods[good].name) ?? usual;
    if (volatility === 0 || time === 0) return 1;
    const tick = Math.floor(TICKS * Math.min(time / this.horizon, LONGEST_HORIZONS) + 1e-6);
    const key = keyOf(keyOf(this.key, PRICES), good);
    const motion =
      Math.sqrt(correlation) * brownianAt(keyOf(key, -2), tick) +
      Math.sqrt(1 - correlation) * brownianAt(keyOf(key, port), tick);
    return Math.exp(volatility * motion - (volatility * volatility * tick) / (2 * TICKS));
  }
}
