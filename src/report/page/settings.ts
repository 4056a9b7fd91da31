import { ANYWHERE, type FleetShip, type Instance, startOf, type Units } from "../../model/instance.js";
import { SETTING_TABLE } from "../../model/setting-table.js";
import { idleIn, SETTINGS, type Setting } from "../../model/settings.js";
import { counted, figure } from "../../model/wording.js";

export function worded(value: unknown, name: Setting, units: Units = {}): string {
  const { unit } = SETTING_TABLE[name];
  if (typeof value === "number") {
    const exact = (number: number): string => number.toLocaleString("en", { maximumSignificantDigits: 15 });
    return unit === "share" ? `${exact(100 * value)}%` : [exact(value), unit && units[unit]].filter(Boolean).join(" ");
  }
  if (value === ANYWHERE) return name === "maxVisits" ? "any number" : "wherever is best";
  if (typeof value !== "object" || value === null) return value === true ? "yes" : String(value || "");
  return (Array.isArray(value) ? value : Object.entries(value).map(([good, count]) => `${figure(count)} ${good}`)).join(
    ", ",
  );
}

function ownSettingsText({ travel, ...own }: FleetShip, units?: Units): string {
  const values: Partial<Record<Setting, unknown>> = { ...own, ...travel };
  const settings = SETTINGS.filter((name) => values[name] !== undefined).map(
    (name) => `${SETTING_TABLE[name].label.toLowerCase()} ${worded(values[name], name, units) || "none"}`,
  );
  return [...settings, ...(travel?.time || travel?.cost || travel?.lanes ? ["legs of its own"] : [])].join("; ");
}

/** The size of an instance and every setting in force, as pairs of a label and its text. */
export function settingFacts(instance: Instance, sought: "voyage" | "loop"): [string, string][] {
  const { voyage, travel, ports, goods, units } = instance;
  const start = sought === "loop" && voyage.within === undefined ? undefined : startOf(instance);
  const values = { ...voyage, ...travel, start };
  const way = travel.lanes
    ? counted(travel.lanes.length, "lane")
    : travel.time
      ? "a table of legs"
      : travel.jumpRange !== undefined
        ? "jumps"
        : travel.bySea
          ? "ways by sea"
          : "straight lines";
  const inForce = SETTINGS.filter((name) => name !== "bySea" && !idleIn(sought).includes(name));
  return [
    ["Map", `${counted(ports.length, "port")}, ${counted(goods.length, "good")}, ${way}`],
    ["Contracts", instance.contracts?.length ? figure(instance.contracts.length) : ""],
    ...inForce.map((name): [string, string] => [SETTING_TABLE[name].label, worded(values[name], name, units)]),
    ...(instance.fleet ?? []).map((ship): [string, string] => [ship.name, ownSettingsText(ship, units)]),
  ].filter((fact): fact is [string, string] => fact[1] !== "");
}
