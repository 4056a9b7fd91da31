// What else can be asked about the instance and its plan. Each is worked out only while it is asked, or in sight.
import { computed } from "@preact/signals";
import { between } from "../../src/model/expect.js";
import type { Loop } from "../../src/model/plan.js";
import type { Policy } from "../../src/scenarios/policies.js";
import type { Simulation } from "../../src/scenarios/simulate.js";
import type { Explanation } from "../../src/scenarios/what-if.js";
import type { Subject, WhyNot } from "../../src/scenarios/why-not.js";
import { problemWith } from "../sheets/entry.js";
import { engines } from "../solver/engine.js";
import type { Outcome, Question } from "../solver/tasks.js";
import { answerTo } from "./answer.js";
import { plan, question, scoreOf, solveAgain, solved, startFrom } from "./plan.js";
import { openPort, reveal, tab } from "./screen.js";
import { trip } from "./trip.js";
import { edit, goal, watched } from "./work.js";

const PLANS_SHOWN = 4;
const MOST_SECONDS = 1.5;
const SECONDS_ON_A_ROUTE = 0.5;
const POLICIES: readonly Policy[] = ["plan", "retrade", "replan"];

export const [ownRoute, subject, risk] = [watched("route"), watched("whyNot"), watched("risk")];

/** A plan that was changed under way is no plan of the instance, and cannot be compared with others. */
export const wholePlan = computed(() => (solved.value && !("at" in solved.value.result) ? solved.value : undefined));

const [isAnalysisShown, isRiskShown] = ["analysis", "risk"].map((name) => computed(() => tab.value === name));

function brief<Asked extends Question>(asked: Asked): Asked {
  return {
    ...asked,
    options: { ...asked.options, seconds: Math.min(MOST_SECONDS, asked.options.seconds ?? Infinity) },
  };
}

/** A search for something else may come upon a better plan, from which the main one then goes on. */
function offer(found: Loop & { profit: number | null }, signal: AbortSignal): void {
  const best = wholePlan.value && scoreOf(wholePlan.value.result);
  const score = scoreOf(found);
  if (signal.aborted || trip.value || typeof best !== "number" || score === null) return;
  if (score - best <= 1e-6 * Math.max(1, Math.abs(best)) || wholePlan.value?.options.solver !== "auto") return;
  startFrom(found);
  solveAgain();
}

export const { answer: ownPlan } = answerTo<Outcome & Pick<Question, "instance">>(() => {
  const [asked, route] = [question.value, ownRoute.value];
  if (!asked || !route) return undefined;
  return async ({ signal }) => {
    const options = { route, seconds: SECONDS_ON_A_ROUTE };
    return { ...(await engines.side.run("solve", { ...asked, options }, { signal })), instance: asked.instance };
  };
});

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
    const answer = await engines.side.run("whyNot", { ...brief(about), subject: asked }, { signal });
    offer(answer, signal);
    // The answer is longer than the question, which has the focus if it was just asked.
    if (!signal.aborted) reveal("#why-not:focus");
    return answer;
  };
});

export function askWhyNot(asked: Subject | undefined): void {
  edit({ whyNot: asked });
  [openPort.value, tab.value] = [undefined, "plan"];
  if (asked) reveal("#why-not");
}

export const { answer: explanation } = answerTo<Explanation>(() => {
  const about = isAnalysisShown.value && wholePlan.value;
  return about ? ({ signal }) => engines.main.run("explain", brief(about), { signal }) : undefined;
});

export const { answer: ranking } = answerTo<Outcome>(() => {
  const about = isAnalysisShown.value && wholePlan.value;
  if (!about) return undefined;
  const { result, options, ...asked } = brief(about);
  return async ({ signal }) => {
    const earlier = [{ stops: result.stops, cargo: "cargo" in result ? result.cargo : undefined }];
    const ranked = await engines.side.run(
      "solve",
      { ...asked, options: { ...options, top: PLANS_SHOWN }, earlier },
      { signal },
    );
    offer(ranked.result, signal);
    return ranked;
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
  if (!about || about.isLoop || riskFaults.value.size > 0) return undefined;
  const { policy, ...shares } = risk.value;
  const policies = POLICIES.slice(0, POLICIES.indexOf(policy) + 1);
  const options = { uncertainty: shares as Record<string, number>, policies, runs: policy === "plan" ? 2000 : 100 };
  return (control) => engines.side.run("simulate", { instance: about.instance, plan: about.result, options }, control);
});
