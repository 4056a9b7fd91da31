import type { ClassicProblem } from "../formats/draft.js";
import type { Instance } from "../model/instance.js";
import { figure } from "../model/wording.js";
import type { Solved } from "../solvers/interface/result.js";

/** The result in the terms of the problem that the instance was reduced from. */
export function classicAnswer(
  problem: ClassicProblem,
  { voyage }: Instance,
  { stops, profit }: Solved,
): [string, string][] {
  const tour: [string, string] = ["Tour", stops.map(({ port }) => port).join(" ")];
  const length = figure(stops[stops.length - 1].time);
  if (problem === "tsp") return [tour, ["Length", length]];
  if (problem === "orienteering")
    return [
      tour,
      ["Score", `${figure(profit)}, with length ${length} of at most ${figure(voyage.maxTime ?? Infinity)}`],
    ];
  const items = stops.flatMap(({ buy }) => Object.keys(buy)).map((name) => name.replace("item ", ""));
  const weight = Math.max(...stops.map(({ load }) => load));
  return [
    ["Items", items.join(" ") || "none"],
    ["Value", `${figure(profit)}, with weight ${figure(weight)} of at most ${figure(voyage.capacity)}`],
  ];
}
