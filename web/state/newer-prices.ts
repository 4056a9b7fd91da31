import { indexByName } from "../../src/model/instance.js";
import { SETTINGS } from "../../src/model/settings.js";
import { listed, quoted } from "../../src/model/wording.js";
import { isEmpty, type Row } from "../sheets/columns.js";
import { sheetsOf } from "../sheets/from-instance.js";
import { formOf } from "../sheets/travel-form.js";
import type { Understood } from "../solver/tasks.js";
import { renamedSettings } from "./changes.js";
import { form, portNames, settings, sheets, units } from "./instance.js";
import { type Source, type Work, work } from "./work.js";

type Opened = Pick<Work, "source" | "sheets" | "edits">;

/** The open work with a file's prices in place of its own. */
export function withNewerPrices(newer: Understood & { source: Source }): Opened {
  return newer.hasNoMap ? onTheSameMap(newer.source) : onItsOwnMap(newer);
}

/** A list of prices alone changes the markets that it names, and leaves all else. */
function onTheSameMap(newer: Source): Opened {
  const { source, edits, sheets: changed } = work.value;
  const [old, fresh] = [sheets.value, sheetsOf(newer.instance, {})];
  const named = indexByName(newer.instance.ports);
  const replaced = (sheet: "prices" | "orders"): Row[] => [
    ...fresh[sheet],
    ...old[sheet].filter((row) => !isEmpty(row) && !named.has(row.port as string)),
  ];
  const joined = (sheet: "ports" | "goods"): Row[] => {
    const rows = new Map(old[sheet].map((row) => [row.name, row]));
    for (const row of fresh[sheet]) rows.set(row.name, { ...rows.get(row.name), ...row });
    return [...rows.values()];
  };
  const unlisted = portNames.value.filter((name) => !named.has(name)).map(quoted);
  const warnings = [
    ...newer.warnings,
    ...(unlisted.length > 0
      ? [`the earlier prices still stand at ${listed(unlisted)}, which the file does not list.`]
      : []),
  ];
  return {
    source: { ...newer, instance: source.instance, warnings },
    sheets: {
      ...changed,
      prices: replaced("prices"),
      orders: replaced("orders"),
      ports: joined("ports"),
      goods: joined("goods"),
    },
    edits,
  };
}

/** The file's ports and map replace the open ones. Settings, weights and fees that it does not give are kept. */
function onItsOwnMap({ source, inspection }: Understood & { source: Source }): Opened {
  const { instance } = source;
  const { edits } = work.value;
  const given = { ...instance.voyage, ...instance.travel };
  const lacking = SETTINGS.filter((name) => given[name] === undefined || inspection.missing.includes(name));
  const standing = { ...settings.value, start: settings.value.start ?? portNames.value[0] };
  const kept = {
    ...Object.fromEntries(lacking.filter((name) => standing[name] !== undefined).map((name) => [name, standing[name]])),
    ...edits.settings,
  };
  const [places, goods] = [
    indexByName([...instance.ports, ...(instance.waypoints ?? [])]),
    indexByName(instance.goods),
  ];
  const gone = new Set<string>();
  const ifIn = (names: Map<string, number>) => (name: string) => (names.has(name) ? name : void gone.add(quoted(name)));
  const stillValid = { ...kept, ...renamedSettings(kept, ifIn(places), ifIn(goods)) };
  const lost = gone.size > 0 ? [`the file has no ${listed([...gone])}, so the settings no longer name that.`] : [];
  const completed = <Item extends { name: string }>(items: Item[], rows: readonly Row[], fields: string[]): Item[] => {
    const earlier = new Map(rows.map((row) => [row.name, row]));
    const figuresOf = (row: Row = {}) =>
      fields.filter((field) => typeof row[field] === "number").map((field) => [field, row[field]]);
    return items.map((item) => ({ ...Object.fromEntries(figuresOf(earlier.get(item.name))), ...item }));
  };
  const hasPositions = formOf(instance) === "direct" && (form.value === "sea" || form.value === "jumps");
  return {
    source: {
      ...source,
      warnings: [...source.warnings, ...lost],
      instance: {
        ...instance,
        units: { ...units.value, ...instance.units },
        ports: completed(instance.ports, sheets.value.ports, ["fee", "stay", "salesTax", "purchaseTax"]),
        goods: completed(instance.goods, sheets.value.goods, ["weight", "volume"]),
      },
    },
    sheets: {},
    edits: {
      ...edits,
      settings: stillValid,
      form: hasPositions ? form.value : undefined,
      route: edits.route?.filter((port) => places.has(port)),
      trip: edits.trip?.stops.every(({ port }) => places.has(port)) ? edits.trip : undefined,
      whyNot: undefined,
    },
  };
}
