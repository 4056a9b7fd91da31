import type { Command } from "commander";
import { INPUT_HELP } from "./input.js";
import { addResultFlags, type ResultFlags, runTask } from "./result-command.js";
import { addParameterFlags } from "./solver-flags.js";
import { toNumber } from "./values.js";

const EXAMPLES = `
Examples:
  dtp loop examples/spice.json --max-stops 5
  dtp loop examples/spice.json --via Lisbon --top 3
  dtp loop prices.csv --capacity 720 --route Ayr,Oban --json > loop.json

A loop may lie anywhere on the map; --via pins it to a port. --max-stops and --max-time limit one lap.
Cash does not limit a loop: --capital, --end, --reserve, --min-capital and --cargo play no part,
and --start serves only --within.`;

export function addLoopCommand(program: Command): void {
  const command = program
    .command("loop")
    .description("find the repeating round with the highest profit per time")
    .argument("<input>", INPUT_HELP)
    .option("--top <k>", "also show the next best loops", toNumber);
  addParameterFlags(addResultFlags(command, "loop"))
    .addHelpText("after", EXAMPLES)
    .action((input: string, flags: ResultFlags) => runTask(input, flags, "loop"));
}
