import {
  ANYWHERE,
  endOf,
  type Instance,
  type Port,
  portIndexOf,
  requiredPorts,
  startOf,
} from "../../model/instance.js";
import { orderBook } from "../../model/order-book.js";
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

/** With a free start, a fixed end or a required port leaves no choice. */
function possibleHomes(instance: Instance): Port[] {
  const { ports, voyage } = instance;
  const named = [startOf(instance), endOf(instance), ...requiredPorts(instance)].find((name) => name !== ANYWHERE);
  if (named !== undefined) return [ports[portIndexOf(instance).get(named) as number]];
  const avoided = new Set(voyage.avoid);
  const open = ports.filter(({ name }) => !avoided.has(name));
  return open.length > 0 ? open : ports;
}
