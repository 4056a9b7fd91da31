import { type Command, Option } from "commander";
import { InputError } from "../model/input-error.js";
import type { Instance } from "../model/instance.js";
import type { Plan } from "../model/plan.js";
import { validatePlan } from "../model/validate.js";
import { quoted } from "../model/wording.js";
import { isUncertain } from "../scenarios/sampled-world.js";
import { type Scenario, type Uncertainty, validateScenario } from "../scenarios/scenario.js";
import { readJson } from "./input.js";
import { warn } from "./output.js";
import { matchedTo } from "./plan-file.js";
import { type Flags, NameMatcher } from "./settings.js";
import { gather, kebabCase, toNumber } from "./values.js";

const NUMBERS = {
  correlation: "between one good's prices at two ports (default: 0.5)",
  stormChance: "chance that a storm slows a leg",
  stormDelay: "share of the leg's time that it adds (default: 0.5)",
  closureChance: "chance that a leg is closed",
  shortageChance: "chance that a supply or demand has fallen",
  shortage: "share by which it has (default: 0.5)",
} satisfies Partial<Record<keyof Uncertainty, string>>;

export function addUncertaintyFlags(command: Command): Command {
  const options = [
    new Option(
      "--volatility <sd>",
      "of a log price over the voyage; also GOOD=SD, and repeatable (default: 0)",
    ).argParser(gather),
    ...Object.entries(NUMBERS).map(([name, help]) => new Option(`--${kebabCase(name)} <n>`, help).argParser(toNumber)),
    new Option("--scenario <file>", "a file with these settings, which the flags override"),
  ];
  for (const option of options) command.addOption(option.helpGroup("Uncertainty:"));
  return command;
}

export function firstUncertaintyFlag(flags: Flags): string | undefined {
  const name = ["volatility", "scenario", "runs", ...Object.keys(NUMBERS)].find((flag) => flags[flag] !== undefined);
  return name && `--${kebabCase(name)}`;
}

/** A plan file as it stands, with the figures that it logs, and with the instance's names. */
export async function readVoyage(file: string, instance: Instance): Promise<Plan> {
  const plan = await readJson(file, (data) => {
    if (validatePlan(data).stops.length === 0)
      throw new InputError("", "has no stops. Give a plan that solve has found.");
    return data as Plan;
  });
  return matchedTo(instance, plan);
}

/** One part of a scenario file. A list alone stands for that part. */
export function readScenario<Part extends Exclude<keyof Scenario, "version">>(
  file: string,
  part: Part,
  instance: Instance,
): Promise<NonNullable<Scenario[Part]>> {
  return readJson(file, (data) => {
    const found = validateScenario(Array.isArray(data) ? { [part]: data } : data, instance)[part];
    if (found === undefined) throw new InputError(part, "is missing. Add it, or give another file.");
    return found;
  });
}

export async function uncertaintyFrom(flags: Flags, instance: Instance): Promise<Uncertainty> {
  const uncertainty: Uncertainty =
    typeof flags.scenario === "string" ? await readScenario(flags.scenario, "uncertainty", instance) : {};
  for (const name of Object.keys(NUMBERS))
    if (flags[name] !== undefined) Object.assign(uncertainty, { [name]: flags[name] });
  // A comma parts two items only after a number, so a good's name may have one.
  for (const item of ((flags.volatility ?? []) as string[]).flatMap((list) =>
    list.split(/(?<=(?:^|=)\s*[\d.]+),(?=.*=)/),
  )) {
    const [, good, number] = /^(?:(.*)=)?\s*(\d+\.?\d*|\.\d+)\s*$/s.exec(item) ?? [];
    if (number === undefined)
      throw new InputError("--volatility", `cannot read ${quoted(item)}. Write 0.2, or pepper=0.2.`);
    if (good === undefined) uncertainty.volatility = Number(number);
    else
      uncertainty.goods = {
        ...uncertainty.goods,
        [new NameMatcher("good", instance.goods).one(good, "--volatility")]: Number(number),
      };
  }
  try {
    validateScenario({ uncertainty }, instance);
  } catch (error) {
    throw error instanceof InputError
      ? new InputError(
          `--${kebabCase(error.place.replace("uncertainty.", "").replace(/^goods.*/, "volatility"))}`,
          error.problem,
        )
      : error;
  }
  if (!isUncertain(uncertainty) && flags.volatility === undefined)
    warn("nothing is uncertain, so every world is the same. Pass --volatility, such as 0.2.");
  return uncertainty;
}
