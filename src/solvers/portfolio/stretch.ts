import { ANYWHERE, type Instance, portIndexOf, requiredPorts, type Voyage, visitLimit } from "../../model/instance.js";
import type { Plan, Stop } from "../../model/plan.js";
import type { Verdict } from "../../model/replay.js";
import { dummyName, type MapPort, submap } from "../../model/submap.js";
import { UsedStock } from "../../model/used-stock.js";
import type { CompiledProblem } from "../problem/compiled.js";
import { isTimed, timeWith } from "../route/clock.js";
import { toHint } from "../route/plans.js";
import type { Haul } from "../route/solution.js";
import { type Part, portsAround } from "./part.js";

/** A stretch may use its own ports, and others near them up to this many. */
const MOST_PORTS = 80;

/** A stretch of a long voyage as a voyage of its own, and the way to put a better one back. */
export class Stretch implements Part {
  readonly instance: Instance;
  readonly initial: Plan;
  private readonly opensVoyage: boolean;
  private readonly endsVoyage: boolean;

  /**
   * It lies between two stops, which stay as they are unless they are the voyage's ends. In their place it has a start with
   * the cash and cargo of that moment, and an end that buys what is carried on, at the prices that it fetches later.
   * With `takesSlack` it may use the time and the stops that the whole voyage has to spare.
   */
  constructor(
    whole: Instance,
    problem: CompiledProblem,
    private readonly plan: Verdict,
    private readonly first: number,
    private readonly last: number,
    takesSlack: boolean,
    readonly polishes: boolean,
  ) {
    const { stops } = plan;
    const { voyage } = whole;
    const { route, hauls } = toHint(whole, problem, plan, [0, 0]);
    this.opensVoyage = first === 0;
    this.endsVoyage = last === stops.length - 1;
    const [from, to] = [first + Number(!this.opensVoyage), last + Number(this.endsVoyage)];
    const inside = stops.slice(from, to);
    const outside = stops.map((stop, index) => (index >= from && index < to ? undefined : stop));
    const ports = this.portsLeftBy(whole, outside, portsAround(problem, route.slice(first, last + 1), MOST_PORTS));
    const carried = (stop: number) =>
      lotsOf(
        whole,
        problem,
        hauls.filter((haul) => haul.from <= stop && haul.to > stop),
      );
    const [entry, exit] = ["entry", "exit"].map((name) => dummyName(portIndexOf(whole), name));
    const [start, end] = [stops[first].port, stops[last].port];
    const { fee } = whole.ports[problem.portOf[route[last]]];
    const bids = carried(last - 1).map(({ good, units, worth }) => [
      good,
      { bid: worth / units, demand: units, impact: 0 },
    ]);
    if (!this.opensVoyage) ports.push({ name: entry, beside: start });
    if (!this.endsVoyage) ports.push({ name: exit, beside: end, fee, salesTax: 0, market: Object.fromEntries(bids) });

    const elapsed = (stop: number): number => timeWith(problem, route.slice(0, stop + 1), []);
    const startTime = this.opensVoyage ? problem.startTime : stops[first].time;
    const mayTakeLonger = takesSlack && (this.endsVoyage || !isTimed(problem));
    const spareTime = mayTakeLonger ? (voyage.maxTime ?? Infinity) - elapsed(stops.length - 1) : 0;
    const maxTime = problem.startTime + elapsed(last) - startTime + Math.max(0, spareTime);
    const spareStops = takesSlack ? Math.min(problem.maxCalls + 2 - stops.length, last - first) : 0;
    const served = new Set(outside.map((stop) => stop?.port));
    const required = requiredPorts(whole);
    const settings: Voyage = {
      ...voyage,
      ...(!this.opensVoyage && { capital: Math.max(0, stops[first].cash), cargo: unitsOf(carried(first)) }),
      start: this.opensVoyage ? start : entry,
      end: !this.endsVoyage ? exit : voyage.end === ANYWHERE ? ANYWHERE : end,
      startTime,
      maxTime: maxTime < Infinity ? maxTime : undefined,
      maxStops: last - first - 1 + spareStops,
      via: inside.map(({ port }) => port).filter((port) => required.has(port) && !served.has(port)),
      ...{ visitAll: undefined, minCapital: undefined, profitTarget: undefined },
    };
    this.instance = submap(whole, ports, settings, (_from, _to, leg) => leg);
    const ends = [{ port: entry }, { port: exit, sell: unitsOf(carried(last - 1)) }];
    this.initial = { stops: [this.opensVoyage ? [] : ends[0], inside, this.endsVoyage ? [] : ends[1]].flat() };
  }

  /** A voyage with a plan of this stretch in the place of the old. Its stops up to the stretch's end must be where they were. */
  within(stops: readonly Stop[], better: Plan): Plan {
    const { first, last, opensVoyage, endsVoyage } = this;
    const before = opensVoyage ? [] : stops.slice(0, first + 1);
    const middle = better.stops.slice(Number(!opensVoyage), endsVoyage ? undefined : -1);
    if (endsVoyage) return { stops: [...before, ...middle] };
    const lacking = new Map(Object.entries(this.initial.stops.at(-1)?.sell ?? {}));
    for (const [good, units] of Object.entries(better.stops.at(-1)?.sell ?? {}))
      lacking.set(good, (lacking.get(good) ?? 0) - units);
    return { stops: [...before, ...middle, ...stops.slice(last).map((stop) => sellingLess(stop, lacking))] };
  }

  /** Some ports with the stock and the visits that other stops leave. A round trip's two ends count as one visit. */
  private portsLeftBy(whole: Instance, outside: readonly (Stop | undefined)[], indexes: readonly number[]): MapPort[] {
    const { stops } = this.plan;
    const { ports } = UsedStock.after(
      whole,
      outside.map((stop, index) => stop ?? { port: stops[index].port }),
    ).takenFrom(whole);
    const visits = new Map<string | undefined, number>();
    for (const stop of outside) visits.set(stop?.port, (visits.get(stop?.port) ?? 0) + 1);
    const home = stops[0].port === stops.at(-1)?.port ? stops[0].port : undefined;
    return indexes.flatMap((index) => {
      const port = ports[index];
      const left = visitLimit(whole.voyage, port) - (visits.get(port.name) ?? 0) + Number(port.name === home);
      return left <= 0 ? [] : left < Infinity ? { ...port, maxVisits: left } : port;
    });
  }
}

interface Lot {
  readonly good: string;
  units: number;
  worth: number;
}

/** By good: the hauls' units, and what they fetch at the best prices. */
function lotsOf({ goods }: Instance, { market }: CompiledProblem, hauls: readonly Haul[]): Lot[] {
  const lots = new Map<number, Lot>();
  for (const { bid, units } of hauls) {
    const lot = lots.get(market.good[bid]) ?? { good: goods[market.good[bid]].name, units: 0, worth: 0 };
    lot.units += units;
    lot.worth += units * market.price[bid];
    lots.set(market.good[bid], lot);
  }
  return [...lots.values()];
}

function unitsOf(lots: readonly Lot[]): Record<string, number> {
  return Object.fromEntries(lots.map(({ good, units }) => [good, units]));
}

/** Takes as many of the lacking units off a stop's sales as it has. */
function sellingLess(stop: Stop, lacking: Map<string, number>): Stop {
  const sales = Object.entries(stop.sell ?? {}).map(([good, units]) => {
    const cut = Math.min(units, lacking.get(good) ?? 0);
    lacking.set(good, (lacking.get(good) ?? 0) - cut);
    return [good, units - cut] as const;
  });
  return { ...stop, sell: Object.fromEntries(sales.filter(([, units]) => units > 0)) };
}
