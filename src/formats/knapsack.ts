import { amount, wholeBetween } from "../model/expect.js";
import { InputError } from "../model/input-error.js";
import type { Instance } from "../model/instance.js";
import { MOST_GOODS } from "../model/limits.js";
import { counted } from "../model/wording.js";
import type { Draft } from "./draft.js";
import { linesOf, numberAt } from "./tsplib-file.js";

/**
 * Reads a line `items capacity`, a line `value weight` for each item, and perhaps a solution of zeros and ones, which is
 * ignored. Each item is a good that the store gives away once, and for which home pays its value.
 */
export function fromKnapsack(text: string): Draft {
  const lines = linesOf(text).flatMap((line, index) => {
    const place = `line ${index + 1}`;
    return line === ""
      ? []
      : [{ place, numbers: line.split(/\s+/).map((word) => amount(numberAt(word, index + 1), place)) }];
  });
  const pairAt = (index: number, meaning: string): number[] => {
    if (index >= lines.length) throw new InputError("", `the file ends where ${meaning} should be. Is it whole?`);
    const { place, numbers } = lines[index];
    if (numbers.length !== 2)
      throw new InputError(place, `has ${counted(numbers.length, "number")}. Give two: ${meaning}.`);
    return numbers;
  };
  const [count, capacity] = pairAt(0, "the number of items and the capacity");
  const items = Array.from(
    { length: wholeBetween(0, MOST_GOODS)(count, `${lines[0].place}: the number of items`) },
    (_, index) => {
      const [value, weight] = pairAt(index + 1, `the value and the weight of item ${index + 1}`);
      return { name: `item ${index + 1}`, value, weight };
    },
  );
  const rest = lines.slice(count + 1);
  const solution = rest.flatMap(({ numbers }) => numbers);
  if (rest.length > 0 && (solution.length !== count || solution.some((taken) => taken !== 0 && taken !== 1))) {
    throw new InputError(
      rest[0].place,
      `the first line promises ${counted(count, "item")}, but more follows. Correct that count.`,
    );
  }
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
