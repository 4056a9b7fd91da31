import { ANYWHERE, type Instance, startOf, type Units } from "../../model/instance.js";
import { SETTINGS, type Setting } from "../../model/settings.js";
import { counted, figure } from "../../model/wording.js";

interface Label {
  readonly label: string;
  readonly unit?: keyof Units | "share";
  /** The one kind of plan in which it plays a part. */
  readonly onlyIn?: "voyage" | "loop";
}

/** How the planner and the report name each setting. */
export const SETTING_LABELS: Record<Setting, Label> = {
  capital: { label: "Capital", unit: "money", onlyIn: "voyage" },
  capacity: { label: "Hold", unit: "weight" },
  maxVolume: { label: "Hold volume", unit: "volume" },
  start: { label: "Start" },
  end: { label: "End", onlyIn: "voyage" },
  startTime: { label: "Start time", unit: "time", onlyIn: "voyage" },
  maxTime: { label: "Time limit", unit: "time" },
  maxStops: { label: "Most stops" },
  maxVisits: { label: "Visits per port" },
  restock: { label: "Markets restock between visits" },
  minLapTime: { label: "Shortest lap", unit: "time", onlyIn: "loop" },
  minCapital: { label: "Least at the end", unit: "money", onlyIn: "voyage" },
  reserve: { label: "Cash reserve", unit: "money", onlyIn: "voyage" },
  profitTarget: { label: "Profit target", unit: "money", onlyIn: "voyage" },
  cargo: { label: "Cargo at the start", onlyIn: "voyage" },
  via: { label: "Must visit" },
  avoid: { label: "Avoid" },
  visitAll: { label: "Visit every port" },
  within: { label: "Range from start", unit: "distance" },
  avoidGoods: { label: "Never buy" },
  maxUnits: { label: "Units per purchase" },
  salesTax: { label: "Sales tax", unit: "share" },
  purchaseTax: { label: "Purchase tax", unit: "share" },
  impact: { label: "Price move per lot", unit: "share" },
  lot: { label: "Units in a lot" },
  speed: { label: "Speed" },
  costPerDistance: { label: "Cost per distance", unit: "money" },
  maxLeg: { label: "Longest leg", unit: "distance" },
  bySea: { label: "By sea" },
  closedPassages: { label: "Closed passages" },
  jumpRange: { label: "Jump range", unit: "distance" },
  jumpTime: { label: "Time per jump", unit: "time" },
  costPerJump: { label: "Cost per jump", unit: "money" },
  maxJumps: { label: "Jumps per leg" },
};

export function worded(value: unknown, name: Setting, units: Units = {}): string {
  const { unit } = SETTING_LABELS[name];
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

/** The size of an instance and every setting in force, as pairs of a label and its text. */
export function settingFacts(instance: Instance, isLoop: boolean): [string, string][] {
  const { voyage, travel, ports, goods, units } = instance;
  const start = isLoop && voyage.within === undefined ? undefined : startOf(instance);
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
  const inForce = SETTINGS.filter(
    (name) => name !== "bySea" && SETTING_LABELS[name].onlyIn !== (isLoop ? "voyage" : "loop"),
  );
  return [
    ["Map", `${counted(ports.length, "port")}, ${counted(goods.length, "good")}, ${way}`],
    ...inForce.map((name): [string, string] => [SETTING_LABELS[name].label, worded(values[name], name, units)]),
  ].filter((fact): fact is [string, string] => fact[1] !== "");
}
