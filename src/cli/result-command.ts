// What `solve` and `loop` share: the flags about the result, and the way from the input to the printed report.
import type { Command } from "commander";
import { formatJson } from "../formats/json.js";
import { oldPriceWarnings } from "../formats/old-prices.js";
import { InputError } from "../model/input-error.js";
import type { Instance } from "../model/instance.js";
import type { Loop } from "../model/plan.js";
import { replay } from "../model/replay.js";
import { replayLoop } from "../model/replay-loop.js";
import { validateLoop, validatePlan } from "../model/validate.js";
import { suspectPrices } from "../model/warnings.js";
import { nodePlatform } from "../node/threads.js";
import type { Report } from "../report/report.js";
import { progressText, resultMarkdown, resultText } from "../report/text.js";
import { explainOn } from "../scenarios/what-if.js";
import { subjectNamed, whyNotOn } from "../scenarios/why-not.js";
import type { Progress, SolveOptions } from "../solvers/interface/options.js";
import { addDeliveryFlags, type DeliveryFlags, prepareDelivery } from "./delivery.js";
import { addInputFlags, nameOf, readInput, readJson } from "./input.js";
import { EXIT, warn, warningsSoFar, withStatusLine } from "./output.js";
import { matchedTo } from "./plan-file.js";
import { blamingFlags, type Flags, NameMatcher } from "./settings.js";
import { addLimitFlags, addSolverFlags, solveOptionsFrom, solverFrom } from "./solver-flags.js";
import { kebabCase } from "./values.js";

const RENDERERS = {
  text: resultText,
  json: ({ result, explanation, whyNot }) => formatJson({ ...result, explanation, whyNot }),
  csv: async (report) => (await import("../report/result-csv.js")).resultCsv(report),
  markdown: resultMarkdown,
  html: async (report) => (await import("../report/page/report.js")).resultPage(report),
} satisfies Record<string, (report: Report) => string | Promise<string>>;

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
  scenario?: string;
}

export function addResultFlags(command: Command): Command {
  command
    .option("--explain", "show each haul's profit, what limits each leg, and what more means would earn")
    .option("--why-not <name>", "show the best plan with this port or good, what it loses, and why");
  return addInputFlags(addDeliveryFlags(addLimitFlags(addSolverFlags(command)), FORMATS));
}

export interface Task {
  readonly isLoop: boolean;
  solve(instance: Instance, options: SolveOptions): Promise<Report["result"]>;
}

/** Reads the input, solves it, and delivers the report. */
export async function runTask(input: string, flags: ResultFlags, { isLoop, solve }: Task): Promise<void> {
  const solver = await solverFrom(flags.solver ?? "auto");
  const given = solveOptionsFrom(flags, [solver]);
  const { format, deliver } = await prepareDelivery(flags, FORMATS, [input, flags.scenario]);
  checkCombination(flags, format);
  const { instance, reducedFrom, oldPrices, readingSeconds } = await readInput(input, flags, { loop: isLoop });
  const route =
    flags.route === undefined ? undefined : new NameMatcher("port", instance.ports).many([flags.route], "--route");
  const initial = flags.initial === undefined ? undefined : await readInitial(flags.initial, instance, isLoop);
  const subject = flags.whyNot === undefined ? undefined : subjectNamed(instance, flags.whyNot, "--why-not");
  // Reading a large input counts against the limit, but never takes more than a fifth of it.
  const seconds = given.seconds && Math.max(0.8 * given.seconds, given.seconds - readingSeconds);
  const followUps = [flags.explain, subject].filter(Boolean).length;
  const followUpSeconds = seconds && followUps > 0 ? FOLLOW_UP_SHARE * seconds : undefined;

  const outcome = await withStatusLine(async (show, signal) => {
    const onProgress = show && ((progress: Progress) => show(progressText(progress, isLoop)));
    const options = { ...given, solver, route, signal, onProgress };
    const result = await solve(instance, { ...options, initial, seconds: seconds && seconds - (followUpSeconds ?? 0) });
    if (result.profit === null) return { result };
    const again = { ...options, top: undefined, seconds: followUpSeconds && followUpSeconds / followUps };
    return {
      result,
      explanation: flags.explain ? await explainOn(nodePlatform, instance, result, again) : undefined,
      whyNot: subject && (await whyNotOn(nodePlatform, instance, result, subject, again)),
    };
  }).catch(blamingFlags(flags));

  const { stops, profit, warnings = [] } = outcome.result;
  [...warnings, ...suspectPrices(instance, stops), ...oldPriceWarnings(oldPrices, stops)].forEach(warn);
  const about = {
    instance,
    onRoute: route !== undefined,
    reducedFrom,
    inputName: nameOf(input),
    warnings: warningsSoFar(),
  };
  await deliver(await RENDERERS[format]({ ...about, ...outcome }));
  process.exitCode = profit === null ? EXIT.negative : EXIT.ok;
}

function checkCombination(flags: ResultFlags, format: Format): void {
  const extra = ["explain", "whyNot"].find((flag) => flags[flag] !== undefined);
  if (extra && format === "csv")
    throw new InputError(`--${kebabCase(extra)}`, "has no place in a CSV file of trades. Use another format.");
  const purposes = { top: "ranks routes", initial: "begins a search of routes", whyNot: "compares routes" };
  for (const [flag, purpose] of Object.entries(purposes)) {
    if (flags.route === undefined || flags[flag] === undefined) continue;
    throw new InputError(`--${kebabCase(flag)}`, `${purpose}, and --route allows only one. Leave one of them out.`);
  }
}

/** What the plan claims to earn is dropped, since prices or settings may have changed. */
async function readInitial(file: string, instance: Instance, isLoop: boolean): Promise<Loop> {
  const { stops, cargo } = matchedTo(instance, await readJson<Loop>(file, isLoop ? validateLoop : validatePlan));
  const initial = isLoop ? { stops, cargo } : { stops };
  const [breach] = (isLoop ? replayLoop : replay)(instance, initial).violations;
  if (breach) warn(`--initial breaks a rule, so only its route serves as a hint: ${breach.message}.`);
  return initial;
}
