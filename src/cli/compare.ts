import type { Command } from "commander";
import { InputError } from "../model/input-error.js";
import { printable } from "../model/wording.js";
import { checkOutput } from "../node/files.js";
import { nodePlatform } from "../node/threads.js";
import { type Trial, tracedSolve } from "../study/trial.js";
import { warnOfIdleFlags } from "./idle-flags.js";
import { addInputFlags, INPUT_HELP, nameOf, readInput } from "./input.js";
import { EXIT, warn, withStatusLine } from "./output.js";
import { addLimitFlags, addParameterFlags, solveOptionsFrom, solverFrom } from "./solver-flags.js";
import { withStopSignal } from "./stop-signal.js";
import { addStudyFlags, addSummaryFlags, type StudyFlags, seedsIn, solverNamesIn } from "./study-flags.js";

const DEFAULT_SOLVERS = "auto,greedy,aco,ga-beam";
/** The paper's heuristics plan no loops and no fleets. */
const DEFAULT_SEARCHES = "auto,search";

const EXAMPLES = `
Examples:
  dtp compare examples/spice.json
  dtp compare a.json b.tsp --solver search,aco,./my-solver.js --seeds 5 --seconds 2 --svg plot.svg

Runs go one after another, so that their times are comparable. Ctrl-C prints the finished ones.`;

export function addCompareCommand(program: Command): void {
  const command = program
    .command("compare")
    .description("run solvers over several seeds, side by side")
    .argument("<inputs...>", INPUT_HELP);
  addSummaryFlags(addStudyFlags(command, `${DEFAULT_SOLVERS}; for loops and fleets ${DEFAULT_SEARCHES}`, 3));
  addParameterFlags(addInputFlags(addLimitFlags(command)))
    .addHelpText("after", EXAMPLES)
    .action(run);
}

async function run(inputs: string[], flags: StudyFlags): Promise<void> {
  const { loop } = flags;
  const seeds = seedsIn(flags);
  if (flags.svg !== undefined) await checkOutput(flags.svg, inputs);
  const instances = [];
  for (const input of new Set(inputs))
    instances.push({ input: nameOf(input), ...(await readInput(input, flags, { loop, fleet: true })) });
  warnOfIdleFlags(flags, loop ? "loop" : "voyage");
  const areVoyages = !loop && instances.some(({ instance }) => !instance.fleet);
  const solvers = await Promise.all(
    solverNamesIn(flags, areVoyages ? DEFAULT_SOLVERS : DEFAULT_SEARCHES).map(solverFrom),
  );
  const options = solveOptionsFrom(flags, solvers);
  const runs = instances.flatMap((loaded) =>
    solvers.flatMap((solver) => seeds.map((seed) => ({ ...loaded, solver, seed }))),
  );

  const trials: Trial[] = [];
  const runAll = async (show: ((text: string) => void) | undefined, signal: AbortSignal): Promise<void> => {
    for (const { input, instance, solver, seed } of runs) {
      const name = typeof solver === "string" ? solver : solver.name;
      const onProgress =
        show && (() => show(`run ${trials.length + 1} of ${runs.length}: ${printable(`${name} on ${input}`)}`));
      const ofRun = { ...options, solver, seed, signal, onProgress };
      const outcome = await tracedSolve(nodePlatform, instance, ofRun, { loop }).catch((error) => {
        if (error instanceof InputError) return { error: error.message };
        throw error;
      });
      if (signal.aborted) return;
      trials.push({ input, loop, solver: name, seed, ...outcome });
    }
  };
  await withStopSignal((signal) => withStatusLine((show) => runAll(show, signal)));

  const rows = await (await import("./study-output.js")).showTrials(trials, flags);
  for (const { instance, solver, error } of rows) if (error) warn(printable(`${solver} refused ${instance}: ${error}`));
  process.exitCode = rows.some(({ bestProfit }) => bestProfit !== null) ? EXIT.ok : EXIT.negative;
}
