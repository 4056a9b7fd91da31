import { type Instance, own, startOf } from "../model/instance.js";
import type { Plan } from "../model/plan.js";

/** The plan that sails nowhere and sells what starting cargo it can. The replay says whether it is allowed. */
export function stayingHome(instance: Instance): Plan {
  const port = startOf(instance);
  const market = instance.ports.find(({ name }) => name === port)?.market;
  const sales = Object.entries(instance.voyage.cargo ?? {}).flatMap(([good, onBoard]) => {
    const { bid = 0, demand = Infinity } = own(market, good) ?? {};
    const units = Math.floor(Math.min(onBoard, demand));
    return bid > 0 && units > 0 ? [[good, units] as const] : [];
  });
  return { stops: [{ port, sell: Object.fromEntries(sales) }, { port }] };
}
