// What may be asked about: a port, a good or a contract.
import { within } from "../../math/tolerance.js";
import {
  avoidedPlaces,
  type Contract,
  contractsOf,
  goodsOf,
  type Instance,
  own,
  portIndexOf,
} from "../../model/instance.js";
import { centreOf } from "../../model/places.js";
import type { Stop } from "../../model/plan.js";
import { usablePorts } from "../../model/submap.js";
import { straightDistance } from "../../model/travel.js";
import { distinctFigures, quoted } from "../../model/wording.js";
import { shipsOf, type ValidPlan } from "../solved.js";
import { ForcedSale, portsTrading } from "./forced-sale.js";
import { errandsOf, type Subproblem, type Subproblems } from "./subproblem.js";

export interface SubjectKind {
  /** What a plan does with it. */
  verb: string;
  isAt(stop: Stop, name: string): boolean;
  /** The rule or the fact that keeps one ship from it, if there is a plain one. */
  ruleAgainst(ship: Instance, name: string): string | undefined;
  subproblems(instance: Instance, best: ValidPlan, name: string): Subproblems;
}

const only = (part: Subproblem): Subproblems => ({ cases: [() => part], isComplete: true });

export const SUBJECTS = {
  port: {
    verb: "stops at",
    isAt: ({ port }, name) => port === name,
    ruleAgainst: ruleAgainstPort,
    subproblems: (instance, _, port) => {
      const voyage = { ...instance.voyage, via: [...(instance.voyage.via ?? []), port] };
      return only({ instance: { ...instance, voyage }, errands: [{ port }] });
    },
  },
  good: {
    verb: "trades",
    isAt: ({ sell }, name) => Boolean(own(sell, name)),
    ruleAgainst: ruleAgainstGood,
    subproblems: (instance, best, name) => new ForcedSale(instance, best, name),
  },
  contract: {
    verb: "carries",
    isAt: ({ contracts = [] }, name) => contracts.some(({ load }) => load === name),
    ruleAgainst: ruleAgainstContract,
    subproblems: (instance, _, name) => {
      const contracts = instance.contracts?.map((terms) =>
        terms.name === name ? { ...terms, required: true } : terms,
      );
      return only({
        instance: { ...instance, contracts },
        errands: errandsOf(contractsOf(instance).get(name) as Contract),
      });
    },
  },
} satisfies Record<string, SubjectKind>;

/** The rules that keep every ship from the subject, if each has one. */
export function rulesAgainst({ ruleAgainst }: SubjectKind, instance: Instance, name: string): string | undefined {
  const ships = shipsOf(instance);
  const rules = ships.map((ship) => ruleAgainst(ship, name));
  if (rules.includes(undefined)) return undefined;
  const kinds = [...new Set(rules)];
  if (kinds.length === 1) return kinds[0];
  return kinds.map((rule) => `for ${quoted(ships[rules.indexOf(rule)].name as string)}, ${rule}`).join("; ");
}

function ruleAgainstPort(ship: Instance, port: string): string | undefined {
  if (avoidedPlaces(ship).has(port)) return `avoid forbids ${quoted(port)}`;
  if (usablePorts(ship).some(({ name }) => name === port)) return undefined;
  const distance = straightDistance(ship)(centreOf(ship), portIndexOf(ship).get(port) as number);
  const [lies, limit] = distinctFigures(distance, ship.voyage.within as number);
  return `${quoted(port)} lies ${lies} from the start, and within is ${limit}`;
}

function ruleAgainstGood(ship: Instance, good: string): string | undefined {
  const { avoidGoods = [], maxUnits, cargo } = ship.voyage;
  const noPort = usablePorts(ship).length < ship.ports.length ? "no port that avoid and within allow" : "no port";
  const [sellers, buyers] = [portsTrading(ship, good, "buy"), portsTrading(ship, good, "sell")];
  if (buyers.length === 0) return `${noPort} buys ${quoted(good)}`;
  if (own(cargo, good)) return undefined;
  if (avoidGoods.includes(good)) return `avoidGoods forbids buying ${quoted(good)}`;
  if (maxUnits === 0) return "maxUnits is 0, so nothing can be bought";
  if (sellers.length === 0) return `${noPort} sells ${quoted(good)}`;
  if (new Set([...sellers, ...buyers]).size === 1)
    return `${noPort} but ${quoted(buyers[0].name)} trades ${quoted(good)}`;
  const { weight = 1, volume = 0 } = goodsOf(ship).get(good) ?? {};
  return misfit(ship, `one ${quoted(good)}`, weight, volume);
}

function ruleAgainstContract(ship: Instance, name: string): string | undefined {
  if (!contractsOf(ship).has(name)) return `${quoted(name)} is for other ships`;
  const { from, to, weight = 0, volume = 0 } = contractsOf(ship).get(name) as Contract;
  return ruleAgainstPort(ship, from) ?? ruleAgainstPort(ship, to) ?? misfit(ship, quoted(name), weight, volume);
}

function misfit({ voyage }: Instance, load: string, weight: number, volume: number): string | undefined {
  for (const [size, limit, measure, setting] of [
    [weight, voyage.capacity, "weight", "capacity"],
    [volume, voyage.maxVolume ?? Infinity, "volume", "maxVolume"],
  ] as const) {
    const [takes, holds] = distinctFigures(size, limit);
    if (!within(size, limit, limit)) return `${load} has a ${measure} of ${takes}, and ${setting} is ${holds}`;
  }
  return undefined;
}
