import type { Instance } from "../src/model/instance.js";
import type { LoggedStop } from "../src/model/plan.js";
import type { Moment } from "../src/report/page/charts.js";
import { haulsOf, limitsOf } from "../src/scenarios/explain.js";
import type { Explanation } from "../src/scenarios/what-if.js";
import type { Progress } from "../src/solvers/options.js";
import type { Result, Solved } from "../src/solvers/result.js";
import { type Edits, edited, noEdits, type Source } from "./edits.js";
import type { Engine } from "./engine.js";
import { fingerprint, loadEdits, saveEdits } from "./storage.js";

const PLANS_SHOWN = 4;
const MOST_SECONDS_AFTERWARDS = 1.5;
/** The solvers that gain by starting from the last plan. The others would only repeat it, and hide their own answer. */
const WARM_STARTERS = ["auto", "search", "exact"];

/** One input with its edits, and all that has been worked out for it. `onChange` is called whenever any of it changes. */
export class Session {
  instance: Instance;
  edits: Edits;
  /** While a solve runs, its latest progress; afterwards, its result. */
  progress: Progress | undefined;
  result: Result | undefined;
  moments: Moment[] = [];
  /** The result before the last change. */
  previous: Solved | undefined;
  explanation: Explanation | undefined;
  /** The best trades on the user's own route. */
  byHand: Result | undefined;
  error: string | undefined;
  isSolving = false;
  /** Whether the alternatives and the what-ifs are still being worked out. */
  isElaborating = false;

  private readonly key: string;
  private solving = new AbortController();
  private routing = new AbortController();

  constructor(
    readonly source: Source,
    private readonly engines: { main: Engine; side: Engine },
    private readonly onChange: () => void,
  ) {
    this.key = fingerprint(source);
    this.edits = loadEdits(this.key);
    this.instance = edited(source.instance, this.edits);
  }

  get stops(): readonly LoggedStop[] {
    return this.result?.stops ?? this.progress?.stops ?? [];
  }

  /** Applies a change, and solves again from the last plan. */
  edit(change: (edits: Edits) => void): void {
    change(this.edits);
    saveEdits(this.key, this.edits);
    this.instance = edited(this.source.instance, this.edits);
    void this.solve();
  }

  reset(): void {
    this.edits = noEdits();
    this.edit(() => {});
  }

  arrange(route: string[] | undefined): void {
    this.edits.route = route;
    saveEdits(this.key, this.edits);
    void this.tradeByHand();
  }

  /** Keeps the best plan so far. */
  stop(): void {
    this.solving.abort();
  }

  close(): void {
    for (const controller of [this.solving, this.routing]) controller.abort();
  }

  async solve(): Promise<void> {
    this.solving.abort();
    const solving = new AbortController();
    const { instance, stops } = this;
    const { solver, seconds } = this.edits;
    if (this.result && this.result.profit !== null) this.previous = this.result;
    Object.assign(this, {
      solving,
      isSolving: true,
      isElaborating: false,
      result: undefined,
      explanation: undefined,
      error: undefined,
      moments: [],
    });
    const update = (changes: Partial<Session>): void => {
      if (this.solving !== solving) return;
      Object.assign(this, changes);
      this.onChange();
    };
    const note = ({ seconds, profit, upperBound }: Moment): Moment[] => [
      ...this.moments,
      { seconds, profit, upperBound },
    ];
    update({});
    void this.tradeByHand();
    try {
      const initial = stops.length > 0 && WARM_STARTERS.includes(solver) ? { stops } : undefined;
      const result = await this.engines.main.run(
        "solve",
        { instance, options: { solver, seconds, initial } },
        solving.signal,
        (progress) =>
          // Staying home is always tried first, and need not flash by.
          update({
            moments: note(progress),
            ...((progress.stops.length > 2 || progress.seconds > 0.3) && { progress }),
          }),
      );
      const explanation = {
        hauls: haulsOf(instance, result.stops),
        legs: result.profit === null ? [] : limitsOf(instance, result.stops),
        whatIf: [],
      };
      const goesOn = result.profit !== null && !solving.signal.aborted && WARM_STARTERS.includes(solver);
      update({
        result,
        explanation,
        progress: undefined,
        moments: note(result),
        isSolving: false,
        isElaborating: goesOn,
      });
      if (goesOn) await this.elaborate(result, solving.signal, update);
    } catch (error) {
      update({ error: (error as Error).message, progress: undefined, isSolving: false });
    }
    update({ isElaborating: false });
  }

  private async elaborate(
    first: Solved,
    signal: AbortSignal,
    update: (changes: Partial<Session>) => void,
  ): Promise<void> {
    const { instance } = this;
    const options = { solver: this.edits.solver, seconds: Math.min(MOST_SECONDS_AFTERWARDS, this.edits.seconds) };
    const ranked = await this.engines.main.run(
      "solve",
      { instance, options: { ...options, top: PLANS_SHOWN, initial: first } },
      signal,
    );
    if (signal.aborted || ranked.profit === null) return;
    // The search for runners-up may come upon a better plan; the tighter of the two bounds holds for either.
    const isBetter = ranked.profit > first.profit || ranked.status === "optimal";
    const upperBound = Math.max(ranked.profit, Math.min(first.upperBound ?? Infinity, ranked.upperBound ?? Infinity));
    const result = {
      ...(isBetter ? { ...ranked, upperBound, seconds: first.seconds } : first),
      alternatives: ranked.alternatives,
    };
    update({
      result,
      explanation: { hauls: haulsOf(instance, result.stops), legs: limitsOf(instance, result.stops), whatIf: [] },
    });
    update({ explanation: await this.engines.main.run("explain", { instance, result, options }, signal) });
  }

  private async tradeByHand(): Promise<void> {
    this.routing.abort();
    const routing = new AbortController();
    const { route } = this.edits;
    Object.assign(this, { routing, byHand: undefined });
    this.onChange();
    if (!route) return;
    // Bad settings are reported by the main solve.
    const result = await this.engines.side
      .run("solve", { instance: this.instance, options: { route, seconds: 0.5 } }, routing.signal)
      .catch(() => undefined);
    if (routing.signal.aborted) return;
    this.byHand = result;
    this.onChange();
  }
}
