import { useMemo } from "preact/hooks";
import { figure } from "../../src/model/wording.js";
import { stopDetails } from "../../src/report/page/itinerary.js";
import { factList } from "../../src/report/page/parts.js";
import { factsOf, lapOf } from "../../src/report/sections.js";
import { instance, units } from "../state/instance.js";
import { plan, type ShownPlan, search, solved } from "../state/plan.js";
import { arrange, ownRoute } from "../state/questions.js";
import { openPort } from "../state/screen.js";
import { abandonTrip, arrivalFaults, found, presentOf, sailOn, tickOff, trip } from "../state/trip.js";
import type { Trip } from "../state/work.js";
import { NumberField } from "./fields.js";
import { Card, inner } from "./parts.js";
import { signed } from "./wording.js";

const LAP_FACTS = ["Lap", "Cargo", "First lap"];

/** What the trader really found at the next stop. Any entry replans the rest. */
function Arrival({ shown, underWay }: { shown: Pick<ShownPlan, "instance" | "result">; underWay: Trip }) {
  const { stops, done, arrival } = underWay;
  const planned = presentOf(shown.instance, { ...underWay, arrival: undefined });
  const entered = arrival?.stop === done ? arrival : undefined;
  const field = (name: "cash" | "clock", label: string, unit?: string) => (
    <NumberField
      label={unit ? `${label}, ${unit}` : label}
      value={entered?.[name]}
      placeholder={figure(planned[name])}
      problem={arrivalFaults.value.get(name)}
      onValue={(value) => found({ [name]: value })}
    />
  );
  const gain = shown.result?.at === done && shown.result.gain;
  return (
    <fieldset class="arrival">
      <legend>What did you find here?</legend>
      <div class="fields">
        {field("cash", "Cash on arrival", units.value.money)}
        {field("clock", "Time of arrival", units.value.time)}
        <button
          type="button"
          onClick={() => {
            openPort.value = stops[done].port;
          }}
        >
          Prices here…
        </button>
      </div>
      {typeof gain === "number" && !search.value.isPending && (
        <p role="status">
          {Math.abs(gain) < 0.005
            ? "Replanned: carrying on is as good."
            : `Replanned: ${signed(gain)} against carrying on.`}
        </p>
      )}
    </fieldset>
  );
}

export function Itinerary() {
  const [shown, underWay] = [plan.value, trip.value];
  const stops = shown?.stops.length ? shown.stops : (underWay?.stops ?? []);
  const lap = shown?.result && lapOf(shown.result);
  const about = shown?.instance ?? instance.value;
  const details = useMemo(
    () => (about ? stopDetails(about, stops, shown?.isLoop ? (lap ?? {}) : undefined) : []),
    [about, stops],
  );
  const done = underWay?.done ?? 0;
  const canTick = solved.value !== undefined;
  const hasTicks = !shown?.isLoop && stops.some(({ port }) => port !== stops[0].port);
  const tools = underWay ? (
    <button type="button" class="link" onClick={abandonTrip}>
      Start over
    </button>
  ) : (
    stops.length > 0 &&
    !ownRoute.value && (
      <button type="button" class="link" onClick={() => arrange(stops.map(({ port }) => port))}>
        Try my own route
      </button>
    )
  );
  return (
    <Card id="itinerary" title={shown?.isLoop ? "Each lap" : "Itinerary"} tools={tools}>
      {stops.length === 0 && (
        <p class="quiet">{search.value.isPending ? "The first plan is on its way." : "There is no plan to show."}</p>
      )}
      <ol class={search.value.output || search.value.news ? "itinerary" : "itinerary stale"}>
        {stops.map(({ port }, stop) => (
          <li key={stop} data-stop={stop} data-done={stop < done || undefined}>
            <span class="number">{stop}</span>
            <button
              type="button"
              class="name"
              onClick={() => {
                openPort.value = port;
              }}
            >
              {port}
            </button>
            {hasTicks && (
              <label class="actions done" title="Tick off this stop">
                <input
                  type="checkbox"
                  aria-label={`Done: stop ${stop}, ${port}`}
                  checked={stop < done}
                  aria-disabled={!canTick && stop >= done}
                  onClick={(event) =>
                    canTick || stop < done ? tickOff(stops, stop < done ? stop : stop + 1) : event.preventDefault()
                  }
                />
              </label>
            )}
            <div class="details" {...inner(details[stop])} />
            {underWay && about && stop === done && <Arrival shown={shown ?? { instance: about }} underWay={underWay} />}
          </li>
        ))}
      </ol>
      {lap && about && (
        <div
          class="lap-facts"
          {...inner(
            factList([
              ["Then", `back to ${stops[0].port}`],
              ...factsOf({ instance: about, result: lap }).filter(([label]) => LAP_FACTS.includes(label)),
            ]),
          )}
        />
      )}
      {underWay && done >= stops.length && (
        <button type="button" class="primary" onClick={() => sailOn(underWay)}>
          Plan the next voyage from {stops[stops.length - 1].port}
        </button>
      )}
      {!underWay && canTick && hasTicks && (
        <p class="quiet">Tick off stops as you go. You can then enter what you found, and the rest is planned again.</p>
      )}
    </Card>
  );
}
