import { InputError } from "../../../model/input-error.js";
import { figure } from "../../../model/wording.js";

/** HiGHS's heap ends at 2 GB, and a model of this size takes over half of it before the search begins. */
export const MOST_VARIABLES = 500_000;
export const MOST_VARIABLES_IN_A_FILE = 1_000_000;

/** Counts the variables of a model before it is built, and refuses it as soon as they are too many. */
export function checkSize(variables: number, most: number): void {
  if (variables <= most) return;
  refuse(
    `would have more than ${figure(most)} variables: one for each leg and good, and for each order`,
    "Cut it down with within, maxLeg, maxStops, avoid or a larger lot",
  );
}

export function refuse(problem: string, remedy: string): never {
  throw new InputError("", `the integer program ${problem}. ${remedy}, or use another solver.`);
}
