import { InputError } from "../../model/input-error.js";
import { type Instance, portIndexOf } from "../../model/instance.js";
import type { Plan } from "../../model/plan.js";
import { staysHome } from "../../model/route-rules.js";
import type { Rule, Violation } from "../../model/violation.js";
import { unknownName } from "../../model/wording.js";
import { stayingHome } from "../problem/staying-home.js";
import type { Goal } from "./goal.js";

/** Trades and contracts can mend these rules, or need not keep them. */
const UP_TO_TRADES: readonly Rule[] = ["cash", "min-capital", "lap-time", "required"];

export function isBeyondTrades({ rule }: Violation): boolean {
  return !UP_TO_TRADES.includes(rule);
}

export function portNamed(instance: Instance, name: string, place: string): number {
  const known = portIndexOf(instance);
  const port = known.get(name);
  if (port === undefined) throw new InputError(place, unknownName("port", name, known.keys()));
  return port;
}

/** A caller's route, and what it is without any trade. A lap may repeat its first port at the end. */
export class GivenRoute {
  readonly ports: readonly string[];
  readonly violations: readonly Violation[];
  /** The plan, if the route is that of staying home. */
  readonly homePlan: Plan | undefined;

  constructor(instance: Instance, goal: Goal, given: readonly string[]) {
    for (const name of given) portNamed(instance, name, "route");
    const ports = goal.isCyclic && given.length > 2 && given[0] === given.at(-1) ? given.slice(0, -1) : given;
    this.ports = ports;
    this.violations = goal.replay(instance, { stops: ports.map((port) => ({ port })) }).violations;
    if (!goal.isCyclic && staysHome(instance, ports))
      this.homePlan = stayingHome({ ...instance, voyage: { ...instance.voyage, start: ports[0] } });
  }

  /** The rules that it breaks whatever is traded. At home, no contract can be carried. */
  get obstacles(): Violation[] {
    return this.violations.filter((breach) => isBeyondTrades(breach) || (this.homePlan && breach.rule === "required"));
  }
}
