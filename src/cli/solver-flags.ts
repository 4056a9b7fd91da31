import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { type Command, Option } from "commander";
import { InputError } from "../model/input-error.js";
import type { PlanKind } from "../model/plan-kinds.js";
import { printable, quoted } from "../model/wording.js";
import { solverNamed } from "../solvers/entry/registry.js";
import { type SolveOptions, validateOptions } from "../solvers/interface/options.js";
import type { Solver } from "../solvers/interface/solver.js";
import { SOLVER_NAMES } from "../solvers/interface/solver-names.js";
import { DEFAULT_SECONDS } from "../solvers/runtime/budget.js";
import { warn } from "./output.js";
import type { Flags } from "./settings.js";
import { kebabCase, toAmount, toNumber } from "./values.js";

type Group = "greedy" | "aco" | "gaBeam";

/** Each solver's own flags: the argument and the help. An argument other than `<n>` is a word. */
const PARAMETERS: Record<Group, Record<string, [string, string]>> = {
  greedy: {
    rule: ["<rule>", "min-cost, min-time, combined, or best of the three (default: min-cost)"],
    lookAhead: ["<n>", "steps to look ahead (default: 1)"],
    improve: ["<move>", "none, 2-opt or 3-opt (default: none)"],
  },
  aco: {
    ants: ["<n>", "ants in an iteration; --iterations sets their number (default: 10, and 50)"],
    alpha: ["<n>", "weight of pheromone (default: 1)"],
    beta: ["<n>", "weight of a leg's appeal (default: 2)"],
    evaporation: ["<n>", "share of pheromone lost in an iteration (default: 0.5)"],
    deposit: ["<n>", "Q, the pheromone laid in an iteration (default: 100)"],
  },
  gaBeam: {
    population: ["<n>", "routes in a generation (default: 50)"],
    generations: ["<n>", "generations (default: --iterations, or 100)"],
    beamWidth: ["<n>", "states kept at each stop (default: 5)"],
    crossover: ["<n>", "chance of ordered crossover (default: 0.8)"],
    mutation: ["<n>", "chance of a swap (default: 0.2)"],
    tournament: ["<n>", "routes in a tournament (default: 3)"],
    elites: ["<n>", "routes that survive unchanged (default: 2)"],
  },
};

export const SEARCH = "Search:";

function addSearchFlag(command: Command, flag: string, help: string, parse?: (text: string) => number): Command {
  const option = new Option(flag, help).helpGroup(SEARCH);
  return command.addOption(parse ? option.argParser(parse) : option);
}

export function addSolverFlags(command: Command, kind: PlanKind = "voyage"): Command {
  const solvers = kind === "fleet" ? "auto, search or exact" : `${SOLVER_NAMES.join(", ")}, or a .js file`;
  addSearchFlag(command, "--solver <name>", `${solvers} (default: auto)`);
  return addSearchFlag(command, "--seed <n>", "seed of the random choices (default: 1)", toNumber);
}

/** The limits of one solve. */
export function addLimitFlags(command: Command, threads = "all cores"): Command {
  addSearchFlag(command, "--seconds <s>", `limit on computing time (default: ${DEFAULT_SECONDS})`, toNumber);
  addSearchFlag(command, "--iterations <n>", "limit on work; with the same seed and threads, the same plan", toAmount);
  addSearchFlag(command, "--gap <percent>", "stop once the bound is within this much of the profit", toNumber);
  return addSearchFlag(command, "--threads <n>", `threads for one solve (default: ${threads})`, toNumber);
}

export function addParameterFlags(command: Command): Command {
  command.addOption(new Option("--mip-start", "start from a short search's plan").helpGroup("Baselines: milp"));
  for (const [group, parameters] of Object.entries(PARAMETERS)) {
    for (const [name, [argument, help]] of Object.entries(parameters)) {
      const option = new Option(`--${kebabCase(name)} ${argument}`, help).helpGroup(`Baselines: ${kebabCase(group)}`);
      command.addOption(argument === "<n>" ? option.argParser(toNumber) : option);
    }
  }
  return command;
}

/** The checked options that the flags give, but for the solver. */
export function solveOptionsFrom(flags: Flags, solvers: readonly (string | Solver)[]): SolveOptions {
  const { seconds, iterations, gap, threads, seed, top, mipStart } = flags;
  const options: Flags = { seconds, iterations, gap, threads, seed, top, mipStart };
  for (const [group, parameters] of Object.entries(PARAMETERS)) {
    const given = Object.keys(parameters).filter((name) => flags[name] !== undefined);
    if (given.length === 0) continue;
    options[group] = Object.fromEntries(given.map((name) => [name, flags[name]]));
    if (!solvers.includes(kebabCase(group)))
      warn(`--${kebabCase(given[0])} has no effect without --solver ${kebabCase(group)}.`);
  }
  if (mipStart && !solvers.includes("milp")) warn("--mip-start has no effect without --solver milp.");
  try {
    return validateOptions(options, "");
  } catch (error) {
    throw error instanceof InputError
      ? new InputError(`--${kebabCase(error.place.replace(/^.*\./, ""))}`, error.problem)
      : error;
  }
}

/** A built-in solver's name, or the solver that a module file exports by default. */
export async function solverFrom(argument: string): Promise<string | Solver> {
  try {
    if (!/\.[cm]?js$/.test(argument)) return solverNamed(argument).name;
    const { default: solver } = await import(pathToFileURL(resolve(argument)).href);
    if (solver === undefined || typeof solver === "string")
      throw new InputError("", "the module must export a solver by default.");
    return validateOptions({ solver }, "").solver as Solver;
  } catch (error) {
    const problem =
      error instanceof InputError
        ? error.problem
        : `${quoted(argument)} cannot be loaded: ${printable((error as Error).message)}`;
    throw new InputError("--solver", problem);
  }
}
