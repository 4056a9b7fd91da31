import { hasVolumes, type Instance, keepsHours, portIndexOf, requiredPorts } from "../model/instance.js";
import { isIdle, type LoggedStop, type Loop, type Stop } from "../model/plan.js";
import { fillsOf } from "../model/replay.js";
import { lapFillsOf } from "../model/replay-loop.js";
import type { Fill } from "../model/ship.js";
import { sailingOf } from "../model/travel.js";
import { titled } from "../model/units.js";
import { figure, priceFigures, printable } from "../model/wording.js";
import { momentText, spanText, stepLines, tellsTimeOfDay, windowText } from "./hours.js";
import { type Column, left, right, type Section } from "./table.js";

/** Tells that the stops are one lap of a loop. A solved loop is one. */
export type LapOf = Pick<Loop, "cargo">;

const WIDTH_OF_PLACES = 48;

export interface TradeLine extends Fill {
  /** The quoted price, or the average of several. */
  readonly price: number;
  /** Such as "at 25", or "at 26.40 on average, up to 28". */
  readonly priceText: string;
}

/** Each stop's sales and then its purchases, with their prices before tax. */
export function tradeLines(instance: Instance, stops: readonly Stop[], lap?: LapOf): TradeLine[][] {
  return pricedLines(lap ? lapFillsOf(instance, { stops, cargo: lap.cargo }) : fillsOf(instance, stops));
}

export function pricedLines(fills: readonly (readonly Fill[])[]): TradeLine[][] {
  const show = priceFigures(fills.flat().flatMap(({ averagePrice, worstPrice }) => [averagePrice, worstPrice]));
  return fills.map((trades) =>
    trades.map((fill) => {
      const [average, worst] = [show(fill.averagePrice), show(fill.worstPrice)];
      const range = average === worst ? "" : ` on average, ${fill.side === "buy" ? "up" : "down"} to ${worst}`;
      return { ...fill, price: fill.averagePrice, priceText: `at ${average}${range}` };
    }),
  );
}

/** By stop: why a call without a trade is made, where it has a purpose. */
export function reasonsForEmptyCalls(instance: Instance, stops: readonly Stop[], lap?: LapOf): (string | undefined)[] {
  const required = requiredPorts(instance);
  const isMade = (stop: Stop, index: number): boolean =>
    !isIdle(stop) || (!lap && (index === 0 || index === stops.length - 1));
  const isRequired = ({ port }: Stop, index: number): boolean =>
    required.has(port) &&
    !stops.some((other, at) => at !== index && other.port === port && (at < index || isMade(other, at)));
  const isAnchor = stops.map((stop, index) => isMade(stop, index) || isRequired(stop, index));
  return stops.map((stop, index) => {
    if (isAnchor[index]) return isMade(stop, index) ? undefined : "a required call";
    if (!isAnchor.includes(true)) return undefined;
    const way = [stop.port];
    for (const step of [-1, 1]) {
      let at = index;
      do {
        at = (at + step + stops.length) % stops.length;
        way.splice(step < 0 ? 0 : way.length, 0, stops[at].port);
      } while (!isAnchor[at]);
    }
    const advantage = advantageOverDirectLeg(instance, way);
    return advantage && `on the way to ${printable(way[way.length - 1])} (${advantage})`;
  });
}

function advantageOverDirectLeg(instance: Instance, way: readonly string[]): string | undefined {
  const ports = way.flatMap((name) => portIndexOf(instance).get(name) ?? []);
  if (ports.length < way.length) return undefined;
  const [first, last, sailing] = [ports[0], ports[ports.length - 1], sailingOf(instance)];
  if (first === last) return "to call there again";
  if (sailing.time(first, last) === Infinity) return "there is no direct leg";
  let [time, cost] = [0, 0];
  for (let leg = 1; leg < ports.length; leg++) {
    const { fee = 0, stay = 0 } = leg < ports.length - 1 ? instance.ports[ports[leg]] : {};
    time += sailing.time(ports[leg - 1], ports[leg]) + stay;
    cost += sailing.cost(ports[leg - 1], ports[leg]) + fee;
  }
  const isLess = (detour: number, direct: number): boolean => detour < direct * (1 - 1e-9);
  const gains = [
    isLess(time, sailing.time(first, last)) && "quicker",
    isLess(cost, sailing.cost(first, last)) && "cheaper",
  ];
  return gains.some(Boolean) ? `${gains.filter(Boolean).join(" and ")} than the direct leg` : undefined;
}

/** The places that a leg passes, in lines short enough for a column. */
function throughLines(places: readonly string[] = []): string[] {
  const lines: string[] = [];
  for (const [index, place] of places.entries()) {
    const item = printable(place) + (index < places.length - 1 ? "," : "");
    const line = lines.pop() ?? "through";
    lines.push(
      ...(index > 0 && line.length + item.length >= WIDTH_OF_PLACES ? [line, `  ${item}`] : [`${line} ${item}`]),
    );
  }
  return lines;
}

export interface ItineraryOptions {
  /** The stops before this one are in the past, and are not listed. */
  readonly firstStop?: number;
  /** Default: the prices that the stops meet if nobody else trades. */
  readonly trades?: readonly (readonly TradeLine[])[];
  readonly lap?: LapOf & { readonly profit: number };
}

/** A lap's itinerary ends with the leg back to its first stop, and its cash counts from 0. */
export function itinerarySection(
  instance: Instance,
  stops: readonly LoggedStop[],
  { firstStop = 0, lap, trades: tradesByStop = tradeLines(instance, stops, lap) }: ItineraryOptions = {},
): Section {
  const { units } = instance;
  const showsVolume = hasVolumes(instance);
  const reasons = reasonsForEmptyCalls(instance, stops, lap);
  const passing = ({ through }: LoggedStop): string[][] => throughLines(through).map((line) => [...blanks, line]);
  const stateOf = ({ cash, load, volume = 0, time }: LoggedStop): string[] => [
    ...(showsVolume ? [cash, load, volume] : [cash, load]).map(figure),
    momentText(instance, time),
  ];
  const hours = hoursColumns(instance, stops);
  const blanks = ["", "", ...hours.map(() => "")];

  const rows = tradesByStop.flatMap((trades, index) => {
    if (index < firstStop) return [];
    const stop = stops[index];
    const [sales, purchases] = ["sell", "buy"].map((wanted) =>
      trades
        .filter(({ side }) => side === wanted)
        .map(
          ({ side, good, units, priceText }) => `${side.padEnd(4)} ${figure(units)} ${printable(good)} ${priceText}`,
        ),
    );
    const steps = stepLines(instance, stop).map(({ action, what, terms }) => `${action} ${what} ${terms}`);
    const lines = [...sales, ...steps, ...purchases];
    const stopRows = (lines.length > 0 ? lines : [reasons[index] ?? "-"]).map((trade, line, all) => [
      ...(line === 0 ? [String(index), printable(stop.port), ...hours.map(({ cell }) => cell(stop))] : blanks),
      trade,
      ...(line === all.length - 1 ? stateOf(stop) : []),
    ]);
    return index > firstStop ? [...passing(stop), ...stopRows] : stopRows;
  });
  if (lap && stops.length > 0) {
    const back = { ...stops[stops.length - 1], cash: lap.profit, time: lapTimeWithoutWaiting(instance, stops) };
    rows.push(...passing(stops[0]), ["", printable(stops[0].port), "the next lap begins", ...stateOf(back)]);
  }
  const state = [
    titled(lap ? "Balance" : "Cash", "money", units),
    titled("Load", "weight", units),
    ...(showsVolume ? [titled("Volume", "volume", units)] : []),
    momentTitle(instance, keepsHours(instance) ? "Leave" : "Clock"),
  ];
  return {
    title: lap ? "One lap" : "Itinerary",
    columns: [
      ...right("Stop"),
      ...left("Port"),
      ...hours,
      ...left(instance.contracts?.length ? "Cargo" : "Trade"),
      ...right(...state),
    ],
    rows,
  };
}

export function lapTimeWithoutWaiting(instance: Instance, stops: readonly LoggedStop[]): number {
  return stops[stops.length - 1].time + legTo(instance, stops, 0).time;
}

/** The leg to a stop, and the fee there. That to the first stop of a lap comes from the last. */
export function legTo(instance: Instance, stops: readonly Stop[], stop: number) {
  const [from, to] = [stops.at(stop - 1), stops[stop]].map((end) => portIndexOf(instance).get(end?.port ?? ""));
  if (from === undefined || to === undefined || from === to) return { time: 0, cost: 0, fee: 0 };
  const sailing = sailingOf(instance);
  return { time: sailing.time(from, to), cost: sailing.cost(from, to), fee: instance.ports[to].fee ?? 0 };
}

export function momentTitle(instance: Instance, title: string): string {
  return tellsTimeOfDay(instance) ? title : titled(title, "time", instance.units);
}

/** The columns for arrival, window and waiting, as far as any stop has them. */
function hoursColumns(instance: Instance, stops: readonly LoggedStop[]) {
  const columns: (Column & { cell(stop: LoggedStop): string })[] = [
    {
      title: momentTitle(instance, "Arrive"),
      align: "right",
      cell: ({ arrival }) => (arrival === undefined ? "" : momentText(instance, arrival)),
    },
    { title: "Open", cell: ({ window }) => (window ? windowText(instance, window) : "") },
    {
      title: "Wait",
      align: "right",
      cell: ({ waiting }) => (waiting ? spanText(instance, waiting) : ""),
    },
  ];
  return columns.filter(({ cell }) => stops.some(cell));
}
