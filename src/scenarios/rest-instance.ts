import { within } from "../math/tolerance.js";
import { ANYWHERE, type Instance, portIndexOf, requiredPorts, type Voyage, visitLimit } from "../model/instance.js";
import { UsedStock } from "../model/used-stock.js";
import { quoted } from "../model/wording.js";
import type { Position } from "./position.js";
import { dummyName, type LegChange, type MapPort, NO_LEG, submap, usablePorts } from "./submap.js";

/** How the rest differs from the instance, beside the visits made and the stock used. */
export interface Changes {
  settings?: Partial<Voyage>;
  isClosed?: (port: string) => boolean;
  legs?: LegChange;
  prices?: (rest: Instance) => Instance;
}

/** It starts at the present port, or at a dummy `origin` with one free leg to there. */
export interface RestInstance {
  instance: Instance;
  origin?: string;
}

/** The rest of a voyage as an instance of its own, or the reason why there can be none. */
export function restInstance(
  whole: Instance,
  position: Position,
  end: string,
  changes: Changes,
): RestInstance | string {
  const { settings, isClosed, legs, prices = (rest) => rest } = changes;
  const { past, port: here, cash, cargo, clock } = position;
  const rules = { ...whole.voyage, ...settings };
  const { maxTime = Infinity, maxStops = Infinity, reserve = 0 } = rules;
  const { fee = 0, stay = 0 } = whole.ports[portIndexOf(whole).get(here) as number];
  const visitsLeft = visitsLeftAt(position, visitLimit(rules), end, isClosed);
  const via = [...requiredPorts({ ...whole, voyage: rules })].filter(
    (port) => port !== here && !past.some((stop) => stop.port === port),
  );

  // A first stop has rules of its own for sales and visits. Where they would matter, the present stop must not be first.
  const isUnderWay = past.length > 0;
  const isReturnSpecial = end === ANYWHERE || (!rules.restock && Object.values(cargo).some(Boolean));
  const hasOrigin = isUnderWay && (here === end || (visitsLeft(here) > 1 && isReturnSpecial));
  const startsWithCall = isUnderWay && !hasOrigin;
  const departure = clock + (startsWithCall ? stay : 0);
  const callsLeft = maxStops - Math.max(0, past.length - 1) - Number(startsWithCall);

  const barred = [end, ...via].find((port) => port !== ANYWHERE && visitsLeft(port) < 1);
  if (barred !== undefined) return `the voyage needs a stop at ${quoted(barred)}, which takes no more`;
  if (!within(end === ANYWHERE ? clock : departure, maxTime, departure)) return "the deadline has passed";
  if (hasOrigin && !within(reserve, cash, rules.capital + cash)) return "the cash is already below the reserve";

  const origin = hasOrigin ? dummyName(whole, `${here} (on arrival)`) : undefined;
  const usable = new Set(usablePorts(whole));
  const ports = whole.ports.flatMap((port): MapPort[] => {
    const maxVisits = port.name === here || usable.has(port) ? visitsLeft(port.name) : 0;
    return maxVisits < 1 ? [] : [maxVisits < visitLimit(rules) ? { ...port, maxVisits } : port];
  });
  if (origin) ports.push({ name: origin, beside: here, market: {} });

  const mustEndHere = callsLeft < 0 || !within(departure, maxTime, departure);
  const barsReturn = !hasOrigin && (isUnderWay ? end === ANYWHERE : isClosed?.(here));
  const change: LegChange = (from, to, leg) => {
    if (from === origin) return to === here ? [0, 0] : NO_LEG;
    return to === origin || mustEndHere || (barsReturn && to === here) ? NO_LEG : (legs?.(from, to, leg) ?? leg);
  };
  const voyage = {
    ...rules,
    capital: Math.max(0, cash) + (hasOrigin ? fee : 0),
    cargo,
    start: origin ?? here,
    end,
    via: hasOrigin ? [...via, here] : via,
    visitAll: false,
    profitTarget: undefined,
    maxTime: maxTime < Infinity ? Math.max(0, maxTime - departure) : undefined,
    maxStops: maxStops < Infinity ? Math.max(0, callsLeft) : undefined,
  };
  const rest = submap(whole, ports, voyage, hasOrigin || mustEndHere || barsReturn || legs ? change : undefined);
  return { instance: UsedStock.after(whole, past).takenFrom(prices(rest)), origin };
}

/** By port: the stops that it may still have, the present one among them. */
function visitsLeftAt({ past, port: here }: Position, limit: number, end: string, isClosed: Changes["isClosed"]) {
  // The first and the last stop of a round trip count as one.
  const counted = past[0]?.port === end ? past.slice(1) : past;
  return (port: string): number => {
    const left = isClosed?.(port) ? 0 : limit - counted.filter((stop) => stop.port === port).length;
    return Math.max(left, port === here ? 1 : 0);
  };
}
