import type { Command } from "commander";
import { formatJson } from "../formats/json.js";
import { STAND_INS } from "../formats/stand-ins.js";
import { argumentsFor } from "../formats/table-options.js";
import { addInputFlags, INPUT_HELP, nameOf, overridesFor, readFiles, readOptionsFrom } from "./input.js";
import { EXIT, print, tell } from "./output.js";
import type { Flags } from "./settings.js";
import { commandLine } from "./table-flags.js";

const EXAMPLES = `
Examples:
  dtp inspect examples/prices.csv
  dtp inspect prices.xlsx --where pricetype=Wholesale --max-age 90`;

export function addInspectCommand(program: Command): void {
  const command = program
    .command("inspect")
    .description("show what was understood of an input: its tables, columns, counts and best single hauls")
    .argument("<input>", INPUT_HELP)
    .option("--json", "print it as JSON");
  addInputFlags(command).addHelpText("after", EXAMPLES).action(run);
}

async function run(input: string, flags: Flags): Promise<void> {
  const [{ inspectInput }, { inspectionText }] = await Promise.all([
    import("../formats/inspect.js"),
    import("../report/inspection-text.js"),
  ]);
  const [name, files, options] = [nameOf(input), await readFiles(input), readOptionsFrom(flags)];
  const inspection = await inspectInput(name, files, options, (draft) => overridesFor(draft, flags));
  const { refusal } = inspection;
  const error = refusal && { message: refusal.message, place: refusal.place };
  const text = flags.json ? formatJson({ ...inspection, error }) : inspectionText(inspection);
  if (text !== "") print(text);
  if (refusal) {
    tell(`error: ${refusal.message}`);
    process.exitCode = EXIT.badInput;
  }
  if (flags.json || refusal?.remedies.length === 0) return;

  const [remedy, { missing }] = [refusal?.remedies[0], inspection];
  const standIns = Object.entries(STAND_INS).filter(([setting]) => missing.some((other) => other === setting));
  const given = process.argv.slice(2).filter((_, index, all) => index !== all.indexOf("inspect"));
  const line = commandLine([
    inspection.counts?.ships ? "fleet" : "solve",
    ...given,
    ...argumentsFor({ ...remedy, ...Object.fromEntries(standIns) }),
  ]);
  const lead = missing.length > 0 ? `To plan, with your own ${missing.join(" and ")}` : "To plan";
  (refusal ? tell : print)(`\n${lead}:\n  ${line}`);
}
