import type { Highs, ModelData } from "highs";
import type { Instance } from "../../../model/instance.js";
import type { Loop, Plan } from "../../../model/plan.js";
import { now } from "../../runtime/meter.js";
import { Formulation, type Question, survey } from "./formulation.js";
import type { LinearModel } from "./linear-model.js";
import { MOST_VARIABLES } from "./model-size.js";
import { ScaledModel } from "./scaling.js";

export interface MilpJob {
  readonly instance: Instance;
  readonly isLoop: boolean;
  readonly question: Question;
  readonly start: Plan | undefined;
  /** A second try goes without presolve, and with a tighter tolerance. */
  readonly isSecondTry: boolean;
  readonly seed: number;
  readonly deadline: number;
  readonly mostNodes: number;
  /** The longest time that one node may take. */
  readonly stallMs: number;
  /** As a share of the objective. */
  readonly gap: number;
}

export interface MilpNews {
  readonly found?: Loop;
  /** On the objective. */
  readonly bound?: number;
  /** How many are done. */
  readonly nodes?: number;
  /** Why HiGHS could not be loaded. */
  readonly loadFailure?: string;
}

const MS_BETWEEN_BOUNDS = 100;

let loading: Promise<Highs> | undefined;

/** Builds a job's model and solves it with HiGHS, telling of each better plan and bound on the way. */
export async function runHighs(job: MilpJob, tell: (news: MilpNews) => void): Promise<void> {
  loading ??= import("highs").then((module) => (module.default as unknown as () => Promise<Highs>)());
  const highs = await loading.catch((error) => {
    loading = undefined;
    tell({ loadFailure: error instanceof Error ? error.message : String(error) });
  });
  try {
    if (highs) solveModel(highs, job, tell);
  } catch (error) {
    // HiGHS aborts now and then. What it told until then holds, but its module is spoilt.
    if ((error as Error).name !== "RuntimeError") throw error;
    loading = undefined;
  }
}

function solveModel(highs: Highs, job: MilpJob, tell: (news: MilpNews) => void): void {
  const formulation = new Formulation(survey(job.instance, job.isLoop, MOST_VARIABLES), job.question);
  if (!formulation.hasArcs) {
    tell({ bound: formulation.floor });
    return;
  }
  const { callbackType, modelStatus } = highs.constants;
  const scaled = new ScaledModel(formulation.model);
  const start = job.start && formulation.valuesFor(job.start);
  const boundFrom = (bound: number): number => Math.max(formulation.floor, scaled.boundFrom(bound));

  highs.withModel(modelData(highs, formulation.model, scaled), (model) => {
    model.options.set({
      output_flag: false,
      random_seed: job.seed % 2 ** 31,
      mip_rel_gap: Math.max(job.gap, 1e-8),
      mip_max_nodes: Math.min(job.mostNodes, 2 ** 31 - 1),
      ...(job.isSecondTry && { presolve: "off", mip_feasibility_tolerance: 1e-8 }),
      ...(job.deadline < Infinity && { time_limit: Math.max(0.001, (job.deadline - now()) / 1000) }),
    });
    if (start) model.setSolution({ indices: [...start.keys()], values: [...start.values()] });
    let [nodes, lastNode, lastTold] = [0, now(), now()];
    model.run({
      [callbackType.mipImprovingSolution]: ({ data }) => {
        if (data.mip_solution) tell({ found: formulation.planIn(data.mip_solution) });
      },
      [callbackType.mipInterrupt]: ({ data, interrupt }) => {
        if (Number(data.mip_node_count) > nodes) [nodes, lastNode] = [Number(data.mip_node_count), now()];
        const bound = Number.isFinite(data.mip_dual_bound) ? boundFrom(data.mip_dual_bound as number) : undefined;
        const isOver = bound === formulation.floor || now() - lastNode > job.stallMs;
        if (isOver) interrupt();
        else if (now() - lastTold < MS_BETWEEN_BOUNDS) return;
        lastTold = now();
        tell({ nodes, bound });
      },
    });
    const status = model.getModelStatus();
    tell({ nodes: Number(model.info.get("mip_node_count")) });
    if (status === modelStatus.infeasible) return tell({ bound: formulation.floor });
    if (Number(model.info.get("primal_solution_status")) === 2)
      tell({ found: formulation.planIn(model.getSolution().colValue) });
    const bound = Number(model.info.get("mip_dual_bound"));
    const orderlyEnds: number[] = [modelStatus.optimal, modelStatus.timeLimit, modelStatus.solutionLimit];
    if (orderlyEnds.includes(status) && Number.isFinite(bound)) tell({ bound: boundFrom(bound) });
  });
}

function modelData(highs: Highs, { variables, rows }: LinearModel, scaled: ScaledModel): ModelData {
  const { colCost, colUpper, rowLower, rowUpper, matrix } = scaled;
  const size = { numCols: variables.length, numRows: rows.length };
  return {
    ...size,
    sense: highs.constants.objectiveSense.maximize,
    colCost,
    colLower: new Float64Array(variables.length),
    colUpper,
    rowLower,
    rowUpper,
    matrix: { ...size, ...matrix, format: "csr" },
    integrality: Int32Array.from(variables, ({ whole }) => Number(whole)),
  };
}
