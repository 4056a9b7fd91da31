// What `solve`, `loop` and `fleet` share: the flags about the result, and the way from the input to the printed report.
import { type Command, Option } from "commander";
import { formatJson } from "../formats/json.js";
import { oldPriceWarnings } from "../formats/old-prices.js";
import { InputError } from "../model/input-error.js";
import type { Instance } from "../model/instance.js";
import { type AnyPlan, PLAN_KINDS, type PlanKind } from "../model/plan-kinds.js";
import { suspectPrices } from "../model/warnings.js";
import { nodePlatform } from "../node/threads.js";
import { PROFIT, RATE } from "../report/objective.js";
import { type AnyReport, allStops } from "../report/report.js";
import { progressText, resultMarkdown, resultText } from "../report/text.js";
import { explainFleetOn } from "../scenarios/ship-worth.js";
import { explainOn } from "../scenarios/what-if.js";
import { subjectNamed, whyNotOn } from "../scenarios/why-not.js";
import type { FleetOptions } from "../solvers/interface/options.js";
import { type AnyOptions, solveKindOn } from "../study/trial.js";
import { addDeliveryFlags, type DeliveryFlags, groundsOf, prepareDelivery } from "./delivery.js";
import { warnOfIdleFlags } from "./idle-flags.js";
import { addInputFlags, readInput, readJson } from "./input.js";
import { EXIT, inTypedTerms, warn, withStatusLine } from "./output.js";
import { matchedTo } from "./plan-file.js";
import { blamingFlags, type Flags, NameMatcher } from "./settings.js";
import { addLimitFlags, addSolverFlags, SEARCH, solveOptionsFrom, solverFrom } from "./solver-flags.js";
import { kebabCase } from "./values.js";

const RENDERERS = {
  text: resultText,
  json: ({ result, explanation, whyNot }) => formatJson({ ...result, explanation, whyNot }),
  csv: async (report) => (await import("../report/result-csv.js")).resultCsv(report),
  markdown: resultMarkdown,
  html: async (report) => (await import("../report/page/report.js")).resultPage(report),
} satisfies Record<string, (report: AnyReport) => string | Promise<string>>;

type Format = keyof typeof RENDERERS;
const FORMATS = Object.keys(RENDERERS) as Format[];

/** With `--explain` or `--why-not`, this share of a time limit goes to solving again. */
const FOLLOW_UP_SHARE = 0.45;

export interface ResultFlags extends Flags, DeliveryFlags<Format> {
  solver?: string;
  route?: string;
  explain?: boolean;
  whyNot?: string;
  initial?: string;
  stats?: boolean;
  scenario?: string;
}

export function addResultFlags(command: Command, kind: PlanKind): Command {
  const initial = new Option(
    "--initial <file>",
    "start from what --json printed; if that is valid, the result earns no less",
  );
  const stats = new Option("--stats", "show how often the search tried each operator, and how often that helped");
  command.addOption(initial.helpGroup(SEARCH)).addOption(stats.helpGroup(SEARCH));
  if (kind !== "fleet") {
    const route = `find the best trades on this ${kind === "loop" ? "lap, such as A,B,C" : "route, such as A,B,A"}`;
    command.addOption(new Option("--route <ports>", route).helpGroup(SEARCH));
  }
  const explains =
    kind === "fleet"
      ? "what the fleet would lose without each ship"
      : "what earns, what limits, and what more would earn";
  command
    .option("--explain", `show ${explains}`)
    .option("--why-not <name>", "show the best plan with this port, good or contract");
  return addInputFlags(addDeliveryFlags(addLimitFlags(addSolverFlags(command, kind)), FORMATS));
}

type Solve = (instance: Instance, options: AnyOptions) => Promise<AnyReport["result"]>;

/** Reads the input, solves it, and delivers the report. */
export async function runTask(
  input: string,
  flags: ResultFlags,
  kind: PlanKind,
  solve: Solve = (instance, options) => solveKindOn(nodePlatform, instance, kind, options),
): Promise<void> {
  const solver = await solverFrom(flags.solver ?? "auto");
  const given = solveOptionsFrom(flags, [solver]);
  const { format, deliver } = await prepareDelivery(flags, FORMATS, [input, flags.scenario]);
  checkCombination(flags, format);
  const { instance, reducedFrom, oldPrices, readingSeconds } = await readInput(input, flags, { [kind]: true });
  warnOfIdleFlags(flags, kind, instance);
  const route =
    flags.route === undefined ? undefined : new NameMatcher("port", instance.ports).many([flags.route], "--route");
  const initial = flags.initial === undefined ? undefined : await readInitial(flags.initial, instance, kind);
  const subject = flags.whyNot === undefined ? undefined : subjectNamed(instance, flags.whyNot, "--why-not");
  // Reading a large input counts against the limit, but never takes more than a fifth of it.
  const seconds = given.seconds && Math.max(0.8 * given.seconds, given.seconds - readingSeconds);
  const followUps = [flags.explain, subject].filter(Boolean).length;
  const followUpSeconds = seconds && followUps > 0 ? FOLLOW_UP_SHARE * seconds : undefined;

  const outcome = await withStatusLine(async (show, signal) => {
    const onProgress: AnyOptions["onProgress"] =
      show && ((progress) => show(progressText(progress, kind === "loop" ? RATE : PROFIT)));
    const options = { ...given, solver, route, signal, onProgress };
    const result = await solve(instance, {
      ...options,
      initial,
      statistics: flags.stats,
      seconds: seconds && seconds - (followUpSeconds ?? 0),
    });
    if (result.profit === null) return { result };
    const again = { ...options, top: undefined, seconds: followUpSeconds && followUpSeconds / followUps };
    const explain = () =>
      "ships" in result
        ? explainFleetOn(nodePlatform, instance, result, again as FleetOptions)
        : explainOn(nodePlatform, instance, result, again);
    return {
      result,
      explanation: flags.explain ? await explain() : undefined,
      whyNot: subject && (await whyNotOn(nodePlatform, instance, result, subject, again)),
    };
  }).catch(blamingFlags(flags));

  const [{ profit, warnings = [] }, stops] = [outcome.result, allStops(outcome.result)];
  [...warnings, ...(reducedFrom ? [] : suspectPrices(instance, stops)), ...oldPriceWarnings(oldPrices, stops)].forEach(
    warn,
  );
  if (flags.stats && !outcome.result.operators?.length) warn("--stats has nothing to show: the search did not run.");
  const about = {
    instance,
    onRoute: route !== undefined,
    reducedFrom,
    ...groundsOf(input),
  };
  const result = format === "json" ? outcome.result : withTypedTerms(outcome.result);
  const whyNot =
    format === "json"
      ? outcome.whyNot
      : outcome.whyNot && { ...outcome.whyNot, reason: inTypedTerms(outcome.whyNot.reason) };
  await deliver(await RENDERERS[format]({ ...about, ...outcome, result, whyNot }));
  process.exitCode = profit === null ? EXIT.negative : EXIT.ok;
}

function withTypedTerms(result: AnyReport["result"]): AnyReport["result"] {
  if (result.profit === null) return { ...result, reason: inTypedTerms(result.reason) };
  return "note" in result && result.note ? { ...result, note: inTypedTerms(result.note) } : result;
}

function checkCombination(flags: ResultFlags, format: Format): void {
  const extra = ["explain", "whyNot", "stats"].find((flag) => flags[flag] !== undefined);
  if (extra && format === "csv")
    throw new InputError(`--${kebabCase(extra)}`, "has no place in a CSV file of trades. Use another format.");
  if (flags.route !== undefined && flags.solver !== undefined)
    warn("--solver has no effect with --route, whose trades are always chosen in the same way.");
  const purposes = { top: "ranks routes", initial: "begins a search of routes", whyNot: "compares routes" };
  for (const [flag, purpose] of Object.entries(purposes)) {
    if (flags.route === undefined || flags[flag] === undefined) continue;
    throw new InputError(`--${kebabCase(flag)}`, `${purpose}, and --route allows only one. Leave one of them out.`);
  }
}

async function readInitial(file: string, instance: Instance, kind: PlanKind): Promise<AnyPlan> {
  const { validatePlan, unclaimed, replay } = PLAN_KINDS[kind];
  const initial = unclaimed(matchedTo(instance, await readJson(file, validatePlan)));
  const [breach] = replay(instance, initial).violations;
  if (breach && breach.rule !== "ships")
    warn(`--initial breaks a rule, so only its route serves as a hint: ${breach.message}.`);
  return initial;
}
