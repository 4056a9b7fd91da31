import type { Command } from "commander";
import { decodeText } from "../formats/decode.js";
import { formatJson, parseJson } from "../formats/json.js";
import { InputError } from "../model/input-error.js";
import { replay } from "../model/replay.js";
import { validatePlan } from "../model/validate.js";
import { inFile } from "../node/files.js";
import { verdictText } from "../report/text.js";
import { INPUT_HELP, nameOf, readArgument, readInput, STANDARD_INPUT } from "./input.js";
import { EXIT, print, warn } from "./output.js";
import { addSettingFlags, type Flags } from "./settings.js";

const EXAMPLES = `
Examples:
  dtp check examples/spice.json plan.json
  dtp solve examples/spice.json --json | dtp check examples/spice.json - --capital 500`;

export function addCheckCommand(program: Command): void {
  const command = program
    .command("check")
    .description("replay a plan and list every broken rule")
    .argument("<input>", INPUT_HELP)
    .argument("<plan>", "a plan as solve --json prints it, or - for standard input")
    .option("--json", "print the verdict as JSON");
  addSettingFlags(command).addHelpText("after", EXAMPLES).action(run);
}

async function run(input: string, planFile: string, flags: Flags): Promise<void> {
  if (input === STANDARD_INPUT && planFile === STANDARD_INPUT) {
    throw new InputError(
      "",
      "only one of the instance and the plan can come from standard input. Give a file for the other.",
    );
  }
  const { instance } = await readInput(input, flags);
  const bytes = await readArgument(planFile);
  const plan = inFile(nameOf(planFile), () => validatePlan(parseJson(decodeText(bytes, warn))));
  const verdict = replay(instance, plan);
  print(flags.json ? formatJson(verdict) : verdictText(plan, verdict));
  process.exitCode = verdict.valid ? EXIT.ok : EXIT.negative;
}
