import { type Instance, type Port, requiredPorts } from "../../model/instance.js";
import { orderBook } from "../../model/order-book.js";
import { endPorts, startPorts } from "../../model/places.js";
import type { Plan } from "../../model/plan.js";

/** The plan that sails nowhere and sells what starting cargo it can. The replay says whether it is allowed. */
export function stayingHome(instance: Instance): Plan {
  return waysOfStayingHome(instance, 1)[0];
}

/** The best few such plans, of which a free start has one for each port. */
export function waysOfStayingHome(instance: Instance, count: number): Plan[] {
  return possibleHomes(instance)
    .map((home) => ({ port: home.name, ...cargoSale(instance, home) }))
    .sort((a, b) => b.income - a.income)
    .slice(0, count)
    .map(({ port, sell }) => ({ stops: [{ port, sell }, { port }] }));
}

/** All of the starting cargo that a port pays for, and what it fetches there. */
export function cargoSale({ voyage }: Instance, port: Port): { sell: Record<string, number>; income: number } {
  const sales: [string, number][] = [];
  let income = 0;
  for (const [good, onBoard] of Object.entries(voyage.cargo ?? {})) {
    const book = orderBook(voyage, port, good, "sell");
    const units = Math.floor(Math.min(onBoard, book?.depth ?? 0));
    const worth = book?.worth(units) ?? 0;
    if (worth > 0) sales.push([good, units]);
    income += worth;
  }
  return { sell: Object.fromEntries(sales), income };
}

/** The ports that are both a start and an end, unless a required one leaves no choice. Failing that, any start. */
function possibleHomes(instance: Instance): Port[] {
  const [starts, ends] = [startPorts(instance), endPorts(instance)];
  const [isEnd, [required]] = [new Set(ends ?? starts), requiredPorts(instance)];
  const homes = starts.filter((port) => isEnd.has(port)).map((port) => instance.ports[port]);
  const allowed = homes.filter(({ name }) => name === (required ?? name));
  return allowed.length > 0 ? allowed : [instance.ports[starts[0] ?? 0]];
}
