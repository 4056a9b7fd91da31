import { useMemo } from "preact/hooks";
import { type Instance, portIndexOf } from "../../src/model/instance.js";
import { figure } from "../../src/model/wording.js";
import { momentText } from "../../src/report/hours.js";
import { stopDetails } from "../../src/report/page/itinerary.js";
import { factList } from "../../src/report/page/parts.js";
import { factsOf, lapOf } from "../../src/report/sections.js";
import { instance, units } from "../state/instance.js";
import { plan, search, solved } from "../state/plan.js";
import { arrange, ownRoute } from "../state/questions.js";
import { openPort } from "../state/screen.js";
import { canTick, shownStops, stopsDone, tickUpTo } from "../state/ticking.js";
import { abandonTrip, entered, found, isOver, presentOf, sailOn, trip, tripFaults } from "../state/trip.js";
import type { Trip } from "../state/work.js";
import { NumberField } from "./fields.js";
import { Card, inner, PortButton } from "./parts.js";
import { signed } from "./wording.js";

const LAP_FACTS = ["Lap", "Cargo", "Capital", "First lap"];

/** What the trader really found at the next stop. Any entry replans the rest. */
function Arrival({ about, underWay }: { about: Instance; underWay: Trip }) {
  const isMapped = underWay.stops.slice(0, underWay.done + 1).every(({ port }) => portIndexOf(about).has(port));
  const planned = isMapped ? presentOf(about, { ...underWay, arrivals: [] }) : undefined;
  const arrival = entered(underWay);
  const field = (name: "cash" | "clock", label: string, unit?: string) => (
    <NumberField
      label={unit ? `${label}, ${unit}` : label}
      kind={name === "clock" ? "time" : undefined}
      value={arrival[name]}
      placeholder={planned && (name === "cash" ? figure(planned.cash) : momentText(about, planned.clock))}
      problem={tripFaults.value.get(name)}
      onValue={(value) => found({ [name]: value })}
    />
  );
  const result = solved.value?.result;
  return (
    <fieldset class="arrival">
      <legend>What did you find here?</legend>
      <div class="fields">
        {field("cash", "Cash on arrival", units.value.money)}
        {field("clock", "Time of arrival", units.value.time)}
        <button
          type="button"
          onClick={() => {
            openPort.value = arrival.port;
          }}
        >
          Prices here…
        </button>
      </div>
      <p role="status">
        {result?.gain === null && "The rest has been planned anew, since the old plan no longer holds."}
        {typeof result?.gain === "number" &&
          result.gain >= 0.005 &&
          `The rest has been planned anew: ${signed(result.gain)} against carrying on.`}
      </p>
    </fieldset>
  );
}

export function Itinerary() {
  const [shown, underWay] = [plan.value, trip.value];
  const [stops, done] = [shownStops.value, stopsDone.value];
  const lap = shown?.result && lapOf(shown.result);
  // The last plan may be for an instance from before a port was renamed.
  const about = [shown?.instance, instance.value].find(
    (known) => known && stops.every(({ port }) => portIndexOf(known).has(port)),
  );
  const details = useMemo(
    () => (about ? stopDetails(about, stops, shown?.isLoop ? (lap ?? {}) : undefined) : []),
    [about, stops],
  );
  const here = underWay && entered(underWay).stop;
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
          <li
            key={stop}
            data-stop={stop}
            data-done={stop < done || undefined}
            data-past={stop < (here ?? 0) || undefined}
          >
            <span class="number">{stop}</span>
            <PortButton port={port} />
            {hasTicks && (
              <label class="actions done" title="Tick off this stop">
                <input
                  type="checkbox"
                  aria-label={`Done: stop ${stop}, ${port}`}
                  checked={stop < done}
                  disabled={!canTick.value && stop >= done}
                  onChange={() => tickUpTo(stop < done ? stop : stop + 1)}
                />
              </label>
            )}
            <div class="details" {...inner(details[stop])} />
            {underWay && about && stop === here && <Arrival about={about} underWay={underWay} />}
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
      {underWay && isOver(underWay) && (
        <button
          type="button"
          class="primary"
          disabled={!search.value.output?.stops.length}
          onClick={() => sailOn(stops)}
        >
          Plan the next voyage from {stops[stops.length - 1].port}
        </button>
      )}
      {!underWay && canTick.value && hasTicks && (
        <p class="quiet">Tick off stops as you go. You can then enter what you found, and the rest is planned again.</p>
      )}
    </Card>
  );
}
