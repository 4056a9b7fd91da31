import { amount, wholeBetween } from "../model/expect.js";
import { InputError } from "../model/input-error.js";
import type { Instance, Port } from "../model/instance.js";
import { MOST_MATRIX_PORTS } from "../model/limits.js";
import type { Draft } from "./draft.js";
import { readDistances } from "./tsplib-distances.js";
import { TsplibFile } from "./tsplib-file.js";

const KNOWN_SECTIONS = ["NODE_COORD", "EDGE_WEIGHT", "DISPLAY_DATA", "NODE_SCORE", "DEPOT"].map(
  (name) => `${name}_SECTION`,
);

/** Reads a TSPLIB or OPLib file as a trading voyage. Ports are named by the file's node numbers. */
export function fromTsplib(text: string): Draft {
  const file = new TsplibFile(text);
  const type = file.choice("TYPE", ["TSP", "ATSP", "OP"], file.sections.has("NODE_SCORE_SECTION") ? "OP" : "TSP");
  for (const section of file.sections.values()) {
    if (!KNOWN_SECTIONS.includes(section.name))
      throw section.fault(-1, `${section.name} has no counterpart in a voyage. Remove it.`);
  }
  const size = file.number("DIMENSION", wholeBetween(1, MOST_MATRIX_PORTS));
  const { distances, places } = readDistances(file, size);
  const ports = distances.map((_, node): Port => ({ name: String(node + 1), ...places[node] }));
  const body = type === "OP" ? orienteering(file, distances, ports) : salesman(distances, ports);
  return {
    data: { version: 1, name: file.optional("NAME"), ...body },
    reducedFrom: type === "OP" ? "orienteering" : "tsp",
  };
}

type Body = Omit<Instance, "version">;

/** Every port must be visited, nothing is traded, and there is cash for any tour. Profit is minus the length. */
function salesman(distances: number[][], ports: Port[]): Body {
  const capital = Math.ceil(distances.reduce((sum, row) => sum + Math.max(...row), 0));
  return {
    voyage: { capital, capacity: 0, visitAll: true },
    travel: { time: distances, cost: distances },
    goods: [],
    ports,
  };
}

/** Each port gives its score away as weightless units, and the depot pays for them. Legs take time but cost nothing. */
function orienteering(file: TsplibFile, distances: number[][], ports: Port[]): Body {
  const section = file.section("NODE_SCORE_SECTION");
  const scores = section
    .byNode(ports.length, 1)
    .map(([score], node) => amount(score, `NODE_SCORE_SECTION: node ${node + 1}`));
  const depots = file.sections.get("DEPOT_SECTION")?.values.filter((node) => node !== -1) ?? [1];
  const depot = ports[depots[0] - 1];
  if (depots.length !== 1 || !depot)
    throw new InputError("DEPOT_SECTION", `give one node from 1 to ${ports.length}, then -1.`);

  // A score that is not whole is one unit of a good of that price.
  const prizes = scores.map((score) =>
    Number.isInteger(score)
      ? { good: "score", bid: 1, units: score }
      : { good: `score of ${score}`, bid: score, units: 1 },
  );
  prizes.forEach(({ good, units }, node) => {
    ports[node].market = { [good]: { ask: 0, supply: units } };
  });
  depot.market = Object.fromEntries(prizes.map(({ good, bid }) => [good, { bid }]));
  // The depot's own score is on board from the start, so that it counts for staying home too.
  const { good, units } = prizes[depots[0] - 1];
  return {
    voyage: {
      capital: 0,
      capacity: 0,
      start: depot.name,
      maxTime: file.number("COST_LIMIT", amount),
      cargo: { [good]: units },
    },
    travel: { time: distances },
    goods: Object.keys(depot.market).map((name) => ({ name, weight: 0 })),
    ports,
  };
}
