import { profitTolerance } from "../math/tolerance.js";
import { optional, shape, text } from "../model/expect.js";
import { InputError } from "../model/input-error.js";
import type { Instance } from "../model/instance.js";
import { foldName } from "../model/names.js";
import type { LoggedShip, LoggedStop } from "../model/plan.js";
import type { AnyPlan } from "../model/plan-kinds.js";
import { quoted } from "../model/wording.js";
import { type SolveOptions, validateOptions } from "../solvers/interface/options.js";
import type { SolvedFleet } from "../solvers/interface/result.js";
import { DEFAULT_SECONDS } from "../solvers/runtime/budget.js";
import type { Platform } from "../solvers/threads/platform.js";
import { withoutDeadlines, withoutWindows, withRaised } from "./loosening.js";
import { nameMeant } from "./names.js";
import { LONG_VOYAGE } from "./position.js";
import { SharedLimit } from "./shared-limit.js";
import { type AnySolved, objectiveOf, solveLike, type ValidPlan, voyagesOf } from "./solved.js";
import { ForcedSearch } from "./why-not/forced-search.js";
import { DIFFERENCES } from "./why-not/reasons.js";
import { rulesAgainst, SUBJECTS } from "./why-not/subjects.js";

export type Subject = { port: string } | { good: string };
export type AnySubject = Subject | { contract: string };
type Kind = keyof typeof SUBJECTS;
const KINDS = Object.keys(SUBJECTS) as Kind[];

/** The best plan found that calls at a port, trades at least one unit of a good, or carries a contract. */
export interface WhyNot {
  port?: string;
  good?: string;
  contract?: string;
  /** `null` if there is no such plan, or none was found. For a loop: of one lap. */
  profit: number | null;
  /** For a loop. */
  rate?: number | null;
  cargo?: Record<string, number>;
  /** The given result's profit, or a loop's rate, less this plan's. */
  loss: number | null;
  /** Whether it is proved that no such plan earns more, or that there is none. */
  proved: boolean;
  stops: LoggedStop[];
  /** For a fleet, in place of the stops. */
  ships?: LoggedShip[];
  /** The cause of the loss, or the rule that forbids such a plan. */
  reason: string;
}

/** The share of the limit for the plan with the subject. The rest is for finding which limits keep it out. */
const SEARCH_SHARE = 0.65;

const twice = (now: number): number => 2 * now;
const LIFTS: Record<string, (instance: Instance) => Instance | undefined> = {
  "twice the time": (instance) => withRaised(instance, "maxTime", twice),
  "twice the stops": (instance) => withRaised(instance, "maxStops", twice),
  "every port always open": withoutWindows,
  "no deadlines": withoutDeadlines,
  "twice the hold": (instance) => withRaised(instance, "capacity", twice),
  "twice the volume": (instance) => withRaised(instance, "maxVolume", twice),
  "twice the capital": (instance) =>
    instance.voyage.capital === 0 ? undefined : withRaised(instance, "capital", twice),
};

const itemsOf = (instance: Instance, kind: Kind): readonly { name: string }[] => instance[`${kind}s`] ?? [];

/** The port, good or contract that a typed name means. `port:`, `good:` or `contract:` before it settles a clash. */
export function subjectNamed(instance: Instance, typed: string, place: string): AnySubject {
  const all = KINDS.flatMap((kind) => itemsOf(instance, kind));
  const isWholeName = all.some(({ name }) => foldName(name) === foldName(typed));
  const [, prefix, rest = typed] = (!isWholeName && /^(port|good|contract):(.+)$/is.exec(typed)) || [];
  const given = prefix?.toLowerCase() as Kind | undefined;
  const anyKind = instance.contracts?.length ? "port, good or contract" : "port or good";
  const name = nameMeant(given ?? anyKind, rest, given ? itemsOf(instance, given) : all, place);
  const [kind, other] = given
    ? [given]
    : KINDS.filter((kind) => itemsOf(instance, kind).some((item) => item.name === name));
  if (other)
    throw new InputError(
      place,
      `${quoted(name)} is both a ${kind} and a ${other}. Put ${kind}: or ${other}: before it.`,
    );
  return { [kind]: name } as AnySubject;
}

const subjectFields = shape<Partial<Record<Kind, string>>>({
  port: optional(text),
  good: optional(text),
  contract: optional(text),
});

/** The limits in `options` are for the whole answer. */
export async function whyNotOn(
  platform: Platform,
  instance: Instance,
  result: AnySolved | SolvedFleet,
  subject: AnySubject,
  given: SolveOptions,
): Promise<WhyNot> {
  const fields = subjectFields(subject, "subject");
  const [kind, other] = KINDS.filter((kind) => fields[kind] !== undefined);
  if (!kind || other) throw new InputError("subject", "give either a port, a good or a contract.");
  if (result.profit === null) throw new InputError("result", "has no plan. Give one that solve has found.");
  const options = validateOptions(given, "");
  if (options.route) throw new InputError("route", "why not asks about all routes, and not about one. Leave it out.");
  const name = nameMeant(kind, fields[kind] as string, itemsOf(instance, kind), `subject.${kind}`);
  const { plan, proved, reason } = await answer(platform, instance, result, kind, name, options);
  return {
    [kind]: name,
    profit: plan?.profit ?? null,
    ...("rate" in result && { rate: plan?.rate ?? null, cargo: plan?.cargo ?? {} }),
    loss: plan ? objectiveOf(result) - objectiveOf(plan) : null,
    proved,
    stops: plan && "stops" in plan ? plan.stops : [],
    ...("ships" in result && { ships: plan && "ships" in plan ? plan.ships : [] }),
    reason,
  };
}

async function answer(
  platform: Platform,
  instance: Instance,
  best: AnySolved | SolvedFleet,
  kind: Kind,
  name: string,
  options: SolveOptions,
): Promise<{ plan?: ValidPlan; proved: boolean; reason: string }> {
  const subject = SUBJECTS[kind];
  const doing = `${subject.verb} ${quoted(name)}`;
  const hasSubject = (plan: AnyPlan) => voyagesOf(plan).some((stops) => stops.some((stop) => subject.isAt(stop, name)));
  if (hasSubject(best)) return { plan: best, proved: best.status === "optimal", reason: `the plan already ${doing}` };
  const rule = rulesAgainst(subject, instance, name);
  if (rule) return { proved: true, reason: rule };

  // A good is forced by a contract, which not every solver knows.
  const solver = kind === "good" && options.solver !== "search" && options.solver !== "exact" ? "auto" : options.solver;
  const limit = new SharedLimit({ ...options, solver, onProgress: undefined }, DEFAULT_SECONDS / SEARCH_SHARE);
  const search = new ForcedSearch(platform, instance, best, hasSubject);
  const subproblems = subject.subproblems(instance, best, name);
  // A short search of a long voyage calls at ports by chance, and so would name causes that are none.
  const isLong = voyagesOf(best).some((stops) => stops.length > LONG_VOYAGE);
  const proved = await limit.within(isLong ? 1 : SEARCH_SHARE, (part) => search.run(subproblems, part));
  if (!search.plan) {
    const none = `no ${"rate" in best ? "gaining loop" : "plan"} that ${doing}`;
    if (!proved) return { proved, reason: `${none} was found in time` };
    const cause = kind === "good" ? "keeps the limits on legs, time, stops and cash" : `exists: ${search.obstacle}`;
    return { proved, reason: `${none} ${cause}` };
  }

  const tolerance = profitTolerance(objectiveOf(best));
  const lossOf = (plan: ValidPlan): number => objectiveOf(best) - objectiveOf(plan);
  const lifts = Object.entries(isLong ? {} : LIFTS).flatMap(([words, lift]) => {
    const looser = lift(instance);
    return looser ? { words, looser } : [];
  });
  const causes: string[] = [];
  let areCausesProved = true;
  for (const [done, { words, looser }] of lifts.entries()) {
    if (limit.isSpent || lossOf(search.plan) <= tolerance) break;
    const solve = (limits: SolveOptions) => solveLike(platform, best, looser, limits);
    const found = await limit.spend(1 / (lifts.length - done), solve);
    if (found.profit === null || !hasSubject(found) || lossOf(found) >= -tolerance) continue;
    search.consider(found);
    causes.push(words);
    areCausesProved &&= found.status === "optimal";
  }
  const { plan } = search;
  if (lossOf(plan) <= tolerance) {
    const outcome = lossOf(plan) < -tolerance ? "more, and the search had missed it" : "just as much";
    return { plan, proved, reason: `a plan that ${doing} earns ${outcome}` };
  }
  const reasons = DIFFERENCES[kind](instance, best, plan, name);
  if (causes.length > 0)
    reasons.push(`with ${causes.join(" or with ")}, the best plan ${areCausesProved ? "" : "found "}${doing}`);
  return { plan, proved, reason: reasons.join("; ") };
}
