import { START } from "../kernel/problem.js";
import { InputError } from "./input-error.js";
import { type Instance, own, type Port, purchaseLimit, type Quote } from "./instance.js";
import { NOWHERE } from "./legs.js";
import { compile } from "./problem.js";
import { shortestPaths } from "./shortest-paths.js";
import { quoted } from "./wording.js";

/** Refuses a good that is free, weightless and endless, if the legs, time and stops let it be taken to an endless buyer. */
export function checkBounded(instance: Instance): void {
  const suspects = instance.goods.filter(
    ({ name, weight }) =>
      weight === 0 &&
      purchaseLimit(instance.voyage, name) === Infinity &&
      instance.ports.some(({ market }) => isFreeAndEndless(own(market, name))),
  );
  if (suspects.length === 0) return;

  const problem = compile(instance);
  const { portOf, legs, end } = problem;
  const measures = [
    { limit: problem.maxTime, leg: (from: number, to: number) => legs.time(from, to) },
    { limit: problem.maxCalls + 1, leg: (from: number, to: number) => (legs.time(from, to) < Infinity ? 1 : Infinity) },
  ].map(({ limit, leg }) => ({
    limit,
    leg,
    fromStart: shortestPaths(problem, START, leg).length,
    toEnd: shortestPaths(problem, end, (to, from) => leg(from, to)).length,
  }));
  const nodes = [...portOf.keys()].filter((node) => portOf[node] !== NOWHERE);
  const portAt = (node: number): Port => instance.ports[portOf[node]];

  for (const good of suspects) {
    const quoteAt = (node: number): Quote => own(portAt(node).market, good.name) ?? {};
    const buyers = nodes.filter(
      (node) => node !== START && (quoteAt(node).bid ?? 0) > 0 && quoteAt(node).demand === undefined,
    );
    for (const seller of buyers.length > 0 ? nodes.filter((node) => isFreeAndEndless(quoteAt(node))) : []) {
      const onward = measures.map(({ leg }) => shortestPaths(problem, seller, leg).length);
      const buyer = buyers.find((node) =>
        measures.every(({ limit, fromStart, toEnd }, index) => {
          const length = fromStart[seller] + onward[index][node] + toEnd[node];
          return node !== seller && length < Infinity && length <= limit;
        }),
      );
      if (buyer === undefined) continue;
      const [from, to] = [seller, buyer].map((node) => quoted(portAt(node).name));
      throw new InputError(
        `goods[${instance.goods.indexOf(good)}] (${quoted(good.name)})`,
        `profit is unbounded: it weighs nothing, is free and endless at ${from}, and ${to} buys any amount. ` +
          "Give it a weight, an ask above 0, a supply or a demand.",
      );
    }
  }
}

function isFreeAndEndless(quote: Quote | undefined): boolean {
  return quote?.ask === 0 && quote.supply === undefined;
}
