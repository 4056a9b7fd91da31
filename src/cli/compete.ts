import type { Command } from "commander";
import { formatJson } from "../formats/json.js";
import { printable } from "../model/wording.js";
import { nodePlatform } from "../node/threads.js";
import { competitionSection } from "../report/scenario-sections.js";
import { itinerarySection, tradeLines } from "../report/sections.js";
import { sectionText } from "../report/text.js";
import { type CompeteOptions, competeOn, worldOf } from "../scenarios/compete.js";
import { marketsMet } from "../scenarios/joint-play.js";
import { addDeliveryFlags, type DeliveryFlags, prepareDelivery } from "./delivery.js";
import { addInputFlags, INPUT_HELP, readInput } from "./input.js";
import { EXIT, withStatusLine } from "./output.js";
import { readScenario } from "./scenario-flags.js";
import { blamingFlags, type Flags } from "./settings.js";
import { addLimitFlags, addParameterFlags, solveOptionsFrom } from "./solver-flags.js";
import { toNumber } from "./values.js";

const FORMATS = ["text", "json"] as const;

interface CompeteFlags extends Flags, DeliveryFlags<(typeof FORMATS)[number]> {
  merchants: string;
  rounds?: number;
}

const EXAMPLES = `
Examples:
  dtp compete examples/spice.json --merchants 2
  dtp compete examples/spice.json --merchants examples/scenario.json

--seconds and --iterations limit each solve. Without them, iteration limits keep the game repeatable.`;

export function addCompeteCommand(program: Command): void {
  const command = program
    .command("compete")
    .description("let merchants share the ports' supply and demand, and answer each other's plans")
    .argument("<input>", INPUT_HELP)
    .requiredOption("--merchants <file|n>", "a scenario file, a list of merchants, or how many there are")
    .option("--rounds <n>", "the most rounds of best response (default: 12)", toNumber)
    .option("--seed <n>", "seed of the solvers, and of the draws that break ties (default: 1)", toNumber);
  addParameterFlags(addInputFlags(addDeliveryFlags(addLimitFlags(command), FORMATS)))
    .addHelpText("after", EXAMPLES)
    .action(run);
}

async function run(input: string, flags: CompeteFlags): Promise<void> {
  const isCount = /^-?[\d.]+$/.test(flags.merchants);
  const { format, deliver } = await prepareDelivery(flags, FORMATS, [input, flags.merchants]);
  const { instance } = await readInput(input, flags);
  const merchants = isCount ? Number(flags.merchants) : await readScenario(flags.merchants, "merchants", instance);
  const options = solveOptionsFrom(
    flags,
    typeof merchants === "number" ? [] : merchants.flatMap(({ solver }) => solver ?? []),
  );

  const competition = await withStatusLine((show, signal) => {
    const onProgress: CompeteOptions["onProgress"] = ({ round, merchant }) =>
      show?.(`round ${round}: ${printable(merchant)}`);
    return competeOn(nodePlatform, instance, { ...options, merchants, rounds: flags.rounds, signal, onProgress });
  }).catch(blamingFlags(flags));

  const strategies = competition.merchants.map(({ stops }, index) => ({
    nominal: worldOf(instance, typeof merchants === "number" ? {} : merchants[index], index),
    stops,
  }));
  const itineraries = strategies.map(({ nominal, stops }, index) => {
    const markets = marketsMet(strategies, index, options.seed ?? 1);
    const trades = stops.map((_, stop) => tradeLines(markets[stop] ?? nominal.instance, stops)[stop]);
    return {
      ...itinerarySection(nominal.instance, stops, { trades }),
      title: printable(competition.merchants[index].name),
    };
  });
  await deliver(
    format === "json"
      ? formatJson(competition)
      : [...itineraries, competitionSection(competition, instance.units)].map(sectionText).join("\n\n"),
  );
  process.exitCode = competition.merchants.some(({ aloneProfit }) => aloneProfit !== null) ? EXIT.ok : EXIT.negative;
}
