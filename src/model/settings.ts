import type { Travel, Voyage } from "./instance.js";

/** Settings that replace those of an input: any `voyage` field, and the scalar `travel` fields. */
export type Overrides = Partial<Voyage> & Pick<Travel, "speed" | "costPerDistance" | "maxLeg">;
export type Setting = keyof Overrides;

/** What each setting holds. Flags, tables and sweeps all read them by this. */
export const SETTING_KINDS = {
  capital: "number",
  capacity: "number",
  start: "port",
  end: "port",
  maxTime: "number",
  maxStops: "number",
  minCapital: "number",
  reserve: "number",
  profitTarget: "number",
  cargo: "cargo",
  via: "ports",
  avoid: "ports",
  visitAll: "switch",
  avoidGoods: "goods",
  maxUnits: "number",
  speed: "number",
  costPerDistance: "number",
  maxLeg: "number",
} as const satisfies Record<Setting, string>;

export const SETTINGS = Object.keys(SETTING_KINDS) as Setting[];

export function sectionOf(setting: string): "travel" | "voyage" {
  return setting === "speed" || setting === "costPerDistance" || setting === "maxLeg" ? "travel" : "voyage";
}

/** The setting that a name stands for in camel, kebab or any other case. */
export function settingNamed(name: string): Setting | undefined {
  const bare = name.toLowerCase().replace(/[^a-z]/g, "");
  return SETTINGS.find((setting) => setting.toLowerCase() === (bare === "avoidgood" ? "avoidgoods" : bare));
}
