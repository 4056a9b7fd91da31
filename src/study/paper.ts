import type { Instance } from "../model/instance.js";
import { solveOn } from "../solvers/entry/solve.js";
import type { SolveOptions } from "../solvers/interface/options.js";
import type { Platform } from "../solvers/threads/platform.js";

/** The paper's columns at the settings of its authors' own run, and our proof. */
export const PAPER_SOLVERS: Readonly<Record<string, SolveOptions>> = {
  "brute-force": {},
  greedy: {},
  aco: { iterations: 20 },
  "ga-beam": { gaBeam: { population: 30, generations: 50, beamWidth: 3 } },
  exact: {},
};

/** Tables II and III of Cadahía Poveda, Gamboa Hernández and Sánchez Iglesias: final capital, and seconds. */
export const PUBLISHED: Readonly<Record<string, Record<string, readonly [number, number]>>> = {
  tiny: { "brute-force": [417, 1719.91], greedy: [400, 79.2e-6], aco: [417, 25.5e-3], "ga-beam": [417, 37.7e-3] },
  small: { greedy: [420, 64.6e-6], aco: [420, 15.6e-3], "ga-beam": [420, 36.1e-3] },
  medium: { greedy: [1900, 53.2e-6], aco: [1950, 21.4e-3], "ga-beam": [1920, 53.5e-3] },
};

const WARM_UP_MS = 250;
const TIMING_MS = 100;
const SECONDS_PER_RUN = 2;

export interface PaperCell {
  readonly instance: string;
  readonly solver: string;
  /** With every port visited. `null` if the solver did not finish, as in the paper. */
  readonly finalCapital: number | null;
  readonly proved: boolean;
  /** The median of repeated, warm runs. */
  readonly seconds: number | null;
  readonly published?: { readonly finalCapital: number; readonly seconds: number };
}

export interface Reproduction {
  readonly cells: PaperCell[];
  /** The optimum where ports may be skipped. */
  readonly free: { readonly instance: string; readonly profit: number | null; readonly proved: boolean }[];
}

export async function reproducePaper(
  platform: Platform,
  instances: ReadonlyMap<string, Instance>,
): Promise<Reproduction> {
  const { cells, free }: Reproduction = { cells: [], free: [] };
  for (const [name, instance] of instances) {
    const everyPort = { ...instance, voyage: { ...instance.voyage, visitAll: true } };
    for (const [solver, settings] of Object.entries(PAPER_SOLVERS)) {
      const run = () => solveOn(platform, everyPort, { ...settings, solver, threads: 1, seconds: SECONDS_PER_RUN });
      const { finalCapital, status, seconds } = await run();
      const finished = seconds < SECONDS_PER_RUN;
      if (finished) await medianSeconds(run, WARM_UP_MS);
      const published = PUBLISHED[name]?.[solver];
      cells.push({
        instance: name,
        solver,
        finalCapital: finished ? finalCapital : null,
        proved: status === "optimal",
        seconds: finished ? await medianSeconds(run, TIMING_MS) : null,
        published: published && { finalCapital: published[0], seconds: published[1] },
      });
    }
    const { profit, status } = await solveOn(platform, instance, { solver: "exact" });
    free.push({ instance: name, profit, proved: status === "optimal" });
  }
  return { cells, free };
}

async function medianSeconds(run: () => Promise<unknown>, ms: number): Promise<number> {
  const times: number[] = [];
  for (const end = performance.now() + ms; times.length === 0 || performance.now() < end; ) {
    const began = performance.now();
    await run();
    times.push((performance.now() - began) / 1000);
  }
  return times.sort((a, b) => a - b)[times.length >> 1];
}
