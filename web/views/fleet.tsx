import { computed } from "@preact/signals";
import { keepsHours } from "../../src/model/instance.js";
import { measured } from "../../src/model/units.js";
import { isBusy, type ShipVoyage, shipVoyages } from "../../src/report/fleet.js";
import { stopDetails } from "../../src/report/page/itinerary.js";
import { timeline } from "../../src/report/page/timeline.js";
import { shipColour } from "../../src/report/palette.js";
import { plan, search } from "../state/plan.js";
import { openShip } from "../state/screen.js";
import { Card, Drawing, inner, PortButton } from "./parts.js";

const voyages = computed(() => (plan.value?.ships ? shipVoyages(plan.value.instance, plan.value.ships) : []));

/** The ship whose itinerary is on show: the one that was chosen, or else the first that sails. */
export const shownShip = computed(
  (): ShipVoyage | undefined =>
    voyages.value.find(({ name }) => name === openShip.value) ?? voyages.value.find(isBusy) ?? voyages.value[0],
);

export function ShipChoice() {
  return (
    <ul class="ships">
      {voyages.value.map((ship, index) => (
        <li key={ship.name}>
          <button
            type="button"
            aria-pressed={ship === shownShip.value}
            style={{ "--ship": shipColour(index) }}
            onClick={() => {
              openShip.value = ship.name;
            }}
          >
            <strong>{ship.name}</strong>{" "}
            <span>{isBusy(ship) ? measured(ship.profit, "money", ship.instance.units) : "stays in port"}</span>
          </button>
        </li>
      ))}
    </ul>
  );
}

export function FleetItinerary({ ship }: { ship: ShipVoyage }) {
  const details = stopDetails(ship.instance, ship.stops, undefined, ship.trades);
  return (
    <Card id="itinerary" title="Itineraries">
      <ShipChoice />
      <ol
        class={search.value.output || search.value.news ? "itinerary of-ship" : "itinerary of-ship stale"}
        aria-label={`The stops of ${ship.name}`}
        style={{ "--ship": shipColour(voyages.value.indexOf(ship)) }}
      >
        {ship.stops.map(({ port }, stop) => (
          <li key={stop}>
            <span class="number">{stop}</span>
            <PortButton port={port} />
            <div class="details" {...inner(details[stop])} />
          </li>
        ))}
      </ol>
    </Card>
  );
}

/** For a fleet, and for one ship where it matters when a stop is made. */
export function Timeline() {
  const { instance, stops = [], ships, isLoop } = plan.value ?? {};
  if (!instance || stops.length === 0 || isLoop || !(ships || keepsHours(instance))) return null;
  const rows = ships ? voyages.value : [{ name: "Your ship", instance, stops: [...stops] }];
  return (
    <Card title="Timeline">
      <Drawing draw={(width) => timeline(rows, width)} />
    </Card>
  );
}
