import { InputError } from "../../../model/input-error.js";
import { printable } from "../../../model/wording.js";
import type { Run } from "../../run/run.js";
import { now } from "../../runtime/meter.js";
import type { Thread } from "../../threads/platform.js";
import type { MilpJob, MilpNews } from "./run-highs.js";

const MS_BETWEEN_LOOKS = 20;
/** HiGHS gets this much less than the deadline, so that its last bound still arrives. */
const MS_TO_REPORT = 50;
/** Without a deadline, a node that takes longer than this counts as a stall. */
const STALL_MS = 15_000;
const STALL_MS_PER_VARIABLE = 2;

export type Task = Pick<MilpJob, "question" | "start" | "isSecondTry" | "gap">;

/**
 * Runs a solve's models on HiGHS one after another, within its budget. HiGHS can go seconds without looking at its clock,
 * so where there are threads it gets one of its own, which can be cut off at any moment.
 */
export class HighsSession {
  private thread: Thread | undefined;
  private readonly stallMs: number;

  constructor(
    private readonly run: Run,
    variables: number,
  ) {
    this.stallMs = run.budget.deadline < Infinity ? Infinity : STALL_MS + STALL_MS_PER_VARIABLE * variables;
  }

  async solve(task: Task, hear: (news: MilpNews) => void): Promise<void> {
    const { run, stallMs } = this;
    const { instance, seed, budget } = run;
    const isLoop = run.goal.isCyclic;
    const mostNodes = Math.max(1, (run.iterations ?? Infinity) - budget.iterations);
    const job = { ...task, instance, isLoop, seed, deadline: budget.deadline - MS_TO_REPORT, mostNodes, stallMs };
    let [nodes, lastNode] = [0, now()];
    const listen = (news: MilpNews): void => {
      if (news.loadFailure !== undefined) throw missingHighs(news.loadFailure);
      if (news.nodes !== undefined && news.nodes > nodes) [nodes, lastNode] = [news.nodes, now()];
      hear(news);
    };
    this.thread ??= run.platform.startThread?.();
    if (this.thread) await this.waitFor(this.thread.ask({ milp: job }, listen), () => now() - lastNode > stallMs);
    else await (await import("./run-highs.js")).runHighs(job, listen);
    budget.charge(Math.max(1, nodes));
    await run.pause();
  }

  close(): void {
    this.thread?.close();
    this.thread = undefined;
  }

  private async waitFor(work: Promise<unknown>, isStalled: () => boolean): Promise<void> {
    const finished = work.then(() => true);
    const look = (): Promise<boolean> => new Promise((resolve) => setTimeout(resolve, MS_BETWEEN_LOOKS, false));
    while (!(await Promise.race([finished, look()]))) {
      await this.run.pause();
      if (this.run.shouldStop() || isStalled()) return this.close();
    }
  }
}

function missingHighs(cause: string): InputError {
  const remedy =
    "Install the package highs again. In a bundle, put that file beside it, or leave highs out of the bundle.";
  return new InputError("", `milp cannot load highs.wasm (${printable(cause)}). ${remedy}`);
}
