// The forms of windows and contracts.
import {
  amount,
  described,
  type Expectation,
  listOf,
  name,
  optional,
  positive,
  recordOf,
  shape,
  text,
  truth,
} from "./expect.js";
import { InputError } from "./input-error.js";
import type { Contract, ShipTerms, Window } from "./instance.js";
import { distinctFigures, figure, quoted } from "./wording.js";

const anyAmount = optional(amount);

const windowFields = shape<Window>({ from: anyAmount, to: anyAmount, every: optional(positive) });

export const windows: Expectation<Window[]> = listOf(
  described(windowFields.schema, (value, place) => {
    const window = windowFields(value, place);
    const { from = 0, to, every } = window;
    if (to === undefined && every !== undefined)
      throw new InputError(
        place,
        `repeats every ${figure(every)} and never closes. Give it a "to", or leave "every" out.`,
      );
    if (to === undefined || to >= from) return window;
    const [ends, begins] = distinctFigures(to, from);
    const overnight = every !== undefined && to + every >= from;
    const advice = overnight ? `To run into the next period, end it at ${figure(to + every)}.` : "Are the two swapped?";
    throw new InputError(place, `ends at ${ends}, before it begins at ${begins}. ${advice}`);
  }),
);

const contractFields = shape<Contract>({
  name,
  from: text,
  to: text,
  reward: amount,
  weight: anyAmount,
  volume: anyAmount,
  collateral: anyAmount,
  required: optional(truth),
  loadFrom: anyAmount,
  loadBy: anyAmount,
  loadTime: anyAmount,
  unloadFrom: anyAmount,
  unloadBy: anyAmount,
  unloadTime: anyAmount,
  ships: optional(recordOf(shape<ShipTerms>({ reward: anyAmount, loadTime: anyAmount, unloadTime: anyAmount }))),
});

export const contract = described(contractFields.schema, (value, place): Contract => {
  const checked = contractFields(value, place);
  const at = (field: string): string => (place === "" ? field : `${place}.${field}`);
  if (checked.from === checked.to)
    throw new InputError(at("to"), `is ${quoted(checked.to)}, where it is also loaded. Name another port.`);
  for (const action of ["load", "unload"] as const) {
    const [earliest, latest] = [checked[`${action}From`] ?? 0, checked[`${action}By`] ?? Infinity];
    if (latest >= earliest) continue;
    const [by, from] = distinctFigures(latest, earliest);
    throw new InputError(at(`${action}By`), `is ${by}, which is before ${action}From at ${from}. Are the two swapped?`);
  }
  return checked;
});
