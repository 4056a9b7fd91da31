import { slackFor } from "../../math/tolerance.js";
import { shipInstances, shipKinds } from "../../model/fleet.js";
import { allowedPorts } from "../../model/haul-reach.js";
import {
  type Instance,
  indexByName,
  own,
  portIndexOf,
  purchaseLimit,
  requiredPorts,
  type Voyage,
} from "../../model/instance.js";
import { endPorts, startPorts } from "../../model/places.js";
import { type Sailing, sailingOf } from "../../model/travel.js";
import { compileRules, flagsOf, isCashAmple, type Layout, onlyOne } from "./compile.js";
import { bindingResources, compileHold, type Hold, type Resource } from "./compile-hold.js";
import { compileMarket } from "./compile-market.js";
import { compileContracts, compileHours } from "./compile-timetable.js";
import type { CompiledProblem } from "./compiled.js";
import { type Contracts, loadingOf, mayCarry } from "./contracts.js";
import { Legs } from "./legs.js";
import { type Market, unitsToFill } from "./market.js";
import { ANY, HOME } from "./problem.js";

/** The search builds routes of so many stops for all ships together, or of so many for each if that is more. */
const MOST_STOPS = { inAll: 100_000, each: 300 };
/** Stands for no limit on a resource that other ships have one on. */
const BOUNDLESS = 1e30;

/**
 * A problem for each ship, all with the same nodes, offers and contracts, so that the search can move stops from one to
 * another. What is required is asked of all together. Like ships share one problem, and ships that travel alike their legs.
 */
export function compileFleet(instance: Instance): CompiledProblem[] {
  const ships = shipInstances(instance);
  const groups = shipKinds(instance);
  const kinds = groups.map(([first]) => ships[first]);
  const allowed = kinds.map(allowedPorts);
  const portOf = Int32Array.from(new Set(allowed.flat())).sort();
  const ports = Array.from(portOf, (port) => instance.ports[port]);
  const index = portIndexOf(instance);
  const required = flagsOf(
    instance,
    portOf,
    [...requiredPorts(instance)].map((name) => index.get(name) as number),
  );
  const legsBySailing = new Map<Sailing, Legs>();
  const rules = kinds.map((ship) => {
    const legs = legsBySailing.get(sailingOf(ship)) ?? new Legs(ship, portOf);
    legsBySailing.set(sailingOf(ship), legs);
    return compileRules(ship, { ...endsOf(ship, portOf), portOf, required }, legs, false);
  });

  const names = [...new Set(kinds.flatMap(bindingResources).map(({ name }) => name))];
  const largest = largestOf(kinds);
  const restocks = Boolean(instance.voyage.restock);
  const mostVisits = Math.max(...rules.map(({ maxVisits }) => maxVisits)) * (restocks ? 1 : ships.length);
  const scope = { ports, mostVisits, sharesStock: !restocks, lastOnly: -1, highestAsk: Infinity, prunes: true };
  const market = compileMarket(largest, { ...scope, hold: compileHold(largest, resourcesOf(largest, names)) });
  const contracts = compileContracts(instance, portOf, resourcesOf(largest, names));
  const onTermsOf = termsBy(instance);
  const hours = compileHours(ports);
  const mostStops = Math.max(MOST_STOPS.each, Math.floor(MOST_STOPS.inAll / ships.length));
  const problems = new Map(
    kinds.map((ship, kind) => {
      const resources = resourcesOf(ship, names);
      const isAllowed = flagsOf(ship, portOf, allowed[kind]);
      const problem: CompiledProblem = {
        ...rules[kind],
        hours,
        visitLimit: rules[kind].visitLimit.map((limit, node) => limit * isAllowed[node]),
        mostStops: Math.min(rules[kind].mostStops, mostStops),
        market: marketOf(ship, market, compileHold(ship, resources)),
        contracts: onTermsOf(ship, contracts),
      };
      return [ship, isCashAmple(problem) ? { ...problem, cash: Infinity } : problem];
    }),
  );
  const firstOf = new Map(groups.flatMap((group) => group.map((ship) => [ship, ships[group[0]]])));
  return ships.map((_, ship) => problems.get(firstOf.get(ship) as Instance) as CompiledProblem);
}

/** Gives a ship the fleet's contracts with its own rewards and times, and none that it may not carry. */
function termsBy({ contracts: all = [] }: Instance): (ship: Instance, shared: Contracts) => Contracts {
  const [index, hasOwnTerms] = [indexByName(all), all.some(({ ships }) => ships)];
  return ({ contracts: offered = [] }, shared) => {
    if (!hasOwnTerms) return shared;
    const [reward, duration] = [shared.reward.map(() => -Infinity), shared.duration.slice()];
    for (const { name, reward: own, loadTime = 0, unloadTime = 0 } of offered) {
      const contract = index.get(name) as number;
      if (mayCarry(shared, contract)) reward[contract] = own;
      duration.set([loadTime, unloadTime], loadingOf(contract));
    }
    return { ...shared, reward, duration };
  };
}

function endsOf(ship: Instance, portOf: Int32Array): Omit<Layout, "portOf" | "required"> {
  const [firsts, lasts] = [startPorts(ship), endPorts(ship)];
  const nodeOf = (ports: readonly number[]): number => portOf.indexOf(onlyOne(ports) ?? -1);
  const start = nodeOf(firsts);
  return {
    start,
    end: !lasts || (start !== ANY && nodeOf(lasts) === start) ? HOME : nodeOf(lasts),
    mayStart: flagsOf(ship, portOf, firsts),
    mayEnd: flagsOf(ship, portOf, lasts ?? portOf),
  };
}

function resourcesOf({ voyage }: Instance, names: readonly Resource["name"][]): Resource[] {
  return names.map((name) => {
    const limit = name === "weight" ? voyage.capacity : (voyage.maxVolume ?? BOUNDLESS);
    return { name, limit: limit + slackFor(limit) };
  });
}

/** A ship that can use every offer that any of these can. */
function largestOf(ships: readonly Instance[]): Instance {
  const voyages = ships.map(({ voyage }) => voyage);
  const most = (figureOf: (voyage: Voyage) => number): number => Math.max(...voyages.map(figureOf));
  const carried = new Set(voyages.flatMap(({ cargo = {} }) => Object.keys(cargo)));
  const voyage = {
    ...voyages[0],
    capacity: most(({ capacity }) => capacity),
    maxVolume: most(({ maxVolume = BOUNDLESS }) => maxVolume),
    cargo: Object.fromEntries([...carried].map((good) => [good, most(({ cargo }) => own(cargo, good) ?? 0)])),
    avoidGoods: voyages[0].avoidGoods?.filter((good) => voyages.every(({ avoidGoods }) => avoidGoods?.includes(good))),
  };
  return { ...ships[0], voyage };
}

/** The shared offers, with a ship's own hold and cargo. */
function marketOf({ goods, voyage }: Instance, shared: Market, hold: Hold): Market {
  const { firstCargo, good } = shared;
  const mostAboard = shared.mostAboard.map((units, index) =>
    Math.min(units, Math.floor(unitsToFill(hold.capacity, hold.size, index))),
  );
  const mostBought = shared.mostBought.map((units, index) =>
    Math.min(units, mostAboard[index], purchaseLimit(voyage, goods[index].name)),
  );
  const stock =
    firstCargo === good.length
      ? shared.stock
      : shared.stock.map((units, offer) =>
          offer < firstCargo ? units : (own(voyage.cargo, goods[good[offer]].name) ?? 0),
        );
  return { ...shared, ...hold, mostAboard, mostBought, stock };
}
