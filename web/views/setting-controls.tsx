// A control for each kind of setting, with its label, its value and its fault.
import type { ComponentChildren } from "preact";
import { useMemo } from "preact/hooks";
import { whole } from "../../src/model/expect.js";
import { SETTING_TABLE } from "../../src/model/setting-table.js";
import type { Setting } from "../../src/model/settings.js";
import type { Cell } from "../sheets/columns.js";
import { problemWith } from "../sheets/entry.js";
import { relist, set } from "../state/changes.js";
import {
  applies,
  type NameList as ListName,
  listIn,
  NAME_LISTS,
  portNames,
  regionNames,
  settingFaults,
  settings,
  strangersIn,
  units,
} from "../state/instance.js";
import { refusal } from "../state/plan.js";
import { trip } from "../state/trip.js";
import { type Choice, Menu, NameList, NamePicker, NumberField, Switch } from "./fields.js";

/** More ports than this are found by typing, and are too many to turn into a matrix of legs. */
export const MANY_PORTS = 2000;
const SET_AT_THE_START: readonly Setting[] = ["capital", "start", "startTime", "cargo"];

export function labelOf(name: Setting): string {
  const { label, unit } = SETTING_TABLE[name];
  return unit && unit !== "share" && units.value[unit] ? `${label}, ${units.value[unit]}` : label;
}

function common(name: Setting) {
  return {
    label: labelOf(name),
    problem: settingFaults.value.get(name) ?? (refusal.value?.setting === name ? refusal.value.problem : undefined),
    disabled: trip.value && SET_AT_THE_START.includes(name),
  };
}

export function Figure({ name, none = "no limit", isWide }: { name: Setting; none?: string; isWide?: boolean }) {
  const { unit } = SETTING_TABLE[name];
  const isAny = (value: Cell): boolean =>
    name === "maxVisits" && /^(any( number)?|no limit|unlimited)$/i.test(String(value));
  const onValue = (value: Cell): void => set({ [name]: isAny(value) ? "*" : value }, name);
  const value = settings.value[name] === "*" ? "any" : (settings.value[name] as Cell);
  if (!applies(name)) return null;
  return (
    <NumberField
      {...common(name)}
      value={value}
      isWide={isWide}
      kind={unit === "share" || unit === "time" ? unit : undefined}
      takesText={name === "maxVisits"}
      placeholder={none}
      onValue={onValue}
    />
  );
}

export function Toggle({ name }: { name: Setting }) {
  return (
    <Switch
      label={labelOf(name)}
      isOn={settings.value[name] === true}
      onValue={(isOn) => set({ [name]: isOn || undefined })}
    />
  );
}

function isNoneOf(names: readonly string[]): (name: string) => boolean {
  const known = new Set(names);
  return (name) => !known.has(name);
}

export function PortMenu({ name, open }: { name: "start" | "end"; open: readonly Choice[] }) {
  const ports = portNames.value;
  const value = (settings.value[name] ?? (name === "start" ? ports[0] : "") ?? "") as string;
  const regions = useMemo(() => [...regionNames.value].filter(isNoneOf(ports)), [ports, regionNames.value]);
  const isLong = ports.length > MANY_PORTS;
  const choices = useMemo(
    () => [
      ...open,
      ...(ports.length === 0 && name === "start" ? [["", "the first port"] as const] : []),
      ...(isLong ? ports.filter((port) => port === value) : ports).map((port): Choice => [port, port]),
      ...regions
        .filter((region) => !isLong || region === value)
        .map((region): Choice => [region, `anywhere in ${region}`]),
    ],
    [ports, regions, isLong && value],
  );
  const choose = (port: string): void => set({ [name]: port || undefined });
  return (
    <>
      <Menu {...common(name)} isWide value={value} choices={choices} onValue={choose} />
      {isLong && (
        <NamePicker
          label={`Find the ${name}`}
          kind="port"
          names={[...ports, ...regions]}
          placeholder="type a name"
          onPick={choose}
        />
      )}
    </>
  );
}

export function Names({ name }: { name: ListName }) {
  if (!applies(name)) return null;
  const [{ kind, known }, strangers] = [NAME_LISTS[name], strangersIn(name)];
  const { problem, ...labelled } = common(name);
  return (
    <NameList
      {...labelled}
      problem={name !== "cargo" || strangers.length > 0 ? problem : undefined}
      kind={kind}
      names={known()}
      chosen={listIn(name)}
      strangers={strangers}
      onChange={(change) => relist(name, change)}
    />
  );
}

/** A good stays in the cargo until its name is taken out, whatever is typed for its units. */
export function Cargo() {
  const cargo = () => (settings.value.cargo ?? {}) as Record<string, Cell>;
  const { disabled, problem } = common("cargo");
  const ofCargo = strangersIn("cargo").length === 0 && !settingFaults.value.has("cargo") ? problem : undefined;
  return (
    <>
      <Names name="cargo" />
      {Object.entries(cargo()).map(([good, count]) => (
        <NumberField
          key={good}
          label={`Units of ${good}`}
          disabled={disabled}
          problem={problemWith(count, whole) ?? ofCargo}
          value={count}
          onValue={(value) => set({ cargo: { ...cargo(), [good]: value ?? 0 } }, `cargo ${good}`)}
        />
      ))}
    </>
  );
}

/** Settings that few need. The heading tells how many are in use, or that one is marked. */
export function Fold({
  title,
  names = [],
  note,
  children,
}: {
  title: string;
  names?: readonly Setting[];
  note?: string;
  children: ComponentChildren;
}) {
  const inUse = names.filter(
    (name) => applies(name) && settings.value[name] !== undefined && String(settings.value[name]) !== "",
  );
  const isMarked = names.some((name) => common(name).problem);
  return (
    <details>
      <summary>
        {title}{" "}
        <span class={isMarked ? "problem" : "quiet"}>
          {isMarked ? "to mend" : (note ?? (inUse.length > 0 && `${inUse.length} set`))}
        </span>
      </summary>
      <div class="fields">{children}</div>
    </details>
  );
}
