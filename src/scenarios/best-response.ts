import { profitTolerance } from "../math/tolerance.js";
import { type Instance, visitLimit } from "../model/instance.js";
import { orderBook, type Side } from "../model/order-book.js";
import { endPorts, startPorts } from "../model/places.js";
import type { Stop } from "../model/plan.js";
import { replay } from "../model/replay.js";
import { usablePorts } from "../model/submap.js";
import { UsedStock } from "../model/used-stock.js";
import type { SolveOptions } from "../solvers/interface/options.js";
import type { Result } from "../solvers/interface/result.js";
import { type Call, payoffsOf, type Strategy, timetable } from "./joint-play.js";
import type { NominalWorld } from "./world.js";

/** With no more routes than this, each is tried. */
const MOST_ROUTES = 400;
/** No further stop mends these. */
const DEAD_ENDS = ["max-time", "leg", "window"];
/** These keep to their own way of trading; the others get the exact trades on a route. */
const SIMPLE_STRATEGIES = ["greedy", "aco", "ga-beam"];

export interface Player {
  readonly nominal: NominalWorld;
  readonly solver: string;
  /** Its best with nobody else at sea. */
  readonly alone: Result;
  readonly signal?: AbortSignal;
  solve(instance: Instance, options: SolveOptions): Promise<Result>;
}

/**
 * A merchant's best plan while the others keep theirs. What is left at a port depends on when it gets there, so plans are
 * made for several guesses at that, and then judged by sailing them beside the others.
 */
export class BestResponse {
  stops: readonly Stop[];
  private profit = -Infinity;

  constructor(
    private readonly player: Player,
    private readonly me: number,
    private readonly strategies: readonly Strategy[],
    private readonly seed: number,
  ) {
    this.stops = strategies[me].stops;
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
    const routes = isSimple ? undefined : allRoutes(player.nominal.instance);
    if (routes) {
      let bound = -Infinity;
      for (const route of routes)
        bound = player.signal?.aborted ? Infinity : Math.max(bound, await this.tradeOn(route, true));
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
    const payoff = payoffsOf(this.profileWith(stops), this.seed)[this.me];
    const isBetter = this.profit === -Infinity || payoff.profit > this.profit + profitTolerance(this.profit);
    if (!isBetter || !replay(this.player.nominal.instance, { stops: payoff.stops }).valid) return;
    if (stops !== this.stops) this.stops = payoff.stops;
    this.profit = payoff.profit;
  }

  private profileWith(stops: readonly Stop[]): Strategy[] {
    return this.strategies.with(this.me, { nominal: this.player.nominal, stops });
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
    counts: (call: Call, mine: Call | undefined) => boolean,
    isBound = false,
  ): Instance {
    const { nominal } = this.player;
    const profile = this.profileWith(stops.map(({ port }) => ({ port })));
    if (nominal.instance.voyage.restock) return nominal.instance;
    const [calls, payoffs] = [timetable(profile, this.seed), payoffsOf(profile, this.seed)];
    const stock = new UsedStock();
    const myCalls = calls.filter(({ merchant }) => merchant === this.me);
    for (const call of calls) {
      const done = payoffs[call.merchant].stops[call.stop];
      if (call.merchant === this.me || !done) continue;
      const mine = myCalls.filter(({ port }) => port === call.port);
      const canTrade = {
        buy: mine.filter(({ stop }) => stop < stops.length - 1),
        sell: mine.filter(({ stop }) => stop > 0 || hasCargo(nominal.instance)),
      };
      // One book stands for all of this merchant's stops at the port. A bound needs the fullest, and a plan the emptiest.
      for (const side of ["buy", "sell"] as const)
        if (counts(call, canTrade[side].at(isBound ? 0 : -1) ?? mine[0]))
          stock.addStop({ port: done.port, [side]: done[side] });
    }
    return stock.takenFrom(nominal.instance);
  }

  /**
   * The ranks of the rivals' calls that go as they would whatever this merchant trades: neither it, nor any rival that it
   * may have upset, has been before them at a port where they count on a book that trade changes.
   */
  private sureCalls(stops: readonly Stop[]): Set<number> {
    const profile = this.profileWith(stops);
    const [upset, touched, sure] = [new Set([this.me]), new Set<number>(), new Set<number>()];
    timetable(profile, this.seed).forEach(({ merchant, stop, port }, rank) => {
      const { nominal, stops: planned } = profile[merchant];
      const { voyage, ports, goods } = nominal.instance;
      const changes = (good: string, side: Side): boolean => {
        const book = orderBook(voyage, ports[port], good, side);
        return book !== undefined && (book.depth < Infinity || book.priceAfter(Infinity) !== book.priceAfter(0));
      };
      const meetsLimit =
        Object.keys(planned[stop].buy ?? {}).some((good) => changes(good, "buy")) ||
        ((stop > 0 || hasCargo(nominal.instance)) && goods.some(({ name }) => changes(name, "sell")));
      if (touched.has(port) && meetsLimit) upset.add(merchant);
      if (upset.has(merchant)) touched.add(port);
      else sure.add(rank);
    });
    return sure;
  }
}

function hasCargo({ voyage }: Instance): boolean {
  return Object.values(voyage.cargo ?? {}).some(Boolean);
}

/** Every route that keeps the rules other than those of cash, or nothing if there are too many to look at. */
function allRoutes(instance: Instance): string[][] | undefined {
  const { voyage } = instance;
  const names = usablePorts(instance).map(({ name }) => name);
  const violationsOf = (route: string[]) => replay(instance, { stops: route.map((port) => ({ port })) }).violations;
  const routes: string[][] = [];
  const named = (ports: readonly number[]): string[] => ports.map((port) => instance.ports[port].name);
  const ends = endPorts(instance);
  let looked = 0;
  for (const open = named(startPorts(instance)).map((start) => [start]); open.length > 0; ) {
    const route = open.pop() as string[];
    if (++looked > MOST_ROUTES * names.length) return undefined;
    if (route.length > 1 && violationsOf(route).some(({ rule }) => DEAD_ENDS.includes(rule))) continue;
    const { end, maxStops = Infinity } = voyage;
    const visitsLeft = (name: string): number => visitLimit(voyage) - route.filter((port) => port === name).length;
    const next = names.filter((name) => name !== route.at(-1) && visitsLeft(name) > 0);
    const lasts = ends ? named(ends).filter((name) => name === route[0] || next.includes(name)) : [route[0]];
    routes.push(...lasts.map((last) => [...route, last]));
    const calls = next.filter((name) => name !== end || name === route[0] || visitsLeft(name) > 1);
    if (route.length <= maxStops) open.push(...calls.map((name) => [...route, name]));
    if (routes.length > MOST_ROUTES) return undefined;
  }
  return routes.filter((route) => violationsOf(route).every(({ rule }) => rule === "cash" || rule === "min-capital"));
}
