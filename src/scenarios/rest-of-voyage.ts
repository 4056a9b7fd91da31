import { profitTolerance } from "../math/tolerance.js";
import { type Instance, portIndexOf, visitLimit } from "../model/instance.js";
import type { Stop } from "../model/plan.js";
import { replay } from "../model/replay.js";
import { isMeantBy } from "../model/route-rules.js";
import { solveOn } from "../solvers/entry/solve.js";
import type { SolveOptions } from "../solvers/interface/options.js";
import type { Result, Solved } from "../solvers/interface/result.js";
import { DEFAULT_SECONDS } from "../solvers/runtime/budget.js";
import type { Platform } from "../solvers/threads/platform.js";
import type { Position } from "./position.js";
import { type Changes, type RestInstance, restInstance } from "./rest-instance.js";

/** What is left of a voyage. It keeps the end and the deadline, and remembers the visits made and the stock used. */
export class RestOfVoyage {
  /** One for each way to end. */
  readonly cases: RestInstance[];
  private readonly obstacles: string[];

  constructor(
    private readonly whole: Instance,
    private readonly position: Position,
    changes: Changes,
  ) {
    const home = position.past[0]?.port ?? position.port;
    const end = changes.settings?.end ?? whole.voyage.end ?? home;
    // An open voyage may end at home even when it may no longer call there.
    const mayEndAtHome = !portIndexOf(whole).has(end) && isMeantBy(whole, end, home);
    const countsHomeApart = mayEndAtHome && position.past.length > 0 && visitLimit(whole.voyage) < Infinity;
    const rests = (countsHomeApart ? [end, home] : [end]).map((last) => restInstance(whole, position, last, changes));
    this.cases = rests.filter((rest) => typeof rest !== "string");
    this.obstacles = rests.filter((rest) => typeof rest === "string");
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

  private async solveCase(platform: Platform, rest: RestInstance, options: SolveOptions): Promise<Result> {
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
    const earlier = rest.instance.voyage.capital - this.whole.voyage.capital;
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
    return { version: 1, status: "infeasible", solver: name, reason: this.obstacles[0], ...figures, stops: [] };
  }
}

function intoCase({ origin }: RestInstance, stops: readonly Stop[]): Stop[] {
  if (origin) return [origin, ...stops];
  return stops.length === 1 ? [stops[0], { port: stops[0].port }] : [...stops];
}
