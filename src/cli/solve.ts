import { type Command, Option } from "commander";
import { formatJson } from "../formats/json.js";
import { InputError } from "../model/input-error.js";
import { suspectPrices } from "../model/warnings.js";
import { nodePlatform } from "../node/threads.js";
import type { Report } from "../report/sections.js";
import { progressText, resultMarkdown, resultText } from "../report/text.js";
import { solveAverseOn } from "../scenarios/averse.js";
import { explainOn } from "../scenarios/what-if.js";
import type { Progress } from "../solvers/options.js";
import { solveOn } from "../solvers/solve.js";
import { addDeliveryFlags, type DeliveryFlags, prepareDelivery } from "./delivery.js";
import { addInputFlags, INPUT_HELP, readInput } from "./input.js";
import { EXIT, warn, withStatusLine } from "./output.js";
import { addUncertaintyFlags, firstUncertaintyFlag, uncertaintyFrom } from "./scenario-flags.js";
import { blamingFlags, type Flags, NameMatcher } from "./settings.js";
import { addLimitFlags, addParameterFlags, addSolverFlags, solveOptionsFrom, solverFrom } from "./solver-flags.js";
import { toNumber } from "./values.js";

const RENDERERS = {
  text: resultText,
  json: ({ result, explanation }) => formatJson({ ...result, explanation }),
  csv: async (report) => (await import("../report/result-csv.js")).resultCsv(report),
  markdown: resultMarkdown,
  html: async (report) => (await import("../report/page/report.js")).resultPage(report),
} satisfies Record<string, (report: Report) => string | Promise<string>>;

type Format = keyof typeof RENDERERS;
const FORMATS = Object.keys(RENDERERS) as Format[];

/** With `--explain`, this share of a time limit goes to solving again. */
const WHAT_IF_SHARE = 0.45;

interface SolveFlags extends Flags, DeliveryFlags<Format> {
  solver?: string;
  route?: string;
  explain?: boolean;
  risk?: "neutral" | "averse";
  runs?: number;
  scenario?: string;
}

const EXAMPLES = `
Examples:
  dtp solve examples/spice.json
  dtp solve examples/spice.json --capital 5000 --max-stops 4 --avoid goa --explain
  dtp solve examples/spice.json --route Amsterdam,Lisbon,Amsterdam
  dtp solve prices.xlsx --start Lisbon --capital 1000 --capacity 100 --top 3 --out plan.md

Names in flags may be in any letter case, or a unique part. Ctrl-C prints the best plan so far.`;

export function addSolveCommand(program: Command): void {
  const command = program
    .command("solve")
    .description("find the most profitable route and trades")
    .argument("<input>", INPUT_HELP)
    .option("--explain", "show each haul's profit, what binds on each leg, and what more means would earn")
    .option("--top <k>", "also show the next best plans, each over another set of ports", toNumber)
    .option("--route <ports>", "find the best trades on this route, such as A,B,A")
    .addOption(
      new Option("--risk <attitude>", "averse: the best mean of the worst tenth of sampled worlds").choices([
        "neutral",
        "averse",
      ]),
    )
    .option("--runs <n>", "with --risk averse, the worlds to choose on (default: 1000)", toNumber);
  addParameterFlags(
    addUncertaintyFlags(addInputFlags(addDeliveryFlags(addLimitFlags(addSolverFlags(command)), FORMATS))),
  )
    .addHelpText("after", EXAMPLES)
    .action(run);
}

async function run(input: string, flags: SolveFlags): Promise<void> {
  const solver = await solverFrom(flags.solver ?? "auto");
  const given = solveOptionsFrom(flags, [solver]);
  const { format, deliver } = await prepareDelivery(flags, FORMATS, [input, flags.scenario]);
  checkCombination(flags, format);
  const { instance, reducedFrom, readingSeconds } = await readInput(input, flags);
  const route =
    flags.route === undefined ? undefined : new NameMatcher("port", instance.ports).many([flags.route], "--route");
  const uncertainty = flags.risk === "averse" ? await uncertaintyFrom(flags, instance) : undefined;
  // Reading a large input counts against the limit, but never takes more than a fifth of it.
  const seconds = given.seconds && Math.max(0.8 * given.seconds, given.seconds - readingSeconds);
  const whatIfSeconds = seconds && flags.explain ? WHAT_IF_SHARE * seconds : undefined;

  const outcome = await withStatusLine(async (show, signal) => {
    const options = {
      ...given,
      solver,
      route,
      signal,
      onProgress: show && ((progress: Progress) => show(progressText(progress))),
    };
    if (uncertainty)
      return {
        result: await solveAverseOn(nodePlatform, instance, { ...options, seconds, uncertainty, runs: flags.runs }),
      };
    const result = await solveOn(nodePlatform, instance, {
      ...options,
      seconds: seconds && seconds - (whatIfSeconds ?? 0),
    });
    if (!flags.explain || result.profit === null) return { result };
    return {
      result,
      explanation: await explainOn(nodePlatform, instance, result, { ...options, seconds: whatIfSeconds }),
    };
  }).catch(blamingFlags(flags));
  suspectPrices(instance, outcome.result.stops).forEach(warn);
  await deliver(await RENDERERS[format]({ instance, ...outcome, onRoute: route !== undefined, reducedFrom }));
  process.exitCode = outcome.result.profit === null ? EXIT.negative : EXIT.ok;
}

function checkCombination(flags: SolveFlags, format: Format): void {
  if (flags.explain && format === "csv")
    throw new InputError("--explain", "has no place in a CSV file of trades. Use another format.");
  if (flags.route !== undefined && flags.top !== undefined)
    throw new InputError("--top", "ranks routes, and --route allows only one. Leave one of them out.");
  const stray = flags.risk === "averse" ? ["explain", "top"].find((flag) => flags[flag] !== undefined) : undefined;
  if (stray) throw new InputError(`--${stray}`, "is about the most profitable plan. Leave it or --risk averse out.");
  const idle = flags.risk === "averse" ? undefined : firstUncertaintyFlag(flags);
  if (idle) throw new InputError(idle, "has no effect without --risk averse. Add that, or use simulate on a plan.");
}
