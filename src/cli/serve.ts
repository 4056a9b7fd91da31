import { fstatSync } from "node:fs";
import type { Command } from "commander";
import { wholeBetween } from "../model/expect.js";
import { toNumber } from "./values.js";

const MEGABYTE = 1e6;
/** A longer text is past what JavaScript can hold. */
const MOST_MEGABYTES = 500;
const MS_BETWEEN_PROBES = 500;

const EXAMPLES = `
Examples:
  echo '{"id": 1, "command": "solve", "instance": {...}, "options": {"seconds": 0.2}}' | dtp serve

A request is a line of JSON, and its answer {"id", "result"} or {"id", "error": {"message", "place"}}.
Commands: solve, loop, fleet, check, keep, update, forget and cancel. See docs/serve.md.`;

export function addServeCommand(program: Command): void {
  program
    .command("serve")
    .description("stay running, and answer each line of JSON on standard input with a line")
    .option("--max-line <megabytes>", "refuse a longer line", toNumber, 100)
    .option("--json", "print JSON, as it always does")
    .addHelpText("after", EXAMPLES)
    .action(run);
}

async function run({ maxLine }: { maxLine: number }): Promise<void> {
  const longestLine = MEGABYTE * wholeBetween(1, MOST_MEGABYTES)(maxLine, "--max-line");
  const { serve } = await import("../node/serve/server.js");
  const { stdin, stdout } = process;
  stdout.on("error", () => process.exit());
  // The input also ends when the client is killed. Only a write shows whether anyone still waits for the answers.
  const output = fstatSync(stdout.fd);
  if (output.isFIFO() || output.isSocket())
    stdin.on("end", () => setInterval(() => stdout.write(" "), MS_BETWEEN_PROBES).unref());
  await serve(stdin, (line) => stdout.write(`${line}\n`), longestLine);
}
