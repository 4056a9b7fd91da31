import { within } from "../math/tolerance.js";
import { allowedPorts, buyerInReach, instantCircuits } from "./haul-reach.js";
import { InputError } from "./input-error.js";
import { ANY_NUMBER, type Good, type Instance, purchaseLimit, type Voyage } from "./instance.js";
import { type OrderBook, orderBook, type Side } from "./order-book.js";
import { quoted } from "./wording.js";

/** The price, after tax, at which a book trades without end, if it does. */
type LastingPrice = (book: OrderBook) => number | undefined;

const priceInTheEnd: LastingPrice = (book) => (book.depth === Infinity ? book.priceAfter(Infinity) : undefined);
const priceWhenRestocked: LastingPrice = (book) => (book.depth > 0 ? book.priceAfter(0) : undefined);

/** Refuses an instance in which nothing limits the stops, or the units of a gainful trade. */
export function checkBounded(instance: Instance, isLoop: boolean): void {
  checkStopsAreLimited(instance, isLoop);
  checkUnitsAreLimited(instance, isLoop);
}

function checkStopsAreLimited(instance: Instance, isLoop: boolean): void {
  const { voyage, goods } = instance;
  if (voyage.maxVisits !== ANY_NUMBER || voyage.maxStops !== undefined) return;
  if (voyage.maxTime === undefined) {
    const problem = `is "*", so a ${isLoop ? "lap" : "voyage"} could go on for ever. Limit it with maxTime or maxStops.`;
    throw new InputError("voyage.maxVisits", problem);
  }
  const allowed = allowedPorts(instance);
  const lasting = voyage.restock ? priceWhenRestocked : priceInTheEnd;
  const carried = goods.filter((good) => fitsOneUnit(voyage, good) && purchaseLimit(voyage, good.name) > 0);
  for (const circuit of instantCircuits(instance, allowed)) {
    for (const good of carried) {
      const haul = lastingHaul(instance, isLoop, { good, allowed, among: circuit, lasting, dearest: Infinity });
      if (!haul) continue;
      throw new InputError(
        "voyage.maxVisits",
        `is "*", and ${quoted(good.name)} can be carried from ${haul.from} to ${haul.to} again and again in no time, ` +
          "so maxTime limits nothing. Give those ports a stay, or set maxStops.",
      );
    }
  }
}

function checkUnitsAreLimited(instance: Instance, isLoop: boolean): void {
  const { voyage, goods } = instance;
  const sizeless = goods.filter((good) => takesNoRoom(voyage, good) && purchaseLimit(voyage, good.name) === Infinity);
  const allowed = sizeless.length > 0 ? allowedPorts(instance) : [];
  for (const good of sizeless) {
    // Cash limits a voyage's purchases at any price but 0. It does not limit a loop's.
    const dearest = isLoop ? Infinity : 0;
    const haul = lastingHaul(instance, isLoop, { good, allowed, among: allowed, lasting: priceInTheEnd, dearest });
    if (!haul) continue;
    const cause = isLoop
      ? `is endless at ${haul.from}, and ${haul.to} pays more for any amount. Cash does not limit a loop, so give it a weight,`
      : `is free and endless at ${haul.from}, and ${haul.to} buys any amount. Give it a weight, an ask above 0,`;
    throw new InputError(
      `goods[${goods.indexOf(good)}] (${quoted(good.name)})`,
      `profit is unbounded: it weighs nothing, ${cause} a supply or a demand.`,
    );
  }
}

function takesNoRoom({ maxVolume }: Voyage, { weight, volume }: Good): boolean {
  return weight === 0 && (!volume || maxVolume === undefined);
}

function fitsOneUnit({ capacity, maxVolume = Infinity }: Voyage, { weight = 1, volume = 0 }: Good): boolean {
  return within(weight, capacity, capacity) && within(volume, maxVolume, maxVolume);
}

interface HaulQuery {
  good: Good;
  /** The ports that a route may stop at. */
  allowed: readonly number[];
  /** The ports that the haul may begin and end at. */
  among: readonly number[];
  lasting: LastingPrice;
  /** The highest ask that counts. */
  dearest: number;
}

/** Two ports within reach, by their quoted names, between which a good never stops gaining. */
function lastingHaul(instance: Instance, isLoop: boolean, { good, allowed, among, lasting, dearest }: HaulQuery) {
  const { voyage, ports } = instance;
  const pricesOf = (side: Side): Map<number, number> =>
    new Map(
      among.flatMap((port) => {
        const book = orderBook(voyage, ports[port], good.name, side);
        const price = book && lasting(book);
        return price === undefined ? [] : [[port, price] as const];
      }),
    );
  const bids = pricesOf("sell");
  const highestBid = [...bids.values()].reduce((highest, bid) => Math.max(highest, bid), 0);
  for (const [seller, ask] of pricesOf("buy")) {
    if (ask > dearest || ask >= highestBid) continue;
    const buyer = buyerInReach(instance, isLoop, allowed, seller, (port) => (bids.get(port) ?? 0) > ask);
    if (buyer !== undefined) return { from: quoted(ports[seller].name), to: quoted(ports[buyer].name) };
  }
  return undefined;
}
