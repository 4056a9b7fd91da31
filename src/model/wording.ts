import { distance } from "fastest-levenshtein";

const UNPRINTABLE = /[\p{Cc}\p{Cs}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;
const LONGEST_QUOTE = 80;
/** Past the most, a difference is rounding noise. */
const PRICE_DIGITS = { least: 6, most: 14 };

/** Spells out the characters that would move a terminal's cursor or turn its text around. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

export function quoted(name: string): string {
  return `"${printable(name.length > LONGEST_QUOTE ? `${name.slice(0, LONGEST_QUOTE)}…` : name)}"`;
}

/** A number for people: thousands separated, two decimals, and more where a small number needs them. */
export function figure(value: number): string {
  if (!Number.isFinite(value) || Math.abs(value) >= 1e21) return String(value);
  if (Math.abs(value) < 1e-9) return "0";
  if (Math.abs(value) < 1) return String(Number(value.toPrecision(3)));
  return grouped(value.toFixed(2));
}

function grouped(digits: string): string {
  const [whole, decimals = "00"] = digits.split(".");
  const thousands = whole.replace(/\B(?=(\d{3})+$)/g, ",");
  return decimals === "00" ? thousands : `${thousands}.${decimals.padEnd(2, "0")}`;
}

/** How to print these prices: to six digits and to the cent, or with as many digits as it takes to tell them apart. */
export function priceFigures(prices: readonly number[]): (price: number) => string {
  const toDigits = (digits: number) => (price: number) => {
    const kept = Math.max(digits, Math.min(PRICE_DIGITS.most, Math.floor(Math.log10(price)) + 3));
    const rounded = Number(price.toPrecision(kept));
    return rounded < 1 || rounded >= 1e21 ? String(rounded) : grouped(String(rounded));
  };
  const kinds = (digits: number): number => new Set(prices.map(toDigits(digits))).size;
  let digits = PRICE_DIGITS.least;
  while (kinds(digits) < kinds(PRICE_DIGITS.most)) digits++;
  return toDigits(digits);
}

/** Two figures that differ, with as many digits as it takes to show it. */
export function distinctFigures(first: number, second: number): [string, string] {
  return figure(first) === figure(second) ? [String(first), String(second)] : [figure(first), figure(second)];
}

export function counted(count: number, one: string, many = `${one}s`): string {
  return `${figure(count)} ${count === 1 ? one : many}`;
}

/** The first few of a list, and how many more there are. */
export function listed(items: readonly string[], most = 5): string {
  const more = items.length - most;
  return more > 0 ? `${items.slice(0, most).join(", ")} and ${figure(more)} more` : items.join(", ");
}

/** The candidate that `name` most likely stands for, if any is close. */
export function nearest(name: string, candidates: Iterable<string>): string | undefined {
  const typed = name.toLowerCase().normalize();
  let best: string | undefined;
  let fewestEdits = Math.floor(typed.length / 3) + 2;
  for (const candidate of candidates) {
    const known = candidate.toLowerCase().normalize();
    const isPart = typed.length >= 3 && known.includes(typed);
    const edits = Math.min(distance(typed, known), isPart ? 2 : Infinity);
    if (edits < fewestEdits && edits < Math.max(typed.length, 1)) [best, fewestEdits] = [candidate, edits];
  }
  return best;
}

/** Says that `name` is unknown, with the nearest match or else what there is. */
export function unknownName(kind: string, name: string, known: Iterable<string>): string {
  const names = [...known];
  const match = nearest(name, names);
  const unknown = `unknown ${kind} ${quoted(name)}.`;
  if (match !== undefined) return `${unknown} Did you mean ${quoted(match)}?`;
  return names.length === 0 ? `${unknown} None is defined.` : `${unknown} Use one of ${listed(names.map(quoted), 13)}.`;
}
