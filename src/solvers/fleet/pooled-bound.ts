import { FractionalKnapsack } from "../../math/fractional-knapsack.js";
import { ROUNDING_ERROR, slackFor } from "../../math/tolerance.js";
import { shipInstances } from "../../model/fleet.js";
import { type Instance, indexByName, type Order, own, visitLimit } from "../../model/instance.js";
import { type OrderBook, orderBook, SIDES, type Side } from "../../model/order-book.js";

type Orders = Required<Order>[];

/** A book is taken order by order this far, and then in ever larger steps at the price that each begins with. */
const EXACT_ORDERS = 8;
const MOST_STEPS = 24;

/**
 * What the shared things could yield in all, if sailing were free: every contract at its best reward, the starting cargo
 * at the highest bids, and each good's cheapest units sold to its best buyers, as far as all holds on all legs have room.
 */
export function pooledBound(instance: Instance): number {
  const { goods, ports, contracts = [] } = instance;
  const ships = shipInstances(instance);
  const { buy, sell } = ordersByGood(instance, ships.length);
  let total = 0;
  for (const { reward, ships: carriers } of contracts)
    total += carriers ? Math.max(0, ...Object.values(carriers).map((terms) => terms.reward ?? reward)) : reward;
  for (const [good, { name }] of goods.entries())
    for (const { voyage } of ships) total += (own(voyage.cargo, name) ?? 0) * (sell[good][0]?.price ?? 0);

  const room = ships.reduce((sum, { voyage }) => {
    const legs = Math.min((voyage.maxStops ?? Infinity) + 1, ports.length * visitLimit(voyage));
    return sum + legs * (voyage.capacity + slackFor(voyage.capacity));
  }, 0);
  const hauls = goods.map((_, good) => matched(buy[good], sell[good]));
  const knapsack = new FractionalKnapsack(hauls.flat().length);
  for (const [good, { weight = 1 }] of goods.entries())
    for (const { price, units } of hauls[good]) knapsack.add(price, weight, Math.min(units, room / weight));
  const most = (total + knapsack.solve(room)) * (1 + 1000 * ROUNDING_ERROR);
  return Number.isNaN(most) ? Infinity : most;
}

/** By side and good: the orders of all ports, best first. */
function ordersByGood({ goods, ports, voyage }: Instance, shipCount: number): Record<Side, Orders[]> {
  const index = indexByName(goods);
  const refills = voyage.restock ? shipCount * visitLimit(voyage) : 1;
  const ordersOf = (side: Side): Orders[] => {
    const byGood = goods.map((): Orders => []);
    for (const port of ports) {
      for (const good of Object.keys(port.market ?? {})) {
        const book = orderBook(voyage, port, good, side);
        if (book) addSteps(byGood[index.get(good) as number], book, refills);
      }
    }
    return byGood.map((orders) => orders.sort((a, b) => SIDES[side].sign * (a.price - b.price)));
  };
  return { buy: ordersOf("buy"), sell: ordersOf("sell") };
}

function addSteps(steps: Orders, book: OrderBook, refills: number): void {
  const orders = book.orders()[Symbol.iterator]();
  for (let [step, gone] = [0, 0]; gone < book.depth; step++) {
    const wanted = step < EXACT_ORDERS ? orders.next().value.units : step < MOST_STEPS ? gone : Infinity;
    const units = Math.min(wanted, book.depth - gone);
    steps.push({ price: book.priceAfter(gone), units: units * refills });
    gone = units === book.depth - gone ? book.depth : gone + units;
  }
}

/** The cheapest asks paired with the highest bids while that gains. Each pair's price is its margin. */
function matched(asks: Orders, bids: Orders): Orders {
  const hauls: Orders = [];
  for (let [ask, bid] = [0, 0]; bids[bid]?.price > asks[ask]?.price; ) {
    const units = Math.min(asks[ask].units, bids[bid].units);
    hauls.push({ price: bids[bid].price - asks[ask].price, units });
    if (units === Infinity) break;
    asks[ask].units -= units;
    bids[bid].units -= units;
    if (asks[ask].units === 0) ask++;
    if (bids[bid].units === 0) bid++;
  }
  return hauls;
}
