import type { Travel, Units, Voyage } from "./instance.js";

/** Settings that replace those of an input: any `voyage` field, any `travel` field but matrices and lanes, and `units`. */
export type Overrides = Partial<Voyage> &
  Omit<Travel, "time" | "cost" | "lanes"> & {
    units?: Units;
    /** Replaces any fleet by this many ships without overrides. */
    ships?: number;
  };
/** The overrides that change the problem. */
export type Setting = Exclude<keyof Overrides, "units" | "ships">;

/** What each setting holds. Flags, tables and sweeps all read them by this. */
export const SETTING_KINDS = {
  capital: "number",
  capacity: "number",
  maxVolume: "number",
  start: "port",
  end: "port",
  startTime: "number",
  maxTime: "number",
  maxStops: "number",
  maxVisits: "numberOrAny",
  restock: "switch",
  minLapTime: "number",
  minCapital: "number",
  reserve: "number",
  profitTarget: "number",
  cargo: "cargo",
  via: "ports",
  avoid: "ports",
  visitAll: "switch",
  within: "number",
  avoidGoods: "goods",
  maxUnits: "number",
  salesTax: "number",
  purchaseTax: "number",
  impact: "number",
  lot: "number",
  speed: "number",
  costPerDistance: "number",
  maxLeg: "number",
  bySea: "switch",
  closedPassages: "words",
  jumpRange: "number",
  jumpTime: "number",
  costPerJump: "number",
  maxJumps: "number",
} as const satisfies Record<Setting, string>;

export const SETTINGS = Object.keys(SETTING_KINDS) as Setting[];

/** The fields of each form of travel. Distances are straight lines, or ways by sea. */
export const TRAVEL_FORMS = {
  matrices: ["time", "cost"],
  lanes: ["lanes"],
  jumps: ["jumpRange", "jumpTime", "costPerJump", "maxJumps"],
  distances: ["speed", "costPerDistance", "maxLeg", "bySea", "closedPassages"],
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
