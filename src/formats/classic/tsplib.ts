import { amount, wholeBetween } from "../../model/expect.js";
import type { Instance, Port } from "../../model/instance.js";
import { MOST_MATRIX_PORTS, MOST_SHIPS } from "../../model/limits.js";
import type { Warn } from "../decode.js";
import type { Draft } from "../draft.js";
import { oneTo } from "./lines.js";
import { type Orienteering, orienteering } from "./orienteering.js";
import { purchaser } from "./purchaser.js";
import { readDistances, truncatedDistance } from "./tsplib-distances.js";
import { TsplibFile } from "./tsplib-file.js";

const MAP_SECTIONS = ["NODE_COORD", "EDGE_WEIGHT", "DISPLAY_DATA", "DEPOT"];

/** Reads a TSPLIB, OPLib or TPPLIB file as a trading voyage. Ports are named by the file's node numbers. */
export function fromTsplib(text: string, warn: Warn): Draft {
  const file = new TsplibFile(text);
  const { sections } = file;
  const likelyType = sections.has("OFFER_SECTION") ? "TPP" : sections.has("NODE_SCORE_SECTION") ? "OP" : "TSP";
  const type = file.choice("TYPE", ["TSP", "ATSP", "OP", "TOP", "TPP"], likelyType);
  const known = [...MAP_SECTIONS, ...(type === "TPP" ? ["DEMAND", "OFFER"] : ["NODE_SCORE"])];
  for (const section of sections.values()) {
    if (!known.some((name) => section.name === `${name}_SECTION`))
      throw section.fault(-1, `${section.name} has no counterpart in a voyage of TYPE ${type}. Remove it.`);
  }
  const size = file.number("DIMENSION", wholeBetween(1, MOST_MATRIX_PORTS));
  // TPPLIB's published optima cut distances down, where TSPLIB rounds them.
  const { distances, places } = readDistances(file, size, type === "TPP" ? { EUC_2D: truncatedDistance } : {});
  const ports = distances.map((_, node): Port => ({ name: String(node + 1), ...places[node] }));
  const name = file.optional("NAME");
  const draft: Draft =
    type === "TPP"
      ? {
          data: { name: name || undefined, ...purchaser(file, distances, ports, depotOf(file, size)) },
          reducedFrom: "purchaser",
        }
      : type.endsWith("TSP")
        ? { data: salesman(name, distances, ports), reducedFrom: "tsp" }
        : orienteering({ name, ports, travel: { time: distances }, ...orienteeringRules(file, size) });
  file.warnOfUnread(warn);
  return draft;
}

/** Every port must be visited, nothing is traded, and there is cash for any tour. Profit is minus the length. */
function salesman(name: string | undefined, distances: number[][], ports: Port[]): Instance {
  const capital = Math.ceil(distances.reduce((sum, row) => sum + Math.max(...row), 0));
  return {
    version: 1,
    name,
    voyage: { capital, capacity: 0, visitAll: true },
    travel: { time: distances, cost: distances },
    goods: [],
    ports,
  };
}

function orienteeringRules(file: TsplibFile, size: number): Omit<Orienteering, "ports" | "travel"> {
  const section = file.section("NODE_SCORE_SECTION");
  const scores = section.byNode(size, 1).map(([score]) => score);
  const negative = section.values.findIndex((value) => value < 0);
  if (negative >= 0) throw section.fault(negative, "a score is negative. Give 0 or more.");
  const depot = depotOf(file, size);
  const ships = file.optional("VEHICLES") === undefined ? 1 : file.number("VEHICLES", oneTo(MOST_SHIPS));
  return { scores, start: depot, end: depot, maxTime: file.number("COST_LIMIT", amount), ships };
}

/** The index of the depot. */
function depotOf(file: TsplibFile, size: number): number {
  const section = file.sections.get("DEPOT_SECTION");
  if (!section) return 0;
  const [depot, ...others] = section.values.filter((node) => node !== -1);
  if (others.length === 0 && Number.isInteger(depot) && depot >= 1 && depot <= size) return depot - 1;
  throw section.fault(-1, `DEPOT_SECTION should have one node from 1 to ${size}, then -1.`);
}
