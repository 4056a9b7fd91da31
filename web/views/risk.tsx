import { figure } from "../../src/model/wording.js";
import { simulationView } from "../../src/report/page/parts.js";
import type { Policy } from "../../src/scenarios/policies.js";
import { hasFleet, units } from "../state/instance.js";
import { risk, riskFaults, simulation } from "../state/questions.js";
import { trip } from "../state/trip.js";
import { edit, goal } from "../state/work.js";
import { type Choice, Menu, NumberField } from "./fields.js";
import { Card, Drawing } from "./parts.js";
import { sentence } from "./wording.js";

const SHARES = [
  ["volatility", "Price volatility"],
  ["stormChance", "Storm on a leg"],
  ["closureChance", "Leg closed"],
  ["shortageChance", "Shortage"],
] as const;

const POLICIES: Choice[] = [
  ["plan", "as planned"],
  ["retrade", "also retrade"],
  ["replan", "also replan"],
];

function progress(): string {
  const { news, error, isPending } = simulation.value;
  if (error) return sentence(error.message);
  if (isPending) return news ? `World ${figure(news.done)} of ${figure(news.runs)}…` : "Sampling worlds…";
  if (goal.value === "loop") return "Risk is worked out for one voyage, and not for a loop.";
  if (hasFleet.value) return "Risk is worked out for one ship, and not for a fleet.";
  if (trip.value) return "Risk is worked out for a whole voyage. Start over to see it.";
  return riskFaults.value.size > 0 ? "Waiting for the marked entries." : "Waiting for a plan.";
}

export function Risk() {
  const { output } = simulation.value;
  return (
    <Card id="risk" title="What the plan may earn when prices move and storms come">
      <div class="fields across">
        {SHARES.map(([name, label]) => (
          <NumberField
            key={name}
            label={label}
            kind="share"
            value={risk.value[name]}
            problem={riskFaults.value.get(name)}
            onValue={(value) => edit({ risk: { ...risk.value, [name]: value } }, name)}
          />
        ))}
        <Menu
          label="Under way"
          value={risk.value.policy}
          choices={POLICIES}
          onValue={(policy) => edit({ risk: { ...risk.value, policy: policy as Policy } })}
        />
      </div>
      {output ? (
        <Drawing draw={(width) => simulationView(output, width, units.value)} />
      ) : (
        <p class="quiet">{progress()}</p>
      )}
    </Card>
  );
}
