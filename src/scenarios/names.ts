// Names in scenarios match as they do in flags: in any case, without accents, or by a part that only one has.
import { InputError } from "../model/input-error.js";
import { namesMeantBy } from "../model/names.js";
import { listed, quoted, unknownName } from "../model/wording.js";

type Named = readonly { name: string }[];

export function nameMeant(kind: string, typed: string, items: Named, place: string): string {
  const known = [...new Set(items.map(({ name }) => name))];
  const meant = namesMeantBy(typed, known);
  if (meant.length === 1) return meant[0];
  const several = `${quoted(typed)} could be ${listed(meant.map(quoted))}. Type more of the name.`;
  throw new InputError(place, meant.length > 1 ? several : unknownName(kind, typed.trim(), known));
}

export function byGoodMeant(
  figures: Readonly<Record<string, number>>,
  goods: Named,
  place: string,
): Record<string, number> {
  const matched = new Map<string, number>();
  for (const [typed, figure] of Object.entries(figures)) {
    const good = nameMeant("good", typed, goods, place);
    if (matched.has(good)) throw new InputError(place, `${quoted(good)} is given twice. Give it once.`);
    matched.set(good, figure);
  }
  return Object.fromEntries(matched);
}
