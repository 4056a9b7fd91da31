import type { Command } from "commander";
import { formatJson } from "../formats/json.js";
import { FAMILY_NAMES, type Family, generate } from "../generate/generate.js";
import { settleDraft } from "./input.js";
import { print } from "./output.js";
import { addSettingFlags, blamingFlags, type Flags } from "./settings.js";
import { toNumber } from "./values.js";

interface GenerateFlags extends Flags {
  family: Family;
  ports: number;
  goods: number;
  seed: number;
}

const EXAMPLES = `
Examples:
  dtp generate spatial --ports 100 --goods 20 --seed 7 > market.json
  dtp generate lumpy --capital 500 | dtp solve -`;

export function addGenerateCommand(program: Command): void {
  const command = program
    .command("generate")
    .description("print a random instance")
    .argument("[family]", FAMILY_NAMES.join(", "))
    .option("--family <name>", "the same as the argument", "spatial")
    .option("--ports <n>", "number of ports", toNumber, 20)
    .option("--goods <n>", "number of goods", toNumber, 8)
    .option("--seed <n>", "the same seed gives the same instance", toNumber, 1)
    .option("--json", "print JSON, as it always does");
  addSettingFlags(command).addHelpText("after", EXAMPLES).action(run);
}

function run(family: Family | undefined, flags: GenerateFlags): void {
  try {
    const data = generate({ family: family ?? flags.family, ports: flags.ports, goods: flags.goods, seed: flags.seed });
    print(formatJson(settleDraft({ data }, "the generated instance", flags)));
  } catch (error) {
    blamingFlags(flags)(error);
  }
}
