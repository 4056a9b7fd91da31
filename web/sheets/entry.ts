// What someone types or pastes into a field or a cell.
import { numberIn } from "../../src/formats/numerals.js";
import type { Expectation } from "../../src/model/expect.js";
import { InputError } from "../../src/model/input-error.js";
import { quoted } from "../../src/model/wording.js";
import type { Cell } from "./columns.js";

const OWN_MARK = (1.5).toLocaleString().includes(",") ? "comma" : "point";

const withoutNoise = (value: number): number => Number(value.toPrecision(12));

/** A number if the text is plainly one, else the text. `1.250` counts as plain only where the point is the decimal mark. */
export function numberOrText(typed: string, isShare = false): Cell {
  const text = typed.trim();
  const percent = isShare && text.endsWith("%") ? numberOrText(text.slice(0, -1)) : undefined;
  if (typeof percent === "number") return withoutNoise(percent / 100);
  const number = numberIn(text, OWN_MARK === "point" && !text.includes(",") ? "point" : undefined);
  return typeof number === "number" ? number : text || undefined;
}

export function textOf(cell: Cell, isShare = false): string {
  return isShare && typeof cell === "number" ? `${withoutNoise(cell * 100)}%` : String(cell ?? "");
}

/** What is wrong with an entry, if anything is. */
export function problemWith(entry: unknown, check: Expectation<unknown>): string | undefined {
  try {
    check(entry, "");
    return undefined;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    if (typeof entry !== "string" || !/found the text/.test(error.problem)) return error.problem;
    if (numberIn(entry) !== "ambiguous") return `${quoted(entry)} is not a number.`;
    const [grouped, decimal] = [entry.replace(/[.,]/, ""), entry.replace(/[.,](\d+)/, ".$10")];
    return `${quoted(entry)} can be read in two ways. Write ${grouped} or ${decimal}.`;
  }
}
