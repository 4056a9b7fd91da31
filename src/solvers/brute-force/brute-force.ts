// The paper's Algorithms 1 and 2: every order of ports, and on it every sale and purchase. It reads the instance itself
// and shares no pricing code with the other solvers, so that they can be tested against it.

import { within } from "../../math/tolerance.js";
import { ANYWHERE, endOf, type Instance, own, purchaseLimit, requiredPorts, startOf } from "../../model/instance.js";
import type { Plan } from "../../model/plan.js";
import { type Sailing, sailingOf } from "../../model/travel.js";
import type { Run } from "../run/run.js";

const STATES_PER_ITERATION = 20;

type Side = "sell" | "buy";

interface Trade {
  readonly stop: number;
  readonly side: Side;
  readonly good: number;
  readonly units: number;
  readonly before: Trade | undefined;
}

interface State {
  readonly cargo: readonly number[];
  readonly cash: number;
  readonly turnover: number;
  readonly lastTrade: Trade | undefined;
}

/** Yields after each iteration's worth of work. */
type Work = Generator<void>;

export async function bruteForce(instance: Instance, context: Run): Promise<void> {
  let iterations = 0;
  for (const _ of new Enumeration(instance, context).all()) {
    if (++iterations >= (context.iterations ?? Infinity) || context.shouldStop()) return;
    if (iterations % 16 === 0) await context.pause();
  }
  context.boundRest(-Infinity);
}

class Enumeration {
  private readonly sailing: Sailing;
  private readonly required: string[];
  /** States are merged in batches of this size, so that memory stays bounded however many there are. */
  private readonly batchSize: number;
  private statesMade = 0;

  constructor(
    private readonly instance: Instance,
    private readonly context: Run,
  ) {
    this.sailing = sailingOf(instance);
    this.required = [...requiredPorts(instance)];
    this.batchSize = Math.max(50, Math.floor(300_000 / (1 + instance.goods.length ** 2)));
  }

  all(): Work {
    const { voyage, goods, ports } = this.instance;
    const start = ports.findIndex(({ name }) => name === startOf(this.instance));
    const cargo = goods.map(({ name }) => own(voyage.cargo, name) ?? 0);
    const first = { cargo, cash: voyage.capital, turnover: voyage.capital, lastTrade: undefined };
    return this.trade([start], [first], this.steps(start, ["sell", "buy"]), (states) =>
      this.sailOn([start], 0, states),
    );
  }

  private *sailOn(route: readonly number[], clock: number, states: readonly State[]): Work {
    const { ports, voyage } = this.instance;
    const { maxTime = Infinity, maxStops = Infinity, avoid = [] } = voyage;
    const [here, end] = [route[route.length - 1], endOf(this.instance)];
    for (const [next, { name, fee = 0, stay = 0 }] of ports.entries()) {
      const arrival = clock + this.sailing.time(here, next);
      if (next === here || arrival === Infinity || route.lastIndexOf(next) > 0 || avoid.includes(name)) continue;
      const solvent = this.pay(states, this.sailing.cost(here, next) + fee);
      if (solvent.length === 0) continue;
      const longer = [...route, next];
      yield;

      const mayEnd = (end === ANYWHERE || end === name) && within(arrival, maxTime, arrival);
      if (mayEnd && this.required.every((port) => longer.some((index) => ports[index].name === port))) {
        yield* this.trade(longer, solvent, this.steps(next, ["sell"]), (final) => this.finish(longer, final));
      }
      const departure = arrival + stay;
      const mayCall = next !== route[0] && (end === ANYWHERE || end !== name) && route.length <= maxStops;
      if (mayCall && within(departure, maxTime, departure)) {
        yield* this.trade(longer, solvent, this.steps(next, ["sell", "buy"]), (laden) =>
          this.sailOn(longer, departure, laden),
        );
      }
    }
  }

  private pay(states: readonly State[], cost: number): State[] {
    const { reserve = 0 } = this.instance.voyage;
    return states
      .map((state) => ({ ...state, cash: state.cash - cost }))
      .filter(({ cash, turnover }) => within(reserve, cash, turnover));
  }

  /** The decisions at a port: each good that it buys, then each that it sells. */
  private steps(port: number, sides: readonly Side[]): [Side, number][] {
    const { market } = this.instance.ports[port];
    return sides.flatMap((side) =>
      this.instance.goods.flatMap(({ name }, good): [Side, number][] =>
        own(market, name)?.[side === "sell" ? "bid" : "ask"] === undefined ? [] : [[side, good]],
      ),
    );
  }

  /** Tries every quantity at every step. Of states with equal cargo only the richest goes on: it can do all that the others can. */
  private *trade(
    route: readonly number[],
    states: readonly State[],
    steps: readonly [Side, number][],
    then: (states: readonly State[]) => Work,
  ): Work {
    if (steps.length === 0) return yield* then(states);
    const [[side, good], ...later] = steps;
    const richest = new Map<string, State>();
    for (const state of states) {
      for (const next of this.quantities(route, state, side, good)) {
        const key = next.cargo.join();
        if (next.cash > (richest.get(key)?.cash ?? -Infinity)) richest.set(key, next);
        if (++this.statesMade % STATES_PER_ITERATION === 0) yield;
        if (richest.size < this.batchSize) continue;
        yield* this.trade(route, [...richest.values()], later, then);
        richest.clear();
      }
    }
    if (richest.size > 0) yield* this.trade(route, [...richest.values()], later, then);
  }

  private *quantities(route: readonly number[], state: State, side: Side, good: number): Generator<State> {
    const { goods, ports, voyage } = this.instance;
    const stop = route.length - 1;
    const { ask = 0, bid = 0, supply, demand = Infinity } = own(ports[route[stop]].market, goods[good].name) ?? {};
    const most =
      side === "sell"
        ? Math.min(demand, state.cargo[good])
        : Math.min(supply ?? this.mostWorthBuying(good, ask), purchaseLimit(voyage, goods[good].name));
    const [sign, price] = side === "sell" ? [-1, bid] : [1, ask];
    yield state;
    for (let units = 1; units <= most; units++) {
      const cargo = state.cargo.with(good, state.cargo[good] + sign * units);
      const cash = state.cash - sign * units * price;
      const turnover = state.turnover + units * price;
      const load = cargo.reduce((sum, count, index) => sum + count * (goods[index].weight ?? 1), 0);
      if (!within(load, voyage.capacity, voyage.capacity) || !within(0, cash, turnover)) return;
      yield { cargo, cash, turnover, lastTrade: { stop, side, good, units, before: state.lastTrade } };
    }
  }

  /** Only demand limits a free, weightless good. An endless demand for it is out of reach, or the instance was refused. */
  private mostWorthBuying(good: number, ask: number): number {
    const { name, weight } = this.instance.goods[good];
    if (ask > 0 || weight !== 0 || this.instance.voyage.maxUnits !== undefined) return Infinity;
    return this.instance.ports.reduce((sum, { market }) => sum + (own(market, name)?.demand ?? 0), 0);
  }

  private *finish(route: readonly number[], states: readonly State[]): Work {
    const richest = states.reduce((best, state) => (state.cash > best.cash ? state : best));
    if (richest.cash - this.instance.voyage.capital > this.context.pool.threshold)
      this.context.offer(this.planOf(route, richest));
    yield;
  }

  private planOf(route: readonly number[], state: State): Plan {
    const { ports, goods } = this.instance;
    const trades: Trade[] = [];
    for (let trade = state.lastTrade; trade; trade = trade.before) trades.unshift(trade);
    const unitsByGood = (stop: number, side: Side): Record<string, number> =>
      Object.fromEntries(
        trades
          .filter((trade) => trade.stop === stop && trade.side === side)
          .map(({ good, units }) => [goods[good].name, units]),
      );
    return {
      stops: route.map((port, stop) => ({
        port: ports[port].name,
        sell: unitsByGood(stop, "sell"),
        buy: unitsByGood(stop, "buy"),
      })),
    };
  }
}
