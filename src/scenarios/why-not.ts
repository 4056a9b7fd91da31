import { profitTolerance } from "../math/tolerance.js";
import { optional, shape, text } from "../model/expect.js";
import { InputError } from "../model/input-error.js";
import type { Instance } from "../model/instance.js";
import { foldName } from "../model/names.js";
import type { LoggedStop } from "../model/plan.js";
import { quoted } from "../model/wording.js";
import { type SolveOptions, validateOptions } from "../solvers/interface/options.js";
import { lapOf } from "../solvers/interface/result-kinds.js";
import type { Platform } from "../solvers/threads/platform.js";
import { nameMeant } from "./names.js";
import { type AnySolved, objectiveOf, solveLike } from "./solved.js";
import { shortened } from "./why-not/insertion.js";
import {
  type Candidate,
  costOfGood,
  costOfPort,
  routeWithPort,
  ruleAgainstGood,
  ruleAgainstPort,
} from "./why-not/reasons.js";
import { SaleSearch, sells } from "./why-not/sale-search.js";

export type Subject = { port: string } | { good: string };

/** The best plan found that calls at a port, or that sells at least one unit of a good. */
export interface WhyNot {
  port?: string;
  good?: string;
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
  /** The cause of the loss, or the rule that forbids such a plan. */
  reason: string;
}

interface Answer {
  plan?: Candidate;
  proved: boolean;
  reason: string;
}

/** The port or good that a typed name means. `port:` or `good:` before it settles a clash. */
export function subjectNamed(instance: Instance, typed: string, place: string): Subject {
  const { ports, goods } = instance;
  const isWholeName = [...ports, ...goods].some(({ name }) => foldName(name) === foldName(typed));
  const [, prefix, rest = typed] = (!isWholeName && /^(port|good):(.+)$/is.exec(typed)) || [];
  if (prefix?.toLowerCase() === "port") return { port: nameMeant("port", rest, ports, place) };
  if (prefix) return { good: nameMeant("good", rest, goods, place) };
  const name = nameMeant("port or good", typed, [...ports, ...goods], place);
  if (!ports.some((port) => port.name === name)) return { good: name };
  if (!goods.some((good) => good.name === name)) return { port: name };
  throw new InputError(place, `${quoted(name)} is both a port and a good. Put port: or good: before it.`);
}

const subjectFields = shape<{ port?: string; good?: string }>({ port: optional(text), good: optional(text) });

/** The limits in `options` are for the whole answer. */
export async function whyNotOn(
  platform: Platform,
  instance: Instance,
  result: AnySolved,
  subject: Subject,
  given: SolveOptions,
): Promise<WhyNot> {
  const { port, good } = subjectFields(subject, "subject");
  if ((port === undefined) === (good === undefined)) throw new InputError("subject", "give either a port or a good.");
  if (result.profit === null) throw new InputError("result", "has no plan. Give one that solve has found.");
  const options = validateOptions(given, "");
  if (options.route) throw new InputError("route", "why not asks about all routes, and not about one. Leave it out.");
  const kind = port === undefined ? "good" : "port";
  const name = nameMeant(kind, port ?? good ?? "", instance[`${kind}s`], `subject.${kind}`);
  const { plan, proved, reason } = await (kind === "port" ? viaPort : withSale)(
    platform,
    instance,
    result,
    name,
    options,
  );
  return {
    [kind]: name,
    profit: plan?.profit ?? null,
    ...(lapOf(result) && { rate: plan?.rate ?? null, cargo: plan?.cargo ?? {} }),
    loss: plan ? objectiveOf(result) - objectiveOf(plan) : null,
    proved,
    stops: plan?.stops ?? [],
    reason,
  };
}

async function viaPort(
  platform: Platform,
  instance: Instance,
  best: AnySolved,
  port: string,
  options: SolveOptions,
): Promise<Answer> {
  const rule = ruleAgainstPort(instance, port);
  if (rule) return { proved: true, reason: rule };
  if (best.stops.some((stop) => stop.port === port))
    return { plan: best, proved: best.status === "optimal", reason: `the plan already stops at ${quoted(port)}` };
  const voyage = { ...instance.voyage, via: [...(instance.voyage.via ?? []), port] };
  const route = shortened(instance, best, routeWithPort(instance, best, port), [port]);
  const initial = { stops: route.slice(0, lapOf(best) ? -1 : undefined).map((name) => ({ port: name })) };
  const found = await solveLike(platform, best, { ...instance, voyage }, { ...options, initial });
  if (found.profit === null)
    return { proved: found.status === "infeasible", reason: `with ${quoted(port)} in via, ${found.reason}` };
  const reason = noLoss(best, found, `stops at ${quoted(port)}`) ?? costOfPort(instance, best, found, port);
  return { plan: found, proved: found.status === "optimal", reason };
}

async function withSale(
  platform: Platform,
  instance: Instance,
  best: AnySolved,
  good: string,
  options: SolveOptions,
): Promise<Answer> {
  if (sells(best, good))
    return { plan: best, proved: best.status === "optimal", reason: `the plan already trades ${quoted(good)}` };
  const rule = ruleAgainstGood(instance, good);
  if (rule) return { proved: true, reason: rule };
  const search = new SaleSearch(platform, instance, best, good, options);
  const proved = await search.run();
  const { plan } = search;
  const selling = `sells ${quoted(good)}`;
  if (plan) return { plan, proved, reason: noLoss(best, plan, selling) ?? costOfGood(instance, best, plan, good) };
  const such = lapOf(best) ? "gaining loop" : "plan";
  const reason = proved
    ? `no ${such} that ${selling} keeps the limits on legs, time, stops and cash`
    : `no ${such} that ${selling} was found in time`;
  return { proved, reason };
}

function noLoss(best: Candidate, other: Candidate, doing: string): string | undefined {
  const [loss, tolerance] = [objectiveOf(best) - objectiveOf(other), profitTolerance(objectiveOf(best))];
  if (loss > tolerance) return undefined;
  return `a plan that ${doing} earns ${loss < -tolerance ? "more, and the search had missed it" : "just as much"}`;
}
