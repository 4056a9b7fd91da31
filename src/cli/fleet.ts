import type { Command } from "commander";
import { INPUT_HELP } from "./input.js";
import { addResultFlags, type ResultFlags, runTask } from "./result-command.js";

const EXAMPLES = `
Examples:
  dtp fleet examples/fleet.json
  dtp fleet examples/spice.json --ships 3 --out plans.html

A flag changes the voyage, and a ship's own value still wins. Ctrl-C prints the best plans so far.`;

export function addFleetCommand(program: Command): void {
  const command = program
    .command("fleet")
    .description("plan several ships of one owner, which share markets and contracts")
    .argument("<input>", INPUT_HELP);
  addResultFlags(command, "fleet")
    .addHelpText("after", EXAMPLES)
    .action((input: string, flags: ResultFlags) => runTask(input, flags, "fleet"));
}
