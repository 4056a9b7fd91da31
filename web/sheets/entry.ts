// What someone types or pastes into a field or a cell.
import { NO_LIMIT, numberIn, written } from "../../src/formats/numerals.js";
import type { DecimalMark } from "../../src/formats/table-options.js";
import type { Expectation } from "../../src/model/expect.js";
import { InputError } from "../../src/model/input-error.js";
import { quoted } from "../../src/model/wording.js";
import type { Cell, Column, FigureKind } from "./columns.js";

/** With an `unknown` mark, 1.250 and 1,250 each have two readings. */
export type Mark = DecimalMark | "unknown";

/** The page writes 6,000 for six thousand. So may its user, unless a comma is the decimal mark at home. */
const TYPED_MARK: Mark = (1.5).toLocaleString().includes(",") ? "unknown" : "point";
const LIMITS = ["supply", "demand", "units"];

const withoutNoise = (value: number): number => Number(value.toPrecision(12));

export const isAmbiguous = (text: string): boolean => numberIn(text) === "ambiguous";

/** Pasted cells may come from anywhere, so only their own numbers tell their mark. */
export function markOf(cells: readonly string[]): Mark {
  const marks = new Set(cells.map((text) => written(text.trim())?.decimal));
  return marks.has("point") === marks.has("comma") ? "unknown" : marks.has("point") ? "point" : "comma";
}

/** A number if the text is plainly one, else the text. A time of 06:30 is 6.5, and 06:30+1 is on the next day. */
export function numberOrText(typed: string, kind: FigureKind = "number", mark = TYPED_MARK, field = ""): Cell {
  const text = typed.trim();
  if (LIMITS.includes(field) && NO_LIMIT.test(text)) return undefined;
  const percent = kind === "share" && text.endsWith("%") ? numberOrText(text.slice(0, -1), "number", mark) : undefined;
  if (typeof percent === "number") return withoutNoise(percent / 100);
  const [, hours, minutes, days = 0] = (kind === "time" && /^(\d+):([0-5]\d)(?:\s*\+(\d+))?$/.exec(text)) || [];
  if (hours !== undefined) return 24 * Number(days) + Number(hours) + Number(minutes) / 60;
  const number = numberIn(text, mark === "unknown" ? undefined : mark);
  return typeof number === "number" ? number : text || undefined;
}

export function textOf(cell: Cell, kind?: Column["kind"]): string {
  if (typeof cell !== "number") return cell ?? "";
  const minutes = withoutNoise(60 * cell);
  // Twenty past six has no short decimal.
  if (kind === "time" && Number.isInteger(minutes) && minutes % 3 > 0)
    return `${Math.floor(minutes / 60)}:${String(minutes % 60).padStart(2, "0")}`;
  return kind === "share" ? `${withoutNoise(cell * 100)}%` : String(cell);
}

/** What is wrong with an entry, if anything is. */
export function problemWith(entry: unknown, check: Expectation<unknown>, kind?: Column["kind"]): string | undefined {
  try {
    check(entry, "");
    return undefined;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    if (kind === "share" && typeof entry === "number") return shareProblem(entry);
    if (typeof entry !== "string" || !/found the text/.test(error.problem)) return error.problem;
    if (!isAmbiguous(entry)) return `${quoted(entry)} is not a number.`;
    const decimal = entry.replace(/[.,](\d\d)(\d)/, (_, first, last) =>
      last === "0" ? `.${first}` : `.${first}${last}0`,
    );
    return `${quoted(entry)} can be read in two ways. Write ${entry.replace(/[.,]/, "")} or ${decimal}.`;
  }
}

function shareProblem(share: number): string {
  if (share < 0) return "cannot be less than 0%.";
  const hint = share > 1 && share < 100 ? ` If you mean ${share}%, write the percent sign.` : "";
  return `${textOf(share, "share")} would take the whole price. Give less than 100%.${hint}`;
}
