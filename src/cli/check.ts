import type { Command } from "commander";
import { formatJson } from "../formats/json.js";
import type { Plan } from "../model/plan.js";
import { replay } from "../model/replay.js";
import { replayLoop } from "../model/replay-loop.js";
import { isLoopForm, validateLoop, validatePlan } from "../model/validate.js";
import { verdictText } from "../report/text.js";
import { addInputFlags, INPUT_HELP, PLAN_HELP, readInput, readJson } from "./input.js";
import { EXIT, print } from "./output.js";
import { matchedTo } from "./plan-file.js";
import type { Flags } from "./settings.js";

const EXAMPLES = `
Examples:
  dtp check examples/spice.json plan.json
  dtp solve examples/spice.json --json | dtp check examples/spice.json - --capital 500
  dtp loop examples/spice.json --json | dtp check examples/spice.json -

A file with a "rate" is a loop. A plan holds no settings, so pass those that it was made with.`;

export function addCheckCommand(program: Command): void {
  const command = program
    .command("check")
    .description("replay a plan or a loop, and list every broken rule")
    .argument("<input>", INPUT_HELP)
    .argument("<plan>", PLAN_HELP)
    .option("--json", "print the verdict as JSON");
  addInputFlags(command).addHelpText("after", EXAMPLES).action(run);
}

async function run(input: string, planFile: string, flags: Flags): Promise<void> {
  const { isLoop, plan } = await readJson(planFile, (data) => {
    const isLoop = isLoopForm(data);
    return { isLoop, plan: (isLoop ? validateLoop : validatePlan)(data) };
  });
  const { instance } = await readInput(input, flags, { loop: isLoop });
  const matched = matchedTo(instance, plan);
  const verdict = isLoop ? replayLoop(instance, matched) : replay(instance, matched, (plan as Plan).arrival);
  print(flags.json ? formatJson(verdict) : verdictText(verdict, instance.units));
  process.exitCode = verdict.valid ? EXIT.ok : EXIT.negative;
}
