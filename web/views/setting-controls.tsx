// A control for each kind of setting, with its label, its value and its fault.
import type { ComponentChildren } from "preact";
import { useMemo } from "preact/hooks";
import type { Setting } from "../../src/model/settings.js";
import { SETTING_LABELS } from "../../src/report/page/settings.js";
import type { Cell } from "../sheets/columns.js";
import { cast, listIn, set } from "../state/changes.js";
import { applies, goodNames, portNames, settingFaults, settings, units } from "../state/instance.js";
import { refusal } from "../state/plan.js";
import { trip } from "../state/trip.js";
import { type Choice, Menu, NameList, NamePicker, NumberField, Switch } from "./fields.js";

/** More ports than this are found by typing, and are too many to turn into a matrix of legs. */
export const MANY_PORTS = 2000;
const SET_AT_THE_START: readonly Setting[] = ["capital", "start", "cargo"];

export function labelOf(name: Setting): string {
  const { label, unit } = SETTING_LABELS[name];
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
  const isShare = SETTING_LABELS[name].unit === "share";
  const onValue = (value: Cell): void => set({ [name]: name === "maxVisits" && value === "any" ? "*" : value }, name);
  const value = settings.value[name] === "*" ? "any" : (settings.value[name] as Cell);
  if (!applies(name)) return null;
  return (
    <NumberField
      {...common(name)}
      value={value}
      isWide={isWide}
      isShare={isShare}
      takesText={isShare || name === "maxVisits"}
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

export function PortMenu({ name, open }: { name: "start" | "end"; open: readonly Choice[] }) {
  const ports = portNames.value;
  const value = (settings.value[name] ?? (name === "start" ? ports[0] : "") ?? "") as string;
  const isLong = ports.length > MANY_PORTS;
  const choices = useMemo(
    () => [
      ...open,
      ...(ports.length === 0 && name === "start" ? [["", "the first port"] as const] : []),
      ...(isLong ? ports.filter((port) => port === value) : ports).map((port): Choice => [port, port]),
    ],
    [ports, isLong && value],
  );
  const choose = (port: string): void => (port === "" ? set({ [name]: undefined }) : cast(port, name));
  return (
    <>
      <Menu {...common(name)} isWide value={value} choices={choices} onValue={choose} />
      {isLong && (
        <NamePicker label={`Find the ${name}`} kind="port" names={ports} placeholder="type a name" onPick={choose} />
      )}
    </>
  );
}

export function Names({ name, kind, names }: { name: Setting; kind: string; names: readonly string[] }) {
  const onValue = (chosen: string, isOn: boolean): void => {
    const list = [...listIn(name).filter((other) => other !== chosen), ...(isOn ? [chosen] : [])];
    if (name === "via" || name === "avoid") cast(chosen, name, isOn);
    else set({ [name]: list.length > 0 ? list : undefined });
  };
  return applies(name) ? (
    <NameList {...common(name)} kind={kind} names={names} chosen={listIn(name)} onValue={onValue} />
  ) : null;
}

export function Cargo() {
  const cargo = Object.entries((settings.value.cargo ?? {}) as Record<string, Cell>);
  const { disabled, problem } = common("cargo");
  const load = (good: string, count: Cell): void => {
    const entries = new Map(cargo).set(good, count);
    set({ cargo: Object.fromEntries([...entries].filter(([, kept]) => kept !== undefined)) }, "cargo");
  };
  return (
    <>
      <NamePicker
        label={labelOf("cargo")}
        disabled={disabled}
        kind="good"
        names={goodNames.value}
        onPick={(good) => load(good, 0)}
      />
      {cargo.map(([good, count]) => (
        <NumberField
          key={good}
          label={`Units of ${good}`}
          disabled={disabled}
          problem={problem}
          value={count}
          onValue={(value) => load(good, value)}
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
