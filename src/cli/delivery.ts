import { basename, dirname, sep } from "node:path";
import { type Command, Option } from "commander";
import { InputError } from "../model/input-error.js";
import { checkOutput, writeAtomically } from "../node/files.js";
import { nameOf } from "./input.js";
import { print, warningsSoFar } from "./output.js";

export interface DeliveryFlags<Format extends string> {
  format?: Format;
  json?: boolean;
  out?: string;
}

const FORMAT_BY_EXTENSION: Record<string, string> = { md: "markdown", txt: "text", htm: "html" };

/** `--format`, `--json` and `--out`. The first of the formats is the default. */
export function addDeliveryFlags(command: Command, formats: readonly string[]): Command {
  return command
    .addOption(
      new Option("--format <format>", `default: ${formats[0]}, or what the name after --out says`)
        .choices(formats)
        .helpGroup("Output:"),
    )
    .option("--json", "print JSON")
    .option("--out <file>", "write to this file, in the format that its name says");
}

/** The input's name and the warnings, for a report that may be passed on: without the folders of this machine. */
export function groundsOf(input: string): { inputName: string; warnings: string[] } {
  const folder = dirname(input);
  const warnings = warningsSoFar().map((text) => (folder.length > 1 ? text.replaceAll(folder + sep, "") : text));
  return { inputName: basename(nameOf(input)), warnings };
}

/** Settles the format, and refuses an output that would fail or harm an input, before any work is done. */
export async function prepareDelivery<Format extends string>(
  flags: DeliveryFlags<Format>,
  formats: readonly Format[],
  inputs: readonly (string | undefined)[],
) {
  if (flags.json && (flags.format ?? "json") !== "json")
    throw new InputError("--json", `contradicts --format ${flags.format}. Give one of them.`);
  const out = flags.out === "-" ? undefined : flags.out;
  if (out !== undefined)
    await checkOutput(
      out,
      inputs.filter((input) => input !== undefined),
    );
  const extension = /\.(\w+)$/.exec(out ?? "")?.[1].toLowerCase() ?? "";
  const wanted = flags.json ? "json" : (flags.format ?? FORMAT_BY_EXTENSION[extension] ?? extension);
  const format = formats.find((known) => known === wanted) ?? formats[0];
  // Spreadsheets need the mark to see that a CSV file is UTF-8.
  const mark = (text: string): string => (format === "csv" && /\P{ASCII}/u.test(text) ? "\ufeff" : "");
  return {
    format,
    deliver: async (text: string) => (out === undefined ? print(text) : writeAtomically(out, `${mark(text)}${text}\n`)),
  };
}
