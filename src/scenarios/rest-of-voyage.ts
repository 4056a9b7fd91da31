import { profitTolerance, within } from "../math/tolerance.js";
import { InputError } from "../model/input-error.js";
import { ANYWHERE, type Instance, portIndexOf, requiredPorts, type Voyage, visitLimit } from "../model/instance.js";
import type { Stop } from "../model/plan.js";
import { replay } from "../model/replay.js";
import { quoted } from "../model/wording.js";
import type { SolveOptions } from "../solvers/options.js";
import type { Result, Solved } from "../solvers/result.js";
import { DEFAULT_SECONDS } from "../solvers/run/budget.js";
import { solveOn } from "../solvers/solve.js";
import type { Platform } from "../solvers/threads/platform.js";
import { UsedStock } from "./stock.js";
import { dummyName, type LegChange, type MapPort, NO_LEG, submap, usablePorts } from "./submap.js";
import type { Position } from "./trader.js";

/** How the rest differs from the instance, beside the visits made and the stock used. */
export interface Changes {
  settings?: Partial<Voyage>;
  isClosed?: (port: string) => boolean;
  legs?: LegChange;
  prices?: (rest: Instance) => Instance;
}

/** The rest with one choice of end, as an instance. It starts at the present port, or at a dummy `origin` just before. */
interface Case {
  instance: Instance;
  origin?: string;
}

/** What is left of a voyage. It keeps the end and the deadline, and remembers the visits made and the stock used. */
export class RestOfVoyage {
  readonly cases: Case[];
  private readonly voyage: Voyage;
  private obstacle = "";

  constructor(
    private readonly whole: Instance,
    private readonly position: Position,
    private readonly changes: Changes = {},
  ) {
    this.voyage = { ...whole.voyage, ...changes.settings };
    const home = position.past[0]?.port ?? position.port;
    const { end = home } = this.voyage;
    // An open voyage may end at home even when it may no longer call there.
    const countsHomeApart = end === ANYWHERE && position.past.length > 0 && visitLimit(this.voyage) < Infinity;
    this.cases = (countsHomeApart ? [end, home] : [end]).flatMap((last) => this.caseEndingAt(last, home) ?? []);
  }

  /** Whether these stops, from the present one on, keep every rule. */
  allows(stops: readonly Stop[]): boolean {
    return this.cases.some((rest) => replay(rest.instance, { stops: intoCase(rest, stops) }).valid);
  }

  /** The profit and the bound are the whole voyage's. The stops, `initial` and `route` go from the present port on. */
  async solve(platform: Platform, options: SolveOptions): Promise<Result> {
    const results: Result[] = [];
    for (const rest of this.cases) results.push(await this.solveCase(platform, rest, options));
    const seconds = results.reduce((sum, result) => sum + result.seconds, 0);
    const [best] = results
      .filter((result): result is Solved => result.profit !== null)
      .sort((a, b) => b.profit - a.profit);
    const open = results.filter(({ status }) => status !== "infeasible");
    if (!best) return { ...(open[0] ?? results[0] ?? this.impossible(options)), seconds };
    const bound = Math.max(...open.map(({ upperBound }) => upperBound ?? Infinity));
    const isProved =
      open.every(({ status }) => status === "optimal") || bound <= best.profit + profitTolerance(best.profit);
    return { ...best, status: isProved ? "optimal" : "feasible", upperBound: bound < Infinity ? bound : null, seconds };
  }

  private async solveCase(platform: Platform, rest: Case, options: SolveOptions): Promise<Result> {
    const { initial, route, onProgress, iterations, seconds = iterations ? undefined : DEFAULT_SECONDS } = options;
    const { past, port } = this.position;
    // The rest of an open voyage that is best ended here has no second stop.
    const fromCase = <Item extends Stop>(stops: readonly Item[]): Item[] =>
      rest.origin ? stops.slice(1) : stops.slice(0, past.length > 0 && stops[1]?.port === port ? 1 : undefined);
    const result = await solveOn(platform, rest.instance, {
      ...options,
      seconds: seconds && seconds / this.cases.length,
      iterations: iterations && Math.ceil(iterations / this.cases.length),
      initial: initial && { stops: intoCase(rest, initial.stops) },
      route:
        route &&
        intoCase(
          rest,
          route.map((port) => ({ port })),
        ).map((stop) => stop.port),
      onProgress: onProgress && ((progress) => onProgress({ ...progress, stops: fromCase(progress.stops) })),
    });
    if (result.profit === null) return result;
    const earlier = rest.instance.voyage.capital - this.voyage.capital;
    return {
      ...result,
      profit: result.profit + earlier,
      upperBound: result.upperBound === null ? null : result.upperBound + earlier,
      note: past.length === 0 ? result.note : undefined,
      stops: fromCase(result.stops),
    };
  }

  private impossible({ solver = "auto" }: SolveOptions): Result {
    const figures = { profit: null, finalCapital: null, upperBound: null, seconds: 0 };
    const name = typeof solver === "string" ? solver : solver.name;
    return { version: 1, status: "infeasible", solver: name, reason: this.obstacle, ...figures, stops: [] };
  }

  private caseEndingAt(end: string, home: string): Case | undefined {
    const { whole, position } = this;
    const { isClosed, legs, prices = (rest) => rest } = this.changes;
    const { past, port: here, cash, cargo, clock } = position;
    const { maxTime = Infinity, maxStops = Infinity, reserve = 0, restock } = this.voyage;
    const { fee = 0, stay = 0 } = whole.ports[portIndexOf(whole).get(here) as number];
    const isUnderWay = past.length > 0;
    /** The present stop is one of them. */
    const visitsLeft = (port: string): number => {
      const made =
        past.filter((stop) => stop.port === port).length - Number(isUnderWay && port === home && end === home);
      return Math.max(Number(port === here), isClosed?.(port) ? 0 : visitLimit(this.voyage) - made);
    };
    // A first stop has rules of its own for sales and visits. Where they would matter, the present stop must not be first.
    const isReturnSpecial = end === ANYWHERE || (!restock && Object.values(cargo).some(Boolean));
    const hasOrigin = isUnderWay && (here === end || (visitsLeft(here) > 1 && isReturnSpecial));
    const isFirstCall = isUnderWay && !hasOrigin;
    const departure = clock + (isFirstCall ? stay : 0);
    const callsLeft = maxStops - Math.max(0, past.length - 1) - Number(isFirstCall);
    const mustEndHere = callsLeft < 0 || !within(departure, maxTime, departure);
    const via = [...requiredPorts({ ...whole, voyage: this.voyage })].filter(
      (port) => port !== here && !past.some((stop) => stop.port === port),
    );

    const barred = [end, ...via].find((port) => port !== ANYWHERE && visitsLeft(port) < 1);
    const isLate = !within(end === ANYWHERE ? clock : departure, maxTime, departure);
    if (isLate || barred !== undefined) {
      this.obstacle ||= isLate
        ? "the deadline has passed"
        : `${quoted(barred ?? "")} takes no more stops, and must have one`;
      return undefined;
    }
    if (hasOrigin && !within(reserve, cash, this.voyage.capital + cash))
      throw new InputError("cash", "is below the reserve, so the voyage has broken that rule. Give a lower reserve.");

    const origin = hasOrigin ? dummyName(whole, `${here} (on arrival)`) : undefined;
    const allowed = new Set(usablePorts(whole));
    const ports: MapPort[] = whole.ports
      .filter((port) => port.name === here || (allowed.has(port) && visitsLeft(port.name) >= 1))
      .map((port) =>
        visitsLeft(port.name) < visitLimit(this.voyage) ? { ...port, maxVisits: visitsLeft(port.name) } : port,
      );
    const barsReturn = !hasOrigin && (isUnderWay ? end === ANYWHERE : isClosed?.(here));
    const change: LegChange = (from, to, leg) => {
      if (from === origin) return to === here ? [0, 0] : NO_LEG;
      return to === origin || mustEndHere || (barsReturn && to === here) ? NO_LEG : (legs?.(from, to, leg) ?? leg);
    };
    const voyage = {
      ...this.voyage,
      capital: Math.max(0, cash) + (hasOrigin ? fee : 0),
      cargo,
      start: origin ?? here,
      end,
      via: hasOrigin ? [...via, here] : via,
      visitAll: false,
      profitTarget: undefined,
      maxTime: maxTime < Infinity ? Math.max(0, maxTime - departure) : undefined,
      maxStops: maxStops < Infinity ? Math.max(0, callsLeft) : undefined,
    };
    if (origin) ports.push({ name: origin, beside: here, market: {} });
    const rest = submap(whole, ports, voyage, hasOrigin || mustEndHere || barsReturn || legs ? change : undefined);
    return { instance: UsedStock.after(whole, past).takenFrom(prices(rest)), origin };
  }
}

function intoCase({ origin }: Case, stops: readonly Stop[]): Stop[] {
  if (origin) return [{ port: origin }, ...stops];
  return stops.length === 1 ? [stops[0], { port: stops[0].port }] : [...stops];
}
