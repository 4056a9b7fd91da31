import type { ClassicProblem } from "../formats/draft.js";
import { type Instance, own } from "../model/instance.js";
import type { LoggedStop } from "../model/plan.js";
import { counted, figure } from "../model/wording.js";
import type { Solved, SolvedFleet } from "../solvers/interface/result.js";

type Answer = [label: string, text: string][];

/** A result of one ship or of several. */
interface Outcome {
  readonly profit: number;
  /** The profit that no plan exceeds, unless there is none or this plan is proved to reach it. */
  readonly bound: number | null;
  readonly routes: readonly (readonly LoggedStop[])[];
}

const ANSWERS = { tsp, orienteering, knapsack, purchaser, tramp } satisfies Record<ClassicProblem, unknown>;

/** The result in the terms of the problem that the instance was reduced from. */
export function classicAnswer(problem: ClassicProblem, instance: Instance, result: Solved | SolvedFleet): Answer {
  const routes = "ships" in result ? result.ships.map(({ stops }) => stops) : [result.stops];
  const bound = result.status === "optimal" ? null : result.upperBound;
  return ANSWERS[problem](instance, { profit: result.profit, bound, routes });
}

function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

function tours({ routes }: Outcome): Answer {
  return routes.map((stops, ship) => [
    routes.length > 1 ? `Tour ${ship + 1}` : "Tour",
    stops.map(({ port }) => port).join(" "),
  ]);
}

function lengths({ voyage }: Instance, { routes }: Outcome): number[] {
  return routes.map((stops) => stops[stops.length - 1].time - (voyage.startTime ?? 0));
}

function tsp(instance: Instance, outcome: Outcome): Answer {
  return [...tours(outcome), ["Length", figure(sum(lengths(instance, outcome)))]];
}

function orienteering(instance: Instance, outcome: Outcome): Answer {
  const { voyage, ports, fleet = [] } = instance;
  // The depot's score is starting cargo. Ships without overrides each bring it, but it counts once.
  const copies = fleet.slice(1).filter(({ cargo }) => !cargo).length;
  const bidFor = (good: string): number => sum(ports.map(({ market }) => own(market, good)?.bid ?? 0));
  const depotScore = sum(Object.entries(voyage.cargo ?? {}).map(([good, units]) => units * bidFor(good)));
  const length = `${outcome.routes.length > 1 ? "lengths" : "length"} ${lengths(instance, outcome).map(figure).join(", ")}`;
  const score = figure(outcome.profit - copies * depotScore);
  return [...tours(outcome), ["Score", `${score}, with ${length} of at most ${figure(voyage.maxTime ?? Infinity)}`]];
}

function knapsack({ voyage }: Instance, { profit, routes }: Outcome): Answer {
  const stops = routes.flat();
  const items = stops.flatMap(({ buy }) => Object.keys(buy)).map((name) => name.replace("item ", ""));
  const weight = Math.max(...stops.map(({ load }) => load));
  return [
    ["Items", items.join(" ") || "none"],
    ["Value", `${figure(profit)}, with weight ${figure(weight)} of at most ${figure(voyage.capacity)}`],
  ];
}

/** The cost is what the profit falls short of the most that there is to earn. */
function cost(takings: number, { profit, bound }: Outcome, parts: string): Answer {
  const least = bound !== null && bound < takings ? `; no plan costs less than ${figure(takings - bound)}` : "";
  return [["Cost", `${figure(takings - profit)} ${parts}${least}`]];
}

function purchaser({ ports }: Instance, outcome: Outcome): Answer {
  const list = ports.flatMap(({ market = {} }) => Object.values(market).filter(({ bid }) => bid !== undefined));
  const needed = sum(list.map(({ demand = 0 }) => demand));
  const delivered = sum(outcome.routes.flat().flatMap(({ sell }) => Object.values(sell)));
  const takings = delivered * (list[0]?.bid ?? 0);
  const lack = `for only ${figure(delivered)} of the ${counted(needed, "unit")} on the list, which is no solution`;
  const answer =
    delivered < needed
      ? cost(takings, { ...outcome, bound: null }, lack)
      : cost(takings, outcome, "for travel and purchases");
  return [...tours(outcome), ...answer];
}

function tramp({ contracts = [] }: Instance, outcome: Outcome): Answer {
  const carried = sum(outcome.routes.flat().map((stop) => stop.contracts?.length ?? 0)) / 2;
  const parts = `for sailing, ports and ${counted(contracts.length - carried, "call")} not carried`;
  return cost(sum(contracts.map(({ reward }) => reward)), outcome, parts);
}
