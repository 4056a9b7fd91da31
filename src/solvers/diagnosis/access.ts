import { within } from "../../math/tolerance.js";
import { avoidedPlaces, type Contract, type Instance, portIndexOf, visitLimit } from "../../model/instance.js";
import { centreOf } from "../../model/places.js";
import type { Distance } from "../../model/travel/geometry.js";
import { straightDistance } from "../../model/travel.js";
import { distinctFigures, figure, quoted } from "../../model/wording.js";
import { quickBound } from "../bounds/quick-bound.js";
import type { CompiledProblem } from "../problem/compiled.js";
import { loadingOf, unloadingOf } from "../problem/contracts.js";
import { ANY } from "../problem/problem.js";
import { Reachability } from "./reachability.js";
import { Timetable } from "./timetable.js";

/** Proofs that no voyage of a ship stops at a port, or carries a contract. Both are given by their index in the instance. */
export class Access {
  /** By port, or -1. */
  readonly nodeOf: Int32Array;
  private readonly avoided: Set<string>;
  private readonly reach: Reachability;
  private readonly timetable: Timetable;
  private readonly lateness = new Map<number, string | undefined>();
  private distance: Distance | undefined;
  private wealth: number | undefined;

  constructor(
    private readonly instance: Instance,
    private readonly problem: CompiledProblem,
  ) {
    this.nodeOf = new Int32Array(instance.ports.length).fill(-1);
    for (const [node, port] of problem.portOf.entries()) this.nodeOf[port] = node;
    this.avoided = avoidedPlaces(instance);
    this.reach = new Reachability(instance, problem);
    this.timetable = new Timetable(instance, problem);
  }

  whyNoRoute(): string | undefined {
    return this.reach.whyNoRoute() ?? this.timetable.whyNot([]);
  }

  /** Why `avoid` or `within` allows no stop there. */
  whyBarred(port: number): string | undefined {
    const { ports, voyage } = this.instance;
    const { within: radius } = voyage;
    if (this.avoided.has(ports[port].name)) return `${quoted(ports[port].name)} is to be avoided`;
    if (radius === undefined) return undefined;
    const home = centreOf(this.instance);
    this.distance ??= straightDistance(this.instance);
    const distance = this.distance(home, port);
    if (within(distance, radius, radius)) return undefined;
    const [lies, limit] = distinctFigures(distance, radius);
    return `${quoted(ports[port].name)} lies ${lies} from ${quoted(ports[home].name)}, and within is ${limit}`;
  }

  /** For a port that is not barred. */
  whyOutOfReach(port: number): string | undefined {
    const node = this.nodeOf[port];
    const tooFar = this.reach.whyNotBy(node);
    if (tooFar) return tooFar;
    if (!this.lateness.has(node)) {
      const late = this.timetable.whyNot([{ node }]);
      const name = quoted(this.instance.ports[port].name);
      this.lateness.set(node, late && (late.includes(name) ? late : `by way of ${name}, ${late}`));
    }
    return this.lateness.get(node);
  }

  /** Why nothing that is taken on board at the port can be sold later, or nothing can be brought there. */
  whyOneWay(port: number, deed: "taken on" | "brought"): string | undefined {
    const { start, end, portOf } = this.problem;
    const { voyage, ports } = this.instance;
    const isOneWay = visitLimit(voyage) === 1 && start !== ANY && end >= 0;
    if (!isOneWay || port !== portOf[deed === "brought" ? start : end]) return undefined;
    return `the voyage ${deed === "brought" ? "begins" : "ends"} at ${quoted(ports[port].name)}, and calls there only once`;
  }

  /** The answer calls the contract "it". */
  whyNotCarried(index: number): string | undefined {
    const { instance, nodeOf, reach } = this;
    const contract = instance.contracts?.[index] as Contract;
    const [from, to] = [contract.from, contract.to].map((name) => portIndexOf(instance).get(name) as number);
    return (
      this.whyBarred(from) ??
      this.whyBarred(to) ??
      whyTooLarge(instance, contract) ??
      this.whyOneWay(from, "taken on") ??
      this.whyOneWay(to, "brought") ??
      reach.whyNotBy(nodeOf[from]) ??
      reach.whyNotBy(nodeOf[to]) ??
      this.timetable.whyNot([
        { node: nodeOf[from], step: loadingOf(index) },
        { node: nodeOf[to], step: unloadingOf(index) },
      ]) ??
      this.whyUnpledged(contract)
    );
  }

  private whyUnpledged({ collateral = 0, reward }: Contract): string | undefined {
    const { problem } = this;
    const { capital, reserve = 0 } = this.instance.voyage;
    if (collateral <= problem.cash) return undefined;
    const { market, contracts } = problem;
    // Without trade, only the other contracts' rewards can add to the cash.
    const rewards = contracts.reward.reduce((sum, other) => sum + Math.max(0, other), -reward);
    this.wealth ??= market.good.length > 0 ? quickBound(problem).wealth : Infinity;
    const byRewards = market.good.length > 0 ? Infinity : capital + rewards;
    const most = Math.max(capital, Math.min(byRewards, this.wealth + reserve));
    if (collateral + reserve <= most + 1e-6 * Math.max(1, most)) return undefined;
    const [asks, has] = distinctFigures(collateral, most);
    const kept = reserve > 0 ? `, with a reserve of ${figure(reserve)} to keep` : "";
    return `its collateral is ${asks}, and the trader never has more than ${has}${kept}`;
  }
}

function whyTooLarge({ voyage }: Instance, { weight = 0, volume = 0 }: Contract): string | undefined {
  const { capacity, maxVolume = Infinity } = voyage;
  const [name, size, limit] = within(weight, capacity, capacity)
    ? ["volume", volume, maxVolume]
    : ["weight", weight, capacity];
  if (within(size, limit, limit)) return undefined;
  const [takes, room] = distinctFigures(size, limit);
  return `its ${name} is ${takes}, and the hold has room for ${room}`;
}
