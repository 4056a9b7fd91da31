import type { Contract, Instance } from "../model/instance.js";
import type { LoggedStop } from "../model/plan.js";
import { titled } from "../model/units.js";
import { counted, figure, printable } from "../model/wording.js";
import { momentText } from "./hours.js";
import { left, right, type Section } from "./table.js";

const MOST_LISTED = 30;

/** The contracts that none of the stops loads, the best paid first. */
export function contractsLeft({ contracts = [] }: Instance, stops: readonly LoggedStop[]): Contract[] {
  const loaded = new Set(stops.flatMap(({ contracts = [] }) => contracts.map(({ load }) => load)));
  return contracts.filter(({ name }) => !loaded.has(name)).sort((a, b) => b.reward - a.reward);
}

export function contractsLeftSection(instance: Instance, stops: readonly LoggedStop[]): Section {
  const all = contractsLeft(instance, stops);
  const [shown, others] = [all.slice(0, MOST_LISTED), all.slice(MOST_LISTED)];
  const rows = shown.map(({ name, from, to, reward, weight = 0, unloadBy }) => [
    ...[name, from, to].map(printable),
    ...[reward, weight].map(figure),
    unloadBy === undefined ? "" : momentText(instance, unloadBy),
  ]);
  const rewards = others.reduce((sum, { reward }) => sum + reward, 0);
  if (others.length > 0) rows.push([counted(others.length, "other"), "", "", figure(rewards)]);
  const { units } = instance;
  return {
    title: "Contracts left",
    columns: [
      ...left("Contract", "From", "To"),
      ...right(titled("Reward", "money", units), titled("Weight", "weight", units), "Due"),
    ],
    rows,
  };
}
