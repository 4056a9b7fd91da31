import type { Command } from "commander";
import { formatJson } from "../formats/json.js";
import { replay } from "../model/replay.js";
import { validatePlan } from "../model/validate.js";
import { verdictText } from "../report/text.js";
import { addInputFlags, INPUT_HELP, PLAN_HELP, readInput, readJson } from "./input.js";
import { EXIT, print } from "./output.js";
import type { Flags } from "./settings.js";

const EXAMPLES = `
Examples:
  dtp check examples/spice.json plan.json
  dtp solve examples/spice.json --json | dtp check examples/spice.json - --capital 500`;

export function addCheckCommand(program: Command): void {
  const command = program
    .command("check")
    .description("replay a plan and list every broken rule")
    .argument("<input>", INPUT_HELP)
    .argument("<plan>", PLAN_HELP)
    .option("--json", "print the verdict as JSON");
  addInputFlags(command).addHelpText("after", EXAMPLES).action(run);
}

async function run(input: string, planFile: string, flags: Flags): Promise<void> {
  const { instance } = await readInput(input, flags);
  const plan = await readJson(planFile, validatePlan);
  const verdict = replay(instance, plan);
  print(flags.json ? formatJson(verdict) : verdictText(plan, verdict));
  process.exitCode = verdict.valid ? EXIT.ok : EXIT.negative;
}
