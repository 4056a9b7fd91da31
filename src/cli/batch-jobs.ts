import { readFile } from "node:fs/promises";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { InputError } from "../model/input-error.js";
import type { Overrides } from "../model/settings.js";
import { printable } from "../model/wording.js";
import { digestOf, type Order } from "../node/batch/job.js";
import type { SolveOptions } from "../solvers/options.js";
import { DEFAULT_SECONDS } from "../solvers/run/budget.js";
import type { JobLine, Outcome } from "../study/job-line.js";
import { draftFrom, nameOf, readFiles, settleDraft } from "./input.js";
import { warn } from "./output.js";
import { type Flags, overridesFrom } from "./settings.js";
import { solveOptionsFrom, solverFrom } from "./solver-flags.js";
import { type Sweep, sweepPoints } from "./sweep.js";

/** An input, held as text: hundreds of parsed instances would not fit in memory. */
export interface Source {
  readonly input: string;
  readonly json: string;
  readonly content: string;
  /** Which copy it is, among inputs with the same data. */
  readonly copy: number;
  readonly overrides: Overrides;
  readonly points: readonly Overrides[];
  readonly error?: string;
}

export interface Contender {
  /** As lines name it. */
  readonly name: string;
  readonly solver: Order["solver"];
  /** What decides its behaviour: its name, or a digest of its module. */
  readonly identity: string;
  readonly options: SolveOptions;
}

export interface PlannedJob {
  readonly source: Source;
  readonly order: Order;
  readonly line: Omit<JobLine, keyof Outcome>;
}

export async function contendersFrom(names: readonly string[], flags: Flags): Promise<Contender[]> {
  const solvers = await Promise.all(names.map(solverFrom));
  const { greedy, aco, gaBeam, mipStart, seed: _, ...limits } = solveOptionsFrom(flags, solvers);
  const own: Record<string, SolveOptions> = {
    greedy: { greedy },
    aco: { aco },
    "ga-beam": { gaBeam },
    milp: { mipStart },
  };
  // Defaults are spelled out, so that typing one changes no key.
  const seconds = limits.seconds ?? (limits.iterations === undefined ? DEFAULT_SECONDS : undefined);
  const options = { ...limits, seconds, threads: limits.threads ?? 1 };
  return Promise.all(
    solvers.map(async (solver, index) => {
      if (typeof solver === "string")
        return { name: solver, solver, identity: solver, options: { ...options, ...own[solver] } };
      const path = resolve(names[index]);
      return { name: solver.name, solver: pathToFileURL(path).href, identity: digestOf(await readFile(path)), options };
    }),
  );
}

export async function sourcesFrom(inputs: readonly string[], sweep: Sweep, flags: Flags): Promise<Source[]> {
  const sources: Source[] = [];
  const copies = new Map<string, number>();
  for (const argument of new Map(inputs.map((input) => [resolve(input), input])).values()) {
    const read = await readSweptInput(argument, sweep, flags).catch((error) => {
      if (!(error instanceof InputError)) throw error;
      return { json: JSON.stringify(error.message), overrides: {}, points: [{}], error: error.message };
    });
    const content = digestOf(read.json);
    const copy = copies.get(content) ?? 0;
    copies.set(content, copy + 1);
    sources.push({ input: nameOf(argument), content, copy, ...read });
  }
  return sources;
}

/** An input is bad if no point of the sweep makes an instance of it. A single bad point fails only its own jobs. */
async function readSweptInput(argument: string, sweep: Sweep, flags: Flags) {
  const name = nameOf(argument);
  const onWarning = (message: string): void =>
    warn(message.startsWith(name) ? message : `${printable(name)}: ${message}`);
  const draft = await draftFrom(argument, await readFiles(argument), flags, onWarning);
  const points = sweepPoints(sweep, draft.data);
  let firstFault: unknown;
  for (const point of points) {
    try {
      settleDraft(draft, name, flags, point, onWarning);
      return { json: JSON.stringify(draft.data), overrides: overridesFrom(flags, draft.data), points };
    } catch (error) {
      firstFault ??= error;
    }
  }
  throw firstFault;
}

export function* plannedJobs(
  sources: readonly Source[],
  contenders: readonly Contender[],
  seeds: readonly number[],
): Generator<PlannedJob> {
  for (const source of sources) {
    const { input, content, copy } = source;
    for (const point of source.points) {
      const overrides = { ...source.overrides, ...point };
      for (const { name, solver, identity, options: shared } of contenders) {
        for (const seed of seeds) {
          const options = { seed, ...shared };
          const settings = { ...options, ...overrides, solver: name };
          const key = digestOf(JSON.stringify([content, copy, identity, inNameOrder(settings)]));
          const line = { key, input, content, settings, swept: Object.keys(point) };
          yield { source, order: { key, content, overrides, solver, options }, line };
        }
      }
    }
  }
}

function inNameOrder(settings: object): [string, unknown][] {
  return Object.entries(settings)
    .filter(([, value]) => value !== undefined)
    .sort(([a], [b]) => (a < b ? -1 : 1));
}
