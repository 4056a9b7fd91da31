import type { Command } from "commander";
import { formatJson } from "../formats/json.js";
import { measured } from "../model/units.js";
import { figure } from "../model/wording.js";
import { nodePlatform } from "../node/threads.js";
import { histogramSection, simulationSection } from "../report/scenario-sections.js";
import { routeText } from "../report/table.js";
import { factsText, sectionText } from "../report/text.js";
import { POLICIES, type Policy } from "../scenarios/policies.js";
import { type SimulateOptions, simulateOn } from "../scenarios/simulate.js";
import { addDeliveryFlags, type DeliveryFlags, groundsOf, prepareDelivery } from "./delivery.js";
import { warnOfIdleFlags } from "./idle-flags.js";
import { addInputFlags, INPUT_HELP, PLAN_HELP, readInput } from "./input.js";
import { warn, withStatusLine } from "./output.js";
import { addUncertaintyFlags, readVoyage, uncertaintyFrom } from "./scenario-flags.js";
import { blamingFlags, type Flags } from "./settings.js";
import { gather, toNumber } from "./values.js";

const FORMATS = ["text", "json", "html"] as const;

interface SimulateFlags extends Flags, DeliveryFlags<(typeof FORMATS)[number]> {
  policy?: string[];
  runs?: number;
  seconds?: number;
  seed?: number;
  scenario?: string;
}

const EXAMPLES = `
Examples:
  dtp simulate examples/spice.json plan.json --volatility 0.3
  dtp simulate examples/spice.json plan.json --volatility 0.1 --volatility nutmeg=0.6 --storm-chance 0.2 --policy all --out risk.html

Ctrl-C prints the figures of the runs so far.`;

export function addSimulateCommand(program: Command): void {
  const command = program
    .command("simulate")
    .description("sail a plan through many sampled worlds")
    .argument("<input>", INPUT_HELP)
    .argument("<plan>", PLAN_HELP)
    .option("--policy <names>", "plan (keep to it; the default), retrade (keep its route), replan, or all", gather)
    .option(
      "--runs <n>",
      "worlds to sample (default: 10000, or 200 with retrade or replan; fewer past 50 stops)",
      toNumber,
    )
    .option("--seconds <s>", "limit on computing time; the worlds so far give the figures", toNumber)
    .option("--seed <n>", "the same seed gives the same worlds (default: 1)", toNumber);
  addInputFlags(addUncertaintyFlags(addDeliveryFlags(command, FORMATS)))
    .addHelpText("after", EXAMPLES)
    .action(run);
}

async function run(input: string, planFile: string, flags: SimulateFlags): Promise<void> {
  const { format, deliver } = await prepareDelivery(flags, FORMATS, [input, planFile, flags.scenario]);
  const { instance } = await readInput(input, flags);
  warnOfIdleFlags(flags, "voyage", instance, { seeks: false });
  const plan = await readVoyage(planFile, instance);
  const uncertainty = await uncertaintyFrom(flags, instance);
  const policies = flags.policy
    ?.flatMap((list) => list.split(","))
    .flatMap((name) => (name === "all" ? POLICIES : (name.trim() as Policy)));

  const simulation = await withStatusLine((show, signal) => {
    const onProgress: SimulateOptions["onProgress"] = ({ done, runs }) =>
      show?.(`world ${figure(done)} of ${figure(runs)}`);
    return simulateOn(nodePlatform, instance, plan, {
      uncertainty,
      policies,
      runs: flags.runs,
      seconds: flags.seconds,
      seed: flags.seed,
      signal,
      onProgress,
    });
  }).catch(blamingFlags(flags));

  simulation.warnings?.forEach(warn);
  if (format === "json") return deliver(formatJson(simulation));
  if (format === "html") {
    const { simulationPage } = await import("../report/page/report.js");
    const grounds = { ...groundsOf(input), uncertainty };
    return deliver(simulationPage(instance, plan.stops, simulation, grounds));
  }
  const facts = factsText([
    ["Route", routeText(plan.stops)],
    ["Planned", measured(simulation.plannedProfit, "money", instance.units)],
  ]);
  const histograms = simulation.policies.map((policy) => histogramSection(policy, instance.units));
  const sections = [simulationSection(simulation, instance.units), ...histograms];
  await deliver([facts, ...sections.map(sectionText)].join("\n\n"));
}
