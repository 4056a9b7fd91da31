import type { Highs, ModelData } from "highs";
import { START } from "../problem/problem.js";
import type { Voyage } from "../../model/instance.js";
import type { Problem } from "../problem/compile.js";
import { now } from "../threads/meter.js";
import { Formulation } from "./formulation.js";
import type { LinearModel } from "./linear-model.js";

/** A route, and the units traded under each offer on it. */
export interface Trades {
  readonly route: readonly number[];
  readonly units: ReadonlyMap<number, number>;
}

export interface MilpJob {
  readonly voyage: Voyage;
  readonly homeProfit: number | undefined;
  readonly start: Trades | undefined;
  /** Routes whose sets of ports are ruled out. */
  readonly excluded: readonly (readonly number[])[];
  readonly presolves: boolean;
  readonly seed: number;
  readonly deadline: number;
  readonly mostNodes: number | undefined;
  /** As a share of the profit. */
  readonly gap: number;
}

export interface MilpNews {
  readonly found?: Trades;
  readonly bound?: number;
  /** Whether HiGHS takes the bound to be the optimum. */
  readonly isFinal?: boolean;
}

const MS_BETWEEN_BOUNDS = 100;

let loading: Promise<Highs> | undefined;

/** Solves the whole problem with HiGHS, and tells of each better plan and bound on the way. */
export async function runHighs(problem: Problem, job: MilpJob, tell: (news: MilpNews) => void): Promise<void> {
  loading ??= import("highs").then((module) => (module.default as unknown as () => Promise<Highs>)());
  try {
    solveModel(await loading, problem, job, tell);
  } catch (error) {
    // HiGHS aborts now and then. What it told until then holds, but its module is spoilt.
    if ((error as Error).name !== "RuntimeError") throw error;
    loading = undefined;
  }
}

function solveModel(highs: Highs, problem: Problem, job: MilpJob, tell: (news: MilpNews) => void): void {
  const { callbackType, modelStatus } = highs.constants;
  const formulation = new Formulation(problem, job.voyage, job.homeProfit);
  for (const route of job.excluded) formulation.exclude(route);
  const tellFound = (values: ArrayLike<number>): void => tell({ found: tradesIn(formulation, problem, values) });

  highs.withModel(modelData(highs, formulation.model), (model) => {
    model.options.set({
      output_flag: false,
      random_seed: job.seed % 2 ** 31,
      mip_rel_gap: Math.max(job.gap, 1e-7),
      mip_abs_gap: 1e-7,
    });
    model.options.set("presolve", job.presolves ? "on" : "off");
    if (job.deadline < Infinity) model.options.set("time_limit", Math.max(0.001, (job.deadline - now()) / 1000));
    if (job.mostNodes !== undefined) model.options.set("mip_max_nodes", Math.min(job.mostNodes, 2 ** 31 - 1));
    if (job.start) model.setSolution(wholeValues(formulation, job.start));
    let lastTold = now();
    model.run({
      [callbackType.mipImprovingSolution]: ({ data }) => {
        if (data.mip_solution) tellFound(data.mip_solution);
      },
      [callbackType.mipInterrupt]: ({ data }) => {
        if (now() - lastTold < MS_BETWEEN_BOUNDS || !Number.isFinite(data.mip_dual_bound)) return;
        lastTold = now();
        tell({ bound: data.mip_dual_bound });
      },
    });
    const status = model.getModelStatus();
    if (status === modelStatus.infeasible) return tell({ bound: -Infinity, isFinal: true });
    if (Number(model.info.get("primal_solution_status")) === 2) tellFound(model.getSolution().colValue);
    const bound = Number(model.info.get("mip_dual_bound"));
    const stoppedInOrder = [modelStatus.optimal, modelStatus.timeLimit, modelStatus.solutionLimit].some(
      (known) => known === status,
    );
    if (stoppedInOrder && Number.isFinite(bound)) tell({ bound, isFinal: status === modelStatus.optimal });
  });
}

function modelData(highs: Highs, { variables, rows }: LinearModel): ModelData {
  const terms = rows.flatMap((row) => row.terms);
  const starts = new Int32Array(rows.length + 1);
  for (const [index, row] of rows.entries()) starts[index + 1] = starts[index] + row.terms.length;
  const size = { numCols: variables.length, numRows: rows.length };
  return {
    ...size,
    sense: highs.constants.objectiveSense.maximize,
    colCost: variables.map(({ gain }) => gain),
    colLower: new Float64Array(variables.length),
    colUpper: variables.map(({ most }) => most),
    rowLower: rows.map(({ sense, rightSide }) => (sense === "<=" ? -Infinity : rightSide)),
    rowUpper: rows.map(({ sense, rightSide }) => (sense === ">=" ? Infinity : rightSide)),
    matrix: {
      ...size,
      format: "csr",
      starts,
      indices: terms.map(([variable]) => variable),
      values: terms.map(([, value]) => value),
    },
    integrality: Int32Array.from(variables, ({ whole }) => Number(whole)),
  };
}

/** HiGHS works out the flows by itself. */
function wholeValues(
  { legs, trade, stay }: Formulation,
  { route, units }: Trades,
): { indices: number[]; values: number[] } {
  const next = new Map(route.map((node, stop) => [node, route[stop + 1]]));
  return {
    indices: [stay, ...legs.map(({ sail }) => sail), ...trade],
    values: [
      0,
      ...legs.map(({ from, to }) => Number(next.get(from) === to)),
      ...trade.map((_, offer) => units.get(offer) ?? 0),
    ],
  };
}

function tradesIn({ legs, trade }: Formulation, { end }: Problem, values: ArrayLike<number>): Trades | undefined {
  const next = new Map(legs.filter(({ sail }) => values[sail] > 0.5).map(({ from, to }) => [from, to]));
  const route = [START];
  for (let node = next.get(START); node !== undefined && route.length <= end; node = next.get(node)) route.push(node);
  const units = trade.map((variable, offer): [number, number] => [offer, Math.round(values[variable])]);
  return route.at(-1) === end ? { route, units: new Map(units.filter(([, count]) => count > 0)) } : undefined;
}
