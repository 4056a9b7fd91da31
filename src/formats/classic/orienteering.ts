import { finite, whole, wholeBetween } from "../../model/expect.js";
import { likeShips } from "../../model/fleet.js";
import type { Instance, Port } from "../../model/instance.js";
import { MOST_MATRIX_PORTS, MOST_PORTS, MOST_SHIPS } from "../../model/limits.js";
import { counted } from "../../model/wording.js";
import type { Draft } from "../draft.js";
import { type Line, Lines, oneTo } from "./lines.js";
import { truncatedDistance } from "./tsplib-distances.js";

export interface Orienteering extends Pick<Instance, "name" | "ports" | "travel"> {
  /** By port. */
  scores: number[];
  start: number;
  end: number;
  maxTime: number;
  ships: number;
}

/** Each port gives its score away as weightless units, and the end pays for them. Legs take time but cost nothing. */
export function orienteering({ name, ports, travel, scores, start, end, maxTime, ships }: Orienteering): Draft {
  // A score that is not whole is one unit of a good of that price.
  const prizes = scores.map((score) =>
    Number.isInteger(score)
      ? { good: "score", bid: 1, units: score }
      : { good: `score of ${score}`, bid: score, units: 1 },
  );
  const bids = Object.fromEntries(prizes.map(({ good, bid }) => [good, { bid }]));
  // The scores of the two ends are on board from the start, so that they count for staying home too.
  const cargo: Record<string, number> = {};
  for (const port of new Set([start, end])) {
    const { good, units } = prizes[port];
    cargo[good] = (cargo[good] ?? 0) + units;
  }
  const marketAt = (port: number): Port["market"] =>
    port === end ? bids : port === start ? {} : { [prizes[port].good]: { ask: 0, supply: prizes[port].units } };
  const ends = { start: ports[start].name, ...(end !== start && { end: ports[end].name }) };
  const data: Instance = {
    version: 1,
    name,
    voyage: { capital: 0, capacity: 0, ...ends, maxTime, cargo },
    travel,
    goods: Object.keys(bids).map((name) => ({ name, weight: 0 })),
    ports: ports.map((port, at) => ({ ...port, market: marketAt(at) })),
    ...(ships > 1 && { fleet: likeShips(ships).map((ship, at) => (at === 0 ? ship : { ...ship, cargo: {} })) }),
  };
  return { data, reducedFrom: "orienteering" };
}

const SPACES_OR_SEMICOLON = /\s*;\s*|\s+/;

function pointOn(line: Line): { x: number; y: number } {
  return { x: line.take("x", finite), y: line.take("y", finite) };
}

/** Reads the layout of Chao, Golden and Wasil: `n`, `m` and `tmax`, then `x y score` from the start to the end. */
export function fromTeamOrienteering(text: string): Draft {
  const lines = new Lines(text, SPACES_OR_SEMICOLON);
  const entry = (label: string): Line => lines.next(`"${label}"`).after(label);
  const size = entry("n").last("the number of points", wholeBetween(2, MOST_PORTS));
  const ships = entry("m").last("the number of ships", oneTo(MOST_SHIPS));
  const maxTime = entry("tmax").last("the time limit");
  const scores: number[] = [];
  const ports = Array.from({ length: size }, (_, node): Port => {
    const line = lines.next(`point ${node + 1} of ${size}`);
    const point = pointOn(line);
    scores.push(line.last("the score"));
    return { name: String(node), ...point };
  });
  lines.end(counted(size, "point"));
  return orienteering({ ports, travel: { speed: 1 }, scores, start: 0, end: size - 1, maxTime, ships });
}

/** Reads orienteering with time windows in Cordeau's layout. What that says of vehicles, loads and days plays no part. */
export function fromWindowedOrienteering(text: string): Draft {
  const lines = new Lines(text, SPACES_OR_SEMICOLON);
  const head = lines.next("the first line");
  for (const unused of ["the type", "the number of vehicles"]) head.take(unused);
  const customers = head.take("the number of customers", wholeBetween(0, MOST_MATRIX_PORTS - 1));
  const limits = lines.next("the second line");
  if (limits.words.length > 2) throw limits.fault("expected a second head line of two numbers before node 0.");
  const nodes = Array.from({ length: customers + 1 }, (_, node) => windowedNode(lines.next(`node ${node}`), node));
  lines.end(counted(customers, "customer"));
  // The published figures cut distances to one decimal on Solomon's maps, whose coordinates are whole, and to two on Cordeau's.
  const decimals = nodes.every(({ x, y }) => Number.isInteger(x) && Number.isInteger(y)) ? 1 : 2;
  const points = nodes.map(({ x, y }) => [x, y]);
  return orienteering({
    ports: nodes.map(({ x, y, stay, from, to }, node) => ({ name: String(node), x, y, stay, windows: [{ from, to }] })),
    travel: { time: points.map((a) => points.map((b) => truncatedDistance(a, b, decimals))) },
    scores: nodes.map(({ score }) => score),
    start: 0,
    end: 0,
    maxTime: nodes[0].to,
    ships: 1,
  });
}

function windowedNode(line: Line, node: number): Record<"x" | "y" | "stay" | "score" | "from" | "to", number> {
  if (line.take("the node") !== node) throw line.fault(`expected node ${node}. List the nodes in order, from 0.`);
  const point = pointOn(line);
  const [stay, score] = [line.take("the stay"), line.take("the score")];
  line.take("the frequency of visits");
  const patterns = line.take("the number of visit patterns", whole);
  if (line.remaining !== patterns + 2) {
    const wanted = `${counted(patterns, "visit pattern")}, the opening and the closing time`;
    throw line.fault(`its seventh field calls for ${wanted}, but ${counted(line.remaining, "field")} follow.`);
  }
  while (line.remaining > 2) line.take("a visit pattern");
  const [from, to] = [line.take("the opening time"), line.take("the closing time")];
  if (to < from) throw line.fault(`node ${node} closes at ${to}, before it opens at ${from}. Swap the two.`);
  return { ...point, stay, score, from, to };
}
