import { type Command, Option } from "commander";
import { InputError } from "../model/input-error.js";
import { nodePlatform } from "../node/threads.js";
import { solveAverseOn } from "../scenarios/averse.js";
import type { SolveOptions } from "../solvers/interface/options.js";
import { INPUT_HELP } from "./input.js";
import { addResultFlags, type ResultFlags, runTask } from "./result-command.js";
import { addUncertaintyFlags, firstUncertaintyFlag, uncertaintyFrom } from "./scenario-flags.js";
import { addParameterFlags } from "./solver-flags.js";
import { kebabCase, toAmount, toNumber } from "./values.js";

interface SolveFlags extends ResultFlags {
  risk?: "neutral" | "averse";
  runs?: number;
}

const EXAMPLES = `
Examples:
  dtp solve examples/spice.json --max-stops 4 --avoid goa --explain
  dtp solve examples/prices.csv --capital 2.5k --capacity 100 --out plan.html
  dtp solve examples/spice.json --max-visits 2 --why-not Mocha
  dtp solve examples/spice.json --route Amsterdam,Lisbon,Amsterdam
  dtp solve prices.xlsx --start Lisbon --capital 1000 --capacity 100 --top 3 --out plan.md

Names in flags may be in any letter case, or a unique part. Ctrl-C prints the best plan so far.`;

export function addSolveCommand(program: Command): void {
  const command = program
    .command("solve")
    .description("find the most profitable route and trades")
    .argument("<input>", INPUT_HELP)
    .option("--top <k>", "also show the next best plans", toNumber)
    .addOption(
      new Option("--risk <attitude>", "averse: the best mean of the worst tenth of sampled worlds")
        .choices(["neutral", "averse"])
        .helpGroup("Uncertainty:"),
    )
    .addOption(
      new Option("--runs <n>", "with --risk averse, the worlds to choose on (default: 1000)")
        .argParser(toAmount)
        .helpGroup("Uncertainty:"),
    );
  addParameterFlags(addUncertaintyFlags(addResultFlags(command, "voyage")))
    .addHelpText("after", EXAMPLES)
    .action(run);
}

async function run(input: string, flags: SolveFlags): Promise<void> {
  checkRiskFlags(flags);
  if (flags.risk !== "averse") return runTask(input, flags, "voyage");
  await runTask(input, flags, "voyage", async (instance, options) => {
    const uncertainty = await uncertaintyFrom(flags, instance);
    return solveAverseOn(nodePlatform, instance, { ...(options as SolveOptions), uncertainty, runs: flags.runs });
  });
}

function checkRiskFlags(flags: SolveFlags): void {
  const stray =
    flags.risk === "averse" ? ["explain", "whyNot", "top"].find((flag) => flags[flag] !== undefined) : undefined;
  if (stray)
    throw new InputError(`--${kebabCase(stray)}`, "is about the most profitable plan. Leave it or --risk averse out.");
  const idle = flags.risk === "averse" ? undefined : firstUncertaintyFlag(flags);
  if (idle) throw new InputError(idle, "has no effect without --risk averse. Add that, or use simulate on a plan.");
}
