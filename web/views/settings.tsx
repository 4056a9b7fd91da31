import { ANYWHERE, type Units } from "../../src/model/instance.js";
import type { SOLVER_NAMES } from "../../src/solvers/interface/solver-names.js";
import { FORMS, type Form } from "../sheets/travel-form.js";
import {
  form,
  hasContracts,
  hasFleet,
  hasWindows,
  portNames,
  seconds,
  settingFaults,
  settings,
  units,
} from "../state/instance.js";
import { solver } from "../state/plan.js";
import { edit, goal, NO_EDITS } from "../state/work.js";
import { type Choice, Menu, NumberField, TextField } from "./fields.js";
import { Segments } from "./parts.js";
import { Cargo, Figure, Fold, MANY_PORTS, Names, PortMenu, Toggle } from "./setting-controls.js";

const FORM_CHOICES = Object.entries(FORMS).map(([name, { title }]): Choice => [name, title]);
const METHODS: Record<string, string> = {
  auto: "Automatic",
  search: "Search alone",
  exact: "Branch and bound",
  milp: "Integer program",
  "brute-force": "Brute force",
  greedy: "The paper's greedy",
  aco: "The paper's ant colony",
  "ga-beam": "The paper's genetic search",
} satisfies Record<(typeof SOLVER_NAMES)[number], string>;
const SOLVER_CHOICES = Object.entries(METHODS);

export function Settings() {
  const isLoop = goal.value === "loop";
  const hasClock = hasWindows.value || hasContracts.value || settings.value.startTime !== undefined;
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
          ["voyage", hasFleet.value ? "The fleet" : "One voyage"],
          ["loop", "Repeating loop"],
        ]}
        onValue={(value) => value !== goal.value && edit({ goal: value })}
      />
      {hasFleet.value && !isLoop && <p class="quiet">These hold for each ship that has none of its own under Fleet.</p>}
      <div class="fields">
        <Figure name="capital" none="" />
        <Figure name="capacity" none="" />
        <Figure name="maxTime" />
        <Figure name="maxStops" />
        <Figure name="maxVisits" none="1 (or “any”)" isWide={!isLoop && !hasClock} />
        {hasClock && <Figure name="startTime" none="0" />}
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
        <Names name="via" />
        <Names name="avoid" />
        <Figure name="within" />
        {isLoop && settings.value.within !== undefined && <PortMenu name="start" open={[]} />}
        <Toggle name="restock" />
        <Toggle name="visitAll" />
      </Fold>
      <Fold title="Goods and hold" names={["maxVolume", "maxUnits", "avoidGoods", "cargo"]}>
        <Figure name="maxVolume" />
        <Figure name="maxUnits" />
        <Names name="avoidGoods" />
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
        <Names name="closedPassages" />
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
      <Fold title="Solver" note={`${METHODS[solver.value].toLowerCase()}, ${seconds.value ?? "?"} s`}>
        <Menu
          label="Method"
          isWide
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
