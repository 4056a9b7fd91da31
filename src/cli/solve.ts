import type { Command } from "commander";
import { formatJson } from "../formats/json.js";
import { InputError } from "../model/input-error.js";
import { indexByName } from "../model/instance.js";
import { nodePlatform } from "../node/threads.js";
import { progressText, resultText } from "../report/text.js";
import type { Progress } from "../solvers/options.js";
import { SOLVER_NAMES } from "../solvers/registry.js";
import { solveOn } from "../solvers/solve.js";
import { INPUT_HELP, readInput } from "./input.js";
import { EXIT, print, withStatusLine } from "./output.js";
import { addSettingFlags, blameFlag, type Flags } from "./settings.js";
import { addLimitFlags, addParameterFlags, solveOptionsFrom, solverFrom } from "./solver-flags.js";
import { splitList, toNumber } from "./values.js";

interface SolveFlags extends Flags {
  json?: boolean;
  solver?: string;
  route?: string;
}

const EXAMPLES = `
Examples:
  dtp solve examples/spice.json
  dtp solve examples/spice.json --capital 5000 --max-stops 4 --avoid Goa
  dtp solve examples/spice.json --route Amsterdam,Lisbon,Amsterdam
  dtp solve market.json --seconds 30 --json > plan.json

Ctrl-C prints the best plan so far.`;

export function addSolveCommand(program: Command): void {
  const command = program
    .command("solve")
    .description("find the most profitable route and trades")
    .argument("<input>", INPUT_HELP)
    .option("--json", "print the result as JSON")
    .option("--solver <name>", `${SOLVER_NAMES.join(", ")}, or a .js file (default: auto)`)
    .option("--route <ports>", "find the best trades on this route, such as A,B,A")
    .option("--seed <n>", "seed of the random choices (default: 1)", toNumber);
  addParameterFlags(addSettingFlags(addLimitFlags(command)))
    .addHelpText("after", EXAMPLES)
    .action(run);
}

async function run(input: string, flags: SolveFlags): Promise<void> {
  const solver = await solverFrom(flags.solver ?? "auto");
  const options = solveOptionsFrom(flags, [solver]);
  const { instance, reducedFrom, readingSeconds } = await readInput(input, flags);
  const ports = indexByName(instance.ports);
  const route = flags.route === undefined ? undefined : splitList(flags.route, (name) => ports.has(name));
  // Reading a large input counts against the limit, but never takes more than a fifth of it.
  const seconds = options.seconds && Math.max(0.8 * options.seconds, options.seconds - readingSeconds);

  const result = await withStatusLine((show, signal) => {
    const onProgress = show && ((progress: Progress) => show(progressText(progress)));
    return solveOn(nodePlatform, instance, { ...options, seconds, solver, route, signal, onProgress });
  }).catch((error) => {
    throw (error instanceof InputError && blameFlag(error, flags)) || error;
  });
  print(flags.json ? formatJson(result) : resultText(instance, result, { onRoute: route !== undefined, reducedFrom }));
  process.exitCode = result.profit === null ? EXIT.negative : EXIT.ok;
}
