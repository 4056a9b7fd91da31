import { figure } from "../../src/model/wording.js";
import { cargoChart, cashChart, convergenceChart } from "../../src/report/page/charts.js";
import { sectionTable } from "../../src/report/page/parts.js";
import { furtherSections } from "../../src/report/sections.js";
import { routeText } from "../../src/report/table.js";
import { scoreOf } from "../solver/plans.js";
import { plan } from "../state/plan.js";
import { arrange, explanation, ranking, wholePlan } from "../state/questions.js";
import { trip } from "../state/trip.js";
import { ShipChoice, shownShip } from "./fleet.js";
import { Card, Drawing, inner } from "./parts.js";
import { sentence, signed } from "./wording.js";

function NextBest() {
  const best = ranking.value.output?.result;
  if (!best || !("alternatives" in best) || !best.alternatives?.length) return null;
  return (
    <Card title="Next best, trading at other ports">
      <ol class="alternatives">
        {best.alternatives.map((other) => (
          <li key={routeText(other.stops)}>
            <span>
              <strong>{figure(scoreOf(other) ?? 0)}</strong>{" "}
              <span class="down">{signed((scoreOf(other) ?? 0) - (scoreOf(best) ?? 0))}</span>{" "}
              <span class="quiet">{other.proved ? "proved" : "not proved"}</span>
              <br />
              {routeText(other.stops)}
            </span>
            <button type="button" onClick={() => arrange(other.stops.map(({ port }) => port))}>
              Make it my route
            </button>
          </li>
        ))}
      </ol>
    </Card>
  );
}

export function Analysis() {
  if (!plan.value?.stops.length) return <p class="card quiet">There is no plan to look into.</p>;
  const { moments, isLoop, result } = plan.value;
  const { instance, stops } = shownShip.value ?? plan.value;
  const lap = isLoop ? (result && "rate" in result ? result : {}) : undefined;
  const about = wholePlan.value;
  const sails = stops.some(({ port }) => port !== stops[0].port);
  const sections = about ? furtherSections({ ...about, explanation: explanation.value.output }) : [];
  const error = explanation.value.error ?? ranking.value.error;
  return (
    <div class="stack">
      {shownShip.value && <ShipChoice />}
      {sails && (
        <div class="charts">
          <Card title="Cargo">
            <Drawing draw={(width) => cargoChart(instance, stops, width, lap)} />
          </Card>
          <Card title={isLoop ? "Cash in a lap" : "Cash"}>
            <Drawing draw={(width) => cashChart(instance, stops, width, lap)} />
          </Card>
          <Card title="The search">
            <Drawing draw={(width) => convergenceChart(moments, width)} />
          </Card>
        </div>
      )}
      {sections.map((section) => (
        <Card key={section.title} title={section.title}>
          <div {...inner(sectionTable(section))} />
        </Card>
      ))}
      <NextBest />
      <p class="quiet" role="status">
        {(explanation.value.isPending || ranking.value.isPending) &&
          (shownShip.value
            ? "Working out what each ship is worth…"
            : "Working out what more would earn, and the next best plans…")}
        {trip.value && "The rest of the analysis is for a whole voyage. Start over to see it."}
        {error && sentence(error.message)}
      </p>
    </div>
  );
}
