// Tramp shipping, in the layout of Hemmati, Hvattum, Fagerholt and Norstad: eight sections, each headed by a `%` line.
import { amount, type Expectation, wholeBetween } from "../../model/expect.js";
import { likeShips } from "../../model/fleet.js";
import { ANY_NUMBER, ANYWHERE, type Contract, type Instance, type ShipTerms } from "../../model/instance.js";
import { MOST_CONTRACTS, MOST_MATRIX_PORTS, MOST_SHIPS } from "../../model/limits.js";
import { counted, figure } from "../../model/wording.js";
import type { Draft } from "../draft.js";
import { type Line, Lines, oneTo } from "./lines.js";

/** The things that a section has a line for each of, and their count. */
type Axis = [name: string, count: number];

/** In place of a port's times and costs, it marks a ship that cannot take the call. */
const BARRED = -1;

/** A call is a contract whose reward is the cost of not carrying it, less the ship's costs at its two ports. */
export function fromTramp(text: string): Draft {
  const lines = new Lines(text, /\s*[,;]\s*|\s+/);
  const axis = (name: string, least: number, most: number): Axis => {
    const meaning = `the number of ${name}s`;
    return [name, section(lines, meaning, [])[0].last(meaning, wholeBetween(least, most))];
  };
  const nodes = axis("node", 1, MOST_MATRIX_PORTS);
  const vehicles = axis("vehicle", 1, MOST_SHIPS);
  const ships = section(lines, "the vehicles", [vehicles]).map((line) => ({
    start: String(line.take("the home node", oneTo(nodes[1]))),
    startTime: line.take("the starting time"),
    capacity: line.last("the capacity"),
  }));
  const calls = axis("call", 0, MOST_CONTRACTS);
  const allowed = section(lines, "the vehicles' calls", [vehicles]).map(
    (line) => new Set(Array.from({ length: line.remaining }, () => line.take("a call", oneTo(calls[1])) - 1)),
  );
  const contracts = section(lines, "the calls", [calls]).map((line, call) => contractOn(line, call, nodes[1]));
  const legs = section(lines, "the travel times and costs", [vehicles, nodes, nodes]);
  const [times, costs] = [legs.map((leg) => leg.take("the time")), legs.map((leg) => leg.last("the cost"))];
  const fleet = likeShips(ships.length).map(({ name }, ship) => ({
    name,
    ...ships[ship],
    travel: { time: matrixOf(times, ship, nodes[1]), cost: matrixOf(costs, ship, nodes[1]) },
  }));
  section(lines, "the node times and costs", [vehicles, calls]).forEach((line, at) => {
    const [ship, call] = [Math.floor(at / calls[1]), at % calls[1]];
    const terms = termsOn(line, contracts[call].reward);
    if (terms && allowed[ship].has(call)) contracts[call].ships[fleet[ship].name] = terms;
  });
  const extra = lines.rest().find((line) => !isHeading(line));
  if (extra) throw extra.fault("follows the last section. Remove it.");

  const maxStops = 2 * contracts.length;
  const capital = Math.ceil((maxStops + 1) * costs.reduce((most, cost) => Math.max(most, cost)));
  const data: Instance = {
    version: 1,
    voyage: { capital, capacity: fleet[0].capacity, end: ANYWHERE, maxVisits: ANY_NUMBER, maxStops },
    travel: fleet[0].travel,
    goods: [],
    ports: Array.from({ length: nodes[1] }, (_, node) => ({ name: String(node + 1) })),
    contracts,
    fleet,
  };
  return { data, reducedFrom: "tramp" };
}

function isHeading(line: Line | undefined): boolean {
  return line?.words[0].startsWith("%") ?? false;
}

/** The next section's lines, each of which begins with its numbers on the axes. They are put in the order of those. */
function section(lines: Lines, meaning: string, axes: Axis[]): Line[] {
  let heading = lines.next(`the section of ${meaning}`);
  if (!isHeading(heading)) throw heading.fault(`expected a line that begins with %, to head ${meaning}.`);
  const count = axes.reduce((product, [, length]) => product * length, 1);
  while (count > 0 && isHeading(lines.peek())) heading = lines.next(meaning);
  const given: Line[] = [];
  while (lines.peek() && !isHeading(lines.peek())) given.push(lines.next(meaning));
  if (given.length !== count)
    throw heading.fault(
      `${meaning} should take ${counted(count, "line")} after this one, not ${figure(given.length)}.`,
    );
  const sorted = new Array<Line>(count);
  for (const line of given) {
    const at = axes.reduce((at, [name, length]) => at * length + line.take(`the ${name}`, oneTo(length)) - 1, 0);
    if (sorted[at]) throw line.fault(`${line.words.slice(0, axes.length)} is given twice in ${meaning}. Correct one.`);
    sorted[at] = line;
  }
  return sorted;
}

function contractOn(line: Line, call: number, nodeCount: number): Contract & Required<Pick<Contract, "ships">> {
  const [from, to] = ["the origin", "the destination"].map((end) => String(line.take(end, oneTo(nodeCount))));
  const [weight, reward] = [line.take("the size"), line.take("the cost of not carrying")];
  const [loadFrom, loadBy] = [line.take("the earliest pickup"), line.take("the latest pickup")];
  const [unloadFrom, unloadBy] = [line.take("the earliest delivery"), line.last("the latest delivery")];
  if (from === to) throw line.fault(`the call begins and ends at node ${from}. Give two nodes.`);
  if (loadBy < loadFrom || unloadBy < unloadFrom) throw line.fault("a time window ends before it begins.");
  return { name: `call ${call + 1}`, from, to, weight, reward, loadFrom, loadBy, unloadFrom, unloadBy, ships: {} };
}

/** None for a ship that is barred, or whose port costs alone exceed what carrying saves. */
function termsOn(line: Line, saving: number): ShipTerms | undefined {
  const timeOrCost: Expectation<number> = (value, place) => (value === BARRED ? value : amount(value, place));
  const fields = ["the origin's time", "the origin's cost", "the destination's time"].map((field) =>
    line.take(field, timeOrCost),
  );
  fields.push(line.last("the destination's cost", timeOrCost));
  const [loadTime, loadCost, unloadTime, unloadCost] = fields;
  const reward = saving - loadCost - unloadCost;
  return fields.includes(BARRED) || reward < 0 ? undefined : { reward, loadTime, unloadTime };
}

function matrixOf(cells: number[], ship: number, size: number): number[][] {
  return Array.from({ length: size }, (_, row) =>
    cells.slice((ship * size + row) * size, (ship * size + row + 1) * size),
  );
}
