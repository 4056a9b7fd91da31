import { InputError } from "./input-error.js";
import { type Instance, own } from "./instance.js";
import { compile, START } from "./problem.js";
import { shortestPaths } from "./shortest-paths.js";
import { quoted } from "./wording.js";

/** Refuses a good that is free, weightless and endless, if the legs, time and stops let it be taken to an endless buyer. */
export function checkBounded(instance: Instance): void {
  const suspects = instance.goods.filter(
    ({ name, weight }) =>
      weight === 0 &&
      instance.ports.some(({ market }) => own(market, name)?.ask === 0 && own(market, name)?.supply === undefined),
  );
  if (suspects.length === 0) return;

  const problem = compile(instance);
  const { market, legs, end } = problem;
  const measures = [
    { limit: problem.maxTime, leg: (from: number, to: number) => legs.time(from, to) },
    { limit: problem.maxCalls + 1, leg: (from: number, to: number) => (legs.time(from, to) < Infinity ? 1 : Infinity) },
  ].map(({ limit, leg }) => ({
    limit,
    leg,
    fromStart: shortestPaths(problem, START, leg).length,
    toEnd: shortestPaths(problem, end, (to, from) => leg(from, to)).length,
  }));
  const endless = Array.from(market.limit.keys()).filter((offer) => market.limit[offer] === Infinity);
  const isAsk = (offer: number): boolean => offer >= market.firstAsk[market.node[offer]];

  for (const ask of endless.filter((offer) => isAsk(offer) && market.price[offer] === 0)) {
    const seller = market.node[ask];
    const onward = measures.map(({ leg }) => shortestPaths(problem, seller, leg).length);
    const canReach = (buyer: number): boolean =>
      measures.every(({ limit, fromStart, toEnd }, index) => {
        const length = fromStart[seller] + onward[index][buyer] + toEnd[buyer];
        return buyer !== seller && length < Infinity && length <= limit;
      });
    const bid = endless.find(
      (offer) =>
        !isAsk(offer) &&
        market.good[offer] === market.good[ask] &&
        market.price[offer] > 0 &&
        canReach(market.node[offer]),
    );
    if (bid === undefined) continue;
    const [from, to] = [ask, bid].map((offer) => quoted(instance.ports[problem.portOf[market.node[offer]]].name));
    throw new InputError(
      `goods[${market.good[ask]}] (${quoted(instance.goods[market.good[ask]].name)})`,
      `profit is unbounded: it weighs nothing, is free and endless at ${from}, and ${to} buys any amount. ` +
        "Give it a weight, an ask above 0, a supply or a demand.",
    );
  }
}
