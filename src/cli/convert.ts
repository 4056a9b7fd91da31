import { mkdir, readdir } from "node:fs/promises";
import { join } from "node:path";
import { type Command, Option } from "commander";
import { TABLE_FILE } from "../formats/draft.js";
import { formatJson } from "../formats/json.js";
import { InputError } from "../model/input-error.js";
import type { Instance } from "../model/instance.js";
import { withMatrices } from "../model/travel/as-matrices.js";
import { printable } from "../model/wording.js";
import { checkOutput, writeAtomically, writeFault } from "../node/files.js";
import { prepareDelivery } from "./delivery.js";
import { addInputFlags, INPUT_HELP, readInput } from "./input.js";
import type { Flags } from "./settings.js";

const FORMATS = ["json", "csv", "xlsx", "lp", "mps"] as const;

interface ConvertFlags extends Flags {
  to?: (typeof FORMATS)[number];
  json?: boolean;
  out?: string;
  matrices?: boolean;
}

const EXAMPLES = `
Examples:
  dtp convert prices.xlsx --capital 1000 --capacity 100 > instance.json
  dtp convert examples/spice.json --to xlsx --out template.xlsx
  dtp convert examples/spice.json --to csv --out template
  dtp convert examples/spice.json --matrices
  dtp convert examples/spice.json --to lp > spice.lp`;

export function addConvertCommand(program: Command): void {
  const command = program
    .command("convert")
    .description("write any accepted input as JSON version 1, as tables, or as a model for other solvers")
    .argument("<input>", INPUT_HELP)
    .addOption(new Option("--to <format>", "default: json, or what the name after --out says").choices(FORMATS))
    .option("--json", "the same as --to json")
    .option("--matrices", "write any form of travel as the time and cost of every leg")
    .option("--out <path>", "write to this file, or for csv this folder, instead of standard output");
  addInputFlags(command).addHelpText("after", EXAMPLES).action(run);
}

async function run(input: string, flags: ConvertFlags): Promise<void> {
  const { to, json, out } = flags;
  if (to === "csv" || (to === undefined && !json && /\.csv$/i.test(out ?? ""))) {
    if (out === undefined || /\.csv$/i.test(out))
      throw new InputError("--to csv", "writes a file for each table. Name a folder for them with --out FOLDER.");
    return writeFolder(await instanceIn(input, flags), out, input);
  }
  const { format, deliver } = await prepareDelivery({ format: to, json, out }, FORMATS, [input]);
  if (format === "xlsx" && out === undefined && process.stdout.isTTY)
    throw new InputError("--to xlsx", "cannot be shown. Name a file with --out.");
  const isModel = format === "lp" || format === "mps";
  const instance = await instanceIn(input, flags, isModel);
  if (isModel) return deliver((await import("../report/model-file.js")).modelFile(instance, format));
  if (format !== "xlsx") return deliver(formatJson(instance));
  const [{ tablesOf }, { workbookOf }] = await Promise.all([
    import("../formats/tables/write-tables.js"),
    import("../formats/tables/workbook.js"),
  ]);
  const workbook = workbookOf(tablesOf(instance));
  if (out === undefined || out === "-") process.stdout.write(workbook);
  else await writeAtomically(out, workbook);
}

async function instanceIn(input: string, flags: ConvertFlags, isModel = false): Promise<Instance> {
  const { instance } = await readInput(input, flags, { fleet: !isModel, needsCapital: isModel });
  return flags.matrices ? withMatrices(instance) : instance;
}

async function writeFolder(instance: Instance, folder: string, input: string): Promise<void> {
  const [{ tablesOf }, { csvOf }, { tableNamed }] = await Promise.all([
    import("../formats/tables/write-tables.js"),
    import("../formats/tables/csv.js"),
    import("../formats/tables/headers.js"),
  ]);
  const files = new Map(Object.entries(tablesOf(instance)).map(([table, rows]) => [`${table}.csv`, rows]));
  await mkdir(folder, { recursive: true }).catch((error) => Promise.reject(writeFault(folder, error)));
  for (const name of files.keys()) await checkOutput(join(folder, name), [input]);
  const stray = (await readdir(folder)).find((name) => TABLE_FILE.test(name) && tableNamed(name) && !files.has(name));
  if (stray)
    throw new InputError(
      printable(join(folder, stray)),
      "would be read with the new tables, and change them. Move it, or name another folder.",
    );
  for (const [name, rows] of files) {
    const text = csvOf(rows);
    await writeAtomically(join(folder, name), `${/\P{ASCII}/u.test(text) ? "\ufeff" : ""}${text}\n`);
  }
}
