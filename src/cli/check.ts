import type { Command } from "commander";
import { formatJson } from "../formats/json.js";
import { kindOf, PLAN_KINDS } from "../model/plan-kinds.js";
import { verdictText } from "../report/text.js";
import { warnOfIdleFlags } from "./idle-flags.js";
import { addInputFlags, INPUT_HELP, PLAN_HELP, readInput, readJson } from "./input.js";
import { EXIT, print } from "./output.js";
import { matchedTo } from "./plan-file.js";
import type { Flags } from "./settings.js";

const EXAMPLES = `
Examples:
  dtp check examples/spice.json plan.json
  dtp solve examples/spice.json --json | dtp check examples/spice.json - --capital 500
  dtp loop examples/spice.json --json | dtp check examples/spice.json -

A file with a "rate" is a loop, and one with "ships" is for a fleet.
A plan holds no settings, so pass those that it was made with.`;

export function addCheckCommand(program: Command): void {
  const command = program
    .command("check")
    .description("replay a plan, a loop or a fleet's plans, and list every broken rule")
    .argument("<input>", INPUT_HELP)
    .argument("<plan>", PLAN_HELP)
    .option("--json", "print the verdict as JSON");
  addInputFlags(command).addHelpText("after", EXAMPLES).action(run);
}

async function run(input: string, planFile: string, flags: Flags): Promise<void> {
  const { kind, plan } = await readJson(planFile, (data) => {
    const kind = kindOf(data);
    return { kind, plan: PLAN_KINDS[kind].validatePlan(data) };
  });
  const { instance } = await readInput(input, flags, { [kind]: true });
  warnOfIdleFlags(flags, kind, instance, { seeks: false });
  const verdict = PLAN_KINDS[kind].replay(instance, matchedTo(instance, plan));
  print(flags.json ? formatJson(verdict) : verdictText(verdict, instance.units));
  process.exitCode = verdict.valid ? EXIT.ok : EXIT.negative;
}
