import { InputError } from "../../../model/input-error.js";
import { quoted } from "../../../model/wording.js";
import type { Tables } from "../columns/table.js";
import type { TableName } from "../headers.js";
import { type Origin, placeOf } from "../shape/frame.js";

type Listed = { readonly items: readonly { name: string }[]; readonly origins: readonly Origin[] };

/** Words a fault of the finished instance in terms of the row or the cell that it came from. */
export function locator(settingPlaces: ReadonlyMap<string, string>, tables: Tables, lists: Record<string, Listed>) {
  const headers = headersByField(tables, ["contracts", "fleet"]);
  return ({ place, problem }: InputError): InputError | undefined => {
    const [, list, index, field] = /^(\w+)\[(\d+)\](?:(?:\.travel)?\.(\w+))?/.exec(place) ?? [];
    const origin = lists[list]?.origins[Number(index)];
    if (origin) {
      const header = headers.get(`${list}.${field === "ships" ? "ship" : field}`);
      if (header) return new InputError(placeOf({ ...origin, header }), problem);
      const isNamed = field && (list === "contracts" || list === "fleet" || field.endsWith("Tax"));
      const subject = `${quoted(lists[list].items[Number(index)].name)}${isNamed ? `, ${field}:` : ""}`;
      return new InputError(placeOf(origin), `${subject} ${problem.replace("the matrix travel.time", "a legs table")}`);
    }
    const settingPlace = settingPlaces.get(/^(?:voyage|travel)\.(\w+)/.exec(place)?.[1] ?? "");
    return settingPlace === undefined || problem.startsWith("is missing")
      ? undefined
      : new InputError(settingPlace, problem);
  };
}

/** The tables themselves must not outlive the reading. */
function headersByField(tables: Tables, names: readonly TableName[]): Map<string, string | undefined> {
  return new Map(
    names.flatMap((name) =>
      [...(tables[name]?.columnOf.keys() ?? [])].map((field) => [`${name}.${field}`, tables[name]?.headerOf(field)]),
    ),
  );
}
