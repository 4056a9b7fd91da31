// The clock and the steps of contracts, in words.
import { type Contract, contractsOf, type Instance, keepsHours, type Units } from "../model/instance.js";
import { type LoggedStop, partsOf } from "../model/plan.js";
import { measured } from "../model/units.js";
import { figure, printable } from "../model/wording.js";

const MINUTES_A_DAY = 1440;

export function meansHours(unit: string): boolean {
  return /^(h|hrs?|hours?)$/i.test(unit);
}

/** Whether moments are told as times of day: they matter, and the instance counts in hours. */
export function tellsTimeOfDay(instance: Instance): boolean {
  return meansHours(instance.units?.time ?? "") && keepsHours(instance);
}

/** A moment on the voyage's clock: a figure, or as in a timetable "06:30", and "06:30+1" on the next day. */
export function momentText(instance: Instance, moment: number): string {
  if (!tellsTimeOfDay(instance)) return figure(moment);
  const minutes = Math.round(60 * moment);
  const day = Math.floor(minutes / MINUTES_A_DAY);
  const ofDay = minutes - day * MINUTES_A_DAY;
  const digits = [Math.floor(ofDay / 60), ofDay % 60].map((part) => String(part).padStart(2, "0"));
  return digits.join(":") + (day === 0 ? "" : `${day > 0 ? "+" : ""}${day}`);
}

/** A length of time with its unit: beside times of day, "1 h 30 min". */
export function spanText(instance: Instance, span: number): string {
  if (!tellsTimeOfDay(instance)) return measured(span, "time", instance.units);
  const minutes = Math.round(60 * span);
  const [hours, rest] = [Math.floor(minutes / 60), minutes % 60];
  return [hours > 0 && `${figure(hours)} h`, (rest > 0 || hours === 0) && `${rest} min`].filter(Boolean).join(" ");
}

export function windowText(instance: Instance, { from, to }: NonNullable<LoggedStop["window"]>): string {
  return to === undefined
    ? `from ${momentText(instance, from)}`
    : `${momentText(instance, from)} to ${momentText(instance, to)}`;
}

export interface StepLine {
  readonly action: "load" | "unload";
  readonly contract: Contract;
  /** When it begins. */
  readonly time?: number;
  readonly spare?: number;
  /** Such as "mail for Wick". */
  readonly what: string;
  /** Such as "at 06:30, 2 h to spare; collateral 100". */
  readonly terms: string;
}

/** What a stop loads and unloads, in order. */
export function stepLines(instance: Instance, { contracts = [] }: LoggedStop): StepLine[] {
  return contracts.flatMap((step) => {
    const [[action, name], { time, spare }] = [partsOf(step), step];
    const contract = contractsOf(instance).get(name);
    if (!contract) return [];
    const when = [
      time !== undefined && `at ${momentText(instance, time)}`,
      spare !== undefined && spareText(instance, spare),
    ];
    const terms = [when, (action === "load" ? loadTerms : unloadTerms)(contract, instance.units)]
      .map((parts) => parts.filter(Boolean).join(", "))
      .filter(Boolean)
      .join("; ");
    const what = printable(action === "load" ? `${name} for ${contract.to}` : name);
    return { action, contract, time, spare, what, terms };
  });
}

function spareText(instance: Instance, spare: number): string {
  if (figure(spare) === "0") return "no time to spare";
  return `${spanText(instance, Math.abs(spare))} ${spare > 0 ? "to spare" : "late"}`;
}

function loadTerms({ weight = 0, collateral = 0 }: Contract, units?: Units): (string | false)[] {
  return [
    weight > 0 && `weight ${measured(weight, "weight", units)}`,
    collateral > 0 && `collateral ${figure(collateral)}`,
  ];
}

function unloadTerms({ reward, collateral = 0 }: Contract): (string | false)[] {
  return [`reward ${figure(reward)}`, collateral > 0 && `${figure(collateral)} back`];
}
