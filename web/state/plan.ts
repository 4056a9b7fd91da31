// The search for the best plan, which follows every change of the instance.
import { computed, effect, signal } from "@preact/signals";
import { InputError } from "../../src/model/input-error.js";
import type { Instance } from "../../src/model/instance.js";
import type { LoggedShip, LoggedStop } from "../../src/model/plan.js";
import { SETTINGS } from "../../src/model/settings.js";
import type { Moment } from "../../src/report/page/charts.js";
import { allStops } from "../../src/report/report.js";
import { bare, type Known, scoreOf } from "../solver/plans.js";
import { taskWorkers } from "../solver/task-worker.js";
import type { Found, News, Outcome, Question } from "../solver/tasks.js";
import { answerTo } from "./answer.js";
import { isExample } from "./examples.js";
import { instance, portNames, seconds } from "./instance.js";
import { recall, remember } from "./storage.js";
import { isOver, presentOf, trip, tripFaults } from "./trip.js";
import { goal, step, watched, work } from "./work.js";

/** A solve reports more often than anyone can read, and drawing takes time from it. */
const MS_BETWEEN_REPORTS = 150;
/** Staying home is always tried first, and need not flash by. */
const SECONDS_UNTIL_STAYING_SHOWS = 0.3;
const PLANS_REMEMBERED = 24;

/** A plan with the instance that it is for, which may no longer be the present one. */
export interface ShownPlan extends Partial<Outcome> {
  readonly key: string;
  /** The step of the work in which it was sought. */
  readonly step: number;
  readonly instance: Instance;
  readonly isLoop: boolean;
  /** Of all ships together. */
  readonly stops: readonly LoggedStop[];
  readonly ships?: readonly LoggedShip[];
  /** The profit, or a loop's rate. */
  readonly score: number | null;
  readonly upperBound: number | null;
  readonly moments: readonly Moment[];
}

export const solver = watched("solver");
const key = computed(() => work.value.key);
/** A further search on one question, and the time that it gets. */
const attempt = signal<{ question?: Question; seconds?: number }>({});

export const question = computed(
  (): Question | undefined =>
    instance.value && {
      instance: instance.value,
      isLoop: goal.value === "loop",
      options: { solver: solver.value, seconds: seconds.value as number },
    },
);

/**
 * Recent plans, of which each solve starts from the best that is still valid. The last one alone would not do: on the way
 * from a hold of 100 to one of 120, the field says 1 and 12. Each solver has its own, so that it shows its own answers.
 */
const recent = new Map<string, Known[]>();
const recentKey = (): string => `${key.peek()} ${goal.peek()} ${solver.peek()}${trip.peek() ? " under way" : ""}`;
const storedAs = (): string => `${trip.peek() ? "rest" : "plan"}/${key.peek()}`;

function recentPlans(): Known[] {
  const [storedKey, stored] = recall<[string, Known]>(storedAs()) ?? [];
  return recent.get(recentKey()) ?? (stored && storedKey === recentKey() ? [stored] : []);
}

export function startFrom(found: Known): void {
  if (!(found.ships ?? found.stops)?.length) return;
  recent.set(recentKey(), [bare(found), ...recentPlans()].slice(0, PLANS_REMEMBERED));
  const { isKept, source } = work.peek();
  if (isKept || !isExample(source)) remember(storedAs(), [recentKey(), bare(found)]);
}

/** The latest plan for this input. It stays in sight while the next is sought. */
export const plan = signal<ShownPlan>();
/** The last plan of an earlier step. What was found for a half-typed number belongs to the step of the whole one. */
export const planBefore = signal<ShownPlan>();

export const { answer: search, stop: stopSearch } = answerTo<ShownPlan, ShownPlan>(() => {
  const [given, again, underWay] = [question.value, attempt.value, trip.value];
  if (!given || tripFaults.value.size > 0) return undefined;
  const asked = again.question === given ? { ...given, options: { ...given.options, seconds: again.seconds } } : given;
  const about = { key: key.value, step: step.peek(), instance: asked.instance, isLoop: asked.isLoop };
  return async ({ signal, onProgress }) => {
    let moments: Moment[] = [];
    let reported = -Infinity;
    const hear = ({ seconds, profit, upperBound, stops, ships }: News): void => {
      moments = [...moments, { seconds, profit, upperBound }];
      const isWorthShowing =
        stops.length > 2 * (ships?.length ?? 1) || underWay || seconds > SECONDS_UNTIL_STAYING_SHOWS;
      if (profit === null || !isWorthShowing || performance.now() - reported < MS_BETWEEN_REPORTS) return;
      reported = performance.now();
      onProgress({ ...about, stops, ships, score: profit, upperBound, moments });
    };
    const interrupted = plan.value;
    if (interrupted?.key === about.key && interrupted.isLoop === about.isLoop && !interrupted.result)
      startFrom(interrupted);
    const [input, control] = [
      { ...asked, earlier: recentPlans() },
      { signal, onProgress: hear },
    ];
    const { result, warnings } = await (underWay
      ? taskWorkers.main.run(
          "replan",
          { ...input, stops: underWay.stops, present: presentOf(asked.instance, underWay), isOver: isOver(underWay) },
          control,
        )
      : taskWorkers.main.run("solve", input, control));
    const { seconds, upperBound, wayHome } = result;
    const [score, stops] = wayHome ? [wayHome.profit, wayHome.stops] : [scoreOf(result), allStops(result)];
    const ships = "ships" in result ? result.ships : undefined;
    moments = [...moments, { seconds, profit: score, upperBound }];
    return { ...about, result, warnings, stops, ships, score, upperBound, moments };
  };
});

/** Searches on from the best plan, for this many times as long as last time. */
export function solveAgain(factor = 1): void {
  const [now, last] = [question.peek(), attempt.peek()];
  attempt.value = {
    question: now,
    seconds: factor * ((last.question === now ? last.seconds : now?.options.seconds) ?? 1),
  };
}

effect(() => {
  const [latest, shown] = [search.value.output ?? search.value.news, plan.peek()];
  const isComparable =
    portNames.value.length > 0 && shown?.key === key.value && shown.isLoop === (goal.value === "loop");
  if (!isComparable) [plan.value, planBefore.value] = [undefined, undefined];
  if (!latest || latest === shown || latest.key !== key.value || latest.isLoop !== (goal.value === "loop")) return;
  if (isComparable && shown.step !== latest.step) planBefore.value = shown;
  plan.value = latest;
  if (latest.result) startFrom(latest.result);
});

/** The finished search, if it found a plan. Questions about the plan wait for it. */
export const solved = computed(() => {
  const { output } = search.value;
  const isCurrent = output?.instance === question.value?.instance && output?.isLoop === question.value?.isLoop;
  if (!output?.result || output.result.profit === null || !question.value || !isCurrent) return undefined;
  return { ...question.value, result: output.result as Found };
});

const failure = computed(() => search.value.error);

/** Why the solver refused the instance, and the setting to blame if it names one. */
export const refusal = computed(() => {
  const error = failure.value;
  if (!error) return undefined;
  const { place, problem } = error instanceof InputError ? error : { place: "", problem: error.message };
  const name = /^(?:voyage|travel)\.(\w+)/.exec(place)?.[1];
  return { setting: SETTINGS.find((known) => known === name), place, problem };
});
