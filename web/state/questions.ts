// What else can be asked about the instance and its plan. Each is worked out only while it is asked, or in sight.
import { computed } from "@preact/signals";
import { between } from "../../src/model/expect.js";
import type { Policy } from "../../src/scenarios/policies.js";
import type { Simulation } from "../../src/scenarios/simulate.js";
import type { AnySubject, WhyNot } from "../../src/scenarios/why-not.js";
import { problemWith } from "../sheets/entry.js";
import { bare, type Known, scoreOf } from "../solver/plans.js";
import { taskWorkers } from "../solver/task-worker.js";
import type { Outcome, Question, TaskOutput } from "../solver/tasks.js";
import { answerTo } from "./answer.js";
import { hasFleet } from "./instance.js";
import { plan, question, solveAgain, solved, startFrom } from "./plan.js";
import { openPort, reveal, tab } from "./screen.js";
import { trip } from "./trip.js";
import { edit, goal, watched } from "./work.js";

const PLANS_SHOWN = 4;
const MOST_SECONDS = 1.5;
const POLICIES: readonly Policy[] = ["plan", "retrade", "replan"];

const route = watched("route");
/** It waits while there is a fleet. */
export const ownRoute = computed(() => (hasFleet.value ? undefined : route.value));
export const [subject, risk] = [watched("whyNot"), watched("risk")];

/** A plan that was changed under way is no plan of the instance, and cannot be compared with others. */
export const wholePlan = computed(() => (solved.value && !solved.value.result.arrival ? solved.value : undefined));

const [isAnalysisShown, isRiskShown] = ["analysis", "risk"].map((name) => computed(() => tab.value === name));

function brief<Asked extends Question>(asked: Asked): Asked {
  return {
    ...asked,
    options: { ...asked.options, seconds: Math.min(MOST_SECONDS, asked.options.seconds ?? Infinity) },
  };
}

/** A search for something else may come upon a better plan, from which the main one then goes on. */
function offer(found: Known & { profit: number | null }, signal: AbortSignal): void {
  const best = wholePlan.value && scoreOf(wholePlan.value.result);
  const score = scoreOf(found);
  if (signal.aborted || trip.value || typeof best !== "number" || score === null) return;
  if (score - best <= 1e-6 * Math.max(1, Math.abs(best)) || wholePlan.value?.options.solver !== "auto") return;
  startFrom(found);
  solveAgain();
}

export function arrange(route: readonly string[] | undefined): void {
  const isNew = ownRoute.value === undefined;
  edit({ route });
  [openPort.value, tab.value] = [undefined, "plan"];
  if (isNew) reveal("#own-route");
}

/** The port comes last of the ports of call. Without a route of the user's own, one is begun from the plan. */
export function addToOwnRoute(port: string): void {
  const route = ownRoute.value ?? plan.value?.stops.map((stop) => stop.port) ?? [];
  arrange(route.toSpliced(goal.value === "loop" || route.length < 2 ? route.length : -1, 0, port));
}

export const { answer: whyNot } = answerTo<WhyNot>(() => {
  const [about, asked] = [wholePlan.value, subject.value];
  if (!about || !asked) return undefined;
  return async ({ signal }) => {
    const answer = await taskWorkers.side.run("whyNot", { ...brief(about), subject: asked }, { signal });
    offer(answer, signal);
    // The answer is longer than the question, which has the focus if it was just asked.
    if (!signal.aborted) reveal("#why-not:focus");
    return answer;
  };
});

export function askWhyNot(asked: AnySubject | undefined): void {
  edit({ whyNot: asked });
  [openPort.value, tab.value] = [undefined, "plan"];
  if (asked) reveal("#why-not");
}

export const { answer: explanation } = answerTo<TaskOutput<"explain">>(() => {
  const about = isAnalysisShown.value && wholePlan.value;
  return about ? ({ signal }) => taskWorkers.main.run("explain", brief(about), { signal }) : undefined;
});

/** The explanation, whether or not it is in sight. */
export async function explanationNow(): Promise<TaskOutput<"explain"> | undefined> {
  const about = wholePlan.value;
  return about && (explanation.value.output ?? taskWorkers.side.run("explain", brief(about)).catch(() => undefined));
}

export const { answer: ranking } = answerTo<Outcome>(() => {
  const about = isAnalysisShown.value && wholePlan.value;
  if (!about || hasFleet.value) return undefined;
  const { result, options, ...asked } = brief(about);
  return async ({ signal }) => {
    const earlier = [bare(result)];
    const ranked = await taskWorkers.side.run(
      "solve",
      { ...asked, options: { ...options, top: PLANS_SHOWN }, earlier },
      { signal },
    );
    offer(ranked.result, signal);
    return ranked;
  };
});

const follows = (known: Known | undefined, route: readonly string[] = []): boolean =>
  JSON.stringify(known?.stops?.map(({ port }) => port)) === JSON.stringify(route);

let ownBefore: Known | undefined;

/** A plan on the user's own route that some other search has found. Its trades are the least to expect of that route. */
const knownOnRoute = computed(() => {
  const ranked = ranking.value.output?.result;
  const others = ranked && "alternatives" in ranked ? (ranked.alternatives ?? []) : [];
  return [wholePlan.value?.result, whyNot.value.output, ...others].find((known) => follows(known, ownRoute.value));
});

export const { answer: ownPlan } = answerTo<Outcome & Pick<Question, "instance">>(() => {
  const [asked, route, known] = [question.value, ownRoute.value, knownOnRoute.value];
  if (!asked || !route) return undefined;
  return async ({ signal }) => {
    const options = { route, seconds: brief(asked).options.seconds };
    const earlier = [known, ownBefore].flatMap((plan) => (plan && follows(plan, route) ? bare(plan) : []));
    const found = await taskWorkers.side.run("solve", { ...asked, options, earlier }, { signal });
    ownBefore = found.result;
    offer(found.result, signal);
    return { ...found, instance: asked.instance };
  };
});

export const riskFaults = computed(() => {
  const { policy: _, ...shares } = risk.value;
  const problems = Object.entries(shares).map(([name, share]) => {
    const most = name === "volatility" ? 5 : 1;
    return [name, problemWith(share, between(0, most)) && `Give a share from 0% to ${100 * most}%.`];
  });
  return new Map(problems.filter(([, problem]) => problem) as [string, string][]);
});

export const { answer: simulation } = answerTo<Simulation, { done: number; runs: number }>(() => {
  const about = isRiskShown.value && wholePlan.value;
  if (!about || about.isLoop || "ships" in about.result || riskFaults.value.size > 0) return undefined;
  const { instance, result } = about;
  const { policy, ...shares } = risk.value;
  const policies = POLICIES.slice(0, POLICIES.indexOf(policy) + 1);
  const options = { uncertainty: shares as Record<string, number>, policies, runs: policy === "plan" ? 2000 : 100 };
  return (control) => taskWorkers.side.run("simulate", { instance, plan: result, options }, control);
});
