import type { Command } from "commander";
import { formatJson } from "../formats/json.js";
import { InputError } from "../model/input-error.js";
import { indexByName } from "../model/instance.js";
import { nodePlatform } from "../node/threads.js";
import { progressText, resultText } from "../report/text.js";
import { DEFAULT_SECONDS } from "../solvers/budget.js";
import type { SolveOptions } from "../solvers/options.js";
import { SOLVER_NAMES } from "../solvers/registry.js";
import { solveOn } from "../solvers/solve.js";
import { INPUT_HELP, readInstance } from "./input.js";
import { EXIT, interruptible, print, StatusLine } from "./output.js";
import { addSettingFlags, blameFlag, type Flags } from "./settings.js";
import { splitList, toNumber } from "./values.js";

interface SolveFlags
  extends Flags,
    Pick<SolveOptions, "seconds" | "iterations" | "seed" | "threads" | "gap" | "mipStart"> {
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
    .option("--seconds <s>", `limit on computing time (default: ${DEFAULT_SECONDS})`, toNumber)
    .option("--iterations <n>", "limit on work; with the same seed and threads, the same plan", toNumber)
    .option("--gap <percent>", "stop once the bound is within this much of the profit", toNumber)
    .option("--seed <n>", "seed of the random choices (default: 1)", toNumber)
    .option("--threads <n>", "threads to use (default: all cores)", toNumber)
    .option("--solver <name>", `${SOLVER_NAMES.join(", ")} (default: auto)`)
    .option("--mip-start", "let milp start from a short search's plan")
    .option("--route <ports>", "find the best trades on this route, such as A,B,A");
  addSettingFlags(command).addHelpText("after", EXAMPLES).action(run);
}

async function run(input: string, flags: SolveFlags): Promise<void> {
  const instance = await readInstance(input, flags);
  const { seconds, iterations, seed, threads, solver, gap, mipStart } = flags;
  const ports = indexByName(instance.ports);
  const route = flags.route === undefined ? undefined : splitList(flags.route, (name) => ports.has(name));
  const status = new StatusLine();
  const onProgress: SolveOptions["onProgress"] = (progress) => status.show(progressText(progress));
  try {
    const result = await interruptible((signal) =>
      solveOn(nodePlatform, instance, {
        seconds,
        iterations,
        seed,
        threads,
        solver,
        gap,
        mipStart,
        route,
        signal,
        onProgress: status.isShown ? onProgress : undefined,
      }),
    );
    status.clear();
    print(flags.json ? formatJson(result) : resultText(instance, result, route !== undefined));
    process.exitCode = result.profit === null ? EXIT.negative : EXIT.ok;
  } catch (error) {
    status.clear();
    throw (error instanceof InputError && blameFlag(error, flags)) || error;
  }
}
