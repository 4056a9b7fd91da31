import type { Command } from "commander";
import { formatJson } from "../formats/json.js";
import { IDLE_RESTOCK } from "../model/warnings.js";
import { printable } from "../model/wording.js";
import { nodePlatform } from "../node/threads.js";
import { competitionSection } from "../report/scenario-sections.js";
import { itinerarySection, tradeLines } from "../report/sections.js";
import { sectionText } from "../report/text.js";
import { type CompeteOptions, competeOn, worldOf } from "../scenarios/compete.js";
import { marketsMet } from "../scenarios/joint-play.js";
import { addDeliveryFlags, type DeliveryFlags, prepareDelivery } from "./delivery.js";
import { warnOfIdleFlags } from "./idle-flags.js";
import { addInputFlags, INPUT_HELP, readInput } from "./input.js";
import { EXIT, warn, withStatusLine } from "./output.js";
import { readScenario } from "./scenario-flags.js";
import { blamingFlags, type Flags } from "./settings.js";
import { addLimitFlags, addParameterFlags, solveOptionsFrom } from "./solver-flags.js";
import { toNumber } from "./values.js";

const FORMATS = ["text", "json"] as const;

interface CompeteFlags extends Flags, DeliveryFlags<(typeof FORMATS)[number]> {
  merchants: string;
  rounds?: number;
}

const ONE_OWNER = "Each plays for itself. If the ships have one owner, dtp fleet plans them for the most in all.";

const EXAMPLES = `
Examples:
  dtp compete examples/spice.json --merchants 2
  dtp compete examples/spice.json --merchants examples/scenario.json

Each merchant plays for itself. To plan several ships of one owner, use dtp fleet.
--seconds and --iterations limit each solve. Without them, iteration limits keep the game repeatable.`;

export function addCompeteCommand(program: Command): void {
  const command = program
    .command("compete")
    .description("let rival merchants share the ports' supply and demand, and answer each other's plans")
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
  const onWarning = (text: string): void => {
    if (text !== IDLE_RESTOCK || flags.merchants === "1") warn(text);
  };
  const { instance } = await readInput(input, flags, { fleet: true, onWarning });
  warnOfIdleFlags(flags, "voyage", instance, { seeks: false });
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
  const sections = [...itineraries, competitionSection(competition, instance.units)];
  await deliver(
    format === "json"
      ? formatJson(competition)
      : [...sections.map(sectionText), ...(strategies.length > 1 ? [ONE_OWNER] : [])].join("\n\n"),
  );
  process.exitCode = competition.merchants.some(({ aloneProfit }) => aloneProfit !== null) ? EXIT.ok : EXIT.negative;
}
