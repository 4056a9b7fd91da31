// Fits calls and contract steps into a voyage by giving up what earns least. The replay says what is still in the way.
import {
  type Contract,
  contractsOf,
  goodsOf,
  type Instance,
  portIndexOf,
  requiredPorts,
} from "../../model/instance.js";
import type { ContractStep, LoggedStop, Stop } from "../../model/plan.js";
import { replay, type Verdict } from "../../model/replay.js";
import { sailingOf } from "../../model/travel.js";
import { contractsCarried, haulsOf } from "../hauls.js";

const MOST_CUTS = 40;

/** A port to call at, and perhaps a step to take there. */
export interface Errand {
  port: string;
  step?: ContractStep;
}

interface Call {
  port: string;
  steps: readonly ContractStep[];
}

/** A haul, or a contract as one unit. The figures are those of a unit. Starting cargo comes from no call. */
interface Load {
  name: string;
  isContract: boolean;
  from?: Call;
  to: Call;
  units: number;
  gain: number;
  needs: Record<"weight" | "volume" | "cash", number>;
}

/** A valid voyage like `stops` that does the errands in order, if one is easily made. */
export function withErrands(instance: Instance, stops: readonly LoggedStop[], errands: readonly Errand[]) {
  const voyage = new Insertion(instance, stops, errands);
  for (let cuts = 0; cuts < MOST_CUTS; cuts++) {
    const verdict = replay(instance, { stops: voyage.stops() });
    if (verdict.valid) return verdict;
    if (!voyage.makeRoom(verdict)) break;
  }
  return undefined;
}

class Insertion {
  private readonly calls: Call[];
  private loads: Load[];
  private readonly kept = new Set<Call>();

  constructor(
    private readonly instance: Instance,
    stops: readonly LoggedStop[],
    errands: readonly Errand[],
  ) {
    const calls = stops.map(({ port, contracts = [] }): Call => ({ port, steps: contracts }));
    const hauls = haulsOf(instance, stops).map(({ good: name, fromStop, toStop, units, profit, cost }) => {
      const { weight = 1, volume = 0 } = goodsOf(instance).get(name) ?? {};
      const [from, needs] = [calls[fromStop ?? -1], { weight, volume, cash: cost / units }];
      return { name, isContract: false, from, to: calls[toStop], units, gain: profit / units, needs };
    });
    const contracts = contractsCarried(instance, stops).map(({ name, fromStop, toStop, reward, collateral: cash }) => {
      const { weight = 0, volume = 0, required } = contractsOf(instance).get(name) as Contract;
      const [from, to, needs] = [calls[fromStop], calls[toStop], { weight, volume, cash }];
      return { name, isContract: true, from, to, units: 1, gain: required ? Infinity : reward, needs };
    });
    [this.calls, this.loads] = [calls, [...hauls, ...contracts]];
    // From the last errand to the first, each as late as it can be, so that a load is on board for few legs.
    let before = calls.length;
    for (const { port, step } of errands.toReversed()) {
      const existing = calls.findLastIndex((call, stop) => stop < before && call.port === port);
      before = existing >= Number(step?.unload !== undefined) ? existing : this.insertCall(port, before);
      const call = calls[before];
      if (step) call.steps = step.load === undefined ? [step, ...call.steps] : [...call.steps, step];
      this.kept.add(call);
    }
  }

  stops(): Stop[] {
    const stops = new Map(this.calls.map((call) => [call, { sell: new Map(), buy: new Map() }]));
    for (const { name, isContract, from, to, units } of this.loads) {
      for (const trades of isContract ? [] : [from && stops.get(from)?.buy, stops.get(to)?.sell])
        trades?.set(name, (trades.get(name) ?? 0) + units);
    }
    return [...stops].map(([{ port, steps }, { sell, buy }]) => {
      return { port, sell: Object.fromEntries(sell), buy: Object.fromEntries(buy), contracts: [...steps] };
    });
  }

  /** Gives something up for a broken rule, those of the route first. Returns whether there was anything. */
  makeRoom({ violations, stops }: Verdict): boolean {
    const late = violations.find(({ rule }) =>
      ["max-time", "max-stops", "window", "deadline", "repeat"].includes(rule),
    );
    if (late)
      return this.dropCall(late.rule === "window" || late.rule === "deadline" ? (late.stop as number) : Infinity);
    const [{ rule, stop }] = violations;
    const { capacity, maxVolume = 0 } = this.instance.voyage;
    if (stop === null) return false;
    if (rule === "capacity") return this.cutLoad(stop, "weight", stops[stop].load - capacity);
    if (rule === "max-volume") return this.cutLoad(stop, "volume", (stops[stop].volume ?? 0) - maxVolume);
    return rule === "cash" && this.cutLoad(stop, "cash", 0);
  }

  /** On the leg that it lengthens least, of those that end by a stop. Returns the new stop. */
  private insertCall(port: string, latest: number): number {
    const [sailing, index, { calls }] = [sailingOf(this.instance), portIndexOf(this.instance), this];
    const length = (from: string, to: string): number =>
      from === to ? 0 : sailing.time(index.get(from) as number, index.get(to) as number);
    let best = { stop: 1, detour: Infinity };
    for (let stop = 1; stop <= Math.min(latest, calls.length - 1); stop++) {
      const [from, to] = [calls[stop - 1].port, calls[stop].port];
      const detour = length(from, port) + length(port, to) - length(from, to);
      if (detour <= best.detour) best = { stop, detour };
    }
    calls.splice(best.stop, 0, { port, steps: [] });
    return best.stop;
  }

  /** Drops the call that earns least, of those up to a stop. One that follows a call at the same port goes first. */
  private dropCall(latest: number): boolean {
    const { calls } = this;
    const earnings = new Map<Call | undefined, number>();
    for (const { from, to, units, gain } of this.loads)
      for (const call of [from, to]) earnings.set(call, (earnings.get(call) ?? 0) + units * gain);
    const required = requiredPorts(this.instance);
    const isSpare = (call: Call): boolean => !this.kept.has(call) && earnings.get(call) !== Infinity;
    const spare = calls.slice(1, Math.min(latest + 1, calls.length - 1)).filter(isSpare);
    const twin = calls.find((call, stop) => call.port === calls[stop + 1]?.port);
    const choice = spare.filter(({ port }, stop) =>
      twin ? [twin, calls[calls.indexOf(twin) + 1]].includes(spare[stop]) : !required.has(port),
    );
    if (choice.length === 0) return false;
    const poorest = choice.reduce((a, b) => ((earnings.get(b) ?? 0) <= (earnings.get(a) ?? 0) ? b : a));
    for (const load of this.loads.filter(({ from, to }) => from === poorest || to === poorest))
      this.cut(load, Infinity);
    calls.splice(calls.indexOf(poorest), 1);
    return true;
  }

  /** Cuts the load that earns least for what it needs at a stop: by the excess, or by a part where that is not known. */
  private cutLoad(stop: number, need: keyof Load["needs"], excess: number): boolean {
    const place = new Map<Call | undefined, number>(this.calls.map((call, index) => [call, index]));
    // What is short on leaving is on board then. Anything else was short on arriving, or on loading before a purchase.
    const leg = excess > 0 ? stop : stop - 1;
    const choice = this.loads.filter(
      ({ from, to, needs, gain }) =>
        (place.get(from) ?? Infinity) <= leg && leg < (place.get(to) as number) && needs[need] > 0 && gain < Infinity,
    );
    if (choice.length === 0) return false;
    const poorest = choice.reduce((a, b) => (b.gain / b.needs[need] < a.gain / a.needs[need] ? b : a));
    this.cut(poorest, Math.ceil(excess > 0 ? excess / poorest.needs[need] : poorest.units / 8));
    return true;
  }

  private cut(load: Load, units: number): void {
    load.units -= units;
    if (load.units > 0) return;
    this.loads = this.loads.filter((other) => other !== load);
    for (const call of load.isContract ? [load.from as Call, load.to] : [])
      call.steps = call.steps.filter((step) => (step.load ?? step.unload) !== load.name);
  }
}
