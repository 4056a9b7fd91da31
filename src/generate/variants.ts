// Changes to a random instance that bring a rule into play.
import type { Instance, Order, Port, Quote } from "../model/instance.js";
import { type Draw, rounded } from "./draw.js";
import { distance, laneBetween } from "./maps.js";

const LANES_PER_PORT = 2;

/** Splits each side of each quote into orders at worsening prices. A side keeps its best price and its units. */
export function withBooks(instance: Instance, mostOrders: number, draw: Draw): Instance {
  const book = (best: number, units: number | undefined, direction: 1 | -1): Order[] => {
    const count = Math.min(mostOrders, units ?? Infinity);
    const step = draw(0.05, 0.3) / count;
    const spread = units ?? count * draw(5, 25, 0);
    return Array.from({ length: count }, (_, rank) => ({
      price: rounded(best * Math.exp(direction * step * rank), 2),
      ...((units !== undefined || rank < count - 1) && {
        units: Math.floor((spread * (rank + 1)) / count) - Math.floor((spread * rank) / count),
      }),
    }));
  };
  const asBooks = ({ ask, supply, bid, demand }: Quote): Quote => ({
    ...(ask !== undefined && { asks: book(ask, supply, 1) }),
    ...(bid !== undefined && { bids: book(bid, demand, -1) }),
  });
  const ports = instance.ports.map((port) => ({
    ...port,
    market: Object.fromEntries(Object.entries(port.market ?? {}).map(([good, quote]) => [good, asBooks(quote)])),
  }));
  return { ...instance, ports };
}

/** Some goods are bulky and some are dense, so that either limit of the hold can bind. */
export function withVolumes(instance: Instance, draw: Draw): Instance {
  const goods = instance.goods.map((good) => ({
    ...good,
    volume: rounded((good.weight ?? 1) * Math.exp(draw(-0.9, 0.9)), 1),
  }));
  return { ...instance, goods, voyage: { ...instance.voyage, maxVolume: instance.voyage.capacity } };
}

export function withPortTaxes(instance: Instance, draw: Draw): Instance {
  const ports = instance.ports.map((port) => ({ ...port, salesTax: draw(0, 0.06, 3), purchaseTax: draw(0, 0.03, 3) }));
  return { ...instance, ports };
}

/** Joins each port to the nearest earlier ones. That connects them all, with a few long lanes among the first. */
export function withLanes(instance: Instance): Instance {
  const { ports, travel } = instance;
  const lanes = ports.flatMap((port, index) => {
    let nearest: { to: Port; length: number }[] = [];
    for (let earlier = 0; earlier < index; earlier++) {
      const length = distance(port, ports[earlier]);
      if (length >= (nearest[LANES_PER_PORT - 1]?.length ?? Infinity)) continue;
      nearest = [...nearest, { to: ports[earlier], length }]
        .sort((a, b) => a.length - b.length)
        .slice(0, LANES_PER_PORT);
    }
    return nearest.map(({ to }) => laneBetween(port, to, travel));
  });
  return { ...instance, travel: { lanes } };
}
