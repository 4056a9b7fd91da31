import type { Command } from "commander";
import { formatJson } from "../formats/json.js";
import type { Instance } from "../model/instance.js";
import { loadInstance } from "../node/index.js";
import { nodePlatform } from "../node/threads.js";
import { paperTables } from "../report/paper-tables.js";
import { PUBLISHED, reproducePaper } from "../study/paper.js";
import { print } from "./output.js";

export function addPaperCommand(program: Command): void {
  program
    .command("paper")
    .description("rerun the source paper's Tables II and III, beside its published figures")
    .option("--json", "print the figures as JSON")
    .action(run);
}

async function run(flags: { json?: boolean }): Promise<void> {
  const instances = new Map<string, Instance>();
  for (const name of Object.keys(PUBLISHED)) {
    instances.set(name, await loadInstance(new URL(`../examples/paper/${name}.json`, import.meta.url)));
  }
  const reproduction = await reproducePaper(nodePlatform, instances);
  print(flags.json ? formatJson({ version: 1, ...reproduction }) : paperTables(reproduction));
}
