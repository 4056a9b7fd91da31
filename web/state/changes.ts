// Changes that touch more than one part of the work.
import { SETTING_KINDS, SETTINGS, type Setting } from "../../src/model/settings.js";
import type { SheetName } from "../sheets/columns.js";
import { type Change, type Entry, withEntries, withoutRow } from "../sheets/editing.js";
import { settings, sheets } from "./instance.js";
import { change, type Edits, edit, work } from "./work.js";

type Settings = Edits["settings"];
type Rename = (name: string) => string | undefined;

export function set(changes: Settings, label?: string): void {
  const { edits } = work.peek();
  const entries = Object.entries(changes).map(([name, value]) => [name, value ?? null]);
  edit({ settings: { ...edits.settings, ...Object.fromEntries(entries) } }, label);
}

export function listIn(name: Setting): readonly string[] {
  return (settings.value[name] as string[] | undefined) ?? [];
}

/** Gives a port one role, or takes it away. A port that is stopped at cannot also be avoided. */
export function cast(port: string, role: "start" | "end" | "via" | "avoid", isOn = true): void {
  const list = (name: Setting): string[] | undefined => {
    const ports = [...listIn(name).filter((other) => other !== port), ...(name === role && isOn ? [port] : [])];
    return ports.length > 0 ? ports : undefined;
  };
  set({ ...(role === "start" || role === "end" ? { [role]: port } : { via: list("via") }), avoid: list("avoid") });
}

/** The settings that name ports or goods, where new names change them. What has no new name is dropped. */
export function renamedSettings(all: Settings, place: Rename, good: Rename): Settings {
  const each = (rename: Rename) => (names: string[]) => names.flatMap((name) => rename(name) ?? []);
  const ways: Record<string, (value: never) => unknown> = {
    port: (name: string) => (name === "*" ? name : (place(name) ?? null)),
    ports: each(place),
    goods: each(good),
    cargo: (cargo: object) =>
      Object.fromEntries(Object.entries(cargo).flatMap(([name, units]) => (good(name) ? [[good(name), units]] : []))),
  };
  const changes = SETTINGS.filter((name) => (all[name] ?? null) !== null && SETTING_KINDS[name] in ways)
    .map((name) => [name, ways[SETTING_KINDS[name]](all[name] as never)] as const)
    .filter(([name, value]) => JSON.stringify(value) !== JSON.stringify(all[name]));
  return Object.fromEntries(changes);
}

function apply({ sheets: changed, places, goods }: Change): void {
  const present = work.peek();
  const [place, good] = [places, goods].map((names) => (name: string) => (names.has(name) ? names.get(name) : name));
  const { route, trip, whyNot } = present.edits;
  const isTouched = trip?.stops.some(
    ({ port, buy, sell }) => places.has(port) || Object.keys({ ...buy, ...sell }).some((name) => goods.has(name)),
  );
  const renamed = places.size + goods.size > 0 && {
    settings: { ...present.edits.settings, ...renamedSettings(settings.peek(), place, good) },
    route: route?.flatMap((name) => place(name) ?? []),
    trip: isTouched ? undefined : trip,
    whyNot: whyNot && ("port" in whyNot ? places.has(whyNot.port) : goods.has(whyNot.good)) ? undefined : whyNot,
  };
  change({ sheets: { ...present.sheets, ...changed }, edits: { ...present.edits, ...renamed } });
}

export function enter(sheet: SheetName, entries: readonly Entry[]): void {
  apply(withEntries(sheets.peek(), sheet, entries));
}

export function removeRow(sheet: SheetName, row: number): void {
  apply(withoutRow(sheets.peek(), sheet, row));
}
