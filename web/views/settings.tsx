import type { ComponentChildren } from "preact";
import { useMemo } from "preact/hooks";
import { ANYWHERE, type Units } from "../../src/model/instance.js";
import type { Setting } from "../../src/model/settings.js";
import { PASSAGES } from "../../src/model/travel/sea/passages.js";
import { SETTING_LABELS } from "../../src/report/page/settings.js";
import { SOLVER_NAMES } from "../../src/solvers/solver-names.js";
import type { Cell } from "../sheets/columns.js";
import { FORMS, type Form } from "../sheets/travel-form.js";
import { cast, listIn, set } from "../state/changes.js";
import {
  applies,
  form,
  goodNames,
  portNames,
  seconds,
  settingFaults,
  settings,
  units,
  waypointNames,
} from "../state/instance.js";
import { refusal, solver } from "../state/plan.js";
import { trip } from "../state/trip.js";
import { edit, goal, NO_EDITS } from "../state/work.js";
import { type Choice, Menu, NameList, NamePicker, NumberField, Switch, TextField } from "./fields.js";
import { Segments } from "./parts.js";

/** More ports than this are found by typing, and are too many to turn into a matrix of legs. */
const MANY_PORTS = 2000;
const SET_AT_THE_START: readonly Setting[] = ["capital", "start", "cargo"];
const FORM_CHOICES = Object.entries(FORMS).map(([name, { title }]): Choice => [name, title]);
const SOLVER_CHOICES = SOLVER_NAMES.map((name): Choice => [name, name]);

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

function Figure({ name, none = "no limit", isWide }: { name: Setting; none?: string; isWide?: boolean }) {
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

function Toggle({ name }: { name: Setting }) {
  return (
    <Switch
      label={labelOf(name)}
      isOn={settings.value[name] === true}
      onValue={(isOn) => set({ [name]: isOn || undefined })}
    />
  );
}

function PortMenu({ name, open }: { name: "start" | "end"; open: readonly Choice[] }) {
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

function Names({ name, kind, names }: { name: Setting; kind: string; names: readonly string[] }) {
  const onValue = (chosen: string, isOn: boolean): void => {
    const list = [...listIn(name).filter((other) => other !== chosen), ...(isOn ? [chosen] : [])];
    if (name === "via" || name === "avoid") cast(chosen, name, isOn);
    else set({ [name]: list.length > 0 ? list : undefined });
  };
  return applies(name) ? (
    <NameList {...common(name)} kind={kind} names={names} chosen={listIn(name)} onValue={onValue} />
  ) : null;
}

function Cargo() {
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
function Fold({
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

export function Settings() {
  const isLoop = goal.value === "loop";
  const label = (unit: keyof Units, title: string, example: string) => (
    <TextField
      label={title}
      text={units.value[unit] ?? ""}
      placeholder={`such as ${example}`}
      onText={(text) =>
        text.trim() !== (units.value[unit] ?? "") &&
        edit({ units: { ...units.value, [unit]: text.trim() || undefined } }, unit)
      }
    />
  );
  return (
    <section id="settings" class="card" aria-label="Settings">
      <Segments
        label="What to plan"
        value={goal.value}
        choices={[
          ["voyage", "One voyage"],
          ["loop", "Repeating loop"],
        ]}
        onValue={(value) => value !== goal.value && edit({ goal: value, trip: undefined, route: undefined })}
      />
      <div class="fields">
        <Figure name="capital" none="" />
        <Figure name="capacity" none="" />
        <Figure name="maxTime" />
        <Figure name="maxStops" />
        <Figure name="maxVisits" none="1 (or “any”)" isWide={!isLoop} />
        <Figure name="minLapTime" none="0" />
        {!isLoop && <PortMenu name="start" open={[[ANYWHERE, "wherever is best"]]} />}
        {!isLoop && (
          <PortMenu
            name="end"
            open={[
              ["", "back at the start"],
              [ANYWHERE, "wherever is best"],
            ]}
          />
        )}
      </div>
      <Fold title="Ports" names={["via", "avoid", "within", "restock", "visitAll"]}>
        <Names name="via" kind="port" names={portNames.value} />
        <Names name="avoid" kind="port" names={[...portNames.value, ...waypointNames.value]} />

        <Figure name="within" />
        {isLoop && settings.value.within !== undefined && <PortMenu name="start" open={[]} />}
        <Toggle name="restock" />
        <Toggle name="visitAll" />
      </Fold>
      <Fold title="Goods and hold" names={["maxVolume", "maxUnits", "avoidGoods", "cargo"]}>
        <Figure name="maxVolume" />
        <Figure name="maxUnits" />
        <Names name="avoidGoods" kind="good" names={goodNames.value} />
        {!isLoop && <Cargo />}
      </Fold>
      <Fold
        title="Taxes and cash"
        names={["salesTax", "purchaseTax", "impact", "lot", "reserve", "minCapital", "profitTarget"]}
      >
        <Figure name="salesTax" none="0%" />
        <Figure name="purchaseTax" none="0%" />
        <Figure name="impact" none="0%" />
        <Figure name="lot" none="1" />
        <Figure name="reserve" none="0" />
        <Figure name="minCapital" none="0" />
        <Figure name="profitTarget" none="none" />
      </Fold>
      <Fold
        title="Travel"
        names={FORMS[form.value].settings}
        note={FORMS[form.value].title.toLowerCase().replace(/[:,].*/, "")}
      >
        <Menu
          label="Way of travel"
          isWide
          value={form.value}
          choices={FORM_CHOICES.filter(
            ([name]) => name !== "legs" || form.value === name || portNames.value.length <= MANY_PORTS,
          )}
          onValue={(value) => edit({ form: value as Form })}
        />
        <Figure name="speed" none="1" />
        <Figure name="costPerDistance" none="0" />
        <Figure name="maxLeg" />
        <Names name="closedPassages" kind="passage" names={Object.keys(PASSAGES)} />
        <Figure name="jumpRange" none="" />
        <Figure name="jumpTime" none="1" />
        <Figure name="costPerJump" none="0" />
        <Figure name="maxJumps" />
      </Fold>
      <Fold title="Names of units" note={Object.values(units.value).filter(Boolean).join(", ")}>
        {label("money", "Money", "cr")}
        {label("time", "Time", "days")}
        {label("weight", "Weight", "t")}
        {label("volume", "Volume", "m³")}
        {label("distance", "Distance", "ly")}
      </Fold>
      <Fold title="Solver" note={`${solver.value}, ${seconds.value ?? "?"} s`}>
        <Menu
          label="Method"
          value={solver.value}
          choices={SOLVER_CHOICES}
          onValue={(value) => edit({ solver: value })}
        />
        <NumberField
          label="Seconds"
          value={seconds.value}
          problem={settingFaults.value.get("seconds")}
          onValue={(value) => edit({ seconds: value }, "seconds")}
        />
      </Fold>
      <button
        type="button"
        class="link"
        onClick={() =>
          edit({ ...NO_EDITS, units: undefined, form: undefined, route: undefined, trip: undefined, whyNot: undefined })
        }
      >
        Reset to the input's settings
      </button>
    </section>
  );
}
