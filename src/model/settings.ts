import { type Fields, optional } from "./expect.js";
import type { Travel, Units, Voyage } from "./instance.js";
import { SETTING_TABLE, type SettingKind, type SettingRow, type SettingValues } from "./setting-table.js";

/** Settings that replace those of an input: any `voyage` field, any `travel` field but matrices and lanes, and `units`. */
export type Overrides = Partial<Voyage> &
  Omit<Travel, "time" | "cost" | "lanes"> & {
    units?: Units;
    /** Replaces any fleet by this many ships without overrides. */
    ships?: number;
  };
/** The overrides that change the problem. */
export type Setting = Exclude<keyof Overrides, "units" | "ships">;

export const SETTINGS = Object.keys(SETTING_TABLE) as Setting[];

export const SETTING_KINDS = Object.fromEntries(SETTINGS.map((name) => [name, SETTING_TABLE[name].kind])) as Record<
  Setting,
  SettingKind
>;

/** The settings of one form of travel, or without one the voyage's. */
export function settingsOf(form?: SettingRow["form"]): Setting[] {
  return SETTINGS.filter((name) => SETTING_TABLE[name].form === form);
}

/** The settings that play no part in a voyage, or in a loop. */
export function idleIn(sought: "voyage" | "loop"): Setting[] {
  return SETTINGS.filter((name) => (SETTING_TABLE[name].onlyIn ?? sought) !== sought);
}

/** The checks of these settings as fields of an object. With `allOptional`, none is required. */
export function fieldsOf<Name extends Setting>(names: readonly Name[], allOptional = false) {
  const checkOf = ({ check, required }: SettingRow) => (required && !allOptional ? check : optional(check));
  return Object.fromEntries(names.map((name) => [name, checkOf(SETTING_TABLE[name])])) as Fields<
    Pick<SettingValues, Name>
  >;
}

type TravelSetting = Setting & keyof Travel;

/** The fields of each form of travel. Distances are straight lines, or ways by sea. */
export const TRAVEL_FORMS = {
  matrices: ["time", "cost"],
  lanes: ["lanes"],
  jumps: settingsOf("jumps") as readonly TravelSetting[],
  distances: settingsOf("distances") as readonly TravelSetting[],
} as const satisfies Record<string, readonly (keyof Travel)[]>;

export function sectionOf(setting: string): "travel" | "voyage" {
  return Object.values<readonly string[]>(TRAVEL_FORMS).some((fields) => fields.includes(setting))
    ? "travel"
    : "voyage";
}

type Section = Record<string, unknown>;

/** Copies of an input's sections with the settings in place. A setting of jumps displaces distances, and the reverse. */
export function withSettings(voyage: Section, travel: Section, settings: Omit<Overrides, "units">) {
  const sections = { voyage: { ...voyage }, travel: { ...travel } };
  const given = Object.entries(settings).filter(([, value]) => value !== undefined);
  const asksFor = (fields: readonly string[]): boolean =>
    given.some(([setting, value]) => fields.includes(setting) && value !== false);
  const displaced = [
    ...(asksFor(TRAVEL_FORMS.jumps) ? TRAVEL_FORMS.distances : []),
    ...(asksFor(TRAVEL_FORMS.distances) ? TRAVEL_FORMS.jumps : []),
    ...(settings.bySea === false ? ["closedPassages"] : []),
  ];
  for (const field of displaced) delete sections.travel[field];
  for (const [setting, value] of given) sections[sectionOf(setting)][setting] = value;
  return sections;
}

/** The setting that a name stands for in camel, kebab or any other case. */
export function settingNamed(name: string): Setting | undefined {
  const bare = name.toLowerCase().replace(/[^a-z]/g, "");
  return SETTINGS.find((setting) => setting.toLowerCase() === (bare === "avoidgood" ? "avoidgoods" : bare));
}
