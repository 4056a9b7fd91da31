import { InputError } from "../model/input-error.js";
import type { Instance } from "../model/instance.js";
import { bestPrice, SIDES, type Side } from "../model/order-book.js";
import type { Overrides } from "../model/settings.js";
import type { Draft, InputFile } from "./draft.js";
import type { Inspection, SingleHaul } from "./inspection.js";
import { missingSettings } from "./parse.js";
import { draftOf, type ReadOptions, settleNamed } from "./read.js";
import { AMPLE } from "./stand-ins.js";
import { OpenChoice } from "./table-options.js";
import { omissionText, Reading } from "./tables/reading.js";

const HAULS_SHOWN = 5;

/** What was understood of an input. It needs no settings, and reports a refusal instead of throwing it. */
export async function inspectInput(
  source: string,
  files: readonly InputFile[],
  options: ReadOptions = {},
  overridesFor = (_: Draft): Overrides => options.overrides ?? {},
): Promise<Inspection> {
  const warnings: string[] = [];
  const onWarning = (message: string): void => void warnings.push(message);
  const reading = new Reading(options, onWarning);
  const found: { -readonly [Key in keyof Inspection]?: Inspection[Key] } = {};
  try {
    const draft = await draftOf(source, files, reading);
    const overrides = overridesFor(draft);
    found.missing = missingSettings(draft, { ...options, overrides });
    const ample = Object.fromEntries(found.missing.map((setting) => [setting, AMPLE]));
    const instance = settleNamed(source, draft, { ...options, overrides: { ...overrides, ...ample }, onWarning });
    const quotes = instance.ports.reduce((sum, { market = {} }) => sum + Object.keys(market).length, 0);
    const windows = instance.ports.reduce((sum, port) => sum + (port.windows?.length ?? 0), 0);
    found.counts = {
      ports: instance.ports.length,
      goods: instance.goods.length,
      quotes,
      ...(windows > 0 && { windows }),
      ...(instance.contracts && { contracts: instance.contracts.length }),
      ...(instance.fleet && { ships: instance.fleet.length }),
    };
    found.hauls = bestHauls(instance);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    if (error instanceof OpenChoice)
      found.missing = error.missing.filter((setting) => options.overrides?.[setting] === undefined);
    found.refusal = {
      message: error.message,
      place: error.place,
      remedies: error instanceof OpenChoice ? error.remedies : [],
    };
  }
  const { tables, leftOut, hasZeroPrices } = reading;
  const omissions = new Set(leftOut.map(omissionText));
  return {
    tables: tables.map((table) => table.summary()),
    hauls: [],
    missing: [],
    ...found,
    leftOut,
    hasZeroPrices,
    warnings: warnings.filter((warning) => !omissions.has(warning)),
  };
}

interface Offer {
  readonly port: number;
  readonly price: number;
  readonly units: number;
}

/** The widest margin for each good, among prices as quoted, and of those the widest few. */
function bestHauls({ ports }: Instance): SingleHaul[] {
  // The best of each side may be at one port, so the second best is kept too.
  const best = new Map<string, Record<Side, Offer[]>>();
  ports.forEach(({ market = {} }, port) => {
    for (const good of Object.keys(market)) {
      if (!best.has(good)) best.set(good, { buy: [], sell: [] });
      for (const side of ["buy", "sell"] as const) {
        const { book, sign } = SIDES[side];
        const [quote, offers] = [market[good], best.get(good)?.[side] as Offer[]];
        const price = bestPrice(quote, side);
        if (price === undefined || (offers.length === 2 && sign * (price - offers[1].price) >= 0)) continue;
        const orders = quote[book] ?? [{ price, units: side === "buy" ? quote.supply : quote.demand }];
        const units = Math.floor(
          orders.reduce((sum, order) => sum + (order.price === price ? (order.units ?? Infinity) : 0), 0),
        );
        if (units === 0) continue;
        offers[Math.min(offers.length, 1)] = { port, price, units };
        offers.sort((a, b) => sign * (a.price - b.price));
      }
    }
  });
  const byMargin = (a: SingleHaul, b: SingleHaul): number => b.bid - b.ask - (a.bid - a.ask);
  const hauls = [...best].flatMap(([good, { buy, sell }]) => {
    const pairs = buy.flatMap((from) =>
      sell.flatMap((to) => {
        const units = Math.min(from.units, to.units);
        const haul = { good, from: ports[from.port].name, to: ports[to.port].name, ask: from.price, bid: to.price };
        return from.port === to.port || to.price <= from.price ? [] : [{ ...haul, ...(units < Infinity && { units }) }];
      }),
    );
    return pairs.sort(byMargin).slice(0, 1);
  });
  return hauls.sort(byMargin).slice(0, HAULS_SHOWN);
}
