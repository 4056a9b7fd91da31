import type { Command } from "commander";
import { formatJson } from "../formats/json.js";
import {
  FAMILY_NAMES,
  type Family,
  type GenerateOptions,
  generate,
  MAP_NAMES,
  SHAPE_NAMES,
} from "../generate/generate.js";
import { settleDraft } from "./input.js";
import { print, warn } from "./output.js";
import { addSettingFlags, blamingFlags, type Flags } from "./settings.js";
import { toNumber } from "./values.js";

type GenerateFlags = Flags & GenerateOptions;

const EXAMPLES = `
Examples:
  dtp generate spatial --ports 100 --goods 20 --seed 7 > market.json
  dtp generate lumpy --capital 500 | dtp solve -
  dtp generate islands --ports 150 --books 4 --volumes --max-visits 2
  dtp generate hub --contracts 30 --windows --ships 3 | dtp fleet -`;

export function addGenerateCommand(program: Command): void {
  const command = program
    .command("generate")
    .description("print a random instance")
    .argument("[family]", `${FAMILY_NAMES.join(", ")}; or the name of a map or a shape`)
    .option("--family <name>", "the same as the argument", "spatial")
    .option("--ports <n>", "number of ports", toNumber, 20)
    .option("--goods <n>", "number of goods", toNumber, 8)
    .option("--seed <n>", "the same seed gives the same instance", toNumber, 1)
    .option("--map <name>", `where the ports lie: ${MAP_NAMES.join(", ")} (default: plane)`)
    .option("--shape <name>", `what binds the voyage: ${SHAPE_NAMES.join(", ")}`)
    .option("--books <n>", "make each side of a quote a book of n orders", toNumber)
    .option("--volumes", "give the goods volumes, and the hold a limit on volume (--max-volume implies it)")
    .option("--port-taxes", "give each port tax rates of its own")
    .option("--lanes", "travel along a network of lanes")
    .option("--windows", "give the ports opening hours")
    .option("--contracts <n>", "add n contracts (with --goods 0, there is no trade)", toNumber)
    .option("--json", "print JSON, as it always does");
  addSettingFlags(command).addHelpText("after", EXAMPLES).action(run);
}

function run(name: string | undefined, flags: GenerateFlags): void {
  const map = MAP_NAMES.find((known) => known === name);
  const shape = SHAPE_NAMES.find((known) => known === name);
  const named = map ? { map } : shape ? { shape } : name !== undefined && { family: name as Family };
  try {
    const data = generate({ ...flags, ...named, volumes: flags.volumes ?? flags.maxVolume !== undefined });
    print(formatJson(settleDraft({ data }, "the generated instance", flags, {}, warn, { fleet: true })));
  } catch (error) {
    blamingFlags(flags)(error);
  }
}
