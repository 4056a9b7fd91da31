import type { Command } from "commander";
import { formatJson } from "../formats/json.js";
import { INPUT_HELP, readInstance } from "./input.js";
import { print } from "./output.js";
import { addSettingFlags, type Flags } from "./settings.js";

const EXAMPLES = `
Examples:
  dtp convert paper-instance.json > instance.json
  dtp convert examples/spice.json --start Lisbon --capital 5000 > lisbon.json`;

export function addConvertCommand(program: Command): void {
  const command = program
    .command("convert")
    .description("print any accepted input as JSON version 1")
    .argument("<input>", INPUT_HELP)
    .option("--json", "print JSON, which is the default");
  addSettingFlags(command).addHelpText("after", EXAMPLES).action(run);
}

async function run(input: string, flags: Flags): Promise<void> {
  print(formatJson(await readInstance(input, flags)));
}
