// Changes that touch more than one part of the work.
import { ANYWHERE } from "../../src/model/instance.js";
import { type LoggedStop, partsOf } from "../../src/model/plan.js";
import { SETTING_KINDS, SETTINGS } from "../../src/model/settings.js";
import type { NameKind, SheetName } from "../sheets/columns.js";
import { type Change, type Entry, withEntries, withoutRow } from "../sheets/editing.js";
import type { Mark } from "../sheets/entry.js";
import type { Rename } from "../sheets/names.js";
import { listIn, type NameList, settings, sheets } from "./instance.js";
import { change, type Edits, edit, source, work } from "./work.js";

type Settings = Edits["settings"];

export function set(changes: Settings, label?: string): void {
  const { edits } = work.peek();
  const entries = Object.entries(changes).map(([name, value]) => [name, value ?? null]);
  edit({ settings: { ...edits.settings, ...Object.fromEntries(entries) } }, label);
}

/** Takes one name out of a list, puts one in, or both. A port that must be visited is not also avoided. */
export function relist(name: NameList, { drop, add }: { drop?: string; add?: string }): void {
  const without = (list: NameList, ...names: unknown[]) => listIn(list).filter((other) => !names.includes(other));
  const ifAny = (names: string[]) => (names.length > 0 ? names : undefined);
  const names = [...without(name, drop, add), ...(add === undefined ? [] : [add])];
  if (name === "cargo") {
    const units = new Map(Object.entries(settings.value.cargo ?? {}));
    const unitsOf = (good: string) => units.get(good) ?? units.get(drop ?? "") ?? 0;
    set({ cargo: ifAny(names) && Object.fromEntries(names.map((good) => [good, unitsOf(good)])) });
    return;
  }
  const rival = name === "via" ? "avoid" : name === "avoid" ? "via" : undefined;
  const isInRival = rival && add !== undefined && listIn(rival).includes(add);
  set({ [name]: ifAny(names), ...(isInRival && { [rival]: ifAny(without(rival, add)) }) });
}

function withKeysRenamed<Value>(record: Readonly<Record<string, Value>>, rename: Rename): Record<string, Value> {
  const entries = Object.entries(record).map(([good, units]) => [rename("good", good), units]);
  return Object.fromEntries(entries.filter(([good]) => good !== undefined));
}

/** The settings that name ports or goods, where new names change them. What has no new name is dropped. */
function renamedSettings(all: Settings, rename: Rename): Settings {
  const each = (kind: NameKind) => (names: string[]) => [...new Set(names.flatMap((name) => rename(kind, name) ?? []))];
  const ways: Record<string, (value: never) => unknown> = {
    port: (name: string) => (name === ANYWHERE ? name : (rename("port", name) ?? null)),
    ports: each("place"),
    goods: each("good"),
    cargo: (cargo: Record<string, unknown>) => withKeysRenamed(cargo, rename),
  };
  const changes = SETTINGS.filter((name) => (all[name] ?? null) !== null && SETTING_KINDS[name] in ways)
    .map((name) => [name, ways[SETTING_KINDS[name]](all[name] as never)] as const)
    .filter(([name, value]) => JSON.stringify(value) !== JSON.stringify(all[name]));
  return Object.fromEntries(changes);
}

/** A voyage under way is a record, so a name that is gone stays in it. */
function renamedStop(stop: LoggedStop, rename: Rename): LoggedStop {
  const contracts = stop.contracts?.map((step) => {
    const [action, name] = partsOf(step);
    return { ...step, [action]: rename("contract", name) ?? name };
  });
  const [sell, buy] = [stop.sell, stop.buy].map((trades) => withKeysRenamed(trades, rename));
  return { ...stop, port: rename("port", stop.port) ?? stop.port, sell, buy, ...(contracts && { contracts }) };
}

function renamedEdits({ settings: typed, route, trip, whyNot }: Edits, rename: Rename): Partial<Edits> {
  const [kind, asked] = Object.entries(whyNot ?? {})[0] ?? [];
  const subject = kind && rename(kind as NameKind, asked as string);
  return {
    settings: { ...typed, ...renamedSettings(settings.peek(), rename) },
    route: route?.flatMap((name) => rename("port", name) ?? []),
    trip: trip && {
      ...trip,
      stops: trip.stops.map((stop) => renamedStop(stop, rename)),
      arrivals: trip.arrivals.map((arrival) => ({ ...arrival, port: rename("port", arrival.port) ?? arrival.port })),
    },
    whyNot: subject ? ({ [kind]: subject } as Edits["whyNot"]) : undefined,
  };
}

function apply({ sheets: changed, rename }: Change, more?: Partial<Edits>): void {
  const { sheets: earlier, edits } = work.peek();
  change({
    sheets: { ...earlier, ...changed },
    edits: { ...edits, ...(rename && renamedEdits(edits, rename)), ...more },
  });
}

export function enter(sheet: SheetName, entries: readonly Entry[], mark?: Mark): void {
  const made = withEntries(sheets.peek(), sheet, entries, mark);
  const prices = entries.filter(({ column }) => ["ask", "bid", "price"].includes(column.field));
  const rows = source.peek().oldPrices ? prices.map(({ row }) => made.sheets[sheet]?.[row] ?? {}) : [];
  const retyped = [...(work.peek().edits.retyped ?? []), ...rows.map(({ port, good }) => ({ port, good }))];
  apply(made, rows.length > 0 ? { retyped } : undefined);
}

export function removeRow(sheet: SheetName, row: number): void {
  apply(withoutRow(sheets.peek(), sheet, row));
}

export function requireContract(name: string): void {
  const contracts = sheets.peek().contracts.map((row) => (row.name === name ? { ...row, required: "yes" } : row));
  apply({ sheets: { contracts } });
}
