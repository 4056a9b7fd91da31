import { within } from "../math/tolerance.js";
import {
  type Contract,
  type Instance,
  keepsHours,
  portIndexOf,
  requiredPorts,
  type Voyage,
  visitLimit,
} from "../model/instance.js";
import type { Stop } from "../model/plan.js";
import { isMeantBy } from "../model/route-rules.js";
import { Ship } from "../model/ship.js";
import { dummyName, type LegChange, type MapPort, NO_LEG, submap, usablePorts } from "../model/submap.js";
import { UsedStock } from "../model/used-stock.js";
import { quoted } from "../model/wording.js";
import { contractsAboard, contractsHandled, type Position } from "./position.js";

/** How the rest differs from the instance, beside the visits made and the stock used. */
export interface Changes {
  settings?: Partial<Voyage>;
  isClosed?: (port: string) => boolean;
  legs?: LegChange;
  prices?: (rest: Instance) => Instance;
}

/** It starts at the present port, or at a dummy `origin` with one free leg to there, which loads the contracts on board. */
export interface RestInstance {
  instance: Instance;
  origin?: Stop;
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
  const visited = new Set([...past.map(({ port }) => port), here]);
  const via = [...requiredPorts({ ...whole, voyage: rules })].filter((port) => !visited.has(port));
  const visitsLeft = visitsLeftAt(position, visitLimit(rules), end, isClosed);
  const usable = new Set(usablePorts(whole));
  const ports = whole.ports.flatMap((port): MapPort[] => {
    const maxVisits = port.name === here || usable.has(port) ? visitsLeft(port.name) : 0;
    return maxVisits < 1 ? [] : [maxVisits < visitLimit(rules) ? { ...port, maxVisits } : port];
  });

  // A first stop has rules of its own for sales, visits and its stay. Where they would matter, the present stop is not first.
  const [isUnderWay, isOpenEnd] = [past.length > 0, !portIndexOf(whole).has(end)];
  const isReturnSpecial = isOpenEnd || (!rules.restock && Object.values(cargo).some(Boolean));
  const hasOrigin = isUnderWay && (here === end || keepsHours(whole) || (visitsLeft(here) > 1 && isReturnSpecial));
  const startsWithCall = isUnderWay && !hasOrigin;
  const callsLeft = maxStops - Math.max(0, past.length - 1) - Number(startsWithCall);
  const ship = Object.assign(new Ship(whole), { clock });
  const arrivesInTime = within(ship.elapsed, maxTime, clock);
  if (startsWithCall) ship.stay(here);
  const leavesInTime = within(ship.elapsed, maxTime, ship.clock);

  const first = hasOrigin ? dummyName(portIndexOf(whole), `${here} (on arrival)`) : here;
  const [loaded, aboard] = [contractsHandled(past, "load"), contractsAboard(whole, past)];
  const offered = (whole.contracts ?? []).filter(({ name }) => !loaded.has(name));
  const open = new Set(ports.flatMap(({ name }) => (isClosed?.(name) ? [] : name)));
  if (hasOrigin) open.add(first);
  const contracts = [...aboard.map((contract) => loadedAt(first, contract)), ...offered];
  const isInReach = ({ from, to }: Contract): boolean => open.has(from) && open.has(to);
  const stuck = contracts.find((contract) => contract.required && !isInReach(contract));
  const barred = ports.some(({ name }) => isMeantBy(whole, end, name)) ? via.find((port) => !open.has(port)) : end;
  if (barred !== undefined) return `the voyage needs a stop at ${quoted(barred)}, which takes no more`;
  if (stuck) {
    const port = open.has(stuck.from) ? stuck.to : stuck.from;
    return `${quoted(stuck.name)} needs a stop at ${quoted(port)}, which takes no more`;
  }
  if (!(isOpenEnd ? arrivesInTime : leavesInTime)) return "the deadline has passed";
  if (hasOrigin && !within(reserve, cash, rules.capital + cash)) return "the cash is already below the reserve";

  const mustEndHere = callsLeft < 0 || !leavesInTime;
  const barsReturn = !hasOrigin && (isUnderWay ? isOpenEnd : isClosed?.(here));
  const change: LegChange = (from, to, leg) => {
    if (hasOrigin && from === first) return to === here ? [0, 0] : NO_LEG;
    return mustEndHere || (to === first && (hasOrigin || barsReturn)) ? NO_LEG : (legs?.(from, to, leg) ?? leg);
  };
  if (hasOrigin) ports.push({ name: first, beside: here, market: {} });
  const voyage = {
    ...rules,
    capital: Math.max(0, cash) + ((hasOrigin && ship.portNamed(here)?.fee) || 0),
    cargo,
    start: first,
    end,
    via: hasOrigin ? [...via, here] : via,
    visitAll: false,
    profitTarget: undefined,
    startTime: ship.clock,
    maxTime: maxTime < Infinity ? Math.max(0, maxTime - ship.elapsed) : undefined,
    maxStops: maxStops < Infinity ? Math.max(0, callsLeft) : undefined,
  };
  const rest = submap(whole, ports, voyage, hasOrigin || mustEndHere || barsReturn || legs ? change : undefined);
  return {
    instance: UsedStock.after(whole, past).takenFrom(prices({ ...rest, contracts: contracts.filter(isInReach) })),
    origin: hasOrigin ? { port: first, contracts: aboard.map(({ name }) => ({ load: name })) } : undefined,
  };
}

/** A contract on board, as one that is loaded at once and for nothing. Its collateral comes back with the reward. */
function loadedAt(from: string, contract: Contract): Contract {
  const { loadFrom: _from, loadBy: _by, loadTime: _time, collateral = 0, ...terms } = contract;
  return { ...terms, from, reward: terms.reward + collateral, required: true };
}

/** By port: the stops that it may still have, the present one among them. */
function visitsLeftAt({ past, port: here }: Position, limit: number, end: string, isClosed: Changes["isClosed"]) {
  const made = new Map<string, number>();
  // The first and the last stop of a round trip count as one.
  for (const { port } of past[0]?.port === end ? past.slice(1) : past) made.set(port, (made.get(port) ?? 0) + 1);
  return (port: string): number =>
    Math.max(isClosed?.(port) ? 0 : limit - (made.get(port) ?? 0), Number(port === here));
}
