import { type Cell, textOf } from "./cell.js";

/** As spreadsheets write them in several languages. */
const TRUTHS = new Map([
  ..."true yes y t 1 on wahr vrai verdadero waar".split(" ").map((word) => [word, true] as const),
  ..."false no n f 0 off falsch faux falso onwaar".split(" ").map((word) => [word, false] as const),
]);

export function truthIn(cell: Cell): boolean | undefined {
  return TRUTHS.get(textOf(cell).toLowerCase());
}
