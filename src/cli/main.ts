#!/usr/bin/env node
import { CommanderError } from "commander";
import { errorJson, InputError } from "../model/input-error.js";
import { VERSION } from "../node/version.js";
import { COMMAND_ADDERS } from "./commands.js";
import { CommandWithTopics } from "./help.js";
import { EXIT, harmless, inTypedTerms, print, tell } from "./output.js";

const EXAMPLES = `
Examples:
  dtp solve examples/spice.json
  dtp solve examples/spice.json --json > plan.json
  dtp check examples/spice.json plan.json
  dtp loop examples/spice.json
  dtp fleet examples/fleet.json
  dtp solve --help

Exit codes: 0 a plan, or a check passed; 1 no plan, or a check failed; 2 bad input or usage.`;

/** A message about a mistyped flag repeats its value, which may be a queue's URL. */
const withoutPasswords = (text: string): string => text.replace(/:\/\/.*@/g, "://***@");

const program = new CommandWithTopics("dtp")
  .description("Plan the most profitable trading voyage.")
  .version(VERSION)
  .addHelpText("after", EXAMPLES)
  .configureOutput({
    outputError: (text, write) => write(harmless(withoutPasswords(text))),
  })
  .showHelpAfterError("Add --help for the arguments and flags.")
  .exitOverride();
for (const addCommand of COMMAND_ADDERS) addCommand(program);

// A reader that has seen enough, such as `head`, is no fault.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code === "EPIPE") return;
  process.stderr.write(`error: the output cannot be written: ${error.message}\n`);
  process.exitCode = EXIT.badInput;
});
// News that nobody reads any more is no reason to end the work.
process.stderr.on("error", () => {});

/** A program that asked for JSON gets its errors in that form too. */
function printIfJson(error: ReturnType<typeof errorJson>): void {
  const words = process.argv.slice(2).join("\0");
  if (/(^|\0)--(json|(format|to)[\0=]json)(\0|$)/.test(words)) print(JSON.stringify({ error }));
}

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? EXIT.ok : EXIT.badInput;
    const message = withoutPasswords(error.message).replace(/^error: /, "");
    if (error.exitCode !== 0) printIfJson({ message, place: /option '(--[\w-]+)/.exec(message)?.[1] ?? "" });
  } else if (error instanceof InputError) {
    const typed = new InputError(inTypedTerms(error.place), inTypedTerms(error.problem));
    tell(`error: ${typed.message}`);
    printIfJson(errorJson(typed));
    process.exitCode = EXIT.badInput;
  } else {
    tell(`This is a defect in dtp. Please report it, with the input.\n${(error as Error).stack}`);
    printIfJson(errorJson(error));
    process.exitCode = EXIT.defect;
  }
}
