// The instance that the work amounts to, and the entries that keep it from being one.
import { computed } from "@preact/signals";
import { travelWithoutMap } from "../../src/formats/no-map.js";
import { type Expectation, optional, positive } from "../../src/model/expect.js";
import { ANYWHERE, type Instance, type Travel, type Voyage } from "../../src/model/instance.js";
import { SETTING_TABLE } from "../../src/model/setting-table.js";
import { SETTINGS, type Setting, sectionOf } from "../../src/model/settings.js";
import { PASSAGES } from "../../src/model/travel/sea/passages.js";
import { unknownName } from "../../src/model/wording.js";
import { isEmpty, namesIn, uses } from "../sheets/columns.js";
import { problemWith } from "../sheets/entry.js";
import { faultsIn, sheetsFor } from "../sheets/faults.js";
import { sheetsOf } from "../sheets/from-instance.js";
import { contractsAndFleetOf, legsOf, marketsOf } from "../sheets/to-instance.js";
import { FORMS, type Form, formOf } from "../sheets/travel-form.js";
import { goal, source, watched, work } from "./work.js";

const changedSheets = computed(() => work.value.sheets);
const [changedSettings, changedUnits, chosenForm] = [watched("settings"), watched("units"), watched("form")];
const givenForm = computed(() => formOf(source.value.instance));

export const seconds = watched("seconds");
export const sheets = computed(() => sheetsOf(source.value.instance, changedSheets.value));
export const units = computed(() => changedUnits.value ?? source.value.instance.units ?? {});

const [portRows, goodRows] = [computed(() => sheets.value.ports), computed(() => sheets.value.goods)];
export const portNames = computed(() => namesIn(portRows.value));
export const goodNames = computed(() => namesIn(goodRows.value));
/** Of systems and regions, which may stand for their ports. */
export const regionNames = computed(() => [
  ...new Set([...namesIn(portRows.value, "system"), ...namesIn(portRows.value, "region")]),
]);
const placeNames = computed(() => [
  ...new Set([...portNames.value, ...namesIn(sheets.value.waypoints), ...regionNames.value]),
]);
const PASSAGE_NAMES = Object.keys(PASSAGES);

const isInUse = (sheet: "windows" | "contracts" | "fleet") => computed(() => !sheets.value[sheet].every(isEmpty));
export const [hasWindows, hasContracts, hasFleet] = [isInUse("windows"), isInUse("contracts"), isInUse("fleet")];

/** The settings that are lists of names: what those are of, and which there are. */
export const NAME_LISTS = {
  via: { kind: "port", known: () => portNames.value },
  avoid: { kind: "port", known: () => placeNames.value },
  avoidGoods: { kind: "good", known: () => goodNames.value },
  cargo: { kind: "good", known: () => goodNames.value },
  closedPassages: { kind: "passage", known: () => PASSAGE_NAMES },
};
export type NameList = keyof typeof NAME_LISTS;

/** An input without a map gets one as soon as a position is entered. */
export const form = computed((): Form => {
  const isPlaced = givenForm.value === "none" && uses(changedSheets.value.ports ?? [], "x", "y", "lat", "lon");
  return chosenForm.value ?? (isPlaced ? "direct" : givenForm.value);
});

/** Every setting as it stands, whether or not it applies. */
export const settings = computed(() => {
  const { voyage, travel } = source.value.instance;
  const all: Partial<Record<Setting, unknown>> = { ...voyage, ...travel, ...changedSettings.value };
  return Object.fromEntries(SETTINGS.map((name) => [name, all[name] ?? undefined])) as typeof all;
});

export function applies(name: Setting): boolean {
  const ofForm: readonly string[] = FORMS[form.value].settings;
  return sectionOf(name) === "travel"
    ? ofForm.includes(name)
    : (SETTING_TABLE[name].onlyIn ?? goal.value) === goal.value;
}

export function listIn(name: NameList): readonly string[] {
  const value = settings.value[name] ?? [];
  return Array.isArray(value) ? value : Object.keys(value);
}

/** The names in a list that nothing has. They stay as they were typed, and are marked. */
export function strangersIn(name: NameList): string[] {
  const known = listIn(name).length > 0 ? new Set(NAME_LISTS[name].known()) : undefined;
  return listIn(name).filter((item) => !known?.has(item));
}

function problemOf(name: Setting): string | undefined {
  const [value, { kind, unit, required, check: ofValue }] = [settings.value[name], SETTING_TABLE[name]];
  const check: Expectation<unknown> = required || name === "jumpRange" ? ofValue : optional<unknown>(ofValue);
  if (Object.hasOwn(NAME_LISTS, name)) {
    const [list, [stranger]] = [NAME_LISTS[name as NameList], strangersIn(name as NameList)];
    if (stranger !== undefined) return unknownName(list.kind, stranger, list.known());
  }
  if (kind === "port" && typeof value === "string" && value !== ANYWHERE)
    return placeNames.value.includes(value) ? undefined : unknownName("port", value, portNames.value);
  return problemWith(value, check, unit === "share" ? unit : undefined);
}

export const settingFaults = computed(() => {
  const problems = [
    ...SETTINGS.filter(applies).map((name) => [name, problemOf(name)]),
    ["seconds", problemWith(seconds.value, positive)],
  ];
  return new Map(problems.filter(([, problem]) => problem) as [Setting | "seconds", string][]);
});

const isAsRead = computed(() => Object.keys(changedSheets.value).length === 0 && form.value === givenForm.value);

export const cellFaults = computed(() => (isAsRead.value ? [] : faultsIn(sheets.value, form.value)));

const places = computed((): Omit<Instance, "voyage"> => {
  const given = source.value.instance;
  const { time, cost, lanes } = given.travel;
  if (isAsRead.value) return { ...given, travel: { time, cost, lanes } };
  const { waypoints, ...markets } = marketsOf(sheets.value);
  return {
    ...given,
    ...markets,
    ...contractsAndFleetOf(sheets.value),
    waypoints: sheetsFor(form.value).includes("waypoints") ? waypoints : undefined,
    travel: legsOf(sheets.value, form.value, markets.ports),
    ...(form.value === "none" && travelWithoutMap(portNames.value)),
  };
});

const canBeRead = computed(
  () => portNames.value.length > 0 && cellFaults.value.length + settingFaults.value.size === 0,
);

/** Nothing while an entry is marked. Whether its parts fit together is for the solver to say. */
export const instance = computed((): Instance | undefined => {
  if (!canBeRead.value) return undefined;
  const section = (which: string) =>
    Object.fromEntries(
      SETTINGS.filter((name) => sectionOf(name) === which)
        .filter((name) => applies(name) || (which === "voyage" && !problemOf(name)))
        .map((name) => [name, settings.value[name]])
        .filter(([, value]) => value !== undefined),
    );
  const travel: Travel = { ...places.value.travel, ...section("travel"), bySea: form.value === "sea" || undefined };
  const labels = Object.values(units.value).some(Boolean) ? units.value : undefined;
  return { ...places.value, units: labels, voyage: section("voyage") as Voyage, travel };
});
