import { profitTolerance } from "../math/tolerance.js";
import { ANYWHERE, endOf, type Instance, startOf } from "../model/instance.js";
import type { Stop } from "../model/plan.js";
import { replay } from "../model/replay.js";
import type { SolveOptions } from "../solvers/options.js";
import type { Result } from "../solvers/result.js";
import { type Call, type Entrant, race, Takings, timetable } from "./race.js";
import { ordersOf } from "./ship.js";
import type { Chart } from "./world.js";

/** With no more routes than this, each is tried. */
const MOST_ROUTES = 400;
/** These keep to their own way of trading; the others get the exact trades on a route. */
const SIMPLE_STRATEGIES = ["greedy", "aco", "ga-beam"];

export interface Player {
  readonly chart: Chart;
  readonly solver: string;
  /** Its best with nobody else at sea. */
  readonly alone: Result;
  solve(instance: Instance, options: SolveOptions): Promise<Result>;
}

/**
 * A merchant's best plan while the others keep theirs. What is left at a port depends on when it gets there, so plans are
 * made for several guesses at that, and then judged by racing them.
 */
export class BestResponse {
  stops: readonly Stop[];
  private profit = -Infinity;

  constructor(
    private readonly player: Player,
    private readonly me: number,
    private readonly entrants: readonly Entrant[],
    private readonly seed: number,
  ) {
    this.stops = entrants[me].stops;
    this.consider(this.stops);
  }

  /** Returns whether the response is proved best. */
  async find(): Promise<boolean> {
    const { player } = this;
    const matches = (bound: number): boolean =>
      this.profit > -Infinity && bound <= this.profit + profitTolerance(this.profit);
    this.consider(player.alone.stops);
    if (matches(player.alone.upperBound ?? Infinity)) return true;

    const isSimple = SIMPLE_STRATEGIES.includes(player.solver);
    const routes = isSimple ? undefined : allRoutes(player.chart.instance);
    if (routes) {
      let bound = -Infinity;
      for (const route of routes) bound = Math.max(bound, await this.tradeOn(route, true));
      return matches(bound);
    }
    for (const lateness of ["last", "as now"] as const) {
      const market = this.marketFor(this.stops, (call, mine) => lateness === "last" || !mine || call.rank < mine.rank);
      const { stops } = await player.solve(market, isSimple ? {} : { initial: { stops: this.stops } });
      this.consider(stops);
      if (!isSimple && stops.length > 0)
        await this.tradeOn(
          stops.map(({ port }) => port),
          false,
        );
    }
    if (!isSimple)
      await this.tradeOn(
        this.stops.map(({ port }) => port),
        false,
      );
    return matches(player.alone.upperBound ?? Infinity);
  }

  private consider(stops: readonly Stop[]): void {
    if (stops.length === 0) return;
    const finish = race(this.field(stops), this.seed)[this.me];
    const isBetter = this.profit === -Infinity || finish.profit > this.profit + profitTolerance(this.profit);
    if (!isBetter || !replay(this.player.chart.instance, { stops: finish.stops }).valid) return;
    if (stops !== this.stops) this.stops = finish.stops;
    this.profit = finish.profit;
  }

  private field(stops: readonly Stop[]): Entrant[] {
    return this.entrants.with(this.me, { chart: this.player.chart, stops });
  }

  /** Trades on a route with what the earlier rivals leave. If asked, it returns a bound on all trades there. */
  private async tradeOn(route: readonly string[], wantsBound: boolean): Promise<number> {
    const idle = route.map((port) => ({ port }));
    const expected = await this.player.solve(
      this.marketFor(idle, (call, mine) => mine !== undefined && call.rank < mine.rank),
      { route },
    );
    this.consider(expected.stops);
    if (!wantsBound) return Infinity;
    const sure = this.sureCalls(idle);
    const hoped = await this.player.solve(
      this.marketFor(idle, (call, mine) => mine !== undefined && call.rank < mine.rank && sure.has(call.rank), true),
      { route },
    );
    this.consider(hoped.stops);
    return hoped.status === "infeasible" ? -Infinity : (hoped.upperBound ?? Infinity);
  }

  /** The market less what the rivals take at the calls that count, if this merchant sails `stops` without trading. */
  private marketFor(
    stops: readonly Stop[],
    counts: (call: Ranked, mine: Ranked | undefined) => boolean,
    isBound = false,
  ): Instance {
    const { chart } = this.player;
    const field = this.field(stops.map(({ port }) => ({ port })));
    const calls = timetable(field, this.seed).map((call, rank) => ({ ...call, rank }));
    const finishes = race(field, this.seed);
    const hasCargo = Object.values(chart.instance.voyage.cargo ?? {}).some(Boolean);
    const takings = new Takings();
    for (const call of calls) {
      const done = finishes[call.merchant].stops[call.stop];
      if (call.merchant === this.me || !done) continue;
      // At home a merchant buys on leaving and sells on return.
      const mine = calls.filter(({ merchant, port }) => merchant === this.me && port === call.port);
      const sharesFigure = isBound && hasCargo && mine[0]?.stop === 0;
      if (counts(call, mine[0])) takings.addCall(chart, { port: done.port, buy: done.buy });
      if (counts(call, mine.at(-1)) && !sharesFigure) takings.addCall(chart, { port: done.port, sell: done.sell });
    }
    return takings.applyTo(chart);
  }

  /**
   * The ranks of the rivals' calls that go as they would whatever this merchant trades: neither it, nor any rival that it
   * may have upset, has been before them at a port where they count on a limited supply or demand.
   */
  private sureCalls(stops: readonly Stop[]): Set<number> {
    const field = this.field(stops);
    const [upset, touched, sure] = [new Set([this.me]), new Set<number>(), new Set<number>()];
    timetable(field, this.seed).forEach(({ merchant, stop, port }, rank) => {
      const { chart, stops: planned } = field[merchant];
      const [{ buy }] = ordersOf(chart, [planned[stop]]);
      const mayCarry = stop > 0 || Object.values(chart.instance.voyage.cargo ?? {}).some(Boolean);
      const meetsLimit =
        buy.some(([good]) => chart.quote(port, good)?.supply !== undefined) ||
        (mayCarry && chart.instance.goods.some((_, good) => chart.quote(port, good)?.demand !== undefined));
      if (touched.has(port) && meetsLimit) upset.add(merchant);
      if (upset.has(merchant)) touched.add(port);
      else sure.add(rank);
    });
    return sure;
  }
}

type Ranked = Call & { readonly rank: number };

/** Every route that keeps the rules other than those of cash, or nothing if there are too many to look at. */
function allRoutes(instance: Instance): string[][] | undefined {
  const [start, end] = [startOf(instance), endOf(instance)];
  const { avoid = [], maxStops = Infinity } = instance.voyage;
  const names = instance.ports.map(({ name }) => name).filter((name) => !avoid.includes(name));
  const routes: string[][] = [];
  for (const open = [[start]]; open.length > 0; ) {
    const route = open.pop() as string[];
    const unused = names.filter((name) => !route.includes(name));
    routes.push(...(end === ANYWHERE ? [start, ...unused] : [end]).map((last) => [...route, last]));
    if (route.length <= maxStops) open.push(...unused.filter((name) => name !== end).map((name) => [...route, name]));
    if (routes.length > MOST_ROUTES) return undefined;
  }
  const isLegal = (route: string[]): boolean =>
    replay(instance, { stops: route.map((port) => ({ port })) }).violations.every(
      ({ rule }) => rule === "cash" || rule === "min-capital",
    );
  return routes.filter(isLegal);
}
