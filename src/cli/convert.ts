import { type Command, Option } from "commander";
import { formatJson } from "../formats/json.js";
import { INPUT_HELP, readInput } from "./input.js";
import { print } from "./output.js";
import { addSettingFlags, type Flags } from "./settings.js";

const EXAMPLES = `
Examples:
  dtp convert paper-instance.json > instance.json
  dtp convert examples/spice.json --start Lisbon --capital 5000 > lisbon.json
  dtp convert examples/spice.json --to lp > spice.lp`;

export function addConvertCommand(program: Command): void {
  const command = program
    .command("convert")
    .description("print any accepted input as JSON version 1, or as a model for other solvers")
    .argument("<input>", INPUT_HELP)
    .addOption(new Option("--to <format>", "the format to print").choices(["json", "lp", "mps"]).default("json"))
    .option("--json", "print JSON, which is the default");
  addSettingFlags(command).addHelpText("after", EXAMPLES).action(run);
}

async function run(input: string, flags: Flags & { to: "json" | "lp" | "mps" }): Promise<void> {
  const { instance } = await readInput(input, flags);
  print(
    flags.to === "json"
      ? formatJson(instance)
      : (await import("../report/model-file.js")).modelFile(instance, flags.to),
  );
}
