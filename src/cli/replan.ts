import type { Command } from "commander";
import { formatJson } from "../formats/json.js";
import { SETTINGS } from "../model/settings.js";
import { nodePlatform } from "../node/threads.js";
import { replanFacts } from "../report/scenario-sections.js";
import { itinerarySection } from "../report/sections.js";
import { factsText, progressText, resultText, sectionText } from "../report/text.js";
import { afterNews } from "../scenarios/news.js";
import { type Replanning, replanOn } from "../scenarios/replan.js";
import { addDeliveryFlags, type DeliveryFlags, prepareDelivery } from "./delivery.js";
import { warnOfIdleFlags } from "./idle-flags.js";
import { addInputFlags, INPUT_HELP, PLAN_HELP, readInput } from "./input.js";
import { EXIT, withStatusLine } from "./output.js";
import { readScenario, readVoyage } from "./scenario-flags.js";
import { blamingFlags, type Flags, NameMatcher } from "./settings.js";
import { addLimitFlags, addParameterFlags, addSolverFlags, solveOptionsFrom, solverFrom } from "./solver-flags.js";
import { gather, toAmount, toNumber, toTime } from "./values.js";

const FORMATS = ["text", "json"] as const;

interface ReplanFlags extends Flags, DeliveryFlags<(typeof FORMATS)[number]> {
  at: string;
  stop?: number;
  events?: string;
  cash?: number;
  cargo?: string[];
  startingCargo?: string[];
  clock?: number;
  solver?: string;
}

const EXAMPLES = `
Examples:
  dtp replan examples/spice.json plan.json --at Batavia --events examples/scenario.json
  dtp replan examples/spice.json plan.json --at Goa --cash 3000 --cargo nutmeg=20 --clock 140`;

export function addReplanCommand(program: Command): void {
  const command = program
    .command("replan")
    .description("find the best rest of a voyage after news")
    .argument("<input>", INPUT_HELP)
    .argument("<plan>", PLAN_HELP)
    .requiredOption("--at <port>", "where the trader has just arrived, and not yet traded")
    .option("--stop <n>", "which stop of the plan that is, if it calls there more than once", toNumber)
    .option("--events <file>", "the news: a scenario file, or a list of events")
    .option("--cash <cash>", "cash now, with this port's fee paid (default: as planned)", toAmount)
    .option("--cargo <good=units,...>", "all the goods on board now (default: as planned)", gather)
    .option("--clock <time>", "the time of arrival (default: as planned)", toTime)
    .option(
      "--starting-cargo <good=units,...>",
      "the cargo that the voyage began with, if it is not the input's",
      gather,
    );
  addDeliveryFlags(addLimitFlags(addSolverFlags(command)), FORMATS);
  addParameterFlags(
    addInputFlags(
      command,
      SETTINGS.filter((setting) => setting !== "cargo"),
    ),
  )
    .addHelpText("after", EXAMPLES)
    .action(run);
}

async function run(input: string, planFile: string, flags: ReplanFlags): Promise<void> {
  const solver = await solverFrom(flags.solver ?? "auto");
  const options = { ...solveOptionsFrom(flags, [solver]), solver, cash: flags.cash, clock: flags.clock };
  const { format, deliver } = await prepareDelivery(flags, FORMATS, [input, planFile, flags.events]);
  const { instance } = await readInput(input, { ...flags, cargo: flags.startingCargo });
  warnOfIdleFlags(flags, "voyage", instance, { seeks: false });
  const plan = await readVoyage(planFile, instance);
  const events = flags.events === undefined ? [] : await readScenario(flags.events, "events", instance);
  const at = new NameMatcher("port", instance.ports).one(flags.at, "--at");
  const cargo = flags.cargo && new NameMatcher("good", instance.goods).cargo(flags.cargo, "--cargo");

  const result: Replanning = await withStatusLine((show, signal) =>
    replanOn(nodePlatform, instance, plan, {
      ...options,
      at,
      stop: flags.stop,
      cargo,
      events,
      signal,
      onProgress: (progress) => show?.(progressText(progress)),
    }),
  ).catch(blamingFlags(flags));

  const text = (): string => {
    const changed = afterNews(instance, events, plan.stops.slice(0, result.at));
    const { at: firstStop, wayHome } = result;
    const facts = factsText(replanFacts(result, changed));
    const head = resultText({ instance: changed, result, firstStop });
    if (!wayHome) return `${head}\n${facts}`;
    const way = { ...itinerarySection(changed, wayHome.stops, { firstStop }), title: "The best way home" };
    return `${head}\n${facts}\n\n${sectionText(way)}`;
  };
  await deliver(format === "json" ? formatJson(result) : text());
  process.exitCode = result.profit === null ? EXIT.negative : EXIT.ok;
}
