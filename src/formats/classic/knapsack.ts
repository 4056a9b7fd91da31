import { wholeBetween } from "../../model/expect.js";
import type { Instance } from "../../model/instance.js";
import { MOST_GOODS } from "../../model/limits.js";
import { counted } from "../../model/wording.js";
import type { Draft } from "../draft.js";
import { Lines } from "./lines.js";

/**
 * Reads a line `items capacity`, a line `value weight` for each item, and perhaps a solution of zeros and ones, which is
 * ignored. Each item is a good that the store gives away once, and for which home pays its value.
 */
export function fromKnapsack(text: string): Draft {
  const lines = new Lines(text);
  const head = lines.next("the number of items and the capacity");
  const [count, capacity] = [head.take("the number of items", wholeBetween(0, MOST_GOODS)), head.last("the capacity")];
  const items = Array.from({ length: count }, (_, index) => {
    const line = lines.next(`the value and the weight of item ${index + 1}`);
    return { name: `item ${index + 1}`, value: line.take("the value"), weight: line.last("the weight") };
  });
  const solution = lines.rest().flatMap(({ words }) => words.map(Number));
  if (solution.length !== count || solution.some((taken) => taken !== 0 && taken !== 1))
    lines.end(counted(count, "item"));
  const data: Instance = {
    version: 1,
    voyage: { capital: 0, capacity },
    travel: {
      time: [
        [0, 1],
        [1, 0],
      ],
    },
    goods: items.map(({ name, weight }) => ({ name, weight })),
    ports: [
      { name: "home", market: Object.fromEntries(items.map(({ name, value }) => [name, { bid: value }])) },
      { name: "store", market: Object.fromEntries(items.map(({ name }) => [name, { ask: 0, supply: 1 }])) },
    ],
  };
  return { data, reducedFrom: "knapsack" };
}
