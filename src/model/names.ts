/** A name as it is kept: without outer spaces, and with accents composed. */
export function tidyName(text: string): string {
  const trimmed = text.trim();
  return /^[ -~]*$/.test(trimmed) ? trimmed : trimmed.replace(/^[\s\u200b]+|[\s\u200b]+$/g, "").normalize();
}

/** Equal for names that differ only in letter case, spacing, a final full stop, or how their letters are encoded. */
export function foldName(name: string): string {
  const plain = name.normalize("NFKC").toUpperCase().toLowerCase().normalize();
  return plain
    .replace(/[\s\0\u200b]+/g, " ")
    .trim()
    .replace(/(?<=\p{L})\.$/u, "");
}

function withoutAccents(name: string): string {
  return foldName(name)
    .normalize("NFD")
    .replace(/\p{Mn}/gu, "");
}

/** The names that a typed one may mean: itself, else its like in another case or without accents, else all that contain it. */
export function namesMeantBy(typed: string, known: readonly string[]): string[] {
  const [folded, bare] = [foldName(typed), withoutAccents(typed)];
  const tests = [
    (name: string) => name === typed,
    (name: string) => foldName(name) === folded,
    (name: string) => withoutAccents(name) === bare,
    (name: string) => bare !== "" && withoutAccents(name).includes(bare),
  ];
  for (const test of tests) {
    const meant = known.filter(test);
    if (meant.length > 0) return meant;
  }
  return [];
}

/** Splits a list at its commas, except where the parts together are a known name, such as "Portland, Oregon". */
export function splitList(text: string, isKnown: (item: string) => boolean): string[] {
  const parts = text.trim() === "" ? [] : text.split(",");
  const items: string[] = [];
  for (let first = 0; first < parts.length; ) {
    const joined = (after: number): string => parts.slice(first, after).join(",");
    let after = Math.min(parts.length, first + 20);
    while (after > first + 1 && !isKnown(joined(after))) after--;
    items.push(joined(after));
    first = after;
  }
  return items;
}

const POWERS: Record<string, number> = { k: 3, m: 6, b: 9 };

/** The value of 2.5k, 20m or 1b. The digits are shifted, not multiplied, so that 1.1k is a whole number. */
export function shortenedAmount(text: string): number | undefined {
  const [, digits, suffix] = /^\s*([+-]?(?:\d+\.?\d*|\.\d+))\s*([kmb])\s*$/i.exec(text) ?? [];
  return digits === undefined ? undefined : Number(`${digits}e${POWERS[suffix.toLowerCase()]}`);
}

/** Reads `GOOD=UNITS` items with commas between. An item that is not of that form has no units. */
export function splitCargo(
  text: string,
  isGood: (name: string) => boolean,
): { good: string; units: number | undefined }[] {
  const parse = (item: string): string[] => /^(.*)=\s*(\d+|\d*\.?\d+[kmb])\s*$/is.exec(item)?.slice(1) ?? [item];
  return splitList(text, (item) => isGood(parse(item)[0])).map((item) => {
    const [good, units] = parse(item);
    return { good, units: units === undefined ? undefined : (shortenedAmount(units) ?? Number(units)) };
  });
}
