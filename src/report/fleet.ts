import { shipInstances } from "../model/fleet.js";
import { type Instance, requiredPorts } from "../model/instance.js";
import { isIdle, type LoggedShip, type LoggedStop } from "../model/plan.js";
import { fleetFillsOf } from "../model/replay-fleet.js";
import { shareSailing } from "../model/travel.js";
import { titled } from "../model/units.js";
import { figure, printable } from "../model/wording.js";
import { momentText } from "./hours.js";
import { itinerarySection, momentTitle, pricedLines, type TradeLine } from "./itinerary.js";
import { left, right, type Section } from "./table.js";

/** One ship's part in a fleet's plans. */
export interface ShipVoyage extends LoggedShip {
  /** With the ship's own settings and terms. */
  readonly instance: Instance;
  /** By stop, at the prices that the other ships have left. */
  readonly trades: TradeLine[][];
}

export function shipVoyages(instance: Instance, ships: readonly LoggedShip[]): ShipVoyage[] {
  if (ships.length === 0) return [];
  const [fills, via] = [fleetFillsOf(instance, { ships }), [...requiredPorts(instance)]];
  return shipInstances(instance).map((own, index) => {
    // The required ports explain a call without a trade.
    const withDuties = { ...own, voyage: { ...own.voyage, via } };
    shareSailing(withDuties, own);
    return { ...ships[index], instance: withDuties, trades: pricedLines(fills[index]) };
  });
}

export const staysAtHome = (stops: readonly LoggedStop[]): boolean =>
  stops.length === 2 && stops[0].port === stops[1].port;

/** Whether a ship sails or sells anything. */
export function isBusy({ stops }: LoggedShip): boolean {
  return !staysAtHome(stops) || !isIdle(stops[0]);
}

/** A line for each ship. */
export function shipsSection(instance: Instance, ships: readonly LoggedShip[]): Section {
  const { units, contracts = [] } = instance;
  const money = ["Profit", "Final capital"].map((title) => titled(title, "money", units));
  const rows = ships.map(({ name, profit, finalCapital, stops }) => {
    const [first, last] = [stops[0], stops[stops.length - 1]];
    const carried = stops.flatMap(({ contracts = [] }) => contracts).length / 2;
    return [
      printable(name),
      ...[profit, finalCapital, stops.length - 2, ...(contracts.length > 0 ? [carried] : [])].map(figure),
      momentText(instance, last.time),
      printable(
        `${staysAtHome(stops) ? "stays at" : "from"} ${first.port}${first.port === last.port ? "" : ` to ${last.port}`}`,
      ),
    ];
  });
  const counts = ["Calls", ...(contracts.length > 0 ? ["Contracts"] : [])];
  return {
    title: "Ships",
    columns: [...left("Ship"), ...right(...money, ...counts, momentTitle(instance, "Ends")), ...left("Voyage")],
    rows,
  };
}

/** An itinerary under its name for each ship that does anything. */
export function shipItineraries(instance: Instance, ships: readonly LoggedShip[]): Section[] {
  return shipVoyages(instance, ships)
    .filter(isBusy)
    .map(({ name, instance, stops, trades }) => ({
      ...itinerarySection(instance, stops, { trades }),
      title: printable(name),
    }));
}
